#include "server/fit/formula/function/autoscale.h"

#include "protocol/base/number.h"
#include "protocol/nurbs/bounds.h"
#include "protocol/plot/autoscale.h"
#include "protocol/plot/view.h"
#include "server/fit/formula/function/one_sided_limits.h"

enum {
    FEW_SAMPLES = 32,
    SAMPLES_WITH_POLES = 400,
    FEW_TURNS = 8,
    BUSY_CELLS = 8
};

/* Beside a pole the fit goes on for this many views. A finite curve that is taller than the second
 * figure is cut there too, since the part out of sight would take most of the knots. */
static const double POLE_HEIGHTS = 100, TALLEST_WHOLE = 1e4;
/* The share of a range by which the values that find it may be off. */
static const double SURVEY_NOISE = 1e-6;
/* With all samples alike, a peak between them may have any size, down to this. */
static const double FAINTEST = 1e-100;
static const sp_range EMPTY = {INFINITY, -INFINITY};

/* What is known of one component. */
typedef struct {
    sp_range robust;      /* where it spends nearly all of its domain */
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
static void sample_robust_range(const sp_function *f, const sp_zones *zones, sp_range shown,
                                facts *known) {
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
        known[c] = (facts){.robust = sp_robust_range(values[c], count),
                           .shown = EMPTY,
                           .whole = EMPTY,
                           .turns = EMPTY,
                           .close_turns = EMPTY};
    }
}

/* Values that are large beside their range are taken again, with more digits. */
static void find_robust_range(sp_function *f, const sp_zones *zones, sp_range shown, facts *known) {
    f->accuracy = (sp_accuracy){.relative = SURVEY_NOISE};
    sample_robust_range(f, zones, shown, known);
    bool offset = false;
    for (size_t c = 0; c < f->width; c++) {
        offset |= sp_width(known[c].robust) < 1e3 * SURVEY_NOISE * sp_magnitude(known[c].robust);
        f->accuracy.absolute[c] = SURVEY_NOISE * fmax(sp_width(known[c].robust), 0);
    }
    f->accuracy.relative = offset ? 0 : SURVEY_NOISE;
    if (offset)
        sample_robust_range(f, zones, shown, known);
}

/* Rounding noise counts as constant. */
static bool is_constant(sp_range range) {
    return sp_width(range) <= 256 * sp_spacing(range);
}

/* The size of the view that shows a range. */
static double scale_of(sp_range range) {
    if (range.low > range.high || sp_magnitude(range) < SP_NEGLIGIBLE_VIEW)
        return 1;
    return is_constant(range) ? sp_magnitude(range) / 5 : sp_width(range);
}

static bool is_wild(const sp_zone *zone) {
    return zone->kind == SP_ZONE_DENSE && (zone->hazards & SP_MAY_DIVERGE);
}

/* A crowd of poles is taken to go both ways. */
static void note_crowd(const sp_function *f, const sp_zone *zone, facts *known) {
    sp_interval bounds[SP_COMPONENTS];
    sp_function_bounds(f, zone->range, bounds);
    for (size_t c = 0; c < f->width; c++) {
        known[c].sinks |= isinf(bounds[c].low) != 0;
        known[c].soars |= isinf(bounds[c].high) != 0;
        known[c].whole = isinf(sp_magnitude(bounds[c])) ? SP_ALL_REALS : known[c].whole;
    }
}

static void note_pole(double limit, bool in_view, facts *known) {
    if (!isinf(limit))
        return;
    known->whole = SP_ALL_REALS;
    if (in_view) {
        *(limit > 0 ? &known->soars : &known->sinks) = true;
        sp_range_include(&known->shown, limit);
    }
}

static void note_poles(const sp_function *f, const sp_zones *zones, sp_range shown, facts *known) {
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++) {
        bool in_view = zone->range.high >= shown.low && zone->range.low <= shown.high;
        if (is_wild(zone))
            note_crowd(f, zone, known);
        for (size_t side = 0; side < 2; side++)
            for (size_t c = 0; c < f->width && zone->sides[side].kind == SP_SIDE_POLE; c++)
                note_pole(zone->sides[side].limit[c], in_view, &known[c]);
    }
}

