#include "server/fit/formula/function/piecewise_chebyshev.h"

#include "server/expr/limit.h"
#include "server/fit/formula/function/one_sided_limits.h"
#include "server/fit/formula/function/poles.h"
#include "server/fit/formula/function/sketch.h"
#include "server/numeric/band.h"

enum {
    EFFORT = 120000,
    DERIVATIVES_COMPARED = 7
};

/* How the curve meets an event on one side. */
typedef struct {
    double edge;    /* the smooth zone is covered as usual up to here */
    sp_probe last;  /* the true point nearest to the event */
    sp_probe limit; /* where it is going; its noise is how far that may be off */
    bool finite;
} approach;

/* Proofs are costly beside a 0/0, so a sliver there goes without. No more than that, so that
 * nothing is likely to hide in it. */
static approach approach_limit(const sp_function *f, const sp_zone *event, size_t side) {
    const sp_side *facts = &event->sides[side];
    double sliver = fmin(sp_width(f->domain) / (4 * SP_CELLS), facts->room / 4);
    approach a = {.edge = sp_beside_event(event, side, sliver), .limit.x = event->at};
    double x = sp_event_edge(event, side), back = fmin(sp_width(event->range), sliver);
    sp_probe before;
    a.finite = sp_function_probe(f, sp_beside_event(event, side, back), &before);
    if (!sp_function_probe(f, x, &a.last))
        a.last = before;
    for (size_t c = 0; c < f->width; c++) {
        bool reached = fabs(facts->limit[c] - a.last.value[c]) <= 2 * a.last.noise[c];
        a.limit.value[c] = facts->limit[c];
        a.limit.noise[c] = a.last.noise[c] + facts->doubt[c] +
                           (reached ? 2 * fabs(a.last.value[c] - before.value[c]) : 0);
    }
    return a;
}

/* A cusp is still moving fast at the edge of its event; a function beside its jump is not. */
static approach approach_plainly(const sp_function *f, const sp_zone *event, size_t side) {
    approach a = {.edge = sp_event_edge(event, side)};
    double back = fmin(sp_width(event->range), event->sides[side].room), before[SP_COMPONENTS];
    a.finite = sp_function_probe(f, a.edge, &a.last) &&
               sp_function_value(f, sp_beside_event(event, side, back), before);
    a.limit = a.last;
    for (size_t c = 0; c < f->width && a.finite; c++)
        a.limit.noise[c] += 16 * fabs(a.last.value[c] - before[c]);
    return a;
}

static approach approach_event(sp_subdivision *division, const sp_zone *event, size_t side) {
    switch (event->sides[side].kind) {
    case SP_SIDE_PLAIN:
        return approach_plainly(division->f, event, side);
    case SP_SIDE_LIMIT:
        return approach_limit(division->f, event, side);
    case SP_SIDE_POLE:
        return (approach){.edge = sp_pole_edge(division, event, side)};
    default:
        return (approach){.edge = sp_event_edge(event, side)};
    }
}

/* A coarse tolerance saves knots, but is no reason to overlook a small jump. */
static bool meet(const sp_subdivision *division, const sp_probe *left, const sp_probe *right) {
    for (size_t c = 0; c < division->f->width; c++)
        if (fabs(left->value[c] - right->value[c]) >
            left->noise[c] + right->noise[c] +
                fmin(division->goal->unit[c], SP_VIEW_TOLERANCE * division->goal->scale[c]) / 16)
            return false;
    return true;
}

/* The slopes at a limit, times `step`, by a one-sided difference of second order. */
static bool slopes_at_limit(const sp_function *f, const approach *a, double step, double *slopes) {
    double h = a->edge - a->limit.x, near[SP_COMPONENTS], far[SP_COMPONENTS];
    if (!sp_function_value(f, a->edge, near) || !sp_function_value(f, a->edge + h, far))
        return false;
    for (size_t c = 0; c < f->width; c++)
        slopes[c] = (4 * near[c] - 3 * a->limit.value[c] - far[c]) * (step / (2 * h));
    return true;
}

