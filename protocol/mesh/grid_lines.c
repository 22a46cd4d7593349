#include "protocol/mesh/grid_lines.h"

#include "protocol/mesh/vector.h"

#include <string.h>

enum {
    DEFAULT_MOST = 1000,
    LEAST_PROBES = 48,
    LEAST_WHEN_TRIMMED = 32,
    MOST_CHORDS_A_PROBE = 48, /* so that a pole does not take them all */
    MOST_NARROWINGS = 12,
    MOST_SAMPLED_VERTICES = 1 << 22
};

/* One direction of a surface, as a grid of probes finds it. */
typedef struct {
    const sp_surface *surface;
    size_t direction;
    size_t least, most;
    sp_range range;
    sp_grid_lines probes;
    bool dense;    /* about as many spans as chords are allowed: the probes are the knots */
    double *bends; /* at each probe, the square of the largest second derivative that shows */
    size_t first_seen, last_seen; /* the probes between which the window is met */
} survey;

static void add_ruling(sp_pool *pool, sp_grid_lines *grid_lines, double at, bool before) {
    SP_APPEND(pool, grid_lines->items, grid_lines->count, ((sp_ruling){at, before}));
}

static sp_range span_within(const survey *s, size_t span) {
    const double *knots = s->surface->knots[s->direction];
    return (sp_range){fmax(knots[span], s->range.low), fmin(knots[span + 1], s->range.high)};
}

static bool ends_in_crease(const survey *s, size_t span) {
    const double *knots = s->surface->knots[s->direction];
    return knots[span + 1] == knots[span + s->surface->degree[s->direction]];
}

static size_t count_spans(const survey *s, bool creased_only) {
    size_t count = 0;
    for (size_t span = s->surface->degree[s->direction]; span < s->surface->count[s->direction];
         span++) {
        sp_range part = span_within(s, span);
        count += part.low < part.high && (!creased_only || ends_in_crease(s, span));
    }
    return count;
}

/* Creases that are too many to be told apart are shaded as if they were smooth. */
static sp_grid_lines divide_spans(sp_pool *pool, const survey *s, size_t parts) {
    sp_grid_lines grid_lines = {0};
    bool creases = count_spans(s, true) <= s->most / 4;
    for (size_t span = s->surface->degree[s->direction]; span < s->surface->count[s->direction];
         span++) {
        sp_range part = span_within(s, span);
        if (!(part.low < part.high))
            continue;
        for (size_t k = 0; k < parts; k++)
            add_ruling(pool, &grid_lines, part.low + sp_width(part) * (double)k / (double)parts,
                       false);
        if (part.high == s->range.high || (creases && ends_in_crease(s, span)))
            add_ruling(pool, &grid_lines, part.high, part.high < s->range.high);
    }
    return grid_lines;
}

static void place_probes(sp_pool *pool, survey *s) {
    size_t spans = SP_MAX(1, count_spans(s, false)), degree = s->surface->degree[s->direction];
    s->dense = 2 * spans > s->most;
    size_t parts = SP_MAX(SP_MAX(2, degree - 1), (LEAST_PROBES + spans - 1) / spans);
    s->probes = divide_spans(pool, s, s->dense ? 1 : parts);
    s->bends = SP_NEW(pool, double, s->probes.count);
    s->first_seen = SIZE_MAX;
    s->last_seen = 0;
}

/* The gap after a probe, as a fraction of the range. */
static double gap_after(const survey *s, size_t probe) {
    return (s->probes.items[probe + 1].at - s->probes.items[probe].at) / sp_width(s->range);
}

static void note_bend(survey *s, size_t probe, double bend2) {
    if (bend2 > s->bends[probe])
        s->bends[probe] = bend2;
}

/* Only the part across the line moves it from its chords; the rest is a change of pace. */
static void measure_bend(survey *s, size_t probe, const double *before, const double *here,
                         const double *after) {
    double back = s->probes.items[probe].at - s->probes.items[probe - 1].at,
           on = s->probes.items[probe + 1].at - s->probes.items[probe].at;
    sp_vector chord = sp_vector_between(before, after);
    sp_vector area = sp_cross(sp_vector_between(before, here), chord);
    double length = sp_width(s->range), steps = (back / length) * (on / length);
    if (steps > 0)
        note_bend(s, probe, 4 * sp_dot(area, area) / (sp_dot(chord, chord) * steps * steps));
}

