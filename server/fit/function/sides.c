#include "server/fit/function/sides.h"

enum {
    MOST_STATIONS = 72,
    CONTINUED_FROM = 5 /* stations */
};

/* A value is clear of rounding if its noise is within this share of it. */
static const double CLEAR = 1e-7;

/* Probes on the way to an event, each at half the distance of the one before. */
typedef struct {
    sp_probe stations[MOST_STATIONS];
    size_t count;
} walk;

/* Its noise is that of the doubles around x too: a single one may be exact by luck, and the pole
 * that sin(x) / (x - pi) has because pi is rounded is no more than noise. */
static bool probe_around(const sp_function *f, double x, sp_probe *probe) {
    sp_interval around = sp_widened(x, x, 1), bounds[SP_COMPONENTS];
    *probe = (sp_probe){.x = x};
    if (!sp_function_value(f, x, probe->value))
        return false;
    sp_expr_enclose(&f->expr, f->series, &around, bounds);
    for (size_t c = 0; c < f->width; c++)
        probe->noise[c] = sp_width(bounds[c]) / 2;
    return true;
}

static void walk_up_to(const sp_function *f, const sp_zone *event, size_t side, walk *w) {
    double edge = sp_event_edge(event, side), gap = fabs(edge - event->at);
    double distance = gap + fmin(0.49 * event->sides[side].room, sp_width(f->domain) / 4);
    w->count = 0;
    for (int step = 0; step < MOST_STATIONS && distance > gap; step++, distance /= 2) {
        double x = event->at + (side ? distance : -distance);
        if ((side ? x <= edge : x >= edge) || (w->count && x == w->stations[w->count - 1].x))
            break;
        w->count += probe_around(f, x, &w->stations[w->count]);
    }
}

/* The last station whose noise is within `floor`, or within `share` of its value. */
static size_t last_trusted(const sp_function *f, const walk *w, const double *floor, double share) {
    for (size_t k = w->count; k-- > 1;) {
        bool trusted = true;
        for (size_t c = 0; c < f->width; c++)
            trusted &=
                w->stations[k].noise[c] <= fmax(floor[c], share * fabs(w->stations[k].value[c]));
        if (trusted)
            return k;
    }
    return 0;
}

/* The largest clear value within a distance of the event at x, or else the nearest clear one. The
 * bulk of the values is no guide to it where a function dies away or grows fast. */
static double size_within(const walk *w, double x, double distance, size_t c) {
    double size = 0;
    for (const sp_probe *at = w->stations; at < w->stations + w->count; at++)
        if (at->noise[c] <= CLEAR * fabs(at->value[c]))
            size = fmax(fabs(at->x - x) > distance ? 0 : size, fabs(at->value[c]));
    return size;
}

/* Towards a limit the steps shrink; towards even a logarithm's pole they do not. */
static bool converges(const walk *w, size_t last, size_t c, double scale) {
    const sp_probe *at = &w->stations[last];
    if (fabs(at->value[c]) > SP_LARGEST_VALUE / 1e3)
        return false;
    double travelled = fabs(at->value[c] - w->stations[0].value[c]);
    if (last < 4)
        return travelled <= 4 * (scale + at->noise[c]);
    double step = fabs(at->value[c] - at[-2].value[c]),
           before = fabs(at[-2].value[c] - at[-4].value[c]);
    return step <= 1e-5 * scale + 4 * at->noise[c] ||
           (step <= 0.93 * before &&
            (travelled <= 1e4 * scale || step <= 0.1 * size_within(w, 0, INFINITY, c)));
}

static void settle_side(const sp_function *f, const double *scale, sp_zone *event, size_t side) {
    sp_side *result = &event->sides[side];
    sp_interval bounds[SP_COMPONENTS];
    double floor[SP_COMPONENTS];
    walk w;
    result->kind = SP_SIDE_PLAIN;
    if (!(event->hazards & SP_MAY_DIVERGE))
        return;
    walk_up_to(f, event, side, &w);
    sp_function_bounds(f, sp_widened(event->range.low, event->range.high, 2), bounds);
    /* The last stations cannot tell how far they are from the true place of the event. */
    double blur = 1024 * (sp_width(event->range) + sp_spacing(event->range));
    while (w.count > CONTINUED_FROM && fabs(w.stations[w.count - 1].x - event->at) < blur)
        w.count--;
    for (size_t c = 0; c < f->width; c++)
        floor[c] = CLEAR * scale[c];
    size_t last = last_trusted(f, &w, floor, CLEAR);
    bool settles = w.count > 0, pole = false;
    for (size_t c = 0; c < f->width && w.count; c++) {
        bool runaway = sp_width(event->range) == 0 && sp_magnitude(bounds[c]) > SP_RUNAWAY_VALUE;
        bool limit = !runaway && converges(&w, last, c, scale[c]);
        bool diverges = runaway || (!limit && sp_magnitude(bounds[c]) > SP_LARGEST_VALUE / 1e3);
        result->trend[c] = diverges ? w.stations[last].value[c] : NAN;
        settles &= limit;
        pole |= diverges;
    }
    result->kind = pole ? SP_SIDE_POLE : settles ? SP_SIDE_LIMIT : SP_SIDE_PLAIN;
}

