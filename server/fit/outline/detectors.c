#include "server/fit/outline/detectors.h"

#include "protocol/base/text.h"

static const double DEGREES = 180 / M_PI;

enum {
    /* Arms are a twentieth of the contour in the papers, which would take quadratic time. */
    LONGEST_ARM = 200,
    SHORTEST_TRIANGLE = 7,
    LONGEST_TRIANGLE = 9,
    MOST_TRIANGLE_STEPS = 24,
    SLIDING_CHORD = 14,
    RECTANGLE = 16,
    SLOPE_STEPS = 4
};

static ptrdiff_t length_of(const sp_contour *contour) {
    return (ptrdiff_t)contour->count;
}

static ptrdiff_t longest_arm(const sp_contour *contour) {
    return SP_MIN(length_of(contour) / 20, (ptrdiff_t)LONGEST_ARM);
}

static double averaged_cosine(const sp_contour *contour, ptrdiff_t place, ptrdiff_t arm) {
    ptrdiff_t shortest = SP_MAX(arm / 2, 1);
    double sum = 0;
    for (ptrdiff_t k = shortest; k <= arm; k++)
        sum += sp_contour_cosine(contour, place, k);
    return sum / (double)(arm - shortest + 1);
}

/* The arms shrink for as long as that sharpens the angle. */
static void score_cosines(const sp_contour *contour, sp_corner_score *scores,
                          double (*cosine)(const sp_contour *, ptrdiff_t, ptrdiff_t)) {
    for (ptrdiff_t i = 0; i < length_of(contour); i++) {
        ptrdiff_t arm = longest_arm(contour);
        double best = cosine(contour, i, arm);
        for (; arm > 1; arm--) {
            double next = cosine(contour, i, arm - 1);
            if (next <= best)
                break;
            best = next;
        }
        scores[i] = (sp_corner_score){best, SP_MAX(arm / 2, 1)};
    }
}

static void rosenfeld_johnston(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    (void)pool;
    score_cosines(contour, scores, sp_contour_cosine);
}

static void rosenfeld_weszka(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    (void)pool;
    score_cosines(contour, scores, averaged_cosine);
}

static double straight_steps(const sp_contour *contour, const double *turns, ptrdiff_t from,
                             ptrdiff_t direction, double limit, ptrdiff_t most) {
    ptrdiff_t steps = 0;
    while (steps < most &&
           fabs(turns[sp_contour_place(contour, from + direction * (steps + 1))]) < limit)
        steps++;
    return (double)steps;
}

/* The mean, over chords of `least` to `most` steps, of their turning times the logarithms of the
 * straight lengths on both sides. */
static void score_turning(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores,
                          ptrdiff_t least, ptrdiff_t most, ptrdiff_t arm) {
    double *turns = SP_NEW(pool, double, contour->count);
    for (size_t i = 0; i < contour->count; i++)
        scores[i] = (sp_corner_score){0, most};
    for (ptrdiff_t k = least; k <= most; k++) {
        double limit = DEGREES * atan(1 / (double)(k - 1)) - 1e-9;
        for (ptrdiff_t i = 0; i < length_of(contour); i++) {
            sp_vector before = sp_contour_chord(contour, i - 1 - k, i - 1),
                      after = sp_contour_chord(contour, i + 1 - k, i + 1);
            turns[i] = DEGREES * atan2(sp_cross(before, after).z, sp_dot(before, after));
        }
        for (ptrdiff_t i = 0; i < length_of(contour); i++) {
            double turning = 0, behind = straight_steps(contour, turns, i, -1, limit, arm),
                   ahead = straight_steps(contour, turns, i + k, 1, limit, arm);
            for (ptrdiff_t j = i; j <= i + k; j++)
                turning += turns[sp_contour_place(contour, j)];
            if (behind > 0 && ahead > 0)
                scores[i].strength +=
                    log(behind) * log(ahead) * fabs(turning) / (double)(most - least + 1);
        }
    }
}

static void freeman_davis(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    score_turning(pool, contour, scores, 5, 5, LONGEST_ARM);
}

static void beus_tiu(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    score_turning(pool, contour, scores, 4, 7, longest_arm(contour));
}

/* The directions to those points on one side that a triangle may have as a vertex. */
static size_t triangle_sides(const sp_contour *contour, ptrdiff_t place, ptrdiff_t direction,
                             sp_vector *sides, ptrdiff_t *support) {
    size_t count = 0;
    for (ptrdiff_t k = 1; k <= SP_MIN(length_of(contour) / 2, MOST_TRIANGLE_STEPS); k++) {
        sp_vector side = sp_contour_chord(contour, place, place + direction * k);
        double length = sp_norm_of(side);
        if (length > LONGEST_TRIANGLE + 1e-9)
            break;
        *support = SP_MAX(*support, k);
        if (length >= SHORTEST_TRIANGLE - 1e-9)
            sides[count++] = sp_unit(side);
    }
    return count;
}

