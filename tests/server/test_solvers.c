#include "server/fit/curve/approximation/power_sums.h"
#include "server/numeric/solve/glpk.h"
#include "server/numeric/solve/interior_point.h"
#include "server/numeric/solve/median.h"
#include "server/numeric/solve/sifting.h"
#include "server/numeric/solve/simplex.h"
#include "tests/support/support.h"

#include <math.h>

static double *random_numbers(size_t count) {
    double *numbers = SP_NEW(cx->pool, double, count);
    for (size_t i = 0; i < count; i++)
        numbers[i] = uniform();
    return numbers;
}

START_TEST(power_sums_are_right_and_the_same_on_every_processor) {
    for (size_t variant = 0; variant < 56; variant++) {
        size_t count = 90 + variant;
        sp_span_rows rows = {.count = count,
                             .degree = 1 + variant % 7,
                             .u = random_numbers(count),
                             .weights = variant % 2 ? random_numbers(count) : NULL,
                             .values = random_numbers(2 * count),
                             .stride = 1 + variant / 28,
                             .middle = 0.5,
                             .scale = 2,
                             .offset = 0.25};
        sp_power_sums chosen = sp_sum_powers(&rows), portable = sp_sum_powers_portably(&rows);
        ck_assert_mem_eq(&chosen, &portable, sizeof chosen);
        double power = 0, moment = 0;
        for (size_t i = 0; i < count; i++) {
            double weight = rows.weights ? rows.weights[i] : 1;
            double term = pow(2 * rows.u[i] - 1, (double)rows.degree);
            power += weight * term * term;
            moment += weight * term * (rows.values[i * rows.stride] - 0.25);
        }
        ck_assert_double_eq_tol(chosen.powers[2 * rows.degree], power, 1e-12);
        ck_assert_double_eq_tol(chosen.moments[rows.degree], moment, 1e-12);
    }
}
END_TEST

START_TEST(selection_finds_every_rank) {
    const double numbers[] = {5, 1, 4, 1, 9, 2, 6, 5, 3, 5},
                 sorted[] = {1, 1, 2, 3, 4, 5, 5, 5, 6, 9};
    for (size_t rank = 0; rank < 10; rank++)
        ck_assert_double_eq(sp_select(sp_copy(cx->pool, numbers, 10, sizeof(double)), 10, rank),
                            sorted[rank]);
    ck_assert_double_eq(sp_median(sp_copy(cx->pool, numbers, 10, sizeof(double)), 10), 4.5);
}
END_TEST

/* Each of these would make a bare GLPK abort. */
START_TEST(glpk_survives_its_own_errors) {
    sp_lp_variable variables[] = {{3, 0, 1, 1, (uint32_t[]){0, 0}, (double[]){1, 1}},
                                  {2, 0, INFINITY, 1, (uint32_t[]){0}, (double[]){1}}};
    sp_lp lp = {1, 2, (double[]){5}, variables};
    double multiplier = 0;
    variables[0].count = 2;
    ck_assert_int_eq(sp_lp_solve(cx, &lp, &multiplier), SP_LP_UNSOLVED);
    variables[0].count = 1;
    variables[0].low = NAN;
    ck_assert_int_eq(sp_lp_solve(cx, &lp, &multiplier), SP_LP_UNSOLVED);
    variables[0].low = 0;
    ck_assert_int_eq(sp_lp_solve(cx, &(sp_lp){0}, &multiplier), SP_LP_UNSOLVED);
    ck_assert_int_eq(sp_lp_solve(cx, &lp, &multiplier), SP_LP_SOLVED);
    ck_assert_double_eq(multiplier, 2);
}
END_TEST

