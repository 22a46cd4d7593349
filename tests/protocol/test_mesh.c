#include "protocol/mesh/polygon.h"
#include "protocol/mesh/tessellate.h"
#include "protocol/mesh/vector.h"
#include "tests/support/support.h"

#include <string.h>

static double area_of(const sp_mesh *mesh, bool from_above) {
    double area = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const double *first = mesh->vertices[corner[0]].at;
        sp_vector normal = sp_cross(sp_vector_between(first, mesh->vertices[corner[1]].at),
                                    sp_vector_between(first, mesh->vertices[corner[2]].at));
        area += (from_above ? fabs(normal.z) : sqrt(sp_dot(normal, normal))) / 2;
    }
    return area;
}

static double length_of(sp_polylines3 polylines) {
    double length = 0;
    for (const sp_polyline3 *s = polylines.items; s && s < polylines.items + polylines.count; s++)
        for (size_t i = 1; i < s->count; i++)
            length +=
                hypot(s->points[i][0] - s->points[i - 1][0], s->points[i][1] - s->points[i - 1][1]);
    return length;
}

/* The exact unit sphere: a half circle along v, turned about z along u. */
static sp_surface sphere(void) {
    static double round_knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
                  half_knots[] = {0, 0, 0, 1, 1, 2, 2, 2};
    static const double square[9][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                        {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
    sp_surface surface = {{2, 2},
                          {9, 5},
                          {round_knots, half_knots},
                          SP_NEW(cx->pool, double, 135),
                          .weights = SP_NEW(cx->pool, double, 45)};
    for (size_t i = 0; i < 9; i++)
        for (size_t j = 0; j < 5; j++) {
            double radius = square[j][1];
            memcpy(surface.points + 3 * (5 * i + j),
                   (double[]){radius * square[i][0], radius * square[i][1], -square[j][0]},
                   3 * sizeof(double));
            surface.weights[5 * i + j] = (i % 2 ? M_SQRT1_2 : 1) * (j % 2 ? M_SQRT1_2 : 1);
        }
    return surface;
}

/* The graph over 0..n-1 squared that joins heights by straight lines; they start at zero. */
static sp_surface sheet(size_t n) {
    double *knots = sp_default_knots(cx->pool, 1, n);
    sp_surface surface = {
        {1, 1}, {n, n}, {knots, knots}, .points = SP_NEW(cx->pool, double, 3 * n * n)};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            memcpy(surface.points + 3 * (i * n + j), (double[]){(double)i, (double)j},
                   2 * sizeof(double));
    return surface;
}

static sp_mesh tessellated(const sp_surface *surface, sp_tessellation how) {
    sp_mesh mesh;
    assert_ok(sp_tessellate(cx, surface, &how, &mesh));
    return mesh;
}

START_TEST(a_sphere_is_within_the_tolerance_and_has_normals_at_its_poles) {
    sp_surface ball = sphere();
    const double tolerances[] = {1e-2, 1e-3, 1e-4};
    for (size_t t = 0; t < SP_COUNT(tolerances); t++) {
        sp_mesh mesh = tessellated(&ball, (sp_tessellation){.tolerance = tolerances[t]});
        double deepest = 0, least_aligned = 1;
        for (size_t i = 0; i < mesh.triangle_count; i++)
            for (size_t k = 0; k < 3; k++) {
                const sp_vertex *a = &mesh.vertices[mesh.triangles[i].corner[k]],
                                *b = &mesh.vertices[mesh.triangles[i].corner[(k + 1) % 3]];
                sp_vector middle = sp_combine(0.5, sp_vector_at(a->at), 0.5, sp_vector_at(b->at)),
                          normal = {a->normal[0], a->normal[1], a->normal[2]};
                deepest = fmax(deepest, 1 - sqrt(sp_dot(middle, middle)));
                least_aligned = fmin(least_aligned, sp_dot(normal, sp_vector_at(a->at)));
            }
        ck_assert_double_le(deepest, tolerances[t]);
        ck_assert_double_ge(deepest, tolerances[t] / 2);
        ck_assert_double_gt(least_aligned, 0.9999);
        ck_assert_double_eq_tol(area_of(&mesh, false), 4 * M_PI, 20 * tolerances[t]);
    }
}
END_TEST

START_TEST(samples_give_exactly_so_many_chords_a_span) {
    sp_surface ball = sphere();
    ck_assert_uint_eq(tessellated(&ball, (sp_tessellation){.samples = 3}).triangle_count,
                      2 * 12 * 6);
    sp_mesh mesh;
    assert_refused(sp_tessellate(cx, &ball, &(sp_tessellation){.samples = 10000}, &mesh), "",
                   "lower --samples");
}
END_TEST

START_TEST(a_twisted_cell_is_divided_though_its_lines_are_straight) {
    sp_surface saddle = sheet(2);
    saddle.points[11] = 1;
    sp_mesh mesh = tessellated(&saddle, (sp_tessellation){.tolerance = 1e-3});
    for (size_t i = 0; i < mesh.triangle_count; i++)
        for (size_t k = 0; k < 3; k++) {
            sp_vector middle =
                sp_combine(0.5, sp_vector_at(mesh.vertices[mesh.triangles[i].corner[k]].at), 0.5,
                           sp_vector_at(mesh.vertices[mesh.triangles[i].corner[(k + 1) % 3]].at));
            ck_assert_double_le(fabs(middle.z - middle.x * middle.y) /
                                    sqrt(1 + middle.x * middle.x + middle.y * middle.y),
                                1e-3);
        }
}
END_TEST

START_TEST(one_spike_in_a_large_net_keeps_its_height) {
    sp_surface field = sheet(400);
    field.points[3 * (123 * 400 + 321) + 2] = 50;
    sp_mesh mesh = tessellated(&field, (sp_tessellation){.tolerance = 0.1, .most = 300});
    ck_assert_double_eq(sp_mesh_bounds(&mesh).axis[2].high, 50);
    ck_assert_uint_lt(mesh.triangle_count, 1000);
}
END_TEST

START_TEST(a_crease_has_the_normals_of_both_sides_and_no_crack) {
    sp_surface roof = sheet(3);
    for (size_t j = 0; j < 3; j++)
        roof.points[3 * (3 + j) + 2] = 1;
    sp_mesh mesh = tessellated(&roof, (sp_tessellation){.tolerance = 1e-3});
    for (size_t i = 0; i < mesh.vertex_count; i++)
        ck_assert_double_eq_tol(fabsf(mesh.vertices[i].normal[0]), M_SQRT1_2, 1e-6);
    ck_assert_double_eq_tol(length_of(sp_mesh_outline(cx->pool, &mesh)), 8, 1e-12);
}
END_TEST

/* The outline is what has a triangle on one side only, so any crack would lengthen it. */
static void check_trimmed(sp_trim_loop *loops, size_t count, double area, double perimeter) {
    sp_surface surface = sheet(5);
    for (size_t i = 0; i < 25; i++)
        surface.points[3 * i + 2] = uniform();
    surface.trim = loops;
    surface.trim_count = count;
    sp_mesh mesh = tessellated(&surface, (sp_tessellation){.tolerance = 0.01});
    ck_assert_double_eq_tol(area_of(&mesh, true), area, 1e-5);
    ck_assert_double_eq_tol(length_of(sp_mesh_outline(cx->pool, &mesh)), perimeter, 1e-4);
}

START_TEST(trim_loops_may_run_along_edges_knots_and_diagonals) {
    double whole[] = {0, 0, 4, 0, 4, 4, 0, 4}, hole[] = {1, 1, 1, 3, 3, 3, 3, 1},
           island[] = {1.5, 1.5, 2.5, 1.5, 2.5, 2.5}, half[] = {0, 0, 4, 4, 0, 4},
           speck[] = {0.51, 0.51, 0.52, 0.51, 0.52, 0.52, 0.51, 0.52};
    check_trimmed((sp_trim_loop[]){{4, whole}}, 1, 16, 16);
    check_trimmed((sp_trim_loop[]){{3, half}}, 1, 8, 8 + 4 * M_SQRT2);
    check_trimmed((sp_trim_loop[]){{4, whole}, {4, hole}, {3, island}}, 3, 12.5, 26 + M_SQRT2);
    check_trimmed((sp_trim_loop[]){{4, whole}, {4, speck}}, 2, 16 - 1e-4, 16.04);
}
END_TEST

START_TEST(ragged_stars_are_trimmed_exactly) {
    for (size_t count = 5; count < 1500; count *= 2) {
        double *points = SP_NEW(cx->pool, double, 2 * count), area = 0, perimeter = 0;
        for (size_t i = 0; i < count; i++) {
            double angle = 2 * M_PI * (double)i / (double)count, radius = 1 + uniform();
            points[2 * i] = 2 + radius * cos(angle);
            points[2 * i + 1] = 2 + radius * sin(angle);
        }
        for (const double *a = points + 2 * count - 2, *b = points; b < points + 2 * count;
             a = b, b += 2) {
            area += (a[0] * b[1] - a[1] * b[0]) / 2;
            perimeter += hypot(b[0] - a[0], b[1] - a[1]);
        }
        check_trimmed(&(sp_trim_loop){count, points}, 1, area, perimeter);
    }
}
END_TEST

START_TEST(a_window_cuts_a_cap_and_a_deep_zoom_stays_small) {
    sp_surface ball = sphere();
    sp_box window = sp_box_everything();
    window.axis[2].low = 0.5;
    sp_mesh cap = tessellated(&ball, (sp_tessellation){.tolerance = 1e-4, .window = &window});
    ck_assert_double_eq_tol(area_of(&cap, false), M_PI, 2e-3);
    ck_assert_double_eq(sp_mesh_bounds(&cap).axis[2].low, 0.5);
    window.axis[0] = window.axis[1] = (sp_range){0.3, 0.3001};
    sp_mesh speck = tessellated(&ball, (sp_tessellation){.tolerance = 1e-10, .window = &window});
    ck_assert_double_eq_tol(area_of(&speck, true), 1e-8, 1e-14);
    ck_assert_uint_lt(speck.vertex_count, 5000);
    for (size_t i = 0; i < speck.triangle_count; i++) {
        sp_vector point = sp_vector_at(speck.vertices[speck.triangles[i].corner[0]].at);
        ck_assert_double_le(fabs(sqrt(sp_dot(point, point)) - 1), 1e-10);
    }
    window.axis[2].low = 2;
    ck_assert_uint_eq(
        tessellated(&ball, (sp_tessellation){.tolerance = 1, .window = &window}).triangle_count, 0);
}
END_TEST

START_TEST(contours_are_whole_lines) {
    sp_surface ball = sphere();
    sp_mesh mesh = tessellated(&ball, (sp_tessellation){.tolerance = 1e-4});
    const sp_polylines3 *lines = sp_mesh_isolines(cx->pool, &mesh, 2, (double[]){-0.6, 0, 2}, 3);
    ck_assert_uint_eq(lines[0].count, 1);
    ck_assert_double_eq_tol(length_of(lines[0]), 1.6 * M_PI, 2e-3);
    ck_assert_double_eq_tol(length_of(lines[1]), 2 * M_PI, 2e-3);
    ck_assert_uint_eq(lines[2].count, 0);
}
END_TEST

START_TEST(a_polygon_need_not_be_convex) {
    const double comb[][3] = {{0, 0, 0}, {0, 0, 3}, {0, 1, 3}, {0, 1, 1},
                              {0, 2, 1}, {0, 2, 3}, {0, 3, 3}, {0, 3, 0}};
    sp_mesh mesh = {.pool = cx->pool};
    assert_ok(sp_mesh_add_polygon(cx, &mesh, (const double *)comb, SP_COUNT(comb)));
    ck_assert_double_eq_tol(area_of(&mesh, false), 7, 1e-12);
    ck_assert_float_eq(mesh.vertices[0].normal[0], -1);
}
END_TEST

START_TEST(a_curve_is_cut_at_the_window) {
    sp_surface ball = sphere();
    sp_curve equator = sp_curve_new(cx->pool, 2, 9, 3);
    equator.knots = ball.knots[0];
    equator.weights = SP_NEW(cx->pool, double, 9);
    for (size_t i = 0; i < 9; i++) {
        memcpy(equator.points + 3 * i, ball.points + 3 * (5 * i + 2), 3 * sizeof(double));
        equator.weights[i] = ball.weights[5 * i + 2];
    }
    sp_box window = sp_box_everything();
    window.axis[0] = (sp_range){-0.5, 0.5};
    sp_polylines3 arcs = {0};
    assert_ok(sp_tessellate_curve(cx, &equator,
                                  &(sp_tessellation){.tolerance = 1e-6, .window = &window}, &arcs));
    ck_assert_uint_eq(arcs.count, 2);
    ck_assert_double_eq_tol(length_of(arcs), 2 * M_PI / 3, 1e-5);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("mesh", a_sphere_is_within_the_tolerance_and_has_normals_at_its_poles,
                 samples_give_exactly_so_many_chords_a_span,
                 a_twisted_cell_is_divided_though_its_lines_are_straight,
                 one_spike_in_a_large_net_keeps_its_height,
                 a_crease_has_the_normals_of_both_sides_and_no_crack,
                 trim_loops_may_run_along_edges_knots_and_diagonals,
                 ragged_stars_are_trimmed_exactly, a_window_cuts_a_cap_and_a_deep_zoom_stays_small,
                 contours_are_whole_lines, a_polygon_need_not_be_convex,
                 a_curve_is_cut_at_the_window);
}
