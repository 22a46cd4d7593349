#include "server/fit/curve/shape/controls.h"

#include "protocol/base/number.h"

#include <math.h>

/* Replaces `values`, one for each sample, by the option's where it gives any. The last row starts
 * no interval, so a list may leave it out. */
static bool read_control(sp_context *cx, sp_options options, const char *name,
                         const sp_samples *samples, double *values) {
    sp_value given = sp_get(options.map, name);
    sp_numbers rows = {0};
    if (!sp_is_nil(given) && !sp_is_number(given) &&
        !sp_read_numbers(cx, given, SP_MAY_BE_MISSING, &rows))
        return sp_fail_in(cx, "fit.%s", name);
    for (size_t i = 0; i < samples->count; i++) {
        size_t row = sp_sample_row(samples, samples->closed && i + 1 == samples->count ? 0 : i);
        if (rows.items && row > rows.count) {
            sp_set_error(cx, SP_USAGE,
                         "%s has %zu values but there is a row %zu; give one in all, or "
                         "one for each row",
                         sp_option_flag(cx->pool, name), rows.count, row + 1);
            return sp_fail_in(cx, "fit.%s", name);
        }
        double value = rows.items && row < rows.count ? rows.items[row] : sp_number_of(given);
        values[i] = isnan(value) ? values[i] : value;
    }
    return true;
}

static double *filled(sp_pool *pool, size_t count, double value) {
    double *values = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = value;
    return values;
}

static bool read_tension(sp_context *cx, sp_options options, const char *name, double least,
                         const sp_samples *samples, double *values) {
    if (!read_control(cx, options, name, samples, values))
        return false;
    for (size_t i = 0; i + 1 < samples->count; i++)
        if (values[i] <= least) {
            sp_set_error(cx, SP_USAGE,
                         "%s is %s after row %zu, but this method needs more than %g and at most "
                         "1e9; --method hermite takes any above 0",
                         sp_option_flag(cx->pool, name), sp_number_text(values[i]).text,
                         sp_sample_row(samples, i) + 1, least);
            return sp_fail_in(cx, "fit.%s", name);
        }
    return true;
}

bool sp_read_tensions(sp_context *cx, sp_options options, double least, sp_chain *chain) {
    const sp_samples *samples = chain->samples;
    chain->v = filled(cx->pool, samples->count, 3);
    if (!read_tension(cx, options, "tension", least, samples, chain->v))
        return false;
    chain->w = sp_copy(cx->pool, chain->v, samples->count, sizeof(double));
    return read_tension(cx, options, "end_tension", least, samples, chain->w);
}

bool sp_read_joints(sp_context *cx, sp_options options, const sp_samples *samples,
                    sp_joint **joints) {
    enum {
        NU,
        OMEGA,
        SIGMA1,
        SIGMA2,
        SIGMA3,
        BETA1,
        BETA2,
        CONTROLS
    };
    static const char *const names[] = {"nu",     "omega", "sigma1", "sigma2",
                                        "sigma3", "beta1", "beta2"};
    double *values[CONTROLS];
    for (size_t k = 0; k < CONTROLS; k++) {
        values[k] = filled(cx->pool, samples->count, sp_option_number((sp_options){0}, names[k]));
        if (!read_control(cx, options, names[k], samples, values[k]))
            return false;
    }
    size_t last = samples->count - 1;
    double step = (samples->u[last] - samples->u[0]) / (double)last, *omega = values[OMEGA];
    *joints = SP_NEW(cx->pool, sp_joint, samples->count);
    for (size_t i = 0; i <= last; i++) {
        size_t before = sp_interval_before(samples, i), after = sp_interval_after(samples, i);
        double pull = values[NU][i] / omega[after == SIZE_MAX ? before : after],
               bias = values[BETA1][i];
        (*joints)[i] =
            before == SIZE_MAX || after == SIZE_MAX
                ? (sp_joint){1, pull / step, 1}
                : (sp_joint){values[SIGMA1][i] * bias,
                             (values[SIGMA2][i] + values[BETA2][i] + pull) / step,
                             values[SIGMA3][i] * bias * bias * omega[before] / omega[after]};
    }
    return true;
}

static bool heeds_all(sp_pool *pool, sp_options options, const char *heeded) {
    for (size_t i = 0; i < sp_length(options.map); i++) {
        const char *name = sp_text_of(pool, sp_key_at(options.map, i));
        if (sp_word_index(SP_CONTROL_OPTIONS, name) >= 0 && sp_word_index(heeded, name) < 0)
            return false;
    }
    return true;
}

const char *sp_preset_name(sp_pool *pool, sp_options options, const char *const (*presets)[2],
                           size_t count) {
    const char *name = NULL;
    for (size_t i = 0; i < count; i++)
        if (heeds_all(pool, options, presets[i][1]) &&
            (!name || sp_option_is(options, "method", presets[i][0])))
            name = presets[i][0];
    return name;
}