/* A cell whose corners do not lie in a plane strays from its two triangles. */
static void measure_twist(survey s[2], size_t i, size_t j, const sp_vertex *low,
                          const sp_vertex *high) {
    double steps = gap_after(&s[0], i) * gap_after(&s[1], j);
    sp_vector normal = sp_cross(sp_vector_between(low[0].at, high[1].at),
                                sp_vector_between(high[0].at, low[1].at));
    double lift = 2 * sp_dot(normal, sp_vector_between(low[0].at, low[1].at));
    double twist2 = lift * lift / (sp_dot(normal, normal) * steps * steps);
    if (steps > 0) {
        note_bend(&s[0], i, twist2);
        note_bend(&s[1], j, twist2);
    }
}

static void note_seen(survey *s, size_t cell) {
    s->first_seen = SP_MIN(s->first_seen, cell);
    s->last_seen = SP_MAX(s->last_seen, cell + 1);
}

typedef struct {
    sp_vertex *vertices;
    unsigned *beyond;
} probed_row;

/* `rows` are those of the probes i - 2, i - 1 and i of u. */
static void measure_row(survey s[2], size_t i, const probed_row rows[3]) {
    const sp_vertex *oldest = rows[0].vertices, *last = rows[1].vertices, *row = rows[2].vertices;
    const unsigned *out = rows[2].beyond, *last_out = rows[1].beyond;
    for (size_t j = 0; j < s[1].probes.count; j++) {
        if (i >= 2 && !(rows[0].beyond[j] & last_out[j] & out[j]))
            measure_bend(&s[0], i - 1, oldest[j].at, last[j].at, row[j].at);
        if (j >= 2 && !(out[j - 2] & out[j - 1] & out[j]))
            measure_bend(&s[1], j - 1, row[j - 2].at, row[j - 1].at, row[j].at);
        if (i >= 1 && j >= 1 && !(last_out[j - 1] & last_out[j] & out[j - 1] & out[j])) {
            measure_twist(s, i - 1, j - 1, last + j - 1, row + j - 1);
            note_seen(&s[0], i - 1);
            note_seen(&s[1], j - 1);
        }
    }
}

static bool probe(sp_context *cx, const sp_tessellation *how, survey s[2]) {
    for (size_t d = 0; d < 2; d++)
        place_probes(cx->pool, &s[d]);
    size_t width = s[1].probes.count;
    sp_sampler sampler = {s->surface, how, false};
    sp_vertex *batch = SP_NEW(cx->pool, sp_vertex, SP_ROWS_AT_ONCE * width);
    probed_row rows[3];
    for (size_t k = 0; k < 3; k++)
        rows[k] =
            (probed_row){SP_NEW(cx->pool, sp_vertex, width), SP_NEW(cx->pool, unsigned, width)};
    for (size_t i = 0; i < s[0].probes.count; i++) {
        probed_row fresh = rows[0];
        rows[0] = rows[1];
        rows[1] = rows[2];
        rows[2] = fresh;
        if (i % SP_ROWS_AT_ONCE == 0)
            sp_sample_rows(cx->pool, &sampler, s[0].probes.items + i,
                           SP_MIN(SP_ROWS_AT_ONCE, s[0].probes.count - i), s[1].probes, batch);
        memcpy(fresh.vertices, batch + i % SP_ROWS_AT_ONCE * width, width * sizeof *batch);
        for (size_t j = 0; how->window && j < width; j++)
            fresh.beyond[j] = sp_sides_beyond(how->window, fresh.vertices[j].at);
        measure_row(s, i, rows);
        if (!sp_may_continue(cx))
            return false;
    }
    return true;
}

/* Keeps to what was seen and a probe around it, if that is much less. */
static bool narrow(survey *s) {
    sp_range seen = {s->probes.items[s->first_seen - (s->first_seen > 0)].at,
                     s->probes.items[SP_MIN(s->last_seen + 1, s->probes.count - 1)].at};
    double length = sp_width(seen);
    if (length > 0.6 * sp_width(s->range) || length <= 1e-12 * fabs(seen.high))
        return false;
    s->range = seen;
    return true;
}

/* The length of chord that each probe allows, as a fraction of the range. With the better
 * diagonal, a cell strays by at most a quarter of its largest second derivative times the square
 * of its side. Lengths may only grow gradually, or a long chord would end inside a bend. */
static double *allowed_chords(sp_pool *pool, const survey *s, double tolerance) {
    const double growth = 0.5;
    size_t count = s->probes.count;
    double *lengths = SP_NEW(pool, double, count);
    for (size_t k = 0; k < count; k++) {
        double gap = gap_after(s, SP_MIN(k, count - 2));
        lengths[k] = fmin(1 / (double)s->least, fmax(sqrt(4 * tolerance / sqrt(s->bends[k])),
                                                     gap / (s->dense ? 1 : MOST_CHORDS_A_PROBE)));
        if (k > 0)
            lengths[k] = fmin(lengths[k], lengths[k - 1] + growth * gap_after(s, k - 1));
    }
    for (size_t k = count - 1; k-- > 0;)
        lengths[k] = fmin(lengths[k], lengths[k + 1] + growth * gap_after(s, k));
    return lengths;
}

