#include "server/fit/formula/function/spline.h"

#include "server/fit/formula/function/placement.h"

#include <string.h>

enum {
    MOST_ROUNDS = 40,
    THRIFTY_ROUNDS = 4,
    MOST_FOR_THRIFT = 200 /* control points */
};

/* A piece in the making. */
typedef struct {
    sp_context *cx;
    const sp_spline_target *target;
    sp_piece *piece;
    size_t capacity; /* in control points */
} assembly;

size_t sp_piece_length(const sp_polynomial *polys, size_t count) {
    size_t length = 1;
    while (length < count && polys[length].smoothness != SP_BROKEN)
        length++;
    return length;
}

/* Joins a part on, at a knot of full multiplicity. Its first point is the piece's last. */
static void append(assembly *a, const sp_curve *part, sp_spline_error misfit) {
    sp_curve *curve = &a->piece->curve;
    size_t shared = curve->count > 0, first = curve->count - shared, width = curve->dimension;
    curve->count = first + part->count;
    if (curve->count > a->capacity) {
        a->capacity = 2 * curve->count;
        curve->knots =
            sp_resize(a->cx->pool, curve->knots, a->capacity + curve->degree + 1, sizeof(double));
        curve->points = sp_resize(a->cx->pool, curve->points, a->capacity * width, sizeof(double));
    }
    memcpy(curve->knots + first + shared, part->knots + shared,
           (sp_curve_knot_count(part) - shared) * sizeof(double));
    memcpy(curve->points + first * width, part->points, part->count * width * sizeof(double));
    sp_spline_error *all = &a->piece->misfit;
    all->largest = fmax(all->largest, misfit.largest);
    all->squares += misfit.squares;
    for (size_t order = 1; order <= a->target->orders; order++)
        all->derivatives[order] = fmax(all->derivatives[order], misfit.derivatives[order]);
}

static void append_line(assembly *a, const sp_polynomial *poly, const double *start) {
    size_t degree = a->target->degree, width = a->target->f->width;
    double knots[2 * SP_MAX_FIT_DEGREE + 2], points[(SP_MAX_FIT_DEGREE + 1) * SP_COMPONENTS];
    double errors[SP_COMPONENTS];
    for (size_t i = 0; i <= degree; i++) {
        knots[i] = poly->range.low;
        knots[degree + 1 + i] = poly->range.high;
        for (size_t c = 0; c < width; c++)
            points[i * width + c] = i == degree ? poly->ends[1][c]
                                                : start[c] + (poly->ends[1][c] - start[c]) *
                                                                 ((double)i / (double)degree);
    }
    for (size_t c = 0; c < width; c++)
        errors[c] = poly->error[c] + fabs(start[c] - poly->ends[0][c]);
    double error = sp_length_in(errors, a->target->unit, width);
    double share = sp_width(poly->range) / sp_width(a->target->f->domain);
    append(a, &(sp_curve){degree, degree + 1, width, knots, points, NULL},
           (sp_spline_error){.largest = error, .squares = error * error * share / 4});
}

static bool fail_to_solve(const assembly *a) {
    return sp_fail(a->cx, SP_FIT_FAILED, "rounding errors make this fit impossible; %s",
                   a->target->orders ? "give the derivatives larger tolerances or smaller weights"
                                     : "narrow the range, or sample the function with --numpoints");
}

/* A spline on one choice of knots, in a pool of its own. */
typedef struct {
    sp_pool *pool;
    sp_curve curve;
    sp_spline_error misfit;
    double *excess;
    bool met;
} attempt;

static bool try_knots(const assembly *a, const sp_smooth_run *run, attempt *it) {
    if (!sp_may_continue(a->cx))
        return false;
    if (!sp_nearest_spline(it->pool, a->target, run, &it->curve))
        return fail_to_solve(a);
    it->excess = SP_NEW(it->pool, double, it->curve.count);
    it->misfit = sp_measure_spline(a->target, run, &it->curve, it->excess);
    it->met = true;
    for (size_t span = 0; span < it->curve.count; span++)
        it->met &= it->excess[span] <= 1;
    return sp_may_continue(a->cx);
}

/* The outer loop of Qu and Sarma 2004: knots are added until the tolerances are met. */
static bool refine(const assembly *a, sp_pool *pool, const sp_knot_density *density, attempt *it) {
    size_t most = a->target->orders ? SP_MOST_SPANS / 50 : SP_MOST_SPANS;
    for (size_t round = 0; round < MOST_ROUNDS && !it->met; round++) {
        attempt next = {.pool = sp_pool_child(pool)};
        next.curve = sp_move_knots(next.pool, density, &it->curve, it->excess, round);
        if (next.curve.count > most)
            break;
        sp_pool_free(it->pool);
        *it = next;
        if (!try_knots(a, density->run, it))
            return false;
    }
    return true;
}

/* Evens the error out further, and keeps the fewest knots that do. */
static bool economise(const assembly *a, sp_pool *pool, const sp_knot_density *density,
                      attempt *best) {
    attempt last = *best;
    for (size_t round = 0;
         round < THRIFTY_ROUNDS && best->met && best->curve.count < MOST_FOR_THRIFT; round++) {
        attempt next = {.pool = pool,
                        .curve = sp_even_knots(pool, density, &last.curve, last.excess)};
        if (!try_knots(a, density->run, &next))
            return false;
        if (next.met && next.curve.count < best->curve.count)
            *best = next;
        last = next;
    }
    return true;
}

static bool append_run(assembly *a, const sp_smooth_run *run, const sp_numbers *knots) {
    sp_pool *pool = sp_pool_child(a->cx->pool);
    sp_knot_density density = sp_measure_density(pool, a->target, run);
    attempt it = {.pool = sp_pool_child(pool)};
    it.curve = knots ? sp_place_given_knots(it.pool, &density, knots->items, knots->count)
                     : sp_place_knots(it.pool, &density);
    if (!try_knots(a, run, &it) || (!knots && !refine(a, pool, &density, &it)) ||
        (a->target->thrifty && !economise(a, pool, &density, &it)))
        return false;
    a->piece->met &= it.met || knots;
    append(a, &it.curve, it.misfit);
    sp_pool_free(pool);
    return true;
}

bool sp_fit_piece(sp_context *cx, const sp_spline_target *target, const sp_polynomial *polys,
                  size_t count, const sp_numbers *knots, sp_piece *piece) {
    *piece = (sp_piece){.curve = {.degree = target->degree, .dimension = target->f->width},
                        .certified = true,
                        .met = true};
    assembly a = {.cx = cx, .target = target, .piece = piece};
    for (size_t i = 0; i < count; i++)
        piece->certified &= polys[i].proven;
    for (size_t first = 0, end; first < count; first = end) {
        const double *start = first ? polys[first - 1].ends[1] : polys[0].ends[0];
        end = first + 1;
        if (polys[first].straight) {
            append_line(&a, &polys[first], start);
            continue;
        }
        while (end < count && !polys[end].straight && polys[end].smoothness > 0)
            end++;
        /* On given knots the ends are free, so that the fit is the best that they allow. */
        sp_smooth_run run = {polys + first,
                             end - first,
                             {knots && first == 0 ? NULL : start,
                              knots && end == count ? NULL : polys[end - 1].ends[1]}};
        if (!append_run(&a, &run, knots))
            return false;
    }
    return true;
}
