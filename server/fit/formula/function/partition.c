#include "server/fit/formula/function/partition.h"

#include "server/fit/formula/function/branches.h"

#include <string.h>

enum {
    LARGEST_CROWD = 64,
    EFFORT = 1200000,
    BISECTIONS = 20000, /* in ball arithmetic */
    /* A range of up to one part in so many of the domain is opaque if so many places in it are. */
    OPAQUE_PARTS = 64,
    OPAQUE_PLACES = 5,
    DENSE_PLACES = 16 /* a dense zone is sampled if one of so many is */
};

/* Rounding alone may widen an event to this share of the largest x. */
static const double BLUR = 1e-12;

/* How many doubtful ranges one cell may hold at a time, by sp_care. */
static const size_t CROWDS[] = {LARGEST_CROWD, 3, 0};

typedef struct {
    sp_zone_kind kind; /* an event is what is still in doubt */
    sp_range range;
    unsigned hazards;
} finding;

typedef struct {
    const sp_function *f;
    sp_zones zones;
    double crowded_to; /* where the last crowd ended */
    size_t crowd, effort, most_effort;
    double cell, finest;
    finding *findings[2]; /* a cell's, at one level and the next */
} search;

static finding examine(search *s, sp_range range) {
    const sp_function *f = s->f;
    sp_interval bounds[SP_COMPONENTS];
    /* The pole of tan(x) at the end of 0..pi/2 lies just beyond the rounded end. */
    sp_range wide = sp_widened(range.low, range.high, 2);
    bool at_end = range.low == f->domain.low || range.high == f->domain.high;
    unsigned beyond = at_end ? sp_function_bounds(f, wide, bounds) & SP_MAY_DIVERGE : 0;
    unsigned hazards = sp_function_bounds(f, range, bounds);
    bool absent = hazards & SP_NOWHERE_REAL;
    s->effort++;
    for (size_t c = 0; c < f->width; c++) {
        absent |= sp_least_magnitude(bounds[c]) > SP_LARGEST_VALUE;
        if (!hazards && sp_magnitude(bounds[c]) > SP_LARGEST_VALUE) {
            sp_taylor series[SP_COMPONENTS];
            sp_function_series(f, range, 1, series);
            beyond |= sp_magnitude(series[c].terms[0]) > SP_LARGEST_VALUE ? SP_MAY_DIVERGE : 0;
        }
    }
    hazards |= beyond;
    return (finding){absent    ? SP_ZONE_ABSENT
                     : hazards ? SP_ZONE_EVENT
                               : SP_ZONE_SMOOTH,
                     range, hazards};
}

/* Rounding frays an event into several, with slivers in between. */
static bool is_fray(const sp_zone *event, const sp_zone *between, const sp_zone *next) {
    double shorter = fmin(sp_width(event->range), sp_width(next->range));
    return event->kind == SP_ZONE_EVENT && next->kind == SP_ZONE_EVENT &&
           sp_width(between->range) <= 64 * sp_spacing(between->range) + 2 * shorter;
}

void sp_append_zone(sp_pool *pool, sp_zones *zones, sp_zone zone) {
    if (zones->count > 1 &&
        is_fray(&zones->items[zones->count - 2], &zones->items[zones->count - 1], &zone))
        zones->count--;
    sp_zone *last = zones->count ? &zones->items[zones->count - 1] : NULL;
    if (!last || last->kind != zone.kind || last->reason != zone.reason) {
        SP_APPEND(pool, zones->items, zones->count, zone);
        return;
    }
    last->range.high = zone.range.high;
    last->hazards |= zone.hazards;
}

static void record(search *s, finding next) {
    sp_zone zone = {.kind = next.kind, .range = next.range, .hazards = next.hazards};
    if (next.kind == SP_ZONE_ABSENT)
        zone.reason = next.hazards & SP_NOWHERE_REAL ? SP_NOT_REAL : SP_TOO_LARGE;
    sp_append_zone(s->f->cx->pool, &s->zones, zone);
}

static bool can_split(const search *s, finding doubt) {
    double split = sp_split_point(doubt.range);
    return doubt.kind == SP_ZONE_EVENT && sp_width(doubt.range) > s->finest &&
           split > doubt.range.low && split < doubt.range.high;
}

static void add_finding(finding *list, size_t *count, finding next) {
    if (*count && next.kind != SP_ZONE_EVENT && list[*count - 1].kind == next.kind)
        list[*count - 1].range.high = next.range.high;
    else
        list[(*count)++] = next;
}

/* Too wide to pass for a single point. */
static bool is_stretch(const search *s, sp_range range) {
    return sp_width(range) > s->cell / 4 && sp_width(range) > 8 * sp_spacing(range);
}

static bool is_opaque(const sp_function *f, sp_range range) {
    for (size_t i = 0; i < OPAQUE_PLACES; i++)
        if (!sp_function_is_opaque(f, range.low + sp_jitter(i) * sp_width(range)))
            return false;
    return true;
}

