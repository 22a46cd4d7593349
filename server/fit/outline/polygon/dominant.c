#include "server/fit/outline/polygon/dominant.h"

#include <stdlib.h>

enum {
    /* A long straight run would otherwise take quadratic time, and with arms cubic. */
    WIDEST_SUPPORT = 256,
    LONGEST_ARM = 64,
    /* Wu's bound on the support is not published. */
    WU_MOST = 3
};

static const double TIE = 1e-12, MARJI_SIY_DISTANCE = 0.95;

typedef struct {
    double significance;
    ptrdiff_t support;
} standing;

/* The support grows until the chord stops getting longer, or the bulge over it stops growing. */
static ptrdiff_t teh_chin_support(const sp_contour *contour, ptrdiff_t place) {
    ptrdiff_t most = SP_MIN((ptrdiff_t)contour->count / 2, (ptrdiff_t)WIDEST_SUPPORT);
    double square = 0, bulge = 0;
    for (ptrdiff_t k = 1; k <= most; k++) {
        sp_vector chord = sp_contour_chord(contour, place - k, place + k);
        double next_square = sp_dot(chord, chord),
               area = sp_cross(chord, sp_contour_chord(contour, place - k, place)).z,
               next_bulge = next_square > 0 ? area / next_square : 0;
        if (k > 1 && (square >= next_square || (bulge > 0 && bulge >= next_bulge - TIE) ||
                      (bulge < 0 && bulge <= next_bulge + TIE)))
            return k - 1;
        square = next_square;
        bulge = next_bulge;
    }
    return SP_MAX(most, 1);
}

static bool is_outranked(const sp_contour *contour, const standing *all, ptrdiff_t place,
                         ptrdiff_t support) {
    for (ptrdiff_t k = -support; k <= support; k++)
        if (all[sp_contour_place(contour, place + k)].significance > all[place].significance + TIE)
            return true;
    return false;
}

bool sp_teh_chin_polygon(sp_context *cx, const sp_contour *contour, bool *marks) {
    standing *all = SP_NEW(cx->pool, standing, contour->count);
    ptrdiff_t count = (ptrdiff_t)contour->count;
    for (ptrdiff_t i = 0; i < count; i++) {
        if (i % 1024 == 0 && !sp_may_continue(cx))
            return false;
        ptrdiff_t support = teh_chin_support(contour, i);
        all[i] = (standing){sp_contour_cosine(contour, i, support), support};
    }
    for (ptrdiff_t i = 0; i < count; i++)
        marks[i] = sp_changes_direction(contour, (size_t)i) &&
                   !is_outranked(contour, all, i, all[i].support / 2);
    /* In place and in order, so that one of two equal neighbours is left. */
    for (ptrdiff_t i = 0; i < count; i++) {
        size_t before = sp_contour_place(contour, i - 1), after = sp_contour_place(contour, i + 1);
        if (all[i].support == 1 && (marks[before] || marks[after]) &&
            all[i].significance <= fmax(all[before].significance, all[after].significance) + TIE)
            marks[i] = false;
    }
    return true;
}

typedef struct {
    ptrdiff_t place, arms[2]; /* the steps behind and ahead */
    size_t votes;
} node;

/* An arm grows while its length less its error does not fall. */
static ptrdiff_t arm_of(const sp_contour *contour, ptrdiff_t place, ptrdiff_t direction) {
    ptrdiff_t count = (ptrdiff_t)contour->count, steps = 1;
    ptrdiff_t room = contour->closed ? count / 2 : direction > 0 ? count - 1 - place : place;
    for (double merit = 0; steps < SP_MIN(room, (ptrdiff_t)LONGEST_ARM); steps++) {
        ptrdiff_t end = place + direction * (steps + 1);
        double next = sp_norm_of(sp_contour_chord(contour, place, end)) -
                      sp_contour_deviation(contour, place, end).sum;
        if (next < merit)
            return steps;
        merit = next;
    }
    return -steps; /* it was stopped, and so says nothing of the place where it ends */
}

static int strongest_first(const void *first, const void *second) {
    const node *a = first, *b = second;
    ptrdiff_t longer = b->arms[0] + b->arms[1] - a->arms[0] - a->arms[1];
    if (a->votes != b->votes)
        return a->votes > b->votes ? -1 : 1;
    return longer ? (longer < 0 ? -1 : 1) : (a->place > b->place) - (a->place < b->place);
}

