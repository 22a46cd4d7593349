/* What must hold of any curve, surface, plot or value, tried on seeded random ones. */
#include "protocol/nurbs/refine.h"
#include "protocol/plot/codec.h"
#include "protocol/rpc/scan.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

enum {
    TRIALS = 200
};

static size_t below(size_t count) {
    return (size_t)(uniform() * (double)count);
}

static double *numbers(size_t count, double low, double high) {
    double *items = SP_NEW(cx->pool, double, count);
    for (size_t i = 0; i < count; i++)
        items[i] = low + (high - low) * uniform();
    return items;
}

/* Clamped on [0, 1], uneven, and with some interior knots doubled. */
static double *random_knots(size_t degree, size_t count) {
    double *knots = SP_NEW(cx->pool, double, count + degree + 1);
    for (size_t i = degree + 1; i <= count; i++) {
        bool doubled = degree > 1 && i < count && knots[i - 1] > knots[i - 2] && below(4) == 0;
        knots[i] = knots[i - 1] + (doubled ? 0 : 0.05 + uniform());
    }
    for (size_t i = 0; i <= count + degree; i++)
        knots[i] = i < count ? knots[i] / knots[count] : 1;
    return knots;
}

static sp_curve random_curve(void) {
    size_t degree = 1 + below(7), count = degree + 1 + below(9), dimension = 2 + below(2);
    sp_curve curve = {degree, count, dimension, .knots = random_knots(degree, count)};
    curve.points = numbers(count * dimension, -1, 1);
    curve.weights = below(2) ? numbers(count, 0.2, 5) : NULL;
    return curve;
}

static sp_surface random_surface(void) {
    sp_surface surface = {0};
    for (size_t d = 0; d < 2; d++) {
        surface.degree[d] = 1 + below(4);
        surface.count[d] = surface.degree[d] + 1 + below(4);
        surface.knots[d] = random_knots(surface.degree[d], surface.count[d]);
    }
    surface.points = numbers(3 * surface.count[0] * surface.count[1], -1, 1);
    surface.weights = below(2) ? numbers(surface.count[0] * surface.count[1], 0.2, 5) : NULL;
    return surface;
}

static void assert_near(const double *a, const double *b, size_t count, double tolerance) {
    for (size_t i = 0; i < count; i++)
        ck_assert_double_eq_tol(a[i], b[i], tolerance);
}

static void assert_same_point(const sp_curve *a, double u, const sp_curve *b, double v) {
    double first[3], second[3];
    sp_curve_point(a, u, first);
    sp_curve_point(b, v, second);
    assert_near(first, second, a->dimension, 1e-11);
}

START_TEST(a_basis_is_positive_sums_to_one_and_reproduces_its_parameter) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_curve curve = random_curve();
        double u = uniform(), values[SP_MAX_DEGREE + 1], sum = 0, moment = 0;
        size_t span = sp_find_span(curve.knots, curve.degree, curve.count, u);
        sp_basis(curve.knots, curve.degree, span, u, values);
        for (size_t i = 0; i <= curve.degree; i++) {
            ck_assert_double_ge(values[i], 0);
            sum += values[i];
            moment += values[i] * sp_greville(curve.knots, curve.degree, span - curve.degree + i);
        }
        assert_near((double[]){sum, moment}, (double[]){1, u}, 2, 1e-13);
    }
}
END_TEST

START_TEST(new_knots_and_sections_keep_the_curve) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_curve curve = random_curve();
        double cuts[2] = {0.01 + 0.4 * uniform(), 0.5 + 0.49 * uniform()};
        double u = cuts[0] + (cuts[1] - cuts[0]) * uniform();
        sp_curve finer = sp_curve_insert_knots(cx->pool, &curve, cuts, 2),
                 part = sp_curve_section(cx->pool, &curve, (sp_range){cuts[0], cuts[1]});
        assert_same_point(&curve, u, &finer, u);
        assert_same_point(&curve, u, &part, u);
    }
}
END_TEST

START_TEST(reversing_and_scaling_the_weights_keep_the_curve) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_curve curve = random_curve(), back = sp_curve_copy(cx->pool, &curve);
        size_t last = curve.count - 1, width = curve.dimension;
        back.weights = SP_NEW(cx->pool, double, curve.count);
        for (size_t i = 0; i <= last; i++) {
            memcpy(back.points + i * width, curve.points + (last - i) * width,
                   width * sizeof(double));
            back.weights[i] = 7 * (curve.weights ? curve.weights[last - i] : 1);
        }
        for (size_t i = 0; i <= curve.count + curve.degree; i++)
            back.knots[i] = 1 - curve.knots[curve.count + curve.degree - i];
        double u = uniform();
        assert_same_point(&curve, u, &back, 1 - u);
    }
}
END_TEST