bool sp_settle_sides(const sp_function *f, const double *scale, sp_zones *zones) {
    for (size_t i = 0; i < zones->count; i++) {
        sp_zone *event = &zones->items[i];
        for (size_t side = 0; side < 2 && event->kind == SP_ZONE_EVENT; side++) {
            if (i == (side ? zones->count - 1 : 0) || event[side ? 1 : -1].kind != SP_ZONE_SMOOTH)
                continue;
            if (!sp_may_continue(f->cx))
                return false;
            event->sides[side].room = sp_width(event[side ? 1 : -1].range);
            settle_side(f, scale, event, side);
        }
    }
    return true;
}

static bool within(const sp_probe *probe, const sp_range *ranges, double margin, size_t width) {
    for (size_t c = 0; c < width; c++) {
        double room = margin * sp_width(ranges[c]);
        if (probe->value[c] < ranges[c].low - room || probe->value[c] > ranges[c].high + room)
            return false;
    }
    return true;
}

/* Whether rounding has swamped a value, as it does (1 - cos(x)) / x^4 well before its pole. */
static bool is_swamped(const sp_function *f, const sp_goal *goal, const sp_probe *probe) {
    for (size_t c = 0; c < f->width; c++)
        if (100 * probe->noise[c] > fmax(goal->scale[c], fabs(probe->value[c])))
            return true;
    return false;
}

/* In the view it is better to lose accuracy than to end in mid-air. */
static bool is_reachable(const sp_function *f, const sp_goal *goal, const sp_probe *before,
                         const sp_probe *here) {
    if (is_swamped(f, goal, here))
        return false;
    if (!within(before, goal->window, 1e-3, f->width) || within(before, goal->view, 0.25, f->width))
        return true;
    for (size_t c = 0; c < f->width; c++)
        if (24 * here->noise[c] > goal->unit[c])
            return false;
    return true;
}

double sp_pole_edge(const sp_function *f, const sp_goal *goal, const sp_zone *event, size_t side) {
    if (goal->survey) {
        double shadow = fmin(SP_POLE_BLUR * sp_width(f->domain), event->sides[side].room);
        return sp_event_edge(event, side) + (side ? shadow : -shadow);
    }
    walk w;
    walk_up_to(f, event, side, &w);
    for (size_t k = 1; k < w.count; k++)
        if (!is_reachable(f, goal, &w.stations[k - 1], &w.stations[k]))
            return w.stations[k - 1].x;
    /* Beside 0 there are doubles to spare, and a logarithm may need them to leave the view. */
    sp_probe last = w.stations[w.count - 1], next;
    while (event->at == 0 && within(&last, goal->view, 0.25, f->width) && fabs(last.x) > 1e-280 &&
           sp_function_probe(f, last.x / 16, &next) && !is_swamped(f, goal, &next))
        last = next;
    return last.x;
}

/* A polynomial that stands in for the formula between an event and a place beside it. */
typedef struct {
    const walk *w;
    size_t last;      /* it passes through this station and a few before it, if `order` is 0 */
    size_t order;     /* or it is the series at the event, up to this order */
    double at, reach; /* the event, and the place */
    sp_taylor series[SP_COMPONENTS]; /* with the way between them as its step */
} stand_in;

static sp_probe sum_series(const stand_in *p, double x, size_t width) {
    sp_probe probe = {.x = x};
    double t = (x - p->at) / fabs(p->reach - p->at);
    for (size_t c = 0; c < width; c++)
        for (size_t k = p->order + 1; k-- > 0;) {
            probe.value[c] = probe.value[c] * t + sp_middle(sp_term(&p->series[c], k));
            probe.noise[c] += sp_width(sp_term(&p->series[c], k)) / 2;
        }
    return probe;
}

static sp_probe value_of(const stand_in *p, double x, size_t width) {
    if (p->order)
        return sum_series(p, x, width);
    const sp_probe *last = &p->w->stations[p->last];
    const sp_probe *first = last + 1 - SP_MIN(p->last + 1, (size_t)CONTINUED_FROM);
    sp_probe probe = *last;
    for (const sp_probe *one = first; one < last; one++) {
        double weight = 1;
        for (const sp_probe *other = first; other <= last; other++)
            if (other != one)
                weight *= (x - other->x) / (one->x - other->x);
        for (size_t c = 0; c < width; c++) {
            probe.value[c] += weight * (one->value[c] - last->value[c]);
            probe.noise[c] += fabs(weight) * one->noise[c];
        }
    }
    probe.x = x;
    return probe;
}

