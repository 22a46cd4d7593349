#include "server/fit/formula/function/verification.h"

#include "protocol/base/number.h"

enum {
    /* Even places over the domain. Each knot span gets one more. */
    PLACES = 2048
};

/* As a share of the domain: a curve that is only this far to the side of its place is right. */
static const double SIDEWAYS = 2e-5;

/* Irregular, so that no period of the function or of the knots can match. */
static double offset_of(size_t index) {
    return 0.1 + 0.8 * fmod((double)(index + 1) * M_SQRT2, 1);
}

static void add_place(sp_pool *pool, const sp_verification *v, double x, double **places,
                      size_t *count) {
    if (!sp_ranges_hold(v->exempt, x))
        SP_APPEND(pool, *places, *count, x);
}

/* Upright spans, at a jump or a pole, are too narrow to hold a place that could be compared. */
static size_t choose_places(sp_pool *pool, const sp_verification *v, double **places) {
    double length = sp_width(v->domain),
           narrowest = 1e-9 * length + 64 * sp_magnitude(v->domain) * DBL_EPSILON;
    size_t count = 0;
    for (size_t i = 0; i < PLACES; i++)
        add_place(pool, v, v->domain.low + length * (((double)i + offset_of(i)) / PLACES), places,
                  &count);
    for (const sp_curve *curve = v->curves; curve < v->curves + v->count; curve++)
        for (size_t span = curve->degree; span < curve->count; span++) {
            double from = curve->knots[span], width = curve->knots[span + 1] - from;
            if (width > narrowest)
                add_place(pool, v, from + width * offset_of(span), places, &count);
        }
    if (count)
        sp_sort_numbers(*places, count);
    return count;
}

static bool true_value(const sp_verification *v, double x, double *value) {
    sp_accuracy accuracy = {0};
    double errors[SP_EXPR_MAX_WIDTH];
    for (size_t c = 0; c < v->function->expr.width; c++)
        accuracy.absolute[c] = v->visible[c] / 8;
    return sp_evaluate(v->function, (double[]){x, 0}, &accuracy, value, errors) == SP_FOUND &&
           isfinite(errors[0]);
}

static bool is_in_view(const sp_verification *v, const double *value) {
    for (size_t c = 0; c < v->function->expr.width; c++)
        if (value[c] < v->view[c].low - v->visible[c] || value[c] > v->view[c].high + v->visible[c])
            return false;
    return true;
}

/* Whether the point lies among the function's values within `radius` of x. Far from the view, as
 * much more is allowed as a view that showed the point would hide. */
static bool agrees(const sp_verification *v, double x, double radius, const double *point) {
    size_t width = v->function->expr.width, known = 0;
    sp_range values[SP_EXPR_MAX_WIDTH];
    for (int side = radius > 0 ? -1 : 0; side <= (radius > 0); side++) {
        double value[SP_EXPR_MAX_WIDTH];
        if (!true_value(v, x + side * radius, value))
            continue;
        for (size_t c = 0; c < width; c++)
            values[c] = sp_hull(known ? values[c] : sp_exactly(value[c]), sp_exactly(value[c]));
        known++;
    }
    for (size_t c = 0; c < width && known; c++) {
        double beyond = fmax(v->view[c].low - point[c], point[c] - v->view[c].high);
        double allowed = v->visible[c] + SP_VISIBLE * fmax(beyond, 0);
        if (!(point[c] >= values[c].low - allowed && point[c] <= values[c].high + allowed))
            return false;
    }
    return known > 0;
}

/* `curve` is the first that does not end before x, if there is one. */
static bool is_right_at(const sp_verification *v, const sp_curve *curve, double x) {
    double point[SP_EXPR_MAX_WIDTH], radius = SIDEWAYS * sp_width(v->domain);
    bool any = curve < v->curves + v->count;
    if (any && curve->knots[0] <= x) {
        sp_curve_point(curve, x, point);
        return agrees(v, x, 0, point) || agrees(v, x, radius, point);
    }
    bool beside_a_curve = (any && curve->knots[0] - x < radius) ||
                          (curve > v->curves && x - sp_curve_domain(curve - 1).high < radius);
    return beside_a_curve || !true_value(v, x, point) || !is_in_view(v, point);
}

bool sp_verify(sp_context *cx, const sp_verification *v, sp_ranges *wrong) {
    double *places = NULL, step = 2 * sp_width(v->domain) / PLACES;
    size_t count = choose_places(cx->pool, v, &places);
    const sp_curve *curve = v->curves;
    *wrong = (sp_ranges){0};
    for (size_t i = 0; i < count && sp_may_continue(cx); i++) {
        double x = places[i];
        while (curve < v->curves + v->count && sp_curve_domain(curve).high < x)
            curve++;
        if (!is_right_at(v, curve, x))
            sp_append_range(
                cx->pool, wrong,
                (sp_range){fmax(x - step, i ? places[i - 1] : v->domain.low),
                           fmin(x + step, i + 1 < count ? places[i + 1] : v->domain.high)});
    }
    return sp_may_continue(cx);
}
