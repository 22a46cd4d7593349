#include "server/fit/outline/join.h"
#include "server/fit/outline/tracing/cubic.h"
#include "tests/support/fitting.h"
#include "tests/support/support.h"

static sp_stroke stroke_of(const sp_complex *points, size_t count) {
    sp_stroke stroke = {.last = count - 1,
                        .raw = sp_copy(cx->pool, points, count, sizeof *points),
                        .clean = sp_copy(cx->pool, points, count, sizeof *points),
                        .corner = SP_NEW(cx->pool, bool, count),
                        .tolerance = 100};
    stroke.corner[0] = stroke.corner[count - 1] = true;
    return stroke;
}

static void check_handles(const sp_complex *points, size_t count, sp_complex first,
                          sp_complex second) {
    sp_stroke stroke = stroke_of(points, count);
    sp_stroke_denoise(cx->pool, &stroke, 0);
    sp_stroke_piece plain = sp_cubic_fitted(&stroke, 0, count - 1, 0),
                    better = sp_cubic_fitted(&stroke, 0, count - 1, 10);
    ck_assert_double_lt(sp_complex_length(plain.point[1] - first), 1e-4);
    ck_assert_double_lt(sp_complex_length(plain.point[2] - second), 1e-4);
    ck_assert_double_lt(sp_cubic_measure(&stroke, &better, false).squares,
                        sp_cubic_measure(&stroke, &plain, false).squares);
}

/* Sarfraz 2008, chapter 13, exercise 8. */
START_TEST(least_squares_on_chord_lengths_and_then_nearer) {
    const sp_complex a[] = {0,           5 + 10 * I,  15 + 15 * I, 25 + 5 * I,
                            30 + 20 * I, 30 + 30 * I, 35 + 40 * I};
    const sp_complex b[] = {0,          1 + 10 * I, 2 + 11 * I, 3 + 12 * I,
                            4 + 13 * I, 5 + 15 * I, 6 + 17 * I, 7 + 17 * I};
    check_handles(a, SP_COUNT(a), sp_complex_at(17.3105, 22.4997), sp_complex_at(31.8111, -0.2475));
    check_handles(b, SP_COUNT(b), sp_complex_at(-3.0544, 6.9801), sp_complex_at(3.6748, 13.0836));
}
END_TEST

START_TEST(the_noise_filter_works_from_a_copy_and_holds_corners) {
    const sp_complex spike[] = {0, 1, 2 + 4 * I, 3, 4, 5 + 4 * I, 6};
    sp_stroke stroke = stroke_of(spike, SP_COUNT(spike));
    stroke.corner[5] = true;
    sp_stroke_denoise(cx->pool, &stroke, 1);
    const double heights[] = {0, 1, 2, 1, 1, 4, 0};
    for (size_t i = 0; i < SP_COUNT(spike); i++)
        ck_assert(stroke.clean[i] == sp_complex_at((double)i, heights[i]));
}
END_TEST

START_TEST(joined_curves_keep_their_shapes_whatever_their_degrees_and_weights) {
    const char *objects[] = {
        "{'type':'nurbs','degree':2,'knots':[0,0,0,1,1,1],'points':[[1,0],[1,1],[0,1]],"
        "'weights':[1,0.7,3]}",
        "{'type':'nurbs','degree':1,'knots':[1,1,2,4,4],'points':[[0,1],[0,2],[-3,2]]}",
        "{'type':'nurbs','degree':3,'knots':[4,4,4,4,5,7,7,7,7],"
        "'points':[[-3,2],[0,0],[1,5],[2,2],[4,4]],'weights':[2,1,1,5,1]}"};
    sp_curve pieces[3];
    for (size_t i = 0; i < 3; i++)
        pieces[i] = fit_object(objects[i]).objects[0].curve;
    sp_curve whole = sp_join_curves(cx->pool, pieces, 3);
    for (size_t step = 0; step <= 70; step++) {
        double u = (double)step / 10;
        for (size_t c = 0; c < 2; c++)
            ck_assert_double_eq_tol(curve_at(&whole, u, 0, c),
                                    curve_at(&pieces[(u > 1) + (u > 4)], u, 0, c), 1e-12);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE("outline pieces", least_squares_on_chord_lengths_and_then_nearer,
                 the_noise_filter_works_from_a_copy_and_holds_corners,
                 joined_curves_keep_their_shapes_whatever_their_degrees_and_weights);
}