START_TEST(each_derivative_is_the_slope_of_the_one_before) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_curve curve = random_curve();
        double u = uniform(), step = 1e-7, at[9], before[9], after[9];
        size_t span = sp_find_span(curve.knots, curve.degree, curve.count, u);
        sp_curve_derivatives(&curve, span, u, 2, at);
        sp_curve_derivatives(&curve, span, u - step, 2, before);
        sp_curve_derivatives(&curve, span, u + step, 2, after);
        for (size_t i = 0; i < 2 * curve.dimension; i++) {
            double slope = at[i + curve.dimension];
            ck_assert_double_eq_tol((after[i] - before[i]) / (2 * step), slope,
                                    1e-5 * (1 + fabs(slope)));
        }
    }
}
END_TEST

START_TEST(a_surface_is_a_curve_of_curves) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_surface surface = random_surface();
        /* Along u, each row of the net is one point of many homogeneous coordinates. */
        sp_curve rows = sp_curve_new(cx->pool, surface.degree[0], surface.count[0],
                                     4 * surface.count[1]),
                 row = sp_curve_new(cx->pool, surface.degree[1], surface.count[1], 4);
        rows.knots = surface.knots[0];
        row.knots = surface.knots[1];
        for (size_t k = 0; k < rows.count * rows.dimension; k++)
            rows.points[k] = (surface.weights ? surface.weights[k / 4] : 1) *
                             (k % 4 < 3 ? surface.points[k - k / 4] : 1);
        double u = uniform(), v = uniform(), point[3], sum[4];
        sp_surface_point(&surface, u, v, point);
        sp_curve_point(&rows, u, row.points);
        sp_curve_point(&row, v, sum);
        assert_near(point, (double[]){sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]}, 3, 1e-12);
    }
}
END_TEST

static sp_bytes packed(sp_value value) {
    sp_buffer out = {.pool = cx->pool};
    sp_pack(&out, value);
    return sp_buffer_bytes(&out);
}

static void assert_same_numbers(const double *a, const double *b, size_t count) {
    ck_assert(!a == !b);
    if (a && b)
        ck_assert_mem_eq(a, b, count * sizeof *a);
}

START_TEST(both_encodings_give_back_every_bit_of_a_plot) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_curve curve = random_curve();
        sp_surface surface = random_surface();
        for (size_t i = 0; i < curve.count * curve.dimension; i++)
            curve.points[i] = ldexp(curve.points[i], (int)below(2000) - 1070);
        sp_plot plot = {.dimension = 2, .view = {{{0, 1}, {0, 1}, {0, 1}}}}, back;
        sp_plot_add(cx->pool, &plot,
                    &(sp_object){.type = SP_NURBS, .dimension = curve.dimension, .curve = curve});
        sp_plot_add(cx->pool, &plot,
                    &(sp_object){.type = SP_TP_NURBS, .dimension = 3, .surface = surface});
        assert_ok(sp_plot_unpack(cx, packed(sp_plot_encode(cx->pool, &plot, trial % 2)), &back));
        const sp_curve *c = &back.objects[0].curve;
        const sp_surface *s = &back.objects[1].surface;
        size_t net = surface.count[0] * surface.count[1];
        ck_assert(c->degree == curve.degree && c->count == curve.count);
        assert_same_numbers(c->knots, curve.knots, sp_curve_knot_count(&curve));
        assert_same_numbers(c->points, curve.points, curve.count * curve.dimension);
        assert_same_numbers(c->weights, curve.weights, curve.count);
        assert_same_numbers(s->points, surface.points, 3 * net);
        assert_same_numbers(s->weights, surface.weights, net);
        for (size_t d = 0; d < 2; d++)
            assert_same_numbers(s->knots[d], surface.knots[d],
                                surface.count[d] + surface.degree[d] + 1);
    }
}
END_TEST

