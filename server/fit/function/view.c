#include "server/fit/function/view.h"

#include "protocol/base/number.h"
#include "protocol/nurbs/bounds.h"
#include "server/fit/function/bulk.h"
#include "server/fit/function/sides.h"

enum {
    FEW_SAMPLES = 32,
    SAMPLES_WITH_POLES = 400,
    FEW_TURNS = 8
};

/* Beside a pole the fit goes on for this many views. A finite curve that is taller than the second
 * figure is cut there too, since the part out of sight would take most of the knots. */
static const double REACH = 100, TALLEST_WHOLE = 1e4;
/* Within this share of the domain from a pole, or a crowd of them, it outweighs most else. */
static const double SHADOW = 0.01;
/* The bulk of the values leaves out this share at each end. */
static const double TAIL = 0.02;
static const sp_range EMPTY = {INFINITY, -INFINITY};

/* What is known of one component. */
typedef struct {
    sp_range bulk;        /* where it spends nearly all of its domain */
    sp_range shown;       /* its extent over the part of the domain in the view */
    sp_range whole;       /* over all of it */
    sp_range turns;       /* its peaks and troughs, apart from those beside poles */
    sp_range close_turns; /* those beside poles, such as a well */
    bool swings;          /* it has many of them beside one pole, as sin(1/x) / x has */
    bool sinks, soars;    /* it has a pole in the view, in this direction */
} facts;

static sp_range sampled_part(const sp_zone *zone, sp_range shown) {
    sp_range part = sp_overlap(zone->range, shown);
    bool usable = zone->kind == SP_ZONE_SMOOTH || zone->kind == SP_ZONE_DENSE;
    return usable && part.low < part.high ? part : sp_exactly(0);
}

/* Samples are spread evenly over the zones where there is something to sample. */
static void sample_bulk(const sp_function *f, const sp_zones *zones, sp_range shown, facts *known) {
    size_t wanted = zones->count > 1 || zones->items[0].kind == SP_ZONE_DENSE ? SAMPLES_WITH_POLES
                                                                              : FEW_SAMPLES;
    double length = 0, passed = 0, values[SP_COMPONENTS][SAMPLES_WITH_POLES], value[SP_COMPONENTS];
    size_t taken = 0, count = 0;
    for (size_t i = 0; i < zones->count; i++)
        length += sp_width(sampled_part(&zones->items[i], shown));
    for (size_t i = 0; i < zones->count; i++) {
        sp_range part = sampled_part(&zones->items[i], shown);
        for (; taken < wanted; taken++) {
            double offset = length * (((double)taken + sp_jitter(taken)) / (double)wanted) - passed;
            if (offset >= sp_width(part))
                break;
            if (!sp_function_value(f, part.low + offset, value))
                continue;
            for (size_t c = 0; c < f->width; c++)
                values[c][count] = value[c];
            count++;
        }
        passed += sp_width(part);
    }
    for (size_t c = 0; c < f->width; c++) {
        sp_sort_numbers(values[c], count);
        known[c] = (facts){.bulk = sp_bulk_of(values[c], count, TAIL),
                           .shown = EMPTY,
                           .whole = EMPTY,
                           .turns = EMPTY,
                           .close_turns = EMPTY};
    }
}

/* The size of the view that shows a range; rounding noise counts as constant. */
static double scale_of(sp_range range) {
    if (range.low > range.high || sp_magnitude(range) < 1e-290)
        return 1;
    return sp_width(range) > 256 * sp_spacing(range) ? sp_width(range) : sp_magnitude(range) / 5;
}

static bool is_wild(const sp_zone *zone) {
    return zone->kind == SP_ZONE_DENSE && (zone->hazards & SP_MAY_DIVERGE);
}

/* A crowd of poles is taken to go both ways. An overflow, which has no values, is no such crowd. */
static void note_crowd(const sp_function *f, const sp_zone *zone, facts *known) {
    sp_interval bounds[SP_COMPONENTS];
    double value[SP_COMPONENTS];
    if (!sp_function_value(f, zone->range.low + sp_jitter(0) * sp_width(zone->range), value))
        return;
    sp_function_bounds(f, zone->range, bounds);
    for (size_t c = 0; c < f->width; c++) {
        known[c].sinks |= isinf(bounds[c].low) != 0;
        known[c].soars |= isinf(bounds[c].high) != 0;
        known[c].whole = isinf(sp_magnitude(bounds[c])) ? SP_ALL_REALS : known[c].whole;
    }
}

static void note_pole(double trend, bool in_view, facts *known) {
    if (isnan(trend))
        return;
    known->whole = SP_ALL_REALS;
    if (in_view) {
        *(trend > sp_middle(known->bulk) ? &known->soars : &known->sinks) = true;
        sp_range_include(&known->shown, trend);
    }
}

