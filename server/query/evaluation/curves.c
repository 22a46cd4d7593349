#include "protocol/base/number.h"
#include "protocol/nurbs/curvature.h"
#include "server/query/evaluation/table.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A function's Taylor coefficients at one place. Logarithmic axes are undone on these. */
typedef struct {
    double term[SP_MAX_DERIVATIVE + 1];
} jet;

/* f(log10(x)) at `x`, given f at log10(x). */
static jet of_logarithm(jet f, double x, size_t order) {
    jet step = {{0}}, sum = {{0}};
    for (size_t k = 1; k <= order; k++)
        step.term[k] = -pow(-1 / x, (double)k) / ((double)k * M_LN10);
    for (size_t power = order + 1; power-- > 0;) {
        jet product = {{f.term[power]}};
        for (size_t k = 1; k <= order; k++)
            for (size_t j = 1; j <= k; j++)
                product.term[k] += step.term[j] * sum.term[k - j];
        sum = product;
    }
    return sum;
}

/* 10^f, from (10^f)' = ln 10 f' 10^f. */
static jet power_of_ten(jet f, size_t order) {
    jet power = {{pow(10, f.term[0])}};
    for (size_t k = 1; k <= order; k++)
        for (size_t j = 1; j <= k; j++)
            power.term[k] += M_LN10 * (double)j / (double)k * f.term[j] * power.term[k - j];
    return power;
}

/* The point and its derivatives in data units, with z = 0 in the plane. */
static void data_derivatives(const sp_object *object, double u, double place, size_t order,
                             double rows[][3]) {
    const sp_curve *curve = &object->curve;
    double stored[(SP_MAX_DERIVATIVE + 1) * 3], factorial[SP_MAX_DERIVATIVE + 1] = {1};
    bool log_place = sp_parameter_is_log(object, 0);
    sp_curve_derivatives(curve, sp_find_span(curve->knots, curve->degree, curve->count, u), u,
                         order, stored);
    for (size_t k = 1; k <= order; k++)
        factorial[k] = factorial[k - 1] * (double)k;
    memset(rows, 0, (order + 1) * sizeof rows[0]);
    for (size_t c = 0; c < curve->dimension; c++) {
        jet f = {{0}};
        for (size_t k = 0; k <= order; k++)
            f.term[k] = stored[k * curve->dimension + c] / factorial[k];
        f = log_place ? of_logarithm(f, place, order) : f;
        f = object->log[c] ? power_of_ten(f, order) : f;
        f = object->graph && c == 0 ? (jet){{place, 1}} : f;
        for (size_t k = 0; k <= order; k++)
            rows[k][c] = f.term[k] * factorial[k];
    }
}

/* The standard error of a graph's derivative in data units. On a logarithmic y axis it is that of
 * the linearised power, whose change is ln 10 y times that of the logarithm. */
static double standard_error(const sp_object *object, const sp_covariance *covariance, double u,
                             double place, size_t order, double rows[][3]) {
    size_t degree = covariance->degree,
           span = sp_find_span(covariance->knots, degree, covariance->count, u);
    double factors[SP_MAX_FIT_DEGREE + 1] = {0}, basis[SP_MAX_FIT_DEGREE + 1],
                                       factorial[SP_MAX_DERIVATIVE + 1] = {1};
    jet functions[SP_MAX_FIT_DEGREE + 1] = {{{0}}}, gain = {{1}};
    for (size_t k = 1; k <= order; k++)
        factorial[k] = factorial[k - 1] * (double)k;
    for (size_t k = 0; k <= order && object->log[1]; k++)
        gain.term[k] = M_LN10 * rows[k][1] / factorial[k];
    for (size_t k = 0; k <= SP_MIN(order, degree); k++) {
        sp_basis_derivative(covariance->knots, degree, span, u, k, basis);
        for (size_t j = 0; j <= degree; j++)
            functions[j].term[k] = basis[j] / factorial[k];
    }
    for (size_t j = 0; j <= degree; j++) {
        jet f = object->log[0] ? of_logarithm(functions[j], place, order) : functions[j];
        for (size_t k = 0; k <= order; k++)
            factors[j] += factorial[order] * f.term[k] * gain.term[order - k];
    }
    return sp_standard_error(covariance, span, factors);
}

static sp_value covariance_of(const sp_object *object) {
    return object->graph ? sp_get(object->report, "covariance") : sp_nil();
}

/* Reads a piece's covariance, unless it is the one that was read last. */
static bool read_covariance(sp_context *cx, sp_value_table *table, const sp_object *piece) {
    if (piece == table->covariance_owner)
        return true;
    table->covariance_owner = piece;
    return sp_covariance_decode(cx, covariance_of(piece), &table->covariance);
}

