#include "protocol/nurbs/bounds.h"

#include "protocol/nurbs/bezier.h"

#include <math.h>

/* Halvings allowed for one span. A curve that only grazes the window could take any number. */
enum {
    MAX_DEPTH = 50,
    MAX_SPLITS = 2000
};
static const double SLACK = 1e-6;

typedef struct {
    size_t dimension;
    const sp_box *window;
    sp_box *bounds;
    int splits_left;
} search;

sp_box sp_box_empty(void) {
    return (sp_box){{{INFINITY, -INFINITY}, {INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
}

sp_box sp_box_everything(void) {
    return (sp_box){{{-INFINITY, INFINITY}, {-INFINITY, INFINITY}, {-INFINITY, INFINITY}}};
}

void sp_range_include(sp_range *range, double value) {
    if (value < range->low)
        range->low = value;
    if (value > range->high)
        range->high = value;
}

void sp_points_extend_bounds(const double *points, size_t count, size_t dimension,
                             const sp_box *window, sp_box *bounds) {
    for (const double *point = points; point < points + count * dimension; point += dimension) {
        bool inside = true;
        for (size_t c = 0; c < dimension; c++)
            inside &= point[c] >= window->axis[c].low && point[c] <= window->axis[c].high;
        for (size_t c = 0; inside && c < dimension; c++)
            sp_range_include(&bounds->axis[c], point[c]);
    }
}

/* Whether the hull of `count` points, `stride` apart, has a part in the window and beyond the
 * bounds so far. */
static bool may_extend(const search *s, const double *points, size_t count, size_t stride) {
    bool beyond = false;
    for (size_t c = 0; c < s->dimension; c++) {
        sp_range hull = {INFINITY, -INFINITY}, window = s->window->axis[c],
                 known = s->bounds->axis[c];
        for (size_t i = 0; i < count; i++)
            sp_range_include(&hull, points[i * stride + c]);
        hull = (sp_range){SP_MAX(hull.low, window.low), SP_MIN(hull.high, window.high)};
        if (hull.low > hull.high)
            return false;
        double slack = known.low <= known.high ? SLACK * sp_width(known) : 0;
        beyond |= hull.low < known.low - slack || hull.high > known.high + slack;
    }
    return beyond;
}

static void search_bezier(search *s, const sp_bezier *bezier, int depth) {
    sp_points_extend_bounds(bezier->points[0], 1, s->dimension, s->window, s->bounds);
    sp_points_extend_bounds(bezier->points[bezier->degree], 1, s->dimension, s->window, s->bounds);
    if (depth == MAX_DEPTH || s->splits_left == 0 ||
        !may_extend(s, (const double *)bezier->points, bezier->degree + 1, 4))
        return;
    sp_bezier left, right;
    s->splits_left--;
    sp_bezier_halve(bezier, &left, &right);
    search_bezier(s, &left, depth + 1);
    search_bezier(s, &right, depth + 1);
}

/* Two points a step, so that no comparison waits for the one before it. */
static sp_box hull_of(const double *points, size_t count, size_t dimension) {
    enum {
        BLOCK = 2048
    }; /* stays in the cache for all coordinates */
    sp_box hull = sp_box_empty();
    for (size_t first = 0; first < count; first += BLOCK)
        for (size_t c = 0, end = SP_MIN(count, first + BLOCK); c < dimension; c++) {
            sp_range even = hull.axis[c], odd = even;
            sp_range_include(&odd, points[(end - 1) * dimension + c]);
            for (size_t i = first; i + 1 < end; i += 2) {
                double a = points[i * dimension + c], b = points[(i + 1) * dimension + c];
                even = (sp_range){SP_MIN(even.low, a), SP_MAX(even.high, a)};
                odd = (sp_range){SP_MIN(odd.low, b), SP_MAX(odd.high, b)};
            }
            hull.axis[c] = (sp_range){SP_MIN(even.low, odd.low), SP_MAX(even.high, odd.high)};
        }
    return hull;
}

/* False, with nothing done, if the window cuts the polyline. */
static bool extend_by_whole_polyline(const sp_curve *curve, const sp_box *window, sp_box *bounds) {
    sp_box hull = hull_of(curve->points, curve->count, curve->dimension);
    for (size_t c = 0; c < curve->dimension; c++)
        if (hull.axis[c].low < window->axis[c].low || hull.axis[c].high > window->axis[c].high)
            return false;
    for (size_t c = 0; c < curve->dimension; c++) {
        sp_range_include(&bounds->axis[c], hull.axis[c].low);
        sp_range_include(&bounds->axis[c], hull.axis[c].high);
    }
    return true;
}

void sp_curve_extend_bounds(const sp_curve *curve, const sp_box *window, sp_box *bounds) {
    size_t degree = curve->degree, dimension = curve->dimension;
    if (degree == 1 && extend_by_whole_polyline(curve, window, bounds))
        return;
    /* Points known to be on the curve go first, so that most spans need no search. */
    if (degree == 1)
        sp_points_extend_bounds(curve->points, curve->count, dimension, window, bounds);
    sp_points_extend_bounds(curve->points + (curve->count - 1) * dimension, 1, dimension, window,
                            bounds);
    search s = {dimension, window, bounds, 0};
    for (size_t span = degree; span < curve->count; span++) {
        double *points = curve->points + (span - degree) * dimension;
        if ((curve->knots && curve->knots[span] == curve->knots[span + 1]) ||
            !may_extend(&s, points, degree + 1, dimension))
            continue;
        sp_bezier bezier;
        sp_curve line = {1, 2, dimension, (double[]){0, 0, 1, 1}, points, NULL};
        sp_bezier_of_span(degree == 1 ? &line : curve, degree == 1 ? 1 : span, &bezier);
        s.splits_left = MAX_SPLITS;
        search_bezier(&s, &bezier, 0);
    }
}
