#include "server/fit/series/logarithmic.h"

#include <math.h>

/* Far below the logarithm of any double. */
static const double NO_FLOOR = -1000;

static void drop_positive_shape(sp_pool *pool, sp_options *options) {
    sp_value given = sp_get(options->map, "shape"), others = sp_list();
    for (size_t i = 0; i < sp_length(given); i++)
        if (!sp_same(sp_text_of(pool, sp_item(given, i)), "positive"))
            sp_list_add(pool, &others, sp_item(given, i));
    sp_options_set(pool, options, "shape", sp_length(others) ? others : sp_nil());
}

bool sp_bound_logarithms(sp_context *cx, const bool *log, bool graph, sp_options *options) {
    if (log[1] && graph)
        drop_positive_shape(cx->pool, options);
    if (!sp_option_is(*options, "method", "positive") || !(log[0] || log[1] || log[2]))
        return true;
    sp_numbers above = sp_option_numbers(cx->pool, *options, "above");
    if (!graph)
        return sp_fail(cx, SP_USAGE,
                       "a path is positive on a logarithmic axis anyway; use --method auto");
    if (above.count > 1)
        return sp_fail(cx, SP_USAGE,
                       "a sloping line is curved on a logarithmic axis; give --above one level");
    if (!log[1])
        return true;
    double level = above.count && above.items[0] > 0 ? log10(above.items[0]) : NO_FLOOR;
    sp_options_set(cx->pool, options, "above", sp_numbers_value(cx->pool, &level, 1, false));
    return true;
}

bool sp_take_logarithms_of(sp_context *cx, const char *option, sp_options *options) {
    sp_numbers knots = sp_option_numbers(cx->pool, *options, option);
    for (size_t i = 0; i < knots.count; i++) {
        if (knots.items[i] <= 0)
            return sp_fail(cx, SP_USAGE, "on a logarithmic axis %s must be above zero, not %g",
                           sp_option_flag(cx->pool, option), knots.items[i]);
        knots.items[i] = log10(knots.items[i]);
    }
    if (knots.count)
        sp_options_set(cx->pool, options, option,
                       sp_numbers_value(cx->pool, knots.items, knots.count, false));
    return true;
}

sp_options sp_with_logarithmic_tangents(sp_pool *pool, const bool *log, const sp_samples *samples,
                                        sp_options options) {
    if (!sp_option_given(options, "tangents"))
        return options;
    sp_numbers tangents = sp_option_numbers(pool, options, "tangents");
    size_t width = samples->width;
    for (size_t i = 0; tangents.count == 2 * width && i < tangents.count; i++) {
        size_t end = i < width ? 0 : samples->count - 1, c = i < width ? i : i - width;
        if (log[c + samples->graph])
            tangents.items[i] /= M_LN10 * pow(10, samples->values[end * width + c]);
        if (samples->graph && log[0])
            tangents.items[i] *= M_LN10 * pow(10, samples->u[end]);
    }
    sp_options_set(pool, &options, "tangents",
                   sp_numbers_value(pool, tangents.items, tangents.count, false));
    return options;
}
