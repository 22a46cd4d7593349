#include "server/fit/function/zones.h"

#include <string.h>

enum {
    LARGEST_CROWD = 64,
    EFFORT = 1200000,
    TRIES_FOR_A_VALUE = 48
};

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

static void extend(sp_zone *zone, finding next) {
    zone->range.high = next.range.high;
    zone->hazards |= next.hazards;
}

/* Rounding frays an event into several, with slivers in between. */
static bool is_fray(const sp_zone *event, const sp_zone *between, finding next) {
    return event->kind == SP_ZONE_EVENT && next.kind == SP_ZONE_EVENT &&
           sp_width(between->range) <= 64 * sp_spacing(between->range) +
                                           2 * fmin(sp_width(event->range), sp_width(next.range));
}

static void record(search *s, finding next) {
    sp_zones *zones = &s->zones;
    if (zones->count > 1 &&
        is_fray(&zones->items[zones->count - 2], &zones->items[zones->count - 1], next))
        zones->count--;
    if (zones->count && zones->items[zones->count - 1].kind == next.kind) {
        extend(&zones->items[zones->count - 1], next);
        return;
    }
    sp_zone zone = {.kind = next.kind, .range = next.range, .hazards = next.hazards};
    SP_APPEND(s->f->cx->pool, zones->items, zones->count, zone);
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

/* Intervals cannot tell where a part of a formula overflows, as in exp(x) / (1 + exp(x)). */
static bool has_any_value(const sp_function *f, sp_range range) {
    double value[SP_COMPONENTS];
    for (size_t i = 0; i < TRIES_FOR_A_VALUE; i++)
        if (sp_function_value(f, range.low + sp_jitter(i) * sp_width(range), value))
            return true;
    return false;
}

/* All from the first doubt to the last becomes one. If the function is continuous there, it can
 * still be traced, though its corners go unmarked. */
static void record_crowd(search *s, const finding *list, size_t count) {
    size_t first = 0, last = count - 1;
    for (; list[first].kind != SP_ZONE_EVENT; first++)
        record(s, list[first]);
    while (list[last].kind != SP_ZONE_EVENT)
        last--;
    finding all = {SP_ZONE_EVENT, {list[first].range.low, list[last].range.high}, 0};
    for (size_t i = first; i <= last; i++)
        all.hazards |= list[i].kind == SP_ZONE_ABSENT ? SP_MAY_BE_UNDEFINED : list[i].hazards;
    if (all.hazards == SP_MAY_KINK)
        all.kind = SP_ZONE_SMOOTH;
    else if (is_stretch(s, all.range) && !has_any_value(s->f, all.range))
        all.kind = SP_ZONE_ABSENT;
    record(s, all);
    while (++last < count)
        record(s, list[last]);
}

/* Breadth first, so that a crowd is noticed before much is spent on it. */
static void search_cell(search *s, finding cell) {
    finding *list = s->findings[0], *next = s->findings[1];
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
        if (doubts > s->crowd) {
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
    else if (sp_width(range) <= s->cell)
        search_cell(s, found);
    else
        return s->effort < s->most_effort && sp_may_continue(s->f->cx) &&
               search_range(s, (sp_range){range.low, split}) &&
               search_range(s, (sp_range){split, range.high});
    return true;
}

/* Whether the function runs away at the border between a smooth zone and an overflow. */
static bool runs_away(const sp_function *f, const sp_zone *before, const sp_zone *after) {
    const sp_zone *other = before->kind == SP_ZONE_SMOOTH ? after : before;
    double value[SP_COMPONENTS] = {0};
    if ((before->kind != SP_ZONE_SMOOTH && after->kind != SP_ZONE_SMOOTH) ||
        other->kind != SP_ZONE_ABSENT || !(other->hazards & SP_MAY_DIVERGE) ||
        !sp_function_value(f, before->range.high, value))
        return false;
    return fmax(fabs(value[0]), fmax(fabs(value[1]), fabs(value[2]))) > SP_RUNAWAY_VALUE;
}

/* The crowd of doubts where x * exp(1/x) overflows is recorded as absent, which leaves no event to
 * be its pole. Such a border gets one of no width. */
static sp_zones with_runaways(const sp_function *f, sp_zones found) {
    sp_zones zones = {0};
    for (size_t i = 0; i < found.count; i++) {
        sp_zone border = {SP_ZONE_EVENT, sp_exactly(found.items[i].range.low),
                          .hazards = SP_MAY_DIVERGE};
        if (i > 0 && runs_away(f, &found.items[i - 1], &found.items[i]))
            SP_APPEND(f->cx->pool, zones.items, zones.count, border);
        SP_APPEND(f->cx->pool, zones.items, zones.count, found.items[i]);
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

bool sp_find_zones(const sp_function *f, sp_zones *zones) {
    search s = {
        .f = f, .cell = sp_width(f->domain) / SP_CELLS, .finest = ldexp(sp_width(f->domain), -64)};
    for (size_t i = 0; i < 2; i++)
        s.findings[i] = SP_NEW(f->cx->pool, finding, 4 * LARGEST_CROWD + 4);
    for (sp_care care = SP_GENEROUS;; care++) {
        s.zones = (sp_zones){0};
        s.crowd = CROWDS[care];
        s.effort = 0;
        s.most_effort = sp_function_allowance(f, care, EFFORT);
        if (search_range(&s, f->domain))
            break;
        if (!sp_may_continue(f->cx))
            return false;
    }
    s.zones = with_runaways(f, s.zones);
    for (sp_zone *zone = s.zones.items; zone < s.zones.items + s.zones.count; zone++) {
        if (zone->kind == SP_ZONE_EVENT && is_stretch(&s, zone->range))
            zone->kind = SP_ZONE_DENSE;
        zone->at = roundest(zone->range, f->domain);
    }
    *zones = s.zones;
    return sp_may_continue(f->cx);
}