/* How many derivatives pass through an event. */
static int smoothness_at(const sp_subdivision *division, const sp_zone *event,
                         const approach *sides) {
    const sp_function *f = division->f;
    double step = fmin(event->sides[0].room, event->sides[1].room) / 4;
    double rows[2][DERIVATIVES_COMPARED + 1][SP_COMPONENTS];
    bool limits = event->sides[0].kind == SP_SIDE_LIMIT || event->sides[1].kind == SP_SIDE_LIMIT;
    size_t order = limits ? 1 : DERIVATIVES_COMPARED;
    for (size_t side = 0; side < 2; side++)
        if (!(event->sides[side].kind == SP_SIDE_LIMIT
                  ? slopes_at_limit(f, &sides[side], step, rows[side][1])
                  : sp_function_derivatives(f, sides[side].edge, step, order, rows[side])))
            return 0;
    for (size_t k = 1; k <= order; k++)
        for (size_t c = 0; c < f->width; c++) {
            double size = fabs(rows[0][k][c]), scale = division->goal->scale[c];
            if (fabs(rows[0][k][c] - rows[1][k][c]) > (limits ? 1e-3 : 1e-8) * (scale + size) ||
                size > scale * pow(1e4, (double)k))
                return (int)k - 1;
        }
    return SP_SEAMLESS;
}

/* A line within an event, with bounds as its proof if they are narrow. */
static void add_link(sp_subdivision *division, const sp_probe *from, const sp_probe *to,
                     bool jump) {
    const sp_function *f = division->f;
    if (from->x >= to->x)
        return;
    sp_polynomial link = sp_chebyshev_line(from, to, f->width);
    sp_interval bounds[SP_COMPONENTS];
    link.proven = !(sp_function_bounds(f, link.range, bounds) & SP_MAY_DIVERGE) && !jump;
    for (size_t c = 0; c < f->width; c++) {
        bounds[c] =
            sp_hull(bounds[c], sp_hull(sp_exactly(from->value[c]), sp_exactly(to->value[c])));
        link.proven &= sp_width(bounds[c]) <= division->goal->unit[c] / 4;
        link.straight |=
            fabs(link.terms[c][1]) + link.error[c] > 2 * sp_chebyshev_budget(division->goal, c);
    }
    for (size_t c = 0; c < f->width && link.proven; c++)
        link.error[c] += sp_width(bounds[c]);
    link.bridge = true;
    sp_subdivision_add(division, &link);
}

/* Covers what lies between the usual cover and the event. */
static bool close_in(sp_subdivision *division, const sp_zone *event, const approach *a,
                     size_t side) {
    if (event->sides[side].kind == SP_SIDE_POLE)
        sp_finish_pole(division, event, side, a->edge);
    if (event->sides[side].kind != SP_SIDE_LIMIT || !a->finite)
        return true;
    division->trusting = true;
    bool covered =
        sp_subdivide(division, (sp_range){fmin(a->edge, a->last.x), fmax(a->edge, a->last.x)});
    division->trusting = false;
    return covered;
}

/* The function's own value in a jump that closes is taken if it agrees with a side. */
static sp_probe meeting_point(const sp_subdivision *division, const sp_zone *event,
                              const approach *sides) {
    sp_probe middle = sides[event->at == event->range.high].limit;
    if (!(event->hazards & SP_MAY_DIVERGE) && sp_function_probe(division->f, event->at, &middle) &&
        (meet(division, &sides[0].limit, &middle) || meet(division, &middle, &sides[1].limit)))
        return middle;
    middle.x = event->at;
    for (size_t c = 0; c < division->f->width; c++) {
        middle.value[c] = sides[0].limit.value[c] / 2 + sides[1].limit.value[c] / 2;
        middle.noise[c] = fmax(sides[0].limit.noise[c], sides[1].limit.noise[c]);
    }
    return middle;
}

static bool join(sp_subdivision *division, const sp_zone *event, const approach *sides) {
    int smoothness = smoothness_at(division, event, sides);
    if (event->hazards == SP_MAY_KINK) {
        if (!sp_subdivide(division, (sp_range){event->range.low, event->at}))
            return false;
        division->next_smoothness = smoothness;
        return sp_subdivide(division, (sp_range){event->at, event->range.high});
    }
    sp_probe middle = meeting_point(division, event, sides);
    /* A slow limit needs room for the line to it on both sides. */
    if (event->hazards & SP_MAY_DIVERGE &&
        (middle.x <= sides[0].last.x || middle.x >= sides[1].last.x))
        middle.x = sides[0].last.x / 2 + sides[1].last.x / 2;
    add_link(division, &sides[0].last, &middle, false);
    division->next_smoothness = smoothness;
    add_link(division, &middle, &sides[1].last, false);
    return true;
}