static void note_poles(const sp_function *f, const sp_zones *zones, sp_range shown, facts *known) {
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++) {
        bool in_view = zone->range.high >= shown.low && zone->range.low <= shown.high;
        if (is_wild(zone))
            note_crowd(f, zone, known);
        for (size_t side = 0; side < 2; side++)
            for (size_t c = 0; c < f->width && zone->sides[side].kind == SP_SIDE_POLE; c++)
                note_pole(zone->sides[side].trend[c], in_view, &known[c]);
    }
}

/* Follows one component along the trace. */
typedef struct {
    facts *known;
    double last, rise;
    const sp_zone *zone, *end; /* the first zone that is not yet far behind */
    double shadow;
    size_t close_count; /* of turns beside a pole, since the last break */
} follower;

static bool has_poles(const sp_zone *zone) {
    return is_wild(zone) || zone->sides[0].kind == SP_SIDE_POLE ||
           zone->sides[1].kind == SP_SIDE_POLE;
}

static bool is_near_pole(follower *at, double x) {
    while (at->zone < at->end && (!has_poles(at->zone) || at->zone->range.high + at->shadow < x))
        at->zone++;
    return at->zone < at->end && at->zone->range.low - at->shadow < x;
}

static void follow(follower *at, double x, double value, bool shown, bool inner) {
    sp_range_include(&at->known->whole, value);
    if (!shown)
        return;
    sp_range_include(&at->known->shown, value);
    /* Panels meet only to within their errors, which must not pass for a turn. */
    if (!inner)
        return;
    double rise = value - at->last;
    if (rise > 0 ? at->rise < 0 : rise < 0 && at->rise > 0) {
        bool close = is_near_pole(at, x);
        if (!close || !is_wild(at->zone))
            sp_range_include(close ? &at->known->close_turns : &at->known->turns, at->last);
        at->close_count += close;
        at->known->swings |= at->close_count > FEW_TURNS;
    }
    at->rise = rise == 0 ? at->rise : rise;
    at->last = value;
}

static void read_trace(const sp_trace *trace, const sp_chebyshev *tables, size_t c, sp_range shown,
                       follower at) {
    for (size_t p = 0; p < trace->count; p++) {
        const sp_panel *panel = &trace->panels[p];
        double values[SP_PANEL_NODES], t[SP_PANEL_NODES];
        sp_range part = sp_overlap(panel->range, shown);
        if (panel->smoothness == SP_BROKEN) {
            at.last = at.rise = NAN;
            at.close_count = 0;
        }
        sp_range_include(&at.known->whole, panel->ends[0][c]);
        sp_range_include(&at.known->whole, panel->ends[1][c]);
        part = part.low < part.high ? part : panel->range;
        for (size_t i = 0; i < SP_PANEL_NODES; i++)
            t[i] =
                2 * ((sp_node_in(tables, part, i) - panel->range.low) / sp_width(panel->range)) - 1;
        sp_chebyshev_values(panel->terms[c], panel->degree, t, SP_PANEL_NODES, values);
        for (size_t i = 0; i < SP_PANEL_NODES; i++)
            follow(&at, sp_middle(part), values[i], sp_holds(shown, sp_middle(part)),
                   panel->straight ? i == SP_PANEL_DEGREE : i % SP_PANEL_DEGREE > 0);
    }
}

/* Whether an end is a peak or trough, as that of 1 / (1 - x^2) at 0 is: twice the step inwards then
 * changes the value four times as much. */
static bool ends_level(const sp_function *f, sp_range shown, size_t side, size_t c) {
    double values[3][SP_COMPONENTS], step = sp_width(shown) / SP_CELLS;
    for (size_t k = 0; k < 3; k++)
        if (!sp_function_value(
                f, side ? shown.high - (double)k * step : shown.low + (double)k * step, values[k]))
            return false;
    return fabs((values[2][c] - values[0][c]) / (values[1][c] - values[0][c]) - 4) < 0.5;
}

/* The ends of the domain, unless one is on its way to a pole. */
static void include_ends(const sp_function *f, sp_range shown, size_t c, sp_range *range) {
    double value[SP_COMPONENTS], room = 3 * sp_width(*range);
    sp_range near = {range->low - room, range->high + room};
    for (size_t side = 0; side < 2; side++)
        if (sp_function_value(f, side ? shown.high : shown.low, value) &&
            (sp_holds(near, value[c]) || ends_level(f, shown, side, c)))
            sp_range_include(range, value[c]);
}

/* One component's value at a distance from a pole, or NaN. */
static double beside(const sp_function *f, const sp_zone *pole, size_t side, double distance,
                     size_t c) {
    double value[SP_COMPONENTS], x = sp_event_edge(pole, side) + (side ? distance : -distance);
    return distance < pole->sides[side].room && sp_function_value(f, x, value) ? value[c] : NAN;
}