/* By how many degrees the sharpest inscribed triangle falls short of a straight line. */
static void chetverikov_szabo(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    (void)pool;
    for (ptrdiff_t i = 0; i < length_of(contour); i++) {
        sp_vector behind[MOST_TRIANGLE_STEPS], ahead[MOST_TRIANGLE_STEPS];
        size_t behind_count = triangle_sides(contour, i, -1, behind, &scores[i].support),
               ahead_count = triangle_sides(contour, i, 1, ahead, &scores[i].support);
        double cosine = -1;
        for (size_t b = 0; b < behind_count; b++)
            for (size_t a = 0; a < ahead_count; a++)
                cosine = SP_MAX(cosine, sp_dot(behind[b], ahead[a]));
        scores[i].strength = 180 - DEGREES * acos(fmin(cosine, 1));
    }
}

/* The greatest distance from a sliding chord, of the chords for which this place is the farthest.
 */
static void sarfraz_asim_masood(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    (void)pool;
    for (ptrdiff_t i = 0; i < length_of(contour) - (contour->closed ? 0 : SLIDING_CHORD); i++) {
        sp_deviation deviation = sp_contour_deviation(contour, i, i + SLIDING_CHORD);
        sp_corner_score *score = &scores[sp_contour_place(contour, deviation.farthest)];
        *score =
            (sp_corner_score){fmax(score->strength, sqrt(deviation.segment_worst)), SLIDING_CHORD};
    }
}

/* How many points the smallest rectangle lacks, or -1 if the contour leaves the middle one
 * lengthwise and so is no corner in the large. */
static double rectangle_shortfall(const sp_contour *contour, ptrdiff_t place) {
    sp_vector slope = {0, 0, 0};
    for (ptrdiff_t k = 1; k <= SLOPE_STEPS; k++)
        slope = sp_combine(1, slope, 1, sp_contour_chord(contour, place - k, place + k));
    slope = sp_unit(slope);
    double half_width = RECTANGLE / 8.0, inside = 0;
    for (ptrdiff_t k = -RECTANGLE; k <= RECTANGLE; k++) {
        sp_vector offset = sp_contour_chord(contour, place, place + k);
        double along = sp_dot(offset, slope),
               across = sp_norm_of(sp_combine(1, offset, -along, slope));
        if (across > half_width || fabs(along) > RECTANGLE)
            continue;
        if (fabs(along) > RECTANGLE / 2.0)
            return -1;
        inside += across <= half_width / 2;
    }
    return fmax(RECTANGLE - inside, 0);
}

/* Each run of such places has one corner: the middle of those that lack most. */
static void masood_sarfraz(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores) {
    double *lacks = SP_NEW(pool, double, contour->count);
    ptrdiff_t start = 0;
    for (ptrdiff_t i = 0; i < length_of(contour); i++) {
        lacks[i] = rectangle_shortfall(contour, i);
        start = contour->closed && lacks[i] < 0 ? i : start;
    }
    double most = -1;
    for (ptrdiff_t i = start, end = start + length_of(contour), first = 0, last = 0; i <= end;
         i++) {
        double lack = i < end ? lacks[sp_contour_place(contour, i)] : -1;
        if (lack < 0 && most >= 0)
            scores[sp_contour_place(contour, (first + last) / 2)].strength = most;
        first = lack > most ? i : first;
        last = lack >= most ? i : last;
        most = lack < 0 ? -1 : fmax(most, lack);
    }
}

/* The first is the default. */
static const sp_detector detectors[] = {
    {"sam06", sarfraz_asim_masood, 2.6, .window = 2 * SLIDING_CHORD + 1, .margin = 2},
    {"ms06", masood_sarfraz, RECTANGLE / 4.0, .window = 2 * RECTANGLE + 1, .margin = RECTANGLE},
    {"cs99", chetverikov_szabo, 30, .window = 2 * LONGEST_TRIANGLE + 1, .margin = 2},
    {"bt87", beus_tiu, 1500, .window = 40, .margin = 9, .plane = true},
    {"fd77", freeman_davis, 1500, .window = 15, .margin = 7, .plane = true},
    {"rw75", rosenfeld_weszka, -1 + 1e-9, .window = 20, .margin = 2, .strict = true},
    {"rj73", rosenfeld_johnston, -1 + 1e-9, .window = 20, .margin = 2, .strict = true},
};

const sp_detector *sp_detector_named(const char *name) {
    for (size_t i = 0; i < SP_COUNT(detectors); i++)
        if (name && sp_same(detectors[i].name, name))
            return &detectors[i];
    return detectors;
}