/* Where the curve ends at an event, it runs into it as far as it can. */
static bool add_ending(sp_subdivision *division, const sp_zone *event, const approach *a,
                       size_t side) {
    const sp_function *f = division->f;
    sp_probe end = a->limit;
    if (!a->finite)
        return true;
    if (event->sides[side].kind == SP_SIDE_PLAIN) {
        if (event->hazards & (SP_MAY_JUMP | SP_MAY_DIVERGE))
            return true;
        if (sp_function_probe(f, event->at, &end))
            return sp_subdivide(division, side ? (sp_range){event->at, event->range.high}
                                               : (sp_range){event->range.low, event->at});
        /* The edge of the domain is no double, as that of sqrt(x - 0.3) is not. */
        end = (sp_probe){.x = event->at};
        sp_expr_limits(f->evaluator, event->range, a->edge, end.value);
        if (!meet(division, &a->limit, &end) || !sp_all_finite(end.value, f->width))
            return true;
    }
    add_link(division, side ? &end : &a->last, side ? &a->last : &end, false);
    return true;
}

static bool cross(sp_subdivision *division, const sp_zone *event, const approach *sides) {
    bool both = sides[0].finite && sides[1].finite;
    if (!close_in(division, event, &sides[0], 0))
        return false;
    if (both &&
        (event->hazards == SP_MAY_KINK || meet(division, &sides[0].limit, &sides[1].limit))) {
        if (!join(division, event, sides))
            return false;
    } else if (both && division->goal->join_jumps) {
        add_link(division, &sides[0].last, &sides[1].last, true);
    } else {
        if (!add_ending(division, event, &sides[0], 0))
            return false;
        division->next_smoothness = SP_BROKEN;
        if (!add_ending(division, event, &sides[1], 1))
            return false;
    }
    return close_in(division, event, &sides[1], 1);
}

static bool cover_zones(sp_subdivision *division, const sp_zones *zones) {
    const sp_zone *end = zones->items + zones->count;
    double from = division->f->domain.low;
    for (const sp_zone *zone = zones->items; zone < end; zone++) {
        bool after_smooth = zone > zones->items && zone[-1].kind == SP_ZONE_SMOOTH;
        approach sides[2] = {{.edge = zone->range.low}, {.edge = zone->range.high}};
        if (zone->kind == SP_ZONE_SMOOTH)
            continue;
        for (size_t side = 0; side < 2 && zone->kind == SP_ZONE_EVENT; side++)
            sides[side] = approach_event(division, zone, side);
        if (!sp_may_continue(division->f->cx) ||
            (after_smooth && !sp_subdivide(division, (sp_range){from, sides[0].edge})) ||
            (zone->kind == SP_ZONE_EVENT && !cross(division, zone, sides)) ||
            (zone->kind == SP_ZONE_DENSE && !sp_sketch(division, zone->range)))
            return false;
        from = sides[1].edge;
    }
    return end[-1].kind != SP_ZONE_SMOOTH ||
           sp_subdivide(division, (sp_range){from, end[-1].range.high});
}

/* Values beyond the window need no more digits than those at its edge. */
static sp_function at_accuracy_for(const sp_function *function, const sp_tolerances *goal) {
    sp_function f = *function;
    f.accuracy.relative = INFINITY;
    for (size_t c = 0; c < f.width; c++) {
        f.accuracy.absolute[c] = goal->noise[c];
        sp_range seen = goal->survey ? goal->view[c] : goal->window[c];
        f.accuracy.relative =
            fmin(f.accuracy.relative, goal->noise[c] / fmax(sp_magnitude(seen), goal->scale[c]));
    }
    return f;
}

bool sp_approximate_piecewise(const sp_function *function, const sp_zones *zones,
                              const sp_tolerances *goal, const sp_chebyshev *tables, sp_care *care,
                              sp_piecewise *piecewise) {
    const sp_function accurate = at_accuracy_for(function, goal), *f = &accurate;
    sp_subdivision *division = SP_NEW(f->cx->pool, sp_subdivision, 1);
    for (;; ++*care) {
        *division = (sp_subdivision){
            .f = f,
            .goal = goal,
            .tables = tables,
            .piecewise = {.polys = division->piecewise.polys,
                          .reach = {SP_ALL_REALS, SP_ALL_REALS, SP_ALL_REALS}},
            .capacity = division->capacity,
            .care = *care,
            .most_effort = sp_function_allowance(f, *care, EFFORT + 16 * zones->count)};
        if (cover_zones(division, zones))
            break;
        if (!sp_may_continue(f->cx))
            return false;
    }
    *piecewise = division->piecewise;
    return true;
}