/* Follows one component along the piecewise polynomial. */
typedef struct {
    facts *known;
    double last, rise;
    const sp_zone *zone, *end; /* the first zone that is not yet far behind */
    double shadow;
    bool sketched;      /* the last value is a sample among poles or waves */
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
    /* Polynomials meet only to within their errors, which must not pass for a turn. */
    if (!inner)
        return;
    double rise = value - at->last;
    if (rise > 0 ? at->rise < 0 : rise < 0 && at->rise > 0) {
        bool close = is_near_pole(at, x);
        if (!close || !at->sketched)
            sp_range_include(close ? &at->known->close_turns : &at->known->turns, at->last);
        at->close_count += close;
        at->known->swings |= at->close_count > FEW_TURNS;
    }
    at->rise = rise == 0 ? at->rise : rise;
    at->last = value;
}

static void read_piecewise(const sp_piecewise *piecewise, const sp_chebyshev *tables, size_t c,
                           sp_range shown, follower at) {
    for (size_t p = 0; p < piecewise->count; p++) {
        const sp_polynomial *poly = &piecewise->polys[p];
        double values[SP_CHEBYSHEV_NODES], t[SP_CHEBYSHEV_NODES];
        sp_range part = sp_overlap(poly->range, shown);
        if (poly->smoothness == SP_BROKEN) {
            at.last = at.rise = NAN;
            at.close_count = 0;
        }
        sp_range_include(&at.known->whole, poly->ends[0][c]);
        sp_range_include(&at.known->whole, poly->ends[1][c]);
        part = part.low < part.high ? part : poly->range;
        at.sketched = poly->sketched || (p > 0 && poly[-1].sketched);
        for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++)
            t[i] =
                2 * ((sp_node_in(tables, part, i) - poly->range.low) / sp_width(poly->range)) - 1;
        sp_chebyshev_values(poly->terms[c], poly->degree, t, SP_CHEBYSHEV_NODES, values);
        for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++)
            follow(&at, sp_middle(part), values[i], sp_holds(shown, sp_middle(part)),
                   poly->straight ? i == SP_CHEBYSHEV_DEGREE : i % SP_CHEBYSHEV_DEGREE > 0);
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
    double value[SP_COMPONENTS], x = sp_beside_event(pole, side, distance);
    return distance < pole->sides[side].room && sp_function_value(f, x, value) ? value[c] : NAN;
}

/* Where exp(5000/x) overflows is far from its pole, and follows no power law. */
static bool is_overflow(const sp_zones *zones, const sp_zone *pole, size_t side) {
    bool outermost = pole == zones->items + (side ? 0 : zones->count - 1);
    return !outermost && pole[side ? -1 : 1].reason == SP_TOO_LARGE;
}

static void include_flanks(const sp_function *f, const sp_zones *zones, sp_range shown, size_t c,
                           sp_autoscale *scale) {
    static const double distances[] = SP_FLANK_DISTANCES(false);
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++)
        for (size_t side = 0; side < 2; side++) {
            if (zone->sides[side].kind != SP_SIDE_POLE || !sp_holds(shown, zone->at) ||
                is_overflow(zones, zone, side))
                continue;
            double values[SP_COUNT(distances)];
            for (size_t k = 0; k < SP_COUNT(distances); k++)
                values[k] = beside(f, zone, side, distances[k] * sp_width(f->domain), c);
            sp_include_flank(scale, values);
        }
}

static sp_range interesting(const sp_function *f, const sp_zones *zones, sp_range shown, size_t c,
                            const facts *known) {
    if (!known->sinks && !known->soars)
        return known->shown.low <= known->shown.high ? known->shown : known->robust;
    sp_autoscale scale = {.robust = sp_hull(known->robust, known->turns),
                          .extent = known->shown,
                          .poles = {known->sinks || known->swings, known->soars || known->swings}};
    if (!known->swings)
        scale.robust = sp_hull(scale.robust, known->close_turns);
    include_ends(f, shown, c, &scale.robust);
    scale.features = scale.robust;
    include_flanks(f, zones, shown, c, &scale);
    return sp_autoscale_range(&scale);
}

/* A logarithmic axis has only so many decades, and shows a constant with one on each side. */
static sp_range showable(const sp_view_request *wish, size_t c, sp_range range) {
    const sp_range most = {-SP_MOST_DECADES, SP_MOST_DECADES}, part = sp_overlap(range, most);
    if (!wish->logarithmic[c] || range.low > range.high)
        return range;
    if (part.low > part.high)
        return range.low > 0 ? (sp_range){range.low, fmin(range.high, range.low + sp_width(most))}
                             : (sp_range){fmax(range.low, range.high - sp_width(most)), range.high};
    bool constant = sp_width(part) <= 256 * DBL_EPSILON * fmax(sp_magnitude(part), 1);
    return constant ? (sp_range){part.low - 1, part.high + 1} : part;
}