/* Sizes fall on both sides of those at which MessagePack changes its headers. */
static sp_value random_value(int depth) {
    static const char zeros[70000];
    static const size_t sizes[] = {0, 1, 15, 16, 31, 32, 255, 256, 65535, 65536};
    sp_value value = below(2) ? sp_list() : sp_map();
    switch (below(depth > 0 ? 7 : 5)) {
    case 0:
        return sp_int((int64_t)ldexp(uniform() - 0.5, (int)below(64)));
    case 1:
        return sp_real(uniform());
    case 2:
        return below(2) ? sp_nil() : sp_bool(below(2));
    case 3:
        return sp_strn(zeros, sizes[below(SP_COUNT(sizes))]);
    case 4:
        return sp_bin(zeros, sizes[below(SP_COUNT(sizes))]);
    default:
        for (size_t i = sizes[below(4)]; i > 0; i--)
            if (sp_is_list(value))
                sp_list_add(cx->pool, &value, random_value(depth - 1));
            else
                sp_map_set(cx->pool, &value, sp_format(cx->pool, "%zu", i),
                           random_value(depth - 1));
        return value;
    }
}

START_TEST(the_scanner_finds_the_end_of_any_value_however_it_is_cut) {
    for (int trial = 0; trial < TRIALS; trial++) {
        sp_value value = random_value(2), back;
        sp_bytes bytes = packed(value);
        sp_scanner scanner = {0};
        for (size_t size = below(3); size < bytes.size; size += 1 + below(1 + size))
            ck_assert_int_eq(sp_scan(&scanner, (sp_bytes){bytes.data, size}), SP_SCAN_MORE);
        ck_assert_int_eq(sp_scan(&scanner, (sp_bytes){bytes.data, bytes.size + 1}),
                         SP_SCAN_COMPLETE);
        ck_assert_uint_eq(scanner.offset, bytes.size);
        assert_ok(sp_unpack(cx, bytes, &back));
        ck_assert(msgpack_object_equal(value, back));
    }
}
END_TEST

static void mark(char *block, size_t size, char tag) {
    for (size_t at = 0; at < size; at += 1 << 20)
        block[at] = tag;
}

static void assert_marked(const char *block, size_t size, char tag) {
    for (size_t at = 0; at < size; at += 1 << 20)
        ck_assert_int_eq(block[at], tag);
}

START_TEST(blocks_keep_their_contents_however_they_are_resized_and_reused) {
    sp_quota quota = SP_QUOTA(0);
    char *blocks[4] = {0};
    size_t sizes[4] = {0};
    for (int trial = 0; trial < 100; trial++) {
        size_t i = below(4), size = 1 + below(below(4) ? 9 << 20 : 1 << 10);
        if (below(3)) {
            blocks[i] = sp_memory_resize(&quota, blocks[i], sizes[i], size);
            assert_marked(blocks[i], SP_MIN(size, sizes[i]), (char)(i + 1));
        } else {
            sp_memory_free(&quota, blocks[i], sizes[i]);
            blocks[i] = sp_memory_zeroed(&quota, size);
            assert_marked(blocks[i], size, 0);
        }
        sizes[i] = size;
        mark(blocks[i], size, (char)(i + 1));
    }
    for (size_t i = 0; i < 4; i++)
        sp_memory_free(&quota, blocks[i], sizes[i]);
    sp_quota_trim(&quota);
    ck_assert_uint_eq(quota.spare_bytes, 0);
}
END_TEST

START_TEST(spare_memory_goes_back_once_no_job_has_needed_it_for_ten_seconds) {
    const size_t large = 64 << 20, small = 4 << 20, kept = SP_SANITIZED ? 0 : 1;
    sp_quota quota = SP_QUOTA(0);
    sp_memory_free(&quota, sp_memory_resize(&quota, NULL, 0, large), large);
    for (int second = 10; second <= 20; second++) {
        ck_assert_uint_eq(quota.spare_bytes, kept * large);
        sp_memory_free(&quota, sp_memory_resize(&quota, NULL, 0, small), small);
        sp_quota_review(&quota, second);
    }
    ck_assert_uint_eq(quota.spare_bytes, kept * small);
    sp_quota_trim(&quota);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("properties", a_basis_is_positive_sums_to_one_and_reproduces_its_parameter,
                 new_knots_and_sections_keep_the_curve,
                 reversing_and_scaling_the_weights_keep_the_curve,
                 each_derivative_is_the_slope_of_the_one_before, a_surface_is_a_curve_of_curves,
                 both_encodings_give_back_every_bit_of_a_plot,
                 the_scanner_finds_the_end_of_any_value_however_it_is_cut,
                 blocks_keep_their_contents_however_they_are_resized_and_reused,
                 spare_memory_goes_back_once_no_job_has_needed_it_for_ten_seconds);
}
