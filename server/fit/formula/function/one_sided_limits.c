/*
 * The form of the expression decides where it can (expr/limit.h). An indeterminate form is judged
 * by true values at stations that close in on the event, and if their trend is slow, by values at
 * distances far below those of doubles.
 */
#include "server/fit/formula/function/one_sided_limits.h"

#include "server/expr/limit.h"

enum {
    STATIONS = 6,
    /* Deep values are taken at 2 to the minus this, and at the square of that. */
    DEPTH = 900
};

/* Each station is at this share of the distance of the one before. */
static const double CLOSING = 0.25;
/* A step from one station to the next is no movement if it is within this share of the scale. */
static const double STILL = 1e-8;
/* Steps of this share that go both ways are endless waves. */
static const double SWINGING = 1e-4;
/* Towards a logarithm's pole the steps stay equal. Above the first ratio of one step to the one
 * before they count as not shrinking, and above the second as growing beyond doubt. */
static const double NOT_SHRINKING = 0.93, GROWING = 1.1;

typedef struct {
    const sp_function *f;
    const sp_zone *event;
    size_t side;
    sp_probe stations[STATIONS];
    size_t count;
} approach;

/* Nearer stations could not tell how far they are from the true place of the event. */
static void take_stations(approach *a) {
    const sp_zone *event = a->event;
    double nearest = 16 * sp_width(event->range) + 1024 * sp_spacing(event->range);
    double distance = fmin(nearest / pow(CLOSING, STATIONS - 1), event->sides[a->side].room / 2);
    for (size_t k = 0; k < STATIONS; k++, distance *= CLOSING)
        a->count += sp_function_probe(a->f, sp_beside_event(event, a->side, distance),
                                      &a->stations[a->count]);
}

/* The last step, and its least ratio to the one before: 0 unless all steps go the same way. */
static double trend_of(const approach *a, size_t c, double *ratio) {
    double step = 0;
    *ratio = a->count > 2 ? INFINITY : 0;
    for (size_t k = 1; k < a->count; k++) {
        double next = a->stations[k].value[c] - a->stations[k - 1].value[c];
        *ratio = k > 1 ? fmin(*ratio, next / step > 0 ? next / step : 0) : *ratio;
        step = next;
    }
    return step;
}

/* The limit of a slow trend, infinite if it has none, or NaN unless the event is at a double. */
static double deep_limit(const approach *a, size_t c, double last, double trend) {
    double values[2][SP_COMPONENTS], errors[SP_COMPONENTS];
    sp_ball_place place = {.variables = {a->event->at}};
    if (sp_evaluate_in_balls(a->f->evaluator, place, &a->f->accuracy, values[0], errors, NULL) !=
        SP_NOT_REAL)
        return NAN;
    place.direction = a->side ? 1 : -1;
    for (size_t k = 0; k < 2; k++) {
        place.depth += DEPTH;
        sp_evaluate_in_balls(a->f->evaluator, place, &a->f->accuracy, values[k], errors, NULL);
    }
    double before = values[0][c] - last, step = values[1][c] - values[0][c];
    if (!isinf(values[1][c]) && !(before / trend >= 0 && step / trend >= 0))
        return NAN;
    if (isinf(values[1][c]) || step / before > NOT_SHRINKING)
        return copysign(INFINITY, before);
    /* What is left of a trend like that of 1 / log(x) is as much as its last step. */
    return values[1][c] + step;
}

/* Whether the waves at the stations dwarf those a pixel or so away, as in sin(1/x) / x. */
static bool swings_grow(const approach *a, size_t c) {
    static const double PIXEL = 1e-3, DWARFING = 1e3;
    double near = 0, far = 0, value[SP_COMPONENTS];
    for (size_t k = 0; k < a->count; k++) {
        double distance = PIXEL * sp_width(a->f->domain) * (1 + sp_jitter(k));
        if (sp_function_value(a->f, sp_beside_event(a->event, a->side, distance), value))
            far = fmax(far, fabs(value[c]));
        near = fmax(near, fabs(a->stations[k].value[c]));
    }
    return far > 0 && near > DWARFING * far;
}

/* Sets one component's limit and its doubt, given the limit by form and the value at the edge. */
static void judge(const approach *a, size_t c, double by_form, double edge, double scale,
                  sp_side *result) {
    double ratio, step = trend_of(a, c, &ratio), *limit = &result->limit[c];
    *limit = edge;
    if (fabs(edge) > SP_LARGEST_VALUE / 1e3) {
        *limit = copysign(INFINITY, edge);
        return;
    }
    result->restless |= ratio == 0 && fabs(step) > SWINGING * scale;
    if (fabs(step) <= STILL * fmax(scale, fabs(a->stations[a->count - 1].value[c])))
        return;
    if (ratio == 0) {
        *limit = swings_grow(a, c) ? copysign(INFINITY, edge) : edge;
        return;
    }
    if (ratio < NOT_SHRINKING && (by_form - edge) / step >= 0) {
        *limit = by_form;
        return;
    }
    *limit = ratio > GROWING ? NAN : deep_limit(a, c, edge, step);
    if (!isnan(*limit))
        return;
    *limit = ratio > NOT_SHRINKING ? copysign(INFINITY, step) : edge;
    result->doubt[c] = ratio > NOT_SHRINKING ? 0 : fabs(step) * ratio / (1 - ratio);
}

static void settle_side(const sp_function *f, const double *scale, sp_zone *event, size_t side) {
    sp_side *result = &event->sides[side];
    result->kind = SP_SIDE_PLAIN;
    if (!(event->hazards & SP_MAY_DIVERGE))
        return;
    /* At an end of the domain the pole may lie just beyond, as that of tan(x) on 0..pi/2 does. */
    sp_range around = sp_widened(event->range.low, event->range.high, 2);
    double by_form[SP_COMPONENTS], margin = fmin(sp_width(around), result->room / 2);
    sp_expr_limits(f->evaluator, around, sp_beside_event(event, side, margin), by_form);
    approach a = {.f = f, .event = event, .side = side};
    sp_probe edge = {0};
    result->kind = SP_SIDE_LIMIT;
    for (size_t c = 0; c < f->width; c++) {
        result->limit[c] = by_form[c];
        if (!isinf(by_form[c]) && a.count == 0) {
            take_stations(&a);
            if (!sp_function_probe(f, sp_event_edge(event, side), &edge) && a.count > 0)
                edge = a.stations[a.count - 1];
        }
        if (!isinf(by_form[c]) && a.count > 0)
            judge(&a, c, by_form[c], edge.value[c], scale[c], result);
        if (isinf(result->limit[c]))
            result->kind = SP_SIDE_POLE;
    }
    if (result->kind == SP_SIDE_LIMIT && a.count == 0)
        result->kind = SP_SIDE_PLAIN;
}

bool sp_find_one_sided_limits(const sp_function *function, const double *scale, sp_zones *zones) {
    sp_function f = *function;
    f.accuracy.relative = STILL / 16;
    for (size_t c = 0; c < f.width; c++)
        f.accuracy.absolute[c] = STILL / 16 * scale[c];
    for (size_t i = 0; i < zones->count; i++) {
        sp_zone *event = &zones->items[i];
        for (size_t side = 0; side < 2 && event->kind == SP_ZONE_EVENT; side++) {
            if (i == (side ? zones->count - 1 : 0) || event[side ? 1 : -1].kind != SP_ZONE_SMOOTH)
                continue;
            if (!sp_may_continue(f.cx))
                return false;
            event->sides[side].room = sp_width(event[side ? 1 : -1].range);
            settle_side(&f, scale, event, side);
        }
    }
    return true;
}