/* The user's range, if the curve can be seen in it. */
static sp_range as_wished(sp_range wish, sp_range own, sp_range whole) {
    double a = isnan(wish.low) ? own.low : wish.low, b = isnan(wish.high) ? own.high : wish.high;
    sp_range range = {fmin(a, b), fmax(a, b)};
    return range.low < range.high && range.low <= whole.high && range.high >= whole.low ? range
                                                                                        : own;
}

static void set_view(sp_tolerances *goal, size_t c, sp_range range, double tolerance) {
    goal->view[c] = range.low <= range.high ? range : sp_exactly(0);
    goal->scale[c] = scale_of(range);
    goal->unit[c] = tolerance * goal->scale[c];
    goal->window[c] = SP_ALL_REALS;
    goal->noise[c] = SURVEY_NOISE * goal->scale[c];
}

/* Waves that crowd towards endless detail would take most of the knots, and fill a pixel or two. */
static sp_ranges busy_stretches(const sp_function *f, const sp_zones *zones) {
    double margin = BUSY_CELLS * sp_width(f->domain) / SP_CELLS;
    sp_ranges busy = {0};
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++)
        if (zone->kind == SP_ZONE_DENSE || zone->sides[0].restless || zone->sides[1].restless)
            sp_append_range(f->cx->pool, &busy,
                            (sp_range){zone->range.low - margin, zone->range.high + margin});
    return busy;
}

bool sp_autoscale_function(const sp_function *function, sp_zones *zones, const sp_chebyshev *tables,
                           const sp_view_request *wish, sp_function_view *view) {
    sp_function sampled = *function, *f = &sampled;
    sp_range shown = as_wished(wish->shown, f->domain, f->domain);
    shown = sp_overlap(shown, f->domain);
    shown = shown.low < shown.high ? shown : f->domain;
    facts known[SP_COMPONENTS] = {0};
    sp_tolerances survey = {.survey = true};
    sp_piecewise piecewise;
    *view = (sp_function_view){0};
    find_robust_range(f, zones, shown, known);
    for (size_t c = 0; c < f->width; c++) {
        set_view(&survey, c, showable(wish, c, known[c].robust), 0.1);
        if (sp_magnitude(survey.view[c]) == 0)
            survey.unit[c] = FAINTEST;
        if (is_constant(survey.view[c]))
            survey.noise[c] = FAINTEST;
    }
    if (!sp_find_one_sided_limits(f, survey.scale, zones))
        return false;
    view->goal.busy = survey.busy = busy_stretches(f, zones);
    if (!sp_approximate_piecewise(f, zones, &survey, tables, &view->care, &piecewise))
        return false;
    note_poles(f, zones, shown, known);
    for (size_t c = 0; c < f->width; c++) {
        read_piecewise(&piecewise, tables, c, shown,
                       (follower){.known = &known[c],
                                  .zone = zones->items,
                                  .end = zones->items + zones->count,
                                  .shadow = SP_POLE_SHADOW * sp_width(f->domain)});
        view->own[c] = showable(wish, c, interesting(f, zones, shown, c, &known[c]));
        view->extent[c] = known[c].whole;
        view->has_own[c] =
            (known[c].sinks || known[c].soars) && view->own[c].low <= view->own[c].high;
        sp_tolerances *goal = &view->goal;
        set_view(goal, c, as_wished(wish->ranges[c], view->own[c], known[c].whole),
                 SP_VIEW_TOLERANCE);
        /* A constant must come out as one, since its view would magnify any noise. */
        if (is_constant(goal->view[c]))
            goal->noise[c] = FAINTEST;
        if (sp_width(known[c].whole) > TALLEST_WHOLE * goal->scale[c])
            goal->window[c] = (sp_range){
                fmax(goal->view[c].low - POLE_HEIGHTS * goal->scale[c], -10 * SP_LARGEST_VALUE),
                fmin(goal->view[c].high + POLE_HEIGHTS * goal->scale[c], 10 * SP_LARGEST_VALUE)};
    }
    return true;
}