/* Where two pieces meet, the later one counts. */
static const sp_object *piece_at(const sp_series_part *subject, double u) {
    size_t low = 0, high = subject->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(u >= sp_curve_domain(&subject->objects[middle]->curve).low ? &low : &high) = middle;
    }
    sp_range domain = sp_curve_domain(&subject->objects[low]->curve);
    /* A jump at 0.3, which is no double, leaves a gap of a few doubles around the nearest one. */
    if (u > domain.high && high < subject->count &&
        sp_curve_domain(&subject->objects[high]->curve).low - domain.high <=
            64 * DBL_EPSILON * fabs(u))
        return subject->objects[high];
    return u >= domain.low && u <= domain.high ? subject->objects[low] : NULL;
}

static bool add_row(sp_context *cx, sp_value_table *table, const sp_series_part *subject, double u,
                    double place) {
    size_t order = sp_option_count(table->options, "derivative"), count = 0;
    bool curvature = sp_option_on(table->options, "curvature");
    double rows[SP_MAX_DERIVATIVE + 1][3], cells[6];
    const sp_object *piece = piece_at(subject, u);
    if (piece)
        data_derivatives(piece, u, place, SP_MAX(order, 2U * curvature), rows);
    else
        sp_warn(cx, "some places lie where series %zu has no curve; their values are nan",
                subject->series);
    table->found += piece != NULL;
    cells[count++] = place;
    for (size_t c = table->graphs; c < table->dimension; c++)
        cells[count++] = piece ? rows[order][c] : NAN;
    if (table->standard_errors && piece && !read_covariance(cx, table, piece))
        return false;
    if (table->standard_errors)
        cells[count++] = piece && table->covariance.count
                             ? standard_error(piece, &table->covariance, u, place, order, rows)
                             : NAN;
    if (curvature)
        cells[count++] = piece ? sp_curvature(rows[1], rows[2], piece->dimension) : NAN;
    return sp_value_table_add(cx, table, subject, cells, count);
}

static sp_range domain_of(const sp_series_part *subject) {
    return (sp_range){sp_curve_domain(&subject->objects[0]->curve).low,
                      sp_curve_domain(&subject->objects[subject->count - 1]->curve).high};
}

/* On a logarithmic x axis the places are even as they are drawn. */
static bool add_even_rows(sp_context *cx, sp_value_table *table, const sp_series_part *subject) {
    const sp_object *object = subject->objects[0];
    size_t count = sp_option_count(table->options, "count");
    sp_range over = sp_option_range(table->options, "over"), range = domain_of(subject);
    range.low = isnan(over.low) ? range.low : sp_stored_place(object, 0, over.low);
    range.high = isnan(over.high) ? range.high : sp_stored_place(object, 0, over.high);
    if (!isfinite(range.low) || !isfinite(range.high))
        return sp_fail(
            cx, SP_USAGE,
            "the curve was fitted for a logarithmic x axis, so --over must be above zero");
    for (size_t i = 0; i < count; i++) {
        double u = sp_even_place(range, i, count);
        if (!add_row(cx, table, subject, u, sp_data_place(object, 0, u)))
            return false;
    }
    return true;
}

static void name_columns(sp_pool *pool, sp_value_table *table) {
    int order = (int)sp_option_count(table->options, "derivative");
    sp_list_add(pool, &table->columns, sp_str(table->graphs ? "x" : "t"));
    for (size_t c = table->graphs; c < table->dimension; c++)
        sp_list_add(pool, &table->columns,
                    sp_str(sp_format(pool, "%s%.*s", sp_axis_name(c), order, "''''''''")));
    if (table->standard_errors)
        sp_list_add(pool, &table->columns, sp_str("standard_error"));
    if (sp_option_on(table->options, "curvature"))
        sp_list_add(pool, &table->columns, sp_str("curvature"));
}

static bool has_covariance(const sp_value_table *table) {
    for (size_t i = 0; i < table->count; i++)
        for (size_t k = 0; k < table->subjects[i].count; k++)
            if (!sp_is_nil(covariance_of(table->subjects[i].objects[k])))
                return true;
    return false;
}

bool sp_tabulate_curves(sp_context *cx, sp_value_table *table) {
    sp_numbers places = sp_option_numbers(cx->pool, table->options, "at");
    if (sp_is_list(sp_get(table->options.map, "count")))
        return sp_fail(cx, SP_USAGE, "a curve has one direction, so give --count one number");
    table->standard_errors = has_covariance(table);
    name_columns(cx->pool, table);
    for (const sp_series_part *subject = table->subjects; subject < table->subjects + table->count;
         subject++) {
        if (places.count == 0 && !add_even_rows(cx, table, subject))
            return false;
        for (size_t i = 0; i < places.count; i++)
            if (!add_row(cx, table, subject,
                         sp_stored_place(subject->objects[0], 0, places.items[i]), places.items[i]))
                return false;
    }
    const sp_object *first = table->subjects[0].objects[0];
    sp_range covered = domain_of(table->subjects);
    return table->found > 0 || sp_fail(cx, SP_INVALID,
                                       "there is no curve at any of these places; choose %s within "
                                       "%s..%s and outside its gaps",
                                       places.count ? "--at" : "--over",
                                       sp_number_text(sp_data_place(first, 0, covered.low)).text,
                                       sp_number_text(sp_data_place(first, 0, covered.high)).text);
}
