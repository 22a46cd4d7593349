#include "server/fit/outline/tracing/sharpen.h"

#include <stddef.h>

/* The points that show a side of a corner, in steps from it, and how straight they must be. */
typedef struct {
    ptrdiff_t nearest, farthest;
    double noise;
    double cosine; /* the sides make no wider an angle than this */
} side_test;

static const side_test FOUND_CORNER = {2, 9, 0.3, -0.9}, RIGHT_ANGLE = {1, 3, 0.04, -0.1};

typedef struct {
    sp_complex centre, direction; /* away from the corner */
} side;

static size_t round_the_loop(const sp_stroke *stroke, ptrdiff_t place) {
    ptrdiff_t count = (ptrdiff_t)stroke->last;
    return (size_t)(place < 0 ? place + count : place >= count ? place - count : place);
}

static bool find_side(const sp_stroke *stroke, ptrdiff_t place, ptrdiff_t direction,
                      const side_test *test, side *found) {
    double count = (double)(test->farthest - test->nearest + 1), spread = 0;
    sp_complex origin = stroke->raw[place], sum = 0, squares = 0;
    for (ptrdiff_t k = test->nearest; k <= test->farthest; k++) {
        sp_complex offset = stroke->raw[round_the_loop(stroke, place + direction * k)] - origin;
        sum += offset;
        squares += offset * offset;
        spread += sp_complex_dot(offset, offset);
    }
    /* The main axis is the root of the sum of the complex squares about the centre. */
    squares -= sum * sum / count;
    spread -= sp_complex_dot(sum, sum) / count;
    if ((spread - sp_complex_length(squares)) / 2 > count * test->noise * test->noise)
        return false;
    sp_complex axis = sp_complex_unit(csqrt(squares));
    *found = (side){origin + sum / count, sp_complex_dot(axis, sum) < 0 ? -axis : axis};
    return true;
}

/* Pixels cut more off a corner the sharper it is. If more is missing, it is a round one. */
static bool find_apex(const sp_stroke *stroke, ptrdiff_t place, const side_test *test,
                      sp_complex *apex, size_t *nearest) {
    side a, b;
    if ((ptrdiff_t)stroke->last <= 2 * test->farthest || !find_side(stroke, place, -1, test, &a) ||
        !find_side(stroke, place, 1, test, &b))
        return false;
    double cosine = sp_complex_dot(a.direction, b.direction),
           sine = sp_complex_cross(a.direction, b.direction), gap = INFINITY;
    if (cosine < test->cosine || fabs(sine) < 0.1)
        return false;
    *apex = a.centre + a.direction * (sp_complex_cross(b.centre - a.centre, b.direction) / sine);
    for (ptrdiff_t k = -test->nearest; k <= test->nearest; k++) {
        size_t other = round_the_loop(stroke, place + k);
        double distance = sp_complex_length(*apex - stroke->raw[other]);
        *nearest = distance < gap - 1e-9 ? other : *nearest;
        gap = fmin(gap, distance);
    }
    return gap <= 0.15 + 0.55 / sqrt((1 - cosine) / 2);
}

static bool is_near_corner(const sp_stroke *stroke, size_t place) {
    for (ptrdiff_t k = -1; k <= 1; k++)
        if (stroke->corner[round_the_loop(stroke, (ptrdiff_t)place + k)])
            return true;
    return false;
}

void sp_stroke_sharpen(sp_pool *pool, sp_stroke *stroke) {
    const bool *found = stroke->corner;
    stroke->corner = SP_NEW(pool, bool, stroke->last + 1);
    for (size_t pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < stroke->last; i++) {
            sp_complex apex;
            size_t place = i;
            if ((pass == 1 && !found[i]) ||
                !find_apex(stroke, (ptrdiff_t)i, pass ? &FOUND_CORNER : &RIGHT_ANGLE, &apex,
                           &place) ||
                is_near_corner(stroke, place))
                continue;
            stroke->corner[place] = true;
            stroke->clean[place] =
                sp_complex_within(stroke->raw[place], 0.99 * stroke->tolerance, apex);
        }
    stroke->corner[stroke->last] = stroke->corner[0];
    stroke->clean[stroke->last] = stroke->clean[0];
}