/* Cubic spans through a noisy wave with outliers. */
static sp_qp wave(sp_norm norm, size_t rows) {
    double *u = SP_NEW(cx->pool, double, rows), *values = SP_NEW(cx->pool, double, rows);
    for (size_t i = 0; i < rows; i++) {
        u[i] = (double)i / (double)(rows - 1);
        values[i] = sin(9 * u[i]) + uniform() + 3 * pow(uniform(), 20);
    }
    sp_samples samples = {.count = rows, .width = 1, .u = u};
    sp_spline_space space = sp_space_on(cx->pool, &samples, 3, (double[]){0.3, 0.6}, 2);
    return (sp_qp){.norm = norm,
                   .design = sp_space_design(cx->pool, &space, u, rows),
                   .residuals = values,
                   .hessian = sp_symmetric_new(cx->pool, space.columns, 3),
                   .linear_term = SP_NEW(cx->pool, double, space.columns),
                   .precision = 1e-11};
}

static double error_at(const sp_qp *program, const double *x) {
    sp_problem problem = {program->design, 1, program->residuals, .norm = program->norm};
    return sp_problem_misfit(cx->pool, &problem, x).by_coordinate;
}

START_TEST(simplex_interior_point_and_sifting_agree) {
    for (sp_norm norm = SP_L1; norm <= SP_LINF; norm++) {
        sp_qp program = wave(norm, 5000);
        double inner[6] = {0}, sifted[6] = {0}, vertex[6] = {0}, gap;
        assert_ok(sp_interior_point(cx, &program, inner, &gap));
        ck_assert_double_le(gap, 1e-11);
        assert_ok(sp_solve_by_sifting(cx, &program, sifted, &gap));
        ck_assert_double_le(gap, 1e-11);
        gap = INFINITY;
        assert_ok(sp_finish_by_simplex(cx, &program, vertex, &gap));
        ck_assert_double_eq(gap, 0);
        ck_assert_double_eq_tol(error_at(&program, inner) / error_at(&program, vertex), 1, 1e-9);
        ck_assert_double_eq_tol(error_at(&program, sifted) / error_at(&program, vertex), 1, 1e-9);
    }
}
END_TEST

/* One unknown, which each row equals. */
static sp_design ones(size_t rows) {
    sp_design design = sp_design_new(cx->pool, rows, 1, 1);
    for (size_t i = 0; i < rows; i++)
        design.entries[i] = 1;
    return design;
}

START_TEST(a_constant_is_the_mean_the_median_or_the_midrange_within_its_bounds) {
    const double expected[] = {[SP_L2] = 5, [SP_L1] = 3, [SP_LINF] = 8};
    for (sp_norm norm = SP_L2; norm <= SP_LINF; norm++) {
        sp_problem problem = {ones(5), 1, (double[]){1, 2, 3, 4, 15}, .norm = norm};
        double x = 0;
        sp_solution solution = {.points = &x};
        assert_ok(sp_solve(cx, &problem, &solution));
        ck_assert_double_eq_tol(x, expected[norm], 1e-14);
        problem.bounds = (sp_bounds){ones(2), (double[]){3.5, -INFINITY}, (double[]){9, 6}};
        assert_ok(sp_solve(cx, &problem, &solution));
        ck_assert_double_eq_tol(x, fmax(3.5, fmin(expected[norm], 6)), 1e-12);
        problem.bounds.low = (double[]){7, 0};
        assert_refused(sp_solve(cx, &problem, &solution), "", "conditions");
    }
}
END_TEST

START_TEST(a_cancelled_fit_stops) {
    sp_qp program = wave(SP_L1, 100);
    double x[6] = {0}, gap = INFINITY;
    cx->cancelled = true;
    ck_assert(!sp_interior_point(cx, &program, x, &gap));
    ck_assert(!sp_finish_by_simplex(cx, &program, x, &gap));
    ck_assert(!sp_forgive_failed_fit(cx));
}
END_TEST

Suite *test_suite(void) {
    return SUITE(
        "solvers", power_sums_are_right_and_the_same_on_every_processor, selection_finds_every_rank,
        glpk_survives_its_own_errors, simplex_interior_point_and_sifting_agree,
        a_constant_is_the_mean_the_median_or_the_midrange_within_its_bounds, a_cancelled_fit_stops);
}