/* Whether it agrees with all stations nearer to the event. */
static bool foretells(const sp_function *f, const stand_in *p, const double *budget) {
    for (size_t k = p->last + 1; k < p->w->count; k++) {
        const sp_probe *seen = &p->w->stations[k], told = value_of(p, seen->x, f->width);
        for (size_t c = 0; c < f->width; c++)
            if (!(fabs(told.value[c] - seen->value[c]) <=
                  budget[c] + 2 * seen->noise[c] + told.noise[c]))
                return false;
    }
    return true;
}

/* Proofs are costly near the event, so a sliver is bridged even if the formula would do there. No
 * more than that, so that nothing else is likely to hide in it. */
static double sliver_of(const sp_function *f) {
    return sp_width(f->domain) / (4 * SP_CELLS);
}

static size_t first_in_sliver(const sp_function *f, const walk *w, double at, size_t trusted) {
    size_t k = 0;
    while (k < trusted && fabs(w->stations[k].x - at) > sliver_of(f))
        k++;
    return k;
}

/* The series needs no station to be right, so it serves even where the whole range is noise. */
static bool by_series(const sp_function *f, const sp_zone *event, size_t side, const double *budget,
                      stand_in *p) {
    size_t trusted = last_trusted(f, p->w, budget, 0);
    double end = side ? f->domain.high : f->domain.low;
    bool to_the_end =
        trusted == 0 && fabs(end - sp_event_edge(event, side)) == event->sides[side].room;
    p->last = first_in_sliver(f, p->w, p->at, trusted);
    p->reach = to_the_end ? end : p->w->stations[p->last].x;
    p->order = sp_expr_expand_limit(&f->expr, f->series, p->at, fabs(p->reach - p->at), p->series);
    bool converged = p->order > 2;
    for (size_t c = 0; c < f->width && converged; c++)
        converged =
            sp_magnitude(sp_plus(sp_absolute(sp_term(&p->series[c], p->order)),
                                 sp_absolute(sp_term(&p->series[c], p->order - 1)))) <= budget[c];
    return converged && foretells(f, p, budget);
}

/* Stations noisier than the budget are taken too if the quiet ones do not foretell them. */
static void by_stations(const sp_function *f, double *budget, stand_in *p) {
    for (size_t c = 0; c < f->width; c++) {
        double quietest = INFINITY;
        for (size_t k = 0; k < p->w->count; k++)
            quietest = fmin(quietest, p->w->stations[k].noise[c]);
        budget[c] = fmax(budget[c], 16 * quietest);
    }
    p->order = 0;
    p->last = first_in_sliver(f, p->w, p->at, last_trusted(f, p->w, budget, 0));
    size_t nearest = last_trusted(f, p->w, budget, 100 * CLEAR);
    while (p->last < nearest && !foretells(f, p, budget))
        p->last++;
    p->reach = p->w->stations[p->last].x;
}

/* How far a slow limit, as that of 1 / log(x), may be from where the stations point. Their aim
 * moves in shrinking steps; the sum of a geometric series is half of what a logarithm has yet to
 * go. */
static double way_to_go(const sp_function *f, stand_in p, size_t c) {
    if (p.order || p.last < CONTINUED_FROM + 4)
        return 0;
    sp_probe aims[3];
    for (size_t k = 0; k < 3; k++, p.last -= 2)
        aims[k] = value_of(&p, p.at, f->width);
    double step = fabs(aims[0].value[c] - aims[1].value[c]),
           before = fabs(aims[1].value[c] - aims[2].value[c]);
    double ratio = fmin(step / before, 0.97);
    return step > 4 * (aims[0].noise[c] + aims[1].noise[c]) ? 3 * step * ratio / (1 - ratio) : 0;
}

sp_panel sp_limit_panel(const sp_function *f, const sp_goal *goal, const sp_chebyshev *tables,
                        const sp_zone *event, size_t side, double end) {
    double budget[SP_COMPONENTS] = {0}, noise[SP_COMPONENTS];
    double least_share = goal->survey ? CLEAR : 8 * DBL_EPSILON;
    walk w = {0};
    walk_up_to(f, event, side, &w);
    for (size_t c = 0; c < f->width; c++)
        budget[c] = fmax(sp_panel_budget(goal, c),
                         least_share * size_within(&w, event->at, sliver_of(f), c));
    stand_in p = {.w = &w, .at = event->at};
    if (!by_series(f, event, side, budget, &p))
        by_stations(f, budget, &p);
    sp_range range = {fmin(end, p.reach), fmax(end, p.reach)};
    sp_probe probes[SP_PANEL_NODES];
    for (size_t i = 0; i < SP_PANEL_NODES; i++)
        probes[i] = value_of(&p, sp_node_in(tables, range, i), f->width);
    sp_panel panel = sp_panel_through(tables, probes, f->width, noise);
    for (size_t c = 0; c < f->width; c++) {
        panel.error[c] += budget[c] + way_to_go(f, p, c);
        noise[c] /= 16;
    }
    sp_panel_trim(&panel, f->width, noise);
    panel.bridge = true;
    return panel;
}
