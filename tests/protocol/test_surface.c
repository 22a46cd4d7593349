#include "protocol/nurbs/surface_bounds.h"
#include "protocol/plot/codec.h"
#include "tests/support/support.h"

#include <math.h>

/* An eighth of the unit sphere, with a pole at v = 1. */
#define OCTANT                                                                                     \
    "{'type': 'tp_nurbs', 'degree': 2, 'points': [[[1,0,0], [1,0,1], [0,0,1]], [[1,1,0], "         \
    "[1,1,1], [0,0,1]], [[0,1,0], [0,1,1], [0,0,1]]], 'weights': [[1, 0.7071067811865476, 1], "    \
    "[0.7071067811865476, 0.5, 0.7071067811865476], [1, 0.7071067811865476, 1]]"

/* z = 16 u (1 - u) v (1 - v): its net is four times as high as it is. */
#define DOME                                                                                       \
    "{'type': 'tp_nurbs', 'degree': 2, 'knots': [[0,0,0,1,1,1], [0,0,0,1,1,1]], "                  \
    "'heights': [0,0,0, 0,4,0, 0,0,0]"

static sp_surface surface_of(const char *text) {
    sp_object object;
    assert_ok(sp_object_decode(cx, json(text), 0, &object));
    return object.surface;
}

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

START_TEST(a_rational_sphere_is_round_and_its_derivatives_are_right) {
    sp_surface octant = surface_of(OCTANT "}");
    for (int k = 0; k < 50; k++) {
        double u = uniform(), v = uniform(), step = 1e-6, rows[3][3], ahead[2][3];
        sp_surface_derivatives(&octant, u, v, rows);
        sp_surface_point(&octant, u + step, v, ahead[0]);
        sp_surface_point(&octant, u, v + step, ahead[1]);
        ck_assert_double_eq_tol(dot(rows[0], rows[0]), 1, 1e-14);
        for (size_t i = 0; i < 6; i++)
            ck_assert_double_eq_tol((ahead[i / 3][i % 3] - rows[0][i % 3]) / step,
                                    rows[1 + i / 3][i % 3], 1e-5);
    }
}
END_TEST

START_TEST(grids_agree_with_single_points) {
    sp_surface octant = surface_of(OCTANT "}");
    const double u[] = {0, 0.3, 1}, v[] = {0.8, 0.1};
    double grid[3][18];
    sp_surface_grid(cx->pool, &octant, u, 3, v, 2, grid[0], grid[1], grid[2]);
    for (size_t node = 0; node < 6; node++) {
        double at[2] = {u[node / 2], v[node % 2]}, rows[3][3];
        sp_surface_derivatives(&octant, at[0], at[1], rows);
        for (size_t i = 0; i < 9; i++)
            ck_assert_double_eq_tol(grid[i / 3][3 * node + i % 3], rows[i / 3][i % 3], 1e-14);
    }
}
END_TEST

static sp_box bounds_of(const char *text, sp_box window) {
    sp_surface surface = surface_of(text);
    sp_box bounds = sp_box_empty();
    sp_surface_extend_bounds(&surface, true, &window, &bounds);
    return bounds;
}

START_TEST(bounds_are_tight_and_heed_the_trim_and_the_window) {
    sp_box window = sp_box_everything();
    ck_assert_double_eq_tol(bounds_of(DOME "}", window).axis[2].high, 1, 1e-9);
    sp_box strip = bounds_of(DOME ", 'trim': [[[0,0], [0.2,0], [0.2,0.9], [0,0.9]]]}", window);
    ck_assert_double_eq_tol(strip.axis[0].high, 0.2, 1e-12);
    ck_assert_double_eq_tol(strip.axis[2].high, 0.64, 1e-3);
    window.axis[1] = (sp_range){0.9, 5};
    ck_assert_double_eq_tol(bounds_of(DOME "}", window).axis[2].high, 0.36, 1e-9);
}
END_TEST

START_TEST(a_loop_within_a_loop_is_a_hole) {
    sp_surface dome = surface_of(
        DOME ", 'trim': [[[0,0], [1,0], [1,1], [0,1]], [[0.2,0.2], [0.8,0.2], [0.5,0.8]]]}");
    ck_assert(!sp_surface_contains(&dome, 0.5, 0.5));
    ck_assert(sp_surface_contains(&dome, 0.2, 0.7));
    ck_assert(sp_surface_contains(&dome, 0, 0) && sp_surface_contains(&dome, 1, 1));
}
END_TEST

START_TEST(bad_trims_and_false_graphs_are_refused) {
    static const char *const cases[][3] = {
        {DOME ", 'trim': [[[0,0], [1,1]]]}", "trim[0]", "at least 3"},
        {DOME ", 'trim': [[[0,0], [1,1], [0,2]]]}", "trim[0][2]", "off the surface"},
        {DOME ", 'trim': 1}", "trim", "list of loops"},
        {OCTANT ", 'graph': true}", "graph", "x = u"},
        {OCTANT ", 'heights': [1]}", "", "without \"points\""},
        {"{'type': 'tp_nurbs', 'degree': 1, 'knots': [[0,0,1,1], [0,0,1,1]], 'heights': [1,2,3]}",
         "heights", "need 4"}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        sp_object object;
        assert_refused(sp_object_decode(cx, json(cases[i][0]), 0, &object), cases[i][1],
                       cases[i][2]);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE("surface", a_rational_sphere_is_round_and_its_derivatives_are_right,
                 grids_agree_with_single_points, bounds_are_tight_and_heed_the_trim_and_the_window,
                 a_loop_within_a_loop_is_a_hole, bad_trims_and_false_graphs_are_refused);
}
