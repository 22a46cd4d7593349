#include "server/numeric/solve/rational.h"

#include "server/numeric/solve/algebraic_weights.h"
#include "server/numeric/solve/random_weights.h"

#include <math.h>
#include <string.h>

/* The choices of "weight_search" that go beyond algebraic and descent. */
static const struct {
    const char *name;
    sp_random_weight_search *explore;
} searches[] = {{"evolution", sp_evolve_weights}, {"annealing", sp_anneal_weights}};

static sp_random_weight_search *random_search(sp_options options) {
    for (size_t i = 0; i < SP_COUNT(searches); i++)
        if (sp_option_is(options, "weight_search", searches[i].name))
            return searches[i].explore;
    return NULL;
}

bool sp_weights_by_chance(sp_options options) {
    return random_search(options) != NULL;
}

bool sp_wants_rational(sp_options options) {
    if (sp_option_given(options, "rational"))
        return sp_option_on(options, "rational");
    return sp_option_given(options, "weight_norm") || sp_option_given(options, "weight_search");
}

/* Weights are searched on values about their means, in one unit for all coordinates. */
typedef struct {
    double *means, unit;
} frame;

static frame frame_of(sp_pool *pool, const sp_problem *p) {
    frame f = {SP_NEW(pool, double, p->width), 1e-300};
    size_t count = p->design.rows * p->width;
    for (size_t i = 0; i < count; i++)
        f.means[i % p->width] += p->values[i] / (double)p->design.rows;
    for (size_t i = 0; i < count; i++)
        f.unit = fmax(f.unit, fabs(p->values[i] - f.means[i % p->width]));
    return f;
}

static double *framed(sp_pool *pool, frame f, const double *numbers, size_t rows, size_t width) {
    double *result = SP_NEW(pool, double, rows *width);
    for (size_t i = 0; i < rows * width; i++)
        result[i] = (numbers[i] - f.means[i % width]) / f.unit;
    return result;
}

/* A random search may find a better valley but is slow to bandwidth its floor, so a descent follows
 * it. One from the start runs as well, so that asking for more never gives less. */
static bool improve(sp_context *cx, const sp_problem *p, sp_options options, sp_weighting *best) {
    sp_random_weight_search *explore = random_search(options);
    if (!explore)
        return sp_option_is(options, "weight_search", "algebraic") ||
               sp_descend_weights(cx, p, best);
    sp_weighting other = sp_weighting_new(cx->pool, p, best->points);
    memcpy(other.weights, best->weights, p->design.columns * sizeof(double));
    other.misfit = best->misfit;
    return sp_descend_weights(cx, p, best) && explore(cx, p, options, &other) &&
           sp_descend_weights(cx, p, &other) && sp_try_weights(cx, p, other.weights, best);
}

static bool search_weights(sp_context *cx, const sp_problem *original, sp_options options,
                           const double *integral, double **weights) {
    size_t columns = original->design.columns;
    frame f = frame_of(cx->pool, original);
    sp_problem p = *original;
    p.values = framed(cx->pool, f, p.values, p.design.rows, p.width);
    p.bounds = (sp_bounds){0};
    p.rough = true;
    sp_weighting best =
        sp_weighting_new(cx->pool, &p, framed(cx->pool, f, integral, columns, p.width));
    best.misfit = sp_problem_misfit(cx->pool, &p, best.points);
    *weights = best.weights;
    double *algebraic = SP_NEW(cx->pool, double, columns);
    sp_norm norm = sp_option_given(options, "weight_norm")
                       ? (sp_norm)sp_option_choice(options, "weight_norm")
                       : p.norm;
    if (columns <= SP_MOST_ALGEBRAIC_WEIGHTS) {
        if (!sp_algebraic_weights(cx, &p, norm, algebraic) ||
            !sp_try_weights(cx, &p, algebraic, &best))
            return false;
    } else if (sp_option_is(options, "weight_search", "algebraic")) {
        return sp_fail(cx, SP_USAGE,
                       "--weight-search algebraic is for up to %d control points, not %zu; use "
                       "fewer segments or another search",
                       SP_MOST_ALGEBRAIC_WEIGHTS, columns);
    }
    return improve(cx, &p, options, &best);
}

/* An error that rounding alone explains leaves nothing for weights to do. */
static bool is_exact(sp_pool *pool, const sp_problem *p, const double *points, sp_misfit misfit) {
    double *nudged = sp_copy(pool, points, p->design.columns * p->width, sizeof(double));
    for (size_t i = 0; i < p->design.columns * p->width; i++)
        nudged[i] *= 1 + 1e-14;
    return sp_problem_misfit(pool, p, nudged).by_coordinate >= 2 * misfit.by_coordinate;
}

static bool better_the_integral(sp_context *cx, const sp_problem *p, sp_options options,
                                double *points, double *weights, bool *bettered) {
    size_t columns = p->design.columns;
    sp_misfit integral = sp_problem_misfit(cx->pool, p, points);
    sp_weighting final = sp_weighting_new(cx->pool, p, points);
    double *found;
    if (is_exact(cx->pool, p, points, integral))
        return true;
    if (!search_weights(cx, p, options, points, &found))
        return false;
    for (size_t j = 0; j < columns; j++)
        weights[j] = found[j] / found[0];
    if (!sp_try_weights(cx, p, weights, &final))
        return false;
    *bettered = final.misfit.by_coordinate < (1 - 1e-8) * integral.by_coordinate &&
                final.misfit.by_distance <= integral.by_distance;
    if (*bettered)
        memcpy(points, final.points, columns * p->width * sizeof *points);
    return true;
}

bool sp_solve_rational(sp_context *cx, const sp_problem *problem, sp_options options,
                       sp_solution *solution, double **weights) {
    if (!sp_solve(cx, problem, solution))
        return false;
    double *found = SP_NEW(cx->pool, double, problem->design.columns);
    bool bettered = false;
    sp_pool *outer = sp_scratch_begin(cx);
    bool finished = better_the_integral(cx, problem, options, solution->points, found, &bettered);
    sp_scratch_end(cx, outer);
    *weights = bettered ? found : NULL;
    return finished;
}