/* A doubt that no halving will settle. If the function is continuous there, it can still be
 * covered, though its corners go unmarked. */
static void record_unsettled(search *s, finding doubt) {
    doubt.kind = doubt.hazards == SP_MAY_KINK ? SP_ZONE_SMOOTH : SP_ZONE_EVENT;
    record(s, doubt);
}

/* All from the first doubt to the last becomes one. */
static void record_crowd(search *s, const finding *list, size_t count) {
    size_t first = 0, last = count - 1;
    for (; list[first].kind != SP_ZONE_EVENT; first++)
        record(s, list[first]);
    while (list[last].kind != SP_ZONE_EVENT)
        last--;
    finding all = {SP_ZONE_EVENT, {list[first].range.low, list[last].range.high}, 0};
    for (size_t i = first; i <= last; i++)
        all.hazards |= list[i].kind == SP_ZONE_ABSENT ? SP_MAY_BE_UNDEFINED : list[i].hazards;
    record_unsettled(s, all);
    while (++last < count)
        record(s, list[last]);
}

/* Breadth first, so that a crowd is noticed before much is spent on it. */
static void search_cell(search *s, finding cell) {
    finding *list = s->findings[0], *next = s->findings[1];
    /* Crowds come in runs, and finding each to be one would take most of the effort. */
    size_t crowd = cell.range.low == s->crowded_to ? SP_MIN(s->crowd, CROWDS[SP_FRUGAL]) : s->crowd;
    size_t count = 1;
    list[0] = cell;
    for (bool split = true; split;) {
        size_t next_count = 0, doubts = 0;
        split = false;
        for (size_t i = 0; i < count; i++) {
            sp_range range = list[i].range;
            if (!can_split(s, list[i]) || !sp_may_continue(s->f->cx)) {
                add_finding(next, &next_count, list[i]);
                continue;
            }
            add_finding(next, &next_count,
                        examine(s, (sp_range){range.low, sp_split_point(range)}));
            add_finding(next, &next_count,
                        examine(s, (sp_range){sp_split_point(range), range.high}));
            split = true;
        }
        memcpy(list, next, (count = next_count) * sizeof *list);
        for (size_t i = 0; i < count; i++)
            doubts += list[i].kind == SP_ZONE_EVENT;
        if (doubts > crowd) {
            s->crowded_to = cell.range.high;
            record_crowd(s, list, count);
            return;
        }
    }
    for (size_t i = 0; i < count; i++)
        record(s, list[i]);
}

static bool search_range(search *s, sp_range range) {
    finding found = examine(s, range);
    double split = sp_split_point(range);
    if (!can_split(s, found))
        record(s, found);
    else if (sp_width(range) <= sp_width(s->f->domain) / OPAQUE_PARTS && is_opaque(s->f, range))
        record_unsettled(s, found);
    else if (sp_width(range) <= s->cell)
        search_cell(s, found);
    else
        return s->effort < s->most_effort && sp_may_continue(s->f->cx) &&
               search_range(s, (sp_range){range.low, split}) &&
               search_range(s, (sp_range){split, range.high});
    return true;
}

/* Intervals may also be too wide to see that a divisor stays clear of 0, or an argument of a step.
 * The values then run straight over the length of a cell, as they seldom do in a true crowd. */
static bool runs_straight_at(const sp_function *f, double x) {
    double values[3][SP_COMPONENTS] = {{0}};
    for (size_t k = 0; k < 3; k++)
        if (!sp_function_guess(f, x + (double)k * sp_width(f->domain) / (2 * SP_CELLS), values[k]))
            return false;
    for (size_t c = 0; c < f->width; c++)
        if (fabs(values[0][c] - 2 * values[1][c] + values[2][c]) >
            0.01 * fabs(values[2][c] - values[0][c]))
            return false;
    return true;
}

/* The border of an overflow looks like a crowd, too. */
static bool is_partly_opaque(const sp_function *f, sp_range range) {
    for (size_t i = 0; i < DENSE_PLACES; i++) {
        double x = range.low + sp_jitter(i) * sp_width(range), value[SP_COMPONENTS] = {0};
        if (sp_function_is_opaque(f, x) || runs_straight_at(f, x) ||
            (!sp_function_guess(f, x, value) && !isnan(value[0] + value[1] + value[2])))
            return true;
    }
    return false;
}

/* An event that is wider than a point holds several, or is one that rounding has blurred. If no
 * branch changes in it, it touches a singular point as 1 / (1 - cos(x)) does, and stays as it is.
 */
