#include "server/fit/method.h"

#include <string.h>

#define ROW(file) extern const sp_fit_method sp_##file##_method;
#include "fit_methods.inc"
#undef ROW

static const sp_fit_method *const methods[] = {
#define ROW(file) &sp_##file##_method,
#include "fit_methods.inc" /* NOLINT(readability-duplicate-include) */
    NULL};

bool sp_always_approximates(sp_options options) {
    (void)options;
    return true;
}

const sp_fit_method *sp_find_method(const char *name) {
    for (size_t i = 0; methods[i]; i++)
        if (sp_word_index(methods[i]->about.names, name) >= 0)
            return methods[i];
    return NULL;
}

const char *sp_method_names(sp_pool *pool) {
    sp_buffer names = {.pool = pool};
    for (size_t i = 0; methods[i]; i++)
        sp_buffer_printf(&names, "%s%s", i ? "|" : "", methods[i]->about.names);
    return names.data;
}

const char *sp_option_outside(sp_pool *pool, sp_options options, const char *names) {
    for (size_t i = 0; i < sp_length(options.map); i++) {
        const char *name = sp_text_of(pool, sp_key_at(options.map, i));
        if (sp_word_index(names, name) < 0)
            return name;
    }
    return NULL;
}

static const char *first_ignored(sp_pool *pool, const sp_fit_method *method, sp_options options,
                                 const char *handled) {
    return sp_option_outside(pool, options,
                             sp_format(pool, "method|%s|%s", method->about.options, handled));
}

/* What to do about an option that the method `name` would ignore. */
static const char *way_out(sp_pool *pool, const char *name, const char *option) {
    const sp_fit_method *smooth = sp_find_method("smooth");
    if (sp_word_index(sp_option_find("shape", SP_SCOPE_FIT, NULL)->choices, name) >= 0 &&
        !sp_same(option, "shape") &&
        (sp_word_index(smooth->about.options, option) >= 0 || sp_same(option, "tolerance")))
        return sp_format(pool, ", or fit near the rows with --shape %s in place of --method", name);
    sp_buffer heeding = {.pool = pool};
    for (size_t i = 0; methods[i]; i++)
        if (sp_word_index(methods[i]->about.options, option) >= 0)
            sp_buffer_printf(&heeding, "%s%.*s", heeding.size ? ", " : "",
                             (int)strcspn(methods[i]->about.names, "|"), methods[i]->about.names);
    return heeding.size ? sp_format(pool, " or choose another --method (%s)", heeding.data) : "";
}

bool sp_choose_method(sp_context *cx, sp_options *options, const char *handled,
                      const sp_fit_method **method) {
    const char *name = sp_method_of(cx->pool, options->map);
    bool implied = sp_option_is(*options, "method", "auto");
    *method = sp_find_method(name);
    if (!*method) {
        sp_set_error(cx, SP_USAGE, "there is no method '%s'; %s", name,
                     sp_suggest(cx->pool, sp_method_names(cx->pool), name));
        return sp_fail_in(cx, "fit.method");
    }
    const char *ignored = first_ignored(cx->pool, *method, *options, handled);
    if (ignored) {
        sp_set_error(cx, SP_USAGE, "%s does not apply to the method %s; leave it out%s",
                     sp_option_flag(cx->pool, ignored), name, way_out(cx->pool, name, ignored));
        return sp_fail_in(cx, "fit.%s", ignored);
    }
    /* In matplotlib, alpha is transparency. */
    if (implied && sp_option_given(*options, "alpha") && !sp_option_given(*options, "beta"))
        sp_warn(cx,
                "--alpha weighs stretching, and so chose the method %s; for transparency give "
                "--opacity",
                name);
    sp_options_set(cx->pool, options, "method", sp_str(name));
    return true;
}

void sp_prefer_own_param(sp_pool *pool, const sp_fit_method *method, sp_options *options) {
    if (method->param && !sp_option_given(*options, "param") &&
        !sp_option_given(*options, "exponent"))
        sp_options_set(pool, options, "param", sp_str(method->param));
}

bool sp_refuse_option(sp_context *cx, const char *option, const char *sentence) {
    sp_set_error(cx, SP_USAGE, "%s", sentence);
    return sp_fail_in(cx, "fit.%s", option);
}

bool sp_check_free_ends(sp_context *cx, sp_options options) {
    if (!sp_option_given(options, "ends") || sp_option_is(options, "ends", "closed"))
        return true;
    sp_set_error(cx, SP_USAGE,
                 "--ends %s is for the method interpolate; the method %s takes only --ends closed",
                 sp_option_text(options, "ends"), sp_option_text(options, "method"));
    return sp_fail_in(cx, "fit.ends");
}

void sp_note_lower_degree(sp_context *cx, size_t distinct, size_t wanted, size_t degree) {
    sp_warn(cx, "%zu different rows are too few for degree %zu, so the curve has degree %zu",
            distinct, wanted, degree);
}

size_t sp_feasible_degree(sp_context *cx, sp_options options, size_t distinct) {
    size_t degree = sp_option_count(options, "degree");
    if (degree < distinct)
        return degree;
    sp_note_lower_degree(cx, distinct, degree, distinct - 1);
    return distinct - 1;
}
