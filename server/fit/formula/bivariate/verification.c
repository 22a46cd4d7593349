#include "server/fit/formula/bivariate/verification.h"

enum {
    PLACES = 2048,
    LEAST_PLACES = 32 /* on one patch */
};

/* As a share of the domain: heights that are only this far to the side of their place are right. */
static const double SIDEWAYS = 1e-3;

static bool true_value(const sp_surface_verification *v, const double *at, double *values) {
    sp_accuracy accuracy = {0};
    double errors[3];
    for (size_t c = 0; c < v->function->expr.width; c++)
        accuracy.absolute[c] = v->visible[c] / 8;
    return sp_evaluate(v->function, at, &accuracy, values, errors) == SP_FOUND;
}

/* Whether a height lies among the function's values beside its place, or an edge runs there. */
static bool is_right_sideways(const sp_surface_verification *v, const double *at, double height) {
    sp_range around = {INFINITY, -INFINITY};
    for (size_t k = 0; k < 4; k++) {
        double beside[2] = {at[0], at[1]}, value;
        beside[k / 2] += (k % 2 ? SIDEWAYS : -SIDEWAYS) * sp_width(v->domain[k / 2]);
        if (!true_value(v, beside, &value))
            return true;
        around = sp_hull(around, sp_exactly(value));
    }
    return height >= around.low - v->visible[0] && height <= around.high + v->visible[0];
}

/* The visible difference at a point of a surface, or 0. `at` gets the function's variables. */
static double difference_at(const sp_surface_verification *v, const sp_surface *surface,
                            const double *u, double *at) {
    size_t width = v->function->expr.width;
    double point[3], values[3], largest = 0, *own = point + 3 - width;
    sp_surface_point(surface, u[0], u[1], point);
    for (size_t d = 0; d < 2; d++)
        at[d] = width == 1 ? point[d] : u[d];
    if (!true_value(v, at, values) || (!sp_window_holds(v->window, width, values, 0) &&
                                       !sp_window_holds(v->window, width, own, 0)))
        return 0;
    for (size_t c = 0; c < width; c++)
        if (fabs(own[c] - values[c]) > v->visible[c])
            largest = fmax(largest, fabs(own[c] - values[c]));
    bool counts = largest > 0 && sp_surface_contains(surface, u[0], u[1]) &&
                  (width > 1 || !is_right_sideways(v, at, *own));
    return counts ? largest : 0;
}

sp_misses sp_verify_surfaces(sp_pool *pool, const sp_surface_verification *v,
                             const sp_object *surfaces, size_t count) {
    /* Multiples of these, the inverse powers of the plastic number, fill a square evenly. */
    static const double STRIDES[2] = {0.7548776662466927, 0.5698402909980532};
    sp_misses misses = {0};
    for (const sp_object *object = surfaces; object < surfaces + count; object++)
        for (size_t i = 1; i <= SP_MAX(PLACES / count, (size_t)LEAST_PLACES); i++) {
            double u[2];
            sp_place place;
            for (size_t d = 0; d < 2; d++)
                u[d] = sp_partway(sp_surface_domain(&object->surface, d),
                                  fmod((double)i * STRIDES[d], 1));
            double difference = difference_at(v, &object->surface, u, place.at);
            if (difference == 0)
                continue;
            SP_APPEND(pool, misses.places, misses.count, place);
            if (difference > misses.largest) {
                misses.places[misses.count - 1] = misses.places[0];
                misses.places[0] = place;
                misses.largest = difference;
            }
        }
    return misses;
}