static sp_vector nearest_vertex(const sp_contour *contour, const bool *marks, ptrdiff_t place,
                                ptrdiff_t direction) {
    ptrdiff_t k = 1;
    while (k < WIDEST_SUPPORT && !marks[sp_contour_place(contour, place + direction * k)])
        k++;
    return sp_contour_chord(contour, place, place + direction * k);
}

static bool stands_out(const sp_contour *contour, const bool *marks, ptrdiff_t place) {
    sp_vector a = nearest_vertex(contour, marks, place, -1),
              b = nearest_vertex(contour, marks, place, 1);
    double base = sp_norm_of(sp_combine(1, a, -1, b));
    return (base > 0 ? sp_norm_of(sp_cross(a, b)) / base : sp_norm_of(a)) > MARJI_SIY_DISTANCE;
}

/* A bend that is gentler than the longest arm can see has had no votes. */
static bool split_long_edges(sp_context *cx, const sp_contour *contour, bool *marks) {
    ptrdiff_t count = (ptrdiff_t)contour->count, from = 0;
    while (contour->closed && from + 1 < count && !marks[from])
        from++;
    marks[from] = true;
    for (ptrdiff_t end = contour->closed ? from + count : count - 1, to = from + 1; to <= end;
         to++) {
        if (to < end && !marks[sp_contour_place(contour, to)])
            continue;
        if (to - from > LONGEST_ARM &&
            !sp_contour_split(cx, contour, from, to, MARJI_SIY_DISTANCE, marks))
            return false;
        from = to;
    }
    return true;
}

/* The steps for overlapping supports in Sarfraz 2008 are too vague to follow, and are left out. */
bool sp_marji_siy_polygon(sp_context *cx, const sp_contour *contour, bool *marks) {
    node *nodes = SP_NEW(cx->pool, node, contour->count);
    bool *covered = SP_NEW(cx->pool, bool, contour->count);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)contour->count; i++) {
        if (i % 256 == 0 && !sp_may_continue(cx))
            return false;
        nodes[i].place = i;
        for (ptrdiff_t side = 0; side < 2; side++) {
            ptrdiff_t arm = arm_of(contour, i, 2 * side - 1);
            nodes[i].arms[side] = labs(arm);
            nodes[sp_contour_place(contour, i + (2 * side - 1) * arm)].votes += arm > 0;
        }
    }
    qsort(nodes, contour->count, sizeof *nodes, strongest_first);
    for (const node *n = nodes; n < nodes + contour->count && n->votes; n++) {
        if (covered[n->place] && !stands_out(contour, marks, n->place))
            continue;
        marks[n->place] = true;
        for (ptrdiff_t k = 1 - n->arms[0]; k < n->arms[1]; k++)
            covered[sp_contour_place(contour, n->place + k)] = true;
    }
    return split_long_edges(cx, contour, marks);
}

static standing wu_standing(const sp_contour *contour, ptrdiff_t place) {
    standing best = {0};
    double sum = 0, sharpest = -INFINITY;
    for (ptrdiff_t k = 1; k <= WU_MOST; k++) {
        double cosine = sp_contour_cosine(contour, place, k);
        sum += cosine;
        if (cosine > sharpest + TIE) {
            sharpest = cosine;
            best = (standing){sum / (double)k, k};
        }
    }
    return best;
}

bool sp_wu_polygon(sp_context *cx, const sp_contour *contour, bool *marks) {
    standing *all = SP_NEW(cx->pool, standing, contour->count);
    for (size_t i = 0; i < contour->count; i++)
        all[i] = sp_changes_direction(contour, i) ? wu_standing(contour, (ptrdiff_t)i)
                                                  : (standing){-INFINITY, 0};
    for (ptrdiff_t i = 0; i < (ptrdiff_t)contour->count; i++) {
        standing own = all[i], before = all[sp_contour_place(contour, i - 1)],
                 after = all[sp_contour_place(contour, i + 1)];
        marks[i] =
            own.support && !is_outranked(contour, all, i, own.support) &&
            !(fabs(own.significance - before.significance) <= TIE &&
              own.support < before.support) &&
            !(fabs(own.significance - after.significance) <= TIE && own.support <= after.support);
    }
    return sp_may_continue(cx);
}