/* How many chords each gap between probes needs. */
static double *needed_chords(sp_pool *pool, const survey *s, double tolerance, double *shortfall) {
    size_t gaps = s->probes.count - 1;
    const double *lengths = allowed_chords(pool, s, tolerance);
    double *needs = SP_NEW(pool, double, gaps), total = 0, most = (double)s->most;
    for (size_t k = 0; k < gaps; k++) {
        double gap = gap_after(s, k);
        needs[k] = gap > 0 ? fmin(gap / fmin(lengths[k], lengths[k + 1]), most) : 0;
        total += needs[k];
    }
    for (size_t k = 0; total > most && k < gaps; k++)
        needs[k] *= most / total;
    *shortfall = total / most;
    return needs;
}

/* Rules the smooth stretch between two probes so that each chord meets an equal need. */
static void rule_stretch(sp_pool *pool, const survey *s, const double *needs, size_t first,
                         size_t last, sp_grid_lines *grid_lines) {
    const sp_ruling *probes = s->probes.items;
    double total = 0, passed = 0;
    for (size_t k = first; k < last; k++)
        total += needs[k];
    size_t chords = (size_t)fmax(1, ceil(total - 1e-6)), gap = first;
    add_ruling(pool, grid_lines, probes[first].at, false);
    for (size_t chord = 1; chord < chords; chord++) {
        double due = total * (double)chord / (double)chords;
        while (gap + 1 < last && passed + needs[gap] < due)
            passed += needs[gap++];
        double t = fmin(1, (due - passed) / needs[gap]);
        /* Data has its peaks at the knots. */
        t = s->dense ? round(t) : t;
        double at = probes[gap].at + t * (probes[gap + 1].at - probes[gap].at);
        if (at > grid_lines->items[grid_lines->count - 1].at && at < probes[last].at)
            add_ruling(pool, grid_lines, at, false);
    }
    add_ruling(pool, grid_lines, probes[last].at, probes[last].before);
}

static sp_grid_lines rule(sp_pool *pool, const survey *s, double tolerance) {
    sp_grid_lines grid_lines = {0};
    const double *needs = needed_chords(pool, s, tolerance, &grid_lines.shortfall);
    const sp_ruling *probes = s->probes.items;
    for (size_t first = 0, last = 0; last < s->probes.count; last++)
        if (last + 1 == s->probes.count || probes[last].before) {
            rule_stretch(pool, s, needs, first, last, &grid_lines);
            first = last + 1;
        }
    return grid_lines;
}

static bool rule_by_samples(sp_context *cx, const survey s[2], size_t samples,
                            sp_grid_lines grid_lines[2]) {
    double across = (double)count_spans(&s[0], false) * (double)samples,
           along = (double)count_spans(&s[1], false) * (double)samples;
    if (across * along > MOST_SAMPLED_VERTICES)
        return sp_fail(cx, SP_LIMIT,
                       "%zu samples a span would cut a surface into %.0f by %.0f cells, and the "
                       "most is 4 million; lower --samples or use --quality",
                       samples, across, along);
    for (size_t d = 0; d < 2; d++)
        grid_lines[d] = divide_spans(cx->pool, &s[d], samples);
    return true;
}

bool sp_choose_grid_lines(sp_context *cx, const sp_surface *surface, const sp_tessellation *how,
                          sp_grid_lines grid_lines[2]) {
    survey s[2];
    for (size_t d = 0; d < 2; d++) {
        grid_lines[d] = (sp_grid_lines){0};
        s[d] = (survey){.surface = surface,
                        .direction = d,
                        .least = SP_MAX(how->least, surface->trim_count ? LEAST_WHEN_TRIMMED : 1),
                        .most = how->most ? how->most : DEFAULT_MOST,
                        .range = {surface->knots[d][0], surface->knots[d][surface->count[d]]}};
    }
    if (how->samples)
        return rule_by_samples(cx, s, how->samples, grid_lines);
    for (int round = 0;; round++) {
        if (!probe(cx, how, s))
            return false;
        if (s[0].first_seen == SIZE_MAX)
            return true;
        if (round == MOST_NARROWINGS || narrow(&s[0]) + narrow(&s[1]) == 0)
            break;
    }
    for (size_t d = 0; d < 2; d++)
        grid_lines[d] = rule(cx->pool, &s[d], how->tolerance);
    return true;
}
