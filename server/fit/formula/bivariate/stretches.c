#include "server/fit/formula/bivariate/stretches.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_SAMPLES = 65,
    MOST_PLACES = FIRST_SAMPLES + 4 * SP_MOST_STRETCHES,
    MOST_SAMPLES = 20000
};
/* As shares of the line: how closely a break is found, and the shortest stretch that counts. */
static const double PRECISION = 1e-13, SHORTEST = 1e-9, JOINT_PRECISION = 1e-7;
/* The least step that is a jump, as a share of the view. */
static const double LEAST_JUMP = 4e-3;

typedef enum {
    SHOWN,
    UNDEFINED,
    BELOW,
    ABOVE
} state;

typedef struct {
    double at, height;
    state state;
    uint64_t branch;
} probe;

typedef struct {
    const sp_bivariate *bivariate;
    const sp_value_window *window;
    size_t direction;
    double across, length, jump;
    double start; /* of the stretch that is open */
    bool bends;   /* jumps are sought where no branch changes, too */
    int samples_left;
    sp_stretches *found;
} scan;

static probe probe_of(const scan *s, double at, double height) {
    probe p = {at, height, SHOWN, 0};
    if (!sp_window_holds(s->window, 1, &height, SP_TRIM_MARGIN))
        p.state = isnan(height) ? UNDEFINED : height < s->window->view[0].low ? BELOW : ABOVE;
    else if (s->bivariate->branch)
        p.branch = s->bivariate->branch(s->bivariate, s->direction ? s->across : at,
                                        s->direction ? at : s->across);
    return p;
}

static bool alike(probe a, probe b) {
    return a.state == b.state && a.branch == b.branch;
}

static void end_stretch(scan *s, double at) {
    if (at - s->start < SHORTEST * s->length)
        return;
    if (s->found->count == SP_MOST_STRETCHES)
        s->samples_left = 0;
    else
        s->found->ranges[s->found->count++] = (sp_range){s->start, at};
}

/* The two flanks of a ridge meet at one height, so the exact place of the crest does not show. */
static bool is_level_joint(const scan *s, probe a, probe b) {
    return s->bivariate->ridged && a.state == SHOWN && b.state == SHOWN && a.branch != b.branch &&
           b.at - a.at < JOINT_PRECISION * s->length &&
           fabs(b.height - a.height) < JOINT_PRECISION * sp_width(s->window->view[0]);
}

/* Halves wherever the state or the branch changes or the heights bend, which a jump does at every
 * scale. */
static void search(scan *s, probe a, probe b) {
    double at = a.at + (b.at - a.at) / 2, height;
    if ((a.state == b.state && a.state != SHOWN) || s->samples_left == 0 ||
        (!s->bends && alike(a, b)))
        return;
    if (is_level_joint(s, a, b)) {
        end_stretch(s, at);
        s->start = at;
        return;
    }
    if (b.at - a.at < PRECISION * s->length || at <= a.at || at >= b.at) {
        if (alike(a, b) && fabs(b.height - a.height) < s->jump)
            return;
        if (a.state == SHOWN)
            end_stretch(s, a.at);
        s->start = b.at;
        return;
    }
    s->samples_left--;
    sp_bivariate_at(s->bivariate, s->direction ? s->across : at, s->direction ? at : s->across,
                    &height);
    probe middle = probe_of(s, at, height);
    if (alike(a, b) && alike(a, middle) && fabs(2 * height - a.height - b.height) < s->jump)
        return;
    search(s, a, middle);
    search(s, middle, b);
}

static void insert(double *places, size_t *count, double at) {
    size_t i = *count;
    while (i > 0 && places[i - 1] > at)
        i--;
    memmove(places + i + 1, places + i, ((*count)++ - i) * sizeof *places);
    places[i] = at;
}