/* Where exp(5000/x) overflows is far from its pole, and follows no power law. */
static bool is_overflow(const sp_zones *zones, const sp_zone *pole, size_t side, size_t c) {
    bool outermost = pole == zones->items + (side ? 0 : zones->count - 1);
    return !outermost && pole[side ? -1 : 1].kind == SP_ZONE_ABSENT &&
           fabs(pole->sides[side].trend[c]) > SP_RUNAWAY_VALUE;
}

/* The bulk of exp(-x)/x on 0..100 is a tail of 1e-22, which is not what there is to see. That shows
 * where the pole's own power law, continued across the whole domain, would still exceed the bulk.
 * The range then takes in all that is outside the pole's shadow. */
static sp_range past_tails(const sp_function *f, const sp_zones *zones, sp_range shown, size_t c,
                           sp_range bulk) {
    double domain = sp_width(f->domain), level = sp_middle(bulk);
    sp_range range = bulk;
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++)
        for (size_t side = 0; side < 2; side++) {
            if (zone->sides[side].kind != SP_SIDE_POLE || !sp_holds(shown, zone->at) ||
                is_overflow(zones, zone, side, c))
                continue;
            double near = fabs(beside(f, zone, side, domain / SP_CELLS, c) - level),
                   further = fabs(beside(f, zone, side, 2 * domain / SP_CELLS, c) - level);
            if (near > further && near * pow(further / near, log2(SP_CELLS)) > sp_width(bulk))
                sp_range_include(&range, beside(f, zone, side, SHADOW * domain, c));
        }
    return range;
}

static sp_range interesting(const sp_function *f, const sp_zones *zones, sp_range shown, size_t c,
                            const facts *known) {
    if (!known->sinks && !known->soars)
        return known->shown.low <= known->shown.high ? known->shown : known->bulk;
    sp_range range = sp_hull(known->bulk, known->turns);
    if (!known->swings)
        range = sp_hull(range, known->close_turns);
    include_ends(f, shown, c, &range);
    range = past_tails(f, zones, shown, c, range);
    if (!known->sinks && !known->swings)
        range.low = fmin(range.low, known->shown.low);
    if (!known->soars && !known->swings)
        range.high = fmax(range.high, known->shown.high);
    double room = 0.15 * scale_of(range);
    return sp_hull(range,
                   sp_overlap((sp_range){range.low - room, range.high + room}, known->shown));
}

/* The user's range, if the curve can be seen in it. */
static sp_range as_wished(sp_range wish, sp_range own, sp_range whole) {
    double a = isnan(wish.low) ? own.low : wish.low, b = isnan(wish.high) ? own.high : wish.high;
    sp_range range = {fmin(a, b), fmax(a, b)};
    return range.low < range.high && range.low <= whole.high && range.high >= whole.low ? range
                                                                                        : own;
}

static void set_view(sp_goal *goal, size_t c, sp_range range, double tolerance) {
    goal->view[c] = range.low <= range.high ? range : sp_exactly(0);
    goal->scale[c] = scale_of(range);
    goal->unit[c] = tolerance * goal->scale[c];
    goal->window[c] = SP_ALL_REALS;
}

bool sp_find_view(const sp_function *f, sp_zones *zones, const sp_chebyshev *tables,
                  const sp_wish *wish, sp_view *view) {
    sp_range shown = as_wished(wish->shown, f->domain, f->domain);
    shown = sp_overlap(shown, f->domain);
    shown = shown.low < shown.high ? shown : f->domain;
    facts known[SP_COMPONENTS];
    sp_goal survey = {.survey = true};
    sp_trace trace;
    *view = (sp_view){0};
    sample_bulk(f, zones, shown, known);
    for (size_t c = 0; c < f->width; c++) {
        set_view(&survey, c, known[c].bulk, 0.1);
        /* With all samples at 0, a peak between them may have any size. */
        if (sp_magnitude(survey.view[c]) == 0)
            survey.unit[c] = 1e-100;
    }
    if (!sp_settle_sides(f, survey.scale, zones) ||
        !sp_trace_function(f, zones, &survey, tables, &view->care, &trace))
        return false;
    note_poles(f, zones, shown, known);
    for (size_t c = 0; c < f->width; c++) {
        read_trace(&trace, tables, c, shown,
                   (follower){.known = &known[c],
                              .zone = zones->items,
                              .end = zones->items + zones->count,
                              .shadow = SHADOW * sp_width(f->domain)});
        view->own[c] = interesting(f, zones, shown, c, &known[c]);
        view->has_own[c] =
            (known[c].sinks || known[c].soars) && view->own[c].low <= view->own[c].high;
        sp_goal *goal = &view->goal;
        set_view(goal, c, as_wished(wish->ranges[c], view->own[c], known[c].whole),
                 SP_VIEW_TOLERANCE);
        if (sp_width(known[c].whole) > TALLEST_WHOLE * goal->scale[c])
            goal->window[c] = (sp_range){goal->view[c].low - REACH * goal->scale[c],
                                         goal->view[c].high + REACH * goal->scale[c]};
    }
    return true;
}
