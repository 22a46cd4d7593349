#include "driver/scene/cubics.h"
#include "driver/scene/decimate.h"
#include "driver/scene/flatten.h"
#include "tests/support/support.h"

#include <math.h>

static sp_xy scale(const void *factor, const double *point) {
    return (sp_xy){point[0] * *(const double *)factor, point[1] * *(const double *)factor};
}

static sp_path flatten_conic(double weight, double size, double tolerance) {
    sp_curve curve = {2,
                      3,
                      2,
                      (double[]){0, 0, 0, 1, 1, 1},
                      (double[]){1, 0, 1, 1, 0, 1},
                      (double[]){1, weight, 1}};
    sp_path path = {0};
    sp_flatten(
        cx->pool, &curve,
        &(sp_flattening){
            .place = scale, .view = &size, .clip = {-1, -1, 4001, 4001}, .tolerance = tolerance},
        &path);
    return path;
}

START_TEST(chords_stay_within_the_tolerance_and_are_few) {
    sp_polyline line = flatten_conic(M_SQRT1_2, 4000, 0.1).lines[0];
    for (size_t i = 1; i < line.count; i++)
        ck_assert_double_eq_tol(hypot(line.points[i].x + line.points[i - 1].x,
                                      line.points[i].y + line.points[i - 1].y) /
                                    2,
                                4000, 0.1);
    ck_assert_uint_le(line.count, 300);
}
END_TEST

START_TEST(an_extreme_weight_reaches_its_corner) {
    sp_polyline line = flatten_conic(1e12, 1000, 0.1).lines[0];
    double nearest = INFINITY;
    for (size_t i = 0; i < line.count; i++)
        nearest = fmin(nearest, hypot(line.points[i].x - 1000, line.points[i].y - 1000));
    ck_assert_double_le(nearest, 0.1);
    ck_assert_uint_le(line.count, 20);
}
END_TEST

START_TEST(what_lies_outside_is_clipped_in_double_precision) {
    sp_xy from = {-1e12, -1e12 + 5}, to = {1e12, 1e12 + 5};
    ck_assert(sp_clip_segment((sp_rect){0, 0, 100, 100}, &from, &to));
    ck_assert_double_eq_tol(from.y - from.x, 5, 1e-3);
    ck_assert_double_eq_tol(to.y - to.x, 5, 1e-3);
    ck_assert_uint_eq(flatten_conic(M_SQRT1_2, 1e9, 0.1).count, 0);
}
END_TEST

START_TEST(a_circle_takes_a_few_cubics_that_stay_on_it) {
    sp_polyline line = flatten_conic(M_SQRT1_2, 4000, 0.01).lines[0];
    int pieces = 0;
    for (size_t at = 0; at + 1 < line.count; pieces++) {
        sp_cubic next = sp_next_cubic(cx->pool, &line, at, 0.05);
        sp_xy a = line.points[at], b = next.controls[0], c = next.controls[1],
              d = line.points[next.end];
        for (int k = 0; k <= 50 && next.curved; k++) {
            double t = k / 50.0, s = 1 - t;
            ck_assert_double_eq_tol(
                hypot(s * s * (s * a.x + 3 * t * b.x) + t * t * (3 * s * c.x + t * d.x),
                      s * s * (s * a.y + 3 * t * b.y) + t * t * (3 * s * c.y + t * d.y)),
                4000, 0.06);
        }
        at = next.end;
    }
    ck_assert_int_le(pieces, 3);
}
END_TEST

START_TEST(thinning_keeps_every_peak) {
    sp_polyline line = {SP_NEW(cx->pool, sp_xy, 10000), 10000};
    for (size_t i = 0; i < line.count; i++)
        line.points[i] = (sp_xy){(double)i / 1000, i % 1000 == 617   ? 50
                                                   : i % 1000 == 333 ? -50
                                                                     : uniform()};
    sp_decimate_to_columns(&line, 1);
    int peaks = 0;
    for (size_t i = 0; i < line.count; i++)
        peaks += fabs(line.points[i].y) == 50;
    ck_assert_uint_eq(line.count, 40);
    ck_assert_int_eq(peaks, 20);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("flatten", chords_stay_within_the_tolerance_and_are_few,
                 an_extreme_weight_reaches_its_corner,
                 what_lies_outside_is_clipped_in_double_precision,
                 a_circle_takes_a_few_cubics_that_stay_on_it, thinning_keeps_every_peak);
}