static size_t first_places(sp_range line, const sp_stretches *const near[2], double *places) {
    size_t count = FIRST_SAMPLES;
    for (size_t i = 0; i < count; i++) {
        double shift = i > 0 && i + 1 < count ? (double)(i * i % 13) / 29 - 0.2 : 0;
        places[i] = sp_partway(line, ((double)i + shift) / (FIRST_SAMPLES - 1));
    }
    for (size_t side = 0; near && side < 2; side++)
        for (size_t k = 0; k < near[side]->count; k++) {
            const sp_range *range = &near[side]->ranges[k];
            insert(places, &count, sp_partway(*range, 0.5));
            if (k > 0)
                insert(places, &count, sp_partway((sp_range){range[-1].high, range->low}, 0.5));
        }
    return count;
}

/* Scans the part of a line from the first to the last of `count` rising places. */
static bool scan_places(const sp_bivariate *bivariate, const sp_value_window *window,
                        size_t direction, double at, const double *places, size_t count, bool bends,
                        sp_stretches *found) {
    sp_range view = window->view[0];
    double across[MOST_PLACES], heights[MOST_PLACES];
    for (size_t i = 0; i < count; i++)
        across[i] = at;
    bivariate->sample(bivariate, direction ? across : places, direction ? places : across, count,
                      heights);
    double jump = fmax(LEAST_JUMP * sp_width(view), 1e-12 * fmax(fabs(view.low), fabs(view.high)));
    scan s = {.bivariate = bivariate,
              .window = window,
              .direction = direction,
              .across = at,
              .length = sp_width(bivariate->domain[direction]),
              .jump = jump > 0 ? jump : INFINITY,
              .start = places[0],
              .bends = bends,
              .samples_left = MOST_SAMPLES,
              .found = found};
    found->count = 0;
    probe last = probe_of(&s, places[0], heights[0]);
    for (size_t i = 1; i < count; i++) {
        probe next = probe_of(&s, places[i], heights[i]);
        search(&s, last, next);
        last = next;
    }
    if (last.state == SHOWN)
        end_stretch(&s, last.at);
    return s.samples_left > 0;
}

bool sp_find_stretches(const sp_bivariate *bivariate, const sp_value_window *window,
                       size_t direction, double at, const sp_stretches *const near[2],
                       sp_stretches *found) {
    double places[MOST_PLACES];
    size_t count = first_places(bivariate->domain[direction], near, places);
    return scan_places(bivariate, window, direction, at, places, count, true, found);
}

static bool follow(const sp_bivariate *bivariate, const sp_value_window *window, double x,
                   sp_range before, sp_range after, bool bends, sp_range *stretch) {
    sp_range line = bivariate->domain[1];
    sp_range core = {fmax(before.low, after.low), fmin(before.high, after.high)};
    sp_range hull = {fmin(before.low, after.low), fmax(before.high, after.high)};
    if (!(sp_width(core) > sp_width(hull) / 2))
        return false;
    double room = fmin(sp_width(hull) / 4, sp_width(line) / FIRST_SAMPLES);
    const double places[] = {fmax(hull.low - room, line.low), core.low + room / 2,
                             sp_partway(core, 0.5), core.high - room / 2,
                             fmin(hull.high + room, line.high)};
    sp_stretches found;
    if (!scan_places(bivariate, window, 1, x, places, SP_COUNT(places), bends, &found))
        return false;
    for (size_t k = 0; k < found.count; k++) {
        *stretch = found.ranges[k];
        if (stretch->low <= places[1] && stretch->high >= places[3])
            return (stretch->low > places[0] || before.low == line.low) &&
                   (stretch->high < places[4] || before.high == line.high);
    }
    return false;
}

bool sp_follow_stretch(const sp_bivariate *bivariate, const sp_value_window *window, double x,
                       sp_range before, sp_range after, sp_range *stretch) {
    return follow(bivariate, window, x, before, after, false, stretch) ||
           follow(bivariate, window, x, before, after, true, stretch);
}