static sp_zones with_doubts_sampled(const search *s, sp_zones found) {
    sp_zones zones = {0};
    size_t budget = BISECTIONS;
    for (const sp_zone *zone = found.items; zone < found.items + found.count; zone++) {
        bool blurred = zone->kind == SP_ZONE_EVENT && zone->hazards != SP_MAY_KINK &&
                       sp_width(zone->range) > BLUR * sp_magnitude(s->f->domain);
        sp_zones parts = {0};
        if (blurred || (zone->kind == SP_ZONE_DENSE && is_partly_opaque(s->f, zone->range)))
            sp_sample_branches(s->f, zone, &budget, &parts);
        if (parts.count == 0 ||
            (blurred && parts.count == 1 && parts.items->kind == SP_ZONE_SMOOTH))
            parts = (sp_zones){(sp_zone *)zone, 1};
        for (size_t i = 0; i < parts.count; i++)
            sp_append_zone(s->f->cx->pool, &zones, parts.items[i]);
    }
    return zones;
}

static bool is_dense(const search *s, const sp_zone *zone) {
    return zone->kind == SP_ZONE_DENSE ||
           (zone->kind == SP_ZONE_EVENT && is_stretch(s, zone->range));
}

static bool is_slight(const search *s, const sp_zone *zone) {
    return zone->kind == SP_ZONE_EVENT || sp_width(zone->range) < 2 * s->cell;
}

static void absorb(sp_zone *dense, const sp_zone *neighbour) {
    dense->range = sp_hull(dense->range, neighbour->range);
    dense->hazards |= neighbour->hazards;
}

/* A doubt that is too wide to be an event is a dense zone. Events that crowd towards it join it,
 * from where they are less than two cells apart. */
static sp_zones with_dense_zones(const search *s, sp_zones found) {
    sp_zones zones = {0};
    for (size_t i = 0; i < found.count; i++) {
        sp_zone zone = found.items[i];
        if (is_dense(s, &zone)) {
            zone.kind = SP_ZONE_DENSE;
            while (zones.count && is_slight(s, &zones.items[zones.count - 1]))
                absorb(&zone, &zones.items[--zones.count]);
            while (i + 1 < found.count && is_slight(s, &found.items[i + 1]))
                absorb(&zone, &found.items[++i]);
        }
        sp_append_zone(s->f->cx->pool, &zones, zone);
    }
    return zones;
}

/* People put their corners and poles at numbers with few digits. */
static double roundest(sp_range range, sp_range domain) {
    if (range.low == domain.low || range.high == domain.high)
        return range.low == domain.low ? domain.low : domain.high;
    double middle = sp_middle(range), scale = 1;
    for (int digits = 0; digits <= 22; digits++, scale *= 10) {
        double candidate = round(middle * scale) / scale + 0.0;
        if (sp_holds(range, candidate))
            return candidate;
    }
    return sp_holds(range, 0) ? 0 : middle;
}

/* The mean value theorem may clear a range whose last doubles, each on its own, are in doubt. They
 * go to the event, so that a proof can run up to the edge of the smooth zone beside it. */
static void clear_edge(const sp_function *f, double *edge, sp_zone *beside) {
    enum {
        DOUBLINGS = 6
    };
    bool left = beside->range.high == *edge;
    double step = (left ? -1 : 1) * fabs(*edge) * DBL_EPSILON;
    for (int k = 0; k < DOUBLINGS && beside->kind == SP_ZONE_SMOOTH; k++, step *= 2) {
        sp_interval bounds[SP_COMPONENTS];
        double x = *edge + (k ? step : 0);
        if (8 * fabs(step) > sp_width(beside->range))
            return;
        if (sp_expr_enclose(&f->evaluator->expr, f->evaluator->series, &(sp_range){x, x}, bounds))
            continue;
        *edge = *(left ? &beside->range.high : &beside->range.low) = x;
        return;
    }
}

bool sp_partition_domain(const sp_function *f, sp_zones *zones) {
    search s = {.f = f, .cell = sp_width(f->domain) / SP_CELLS, .finest = sp_finest_width(f)};
    for (size_t i = 0; i < 2; i++)
        s.findings[i] = SP_NEW(f->cx->pool, finding, 4 * LARGEST_CROWD + 4);
    for (sp_care care = SP_GENEROUS;; care++) {
        s.zones = (sp_zones){0};
        s.crowd = CROWDS[care];
        s.effort = 0;
        s.crowded_to = NAN;
        s.most_effort = sp_function_allowance(f, care, EFFORT);
        if (search_range(&s, f->domain))
            break;
        if (!sp_may_continue(f->cx))
            return false;
    }
    s.zones = with_doubts_sampled(&s, with_dense_zones(&s, s.zones));
    for (sp_zone *zone = s.zones.items; zone < s.zones.items + s.zones.count; zone++) {
        if (zone->kind == SP_ZONE_EVENT && is_stretch(&s, zone->range))
            zone->kind = SP_ZONE_DENSE;
        zone->at = roundest(zone->range, f->domain);
        if (zone->kind == SP_ZONE_EVENT && zone > s.zones.items)
            clear_edge(f, &zone->range.low, &zone[-1]);
        if (zone->kind == SP_ZONE_EVENT && zone + 1 < s.zones.items + s.zones.count)
            clear_edge(f, &zone->range.high, &zone[1]);
    }
    *zones = s.zones;
    return sp_may_continue(f->cx);
}
