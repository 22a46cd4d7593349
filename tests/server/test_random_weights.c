/* The random searches alone, without the first weights or the descent that a fit adds. */
#include "server/fit/curve/approximation/spline_space.h"
#include "server/numeric/solve/random_weights.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    ROWS = 101
};

/* One cubic with pinned ends for a half circle of radius 100. */
static sp_problem half_circle(void) {
    static const bool held[] = {true, false, false, true};
    sp_samples samples = {.count = ROWS,
                          .width = 2,
                          .u = SP_NEW(cx->pool, double, ROWS),
                          .values = sp_alloc(cx->pool, ROWS, 2 * sizeof(double))};
    for (size_t i = 0; i < ROWS; i++) {
        samples.u[i] = (double)i / (ROWS - 1);
        samples.values[2 * i] = 100 * cos(M_PI * samples.u[i]);
        samples.values[2 * i + 1] = 100 * sin(M_PI * samples.u[i]);
    }
    sp_spline_space space = sp_space_on(cx->pool, &samples, 3, NULL, 0);
    return (sp_problem){.design = sp_space_design(cx->pool, &space, samples.u, ROWS),
                        .width = 2,
                        .values = samples.values,
                        .held = held};
}

static double squared_error(const sp_weighting *weighting) {
    return weighting->misfit.by_coordinate * weighting->misfit.by_coordinate;
}

static sp_weighting from_unit_weights(sp_random_weight_search *search, size_t seed,
                                      size_t iterations) {
    sp_problem problem = half_circle();
    sp_weighting best =
        sp_weighting_new(cx->pool, &problem, (double[]){100, 0, 0, 0, 0, 0, -100, 0});
    assert_ok(sp_try_weights(cx, &problem, best.weights, &best));
    ck_assert_double_eq_tol(squared_error(&best), 738, 1);
    sp_options options = {0};
    sp_options_set(cx->pool, &options, "seed", sp_count(seed));
    sp_options_set(cx->pool, &options, "iterations", sp_count(iterations));
    assert_ok(search(cx, &problem, options, &best));
    return best;
}

static void check_search(sp_random_weight_search *search) {
    double previous = 0;
    for (size_t seed = 0; seed < 20; seed++) {
        sp_weighting found = from_unit_weights(search, seed, 100);
        ck_assert_double_lt(squared_error(&found), 20);
        ck_assert_double_gt(squared_error(&found), 8.84); /* the optimum is 8.85 */
        ck_assert_double_ne(squared_error(&found), previous);
        previous = squared_error(&found);
        for (size_t j = 0; j < 4; j++)
            ck_assert_double_gt(found.weights[j], 0);
        ck_assert(found.points[0] == 100 && found.points[6] == -100);
        sp_weighting brief = from_unit_weights(search, seed, 1);
        ck_assert_double_le(squared_error(&brief), 739);
        ck_assert_mem_eq(brief.weights, from_unit_weights(search, seed, 1).weights,
                         4 * sizeof(double));
    }
}

START_TEST(evolution_finds_the_conic) {
    check_search(sp_evolve_weights);
}

START_TEST(annealing_finds_the_conic) {
    check_search(sp_anneal_weights);
}

Suite *test_suite(void) {
    return SUITE("random weights", evolution_finds_the_conic, annealing_finds_the_conic);
}
