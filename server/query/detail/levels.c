#include "server/query/detail/levels.h"

#include "server/fit/source.h"
#include "server/query/detail/deviation.h"
#include "server/query/detail/projection.h"
#include "server/query/detail/pyramid.h"
#include "server/query/detail/reconstruct.h"

#include <math.h>

typedef struct {
    size_t level, control_points;
    sp_errors errors;
} tally;

static void add_to(tally *sum, const sp_pyramid *pyramid, sp_errors errors) {
    sum->level = SP_MAX(sum->level, pyramid->level);
    sum->control_points += sp_net_size(&pyramid->net);
    sum->errors.largest = fmax(sum->errors.largest, errors.largest);
    sum->errors.rms = fmax(sum->errors.rms, errors.rms);
}

static sp_value summary_of(sp_pool *pool, tally sum) {
    sp_value map = sp_map();
    sp_map_set(pool, &map, "level", sp_count(sum.level));
    sp_map_set(pool, &map, "control_points", sp_count(sum.control_points));
    sp_map_set(pool, &map, "max_error", sp_real(sum.errors.largest));
    sp_map_set(pool, &map, "rms_error", sp_real(sum.errors.rms));
    return map;
}

static bool restore_objects(sp_context *cx, sp_plot *plot, size_t *restored) {
    *restored = 0;
    for (size_t i = 0; i < plot->count; i++) {
        if (sp_is_nil(plot->objects[i].detail))
            continue;
        if (!sp_restore_object(cx, &plot->objects[i]))
            return sp_fail_in(cx, "objects[%zu].detail", i);
        ++*restored;
    }
    return true;
}

bool sp_restore_plot(sp_context *cx, sp_plot *plot) {
    size_t restored;
    return restore_objects(cx, plot, &restored) &&
           (restored || sp_fail(cx, SP_INVALID,
                                "the plot has no detail to restore: it is an original, or was "
                                "coarsened with --drop-detail"));
}

/* Levels count from the original, so a coarse plot is restored first. */
static bool prepare(sp_context *cx, sp_plot *plot, sp_options options, const sp_scheme **scheme) {
    *scheme = sp_find_scheme(sp_option_text(options, "scheme"));
    if (sp_option_given(options, "level") && sp_option_given(options, "max_error"))
        return sp_fail(cx, SP_USAGE,
                       "--level and --max-error both set the level; give one of them");
    size_t restored, splines = 0;
    for (size_t i = 0; i < plot->count; i++) {
        if (!sp_is_spline(&plot->objects[i]))
            continue;
        splines++;
        sp_net net = sp_object_net(&plot->objects[i]);
        if ((*scheme)->projects &&
            SP_MAX(net.along[0].degree, net.along[1].degree) > SP_MOST_PROJECTED_DEGREE)
            sp_warn(cx, "splines of a degree above %d stay as they are; --scheme points takes any",
                    SP_MOST_PROJECTED_DEGREE);
    }
    if (splines == 0)
        return sp_fail(cx, SP_INVALID,
                       "the plot has no curve or surface, and only those have levels of detail");
    return restore_objects(cx, plot, &restored);
}

static bool measure(sp_context *cx, const sp_pyramid *pyramid, sp_errors *errors) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_object coarse = sp_pyramid_object(cx->pool, pyramid);
    bool measured = sp_measure_deviation(cx, pyramid->original, &coarse, errors);
    sp_scratch_end(cx, outer);
    return measured;
}

static bool descend_to_level(sp_context *cx, sp_pyramid *pyramid, size_t level, sp_errors *errors) {
    while (pyramid->level < level && sp_can_descend(pyramid))
        if (!sp_descend(cx, pyramid))
            return false;
    return pyramid->level == 0 || measure(cx, pyramid, errors);
}

static bool descend_within(sp_context *cx, sp_pyramid *pyramid, double bound, sp_errors *errors) {
    for (sp_pyramid next = *pyramid; sp_can_descend(&next);) {
        sp_errors found;
        if (!sp_descend(cx, &next) || !measure(cx, &next, &found))
            return false;
        if (found.largest > bound)
            break;
        *pyramid = next;
        *errors = found;
    }
    return true;
}

static bool coarsen_object(sp_context *cx, sp_object *object, const sp_scheme *scheme,
                           sp_options options, tally *sum) {
    sp_object original = *object;
    sp_pyramid pyramid = sp_pyramid_of(cx->pool, &original, scheme);
    sp_errors errors = {0};
    if (!(sp_option_given(options, "max_error")
              ? descend_within(cx, &pyramid, sp_option_number(options, "max_error"), &errors)
              : descend_to_level(cx, &pyramid, sp_option_count(options, "level"), &errors)))
        return false;
    add_to(sum, &pyramid, errors);
    if (pyramid.level == 0)
        return true;
    *object = sp_pyramid_object(cx->pool, &pyramid);
    object->report =
        sp_fit_report(cx->pool, "coarsen", sp_net_size(&pyramid.net), errors.largest, errors.rms);
    sp_map_set(cx->pool, &object->report, "scheme", sp_str(scheme->name));
    sp_map_set(cx->pool, &object->report, "level", sp_count(pyramid.level));
    return sp_option_on(options, "drop_detail") || sp_attach_detail(cx, &pyramid, object);
}

bool sp_coarsen_plot(sp_context *cx, sp_plot *plot, sp_options options, sp_value *summary) {
    const sp_scheme *scheme;
    tally sum = {0};
    if (!prepare(cx, plot, options, &scheme))
        return false;
    bool bounded = sp_option_given(options, "max_error");
    if (!bounded && !sp_option_given(options, "level"))
        sp_options_set(cx->pool, &options, "level", sp_count(1));
    for (size_t i = 0; i < plot->count; i++) {
        sp_begin_part(cx, i, plot->count);
        if (sp_is_spline(&plot->objects[i]) &&
            !(sp_may_continue(cx) && coarsen_object(cx, &plot->objects[i], scheme, options, &sum)))
            return sp_fail_in(cx, "objects[%zu]", i);
    }
    if (bounded && sum.level == 0)
        sp_warn(cx, "no coarser level stays within --max-error; `splineplot levels` lists them");
    else if (sum.level < sp_option_count(options, "level"))
        sp_warn(cx, "level %zu is the coarsest that this plot has", sum.level);
    *summary = summary_of(cx->pool, sum);
    return true;
}

/* A spline that has run out of levels counts in the coarser ones as it is. */
static bool tally_levels(sp_context *cx, const sp_object *object, const sp_scheme *scheme,
                         tally *sums, size_t count) {
    sp_pyramid pyramid = sp_pyramid_of(cx->pool, object, scheme);
    sp_errors errors = {0};
    for (size_t level = 0; level < count; level++) {
        if (level > 0 && sp_can_descend(&pyramid) &&
            !descend_to_level(cx, &pyramid, level, &errors))
            return false;
        add_to(&sums[level], &pyramid, errors);
    }
    return sp_may_continue(cx);
}

bool sp_list_levels(sp_context *cx, sp_plot *plot, sp_options options, sp_value *levels) {
    const sp_scheme *scheme;
    if (!prepare(cx, plot, options, &scheme))
        return false;
    size_t count = 1 + (sp_option_given(options, "level") ? sp_option_count(options, "level") : 64);
    tally *sums = SP_NEW(cx->pool, tally, count);
    for (size_t i = 0; i < plot->count; i++) {
        sp_begin_part(cx, i, plot->count);
        sp_pool *outer = sp_scratch_begin(cx);
        bool tallied = !sp_is_spline(&plot->objects[i]) ||
                       tally_levels(cx, &plot->objects[i], scheme, sums, count);
        sp_scratch_end(cx, outer);
        if (!tallied)
            return sp_fail_in(cx, "objects[%zu]", i);
    }
    *levels = sp_list();
    for (size_t level = 0; level < count && sums[level].level == level &&
                           !(sums[level].errors.largest > sp_option_number(options, "max_error"));
         level++)
        sp_list_add(cx->pool, levels, summary_of(cx->pool, sums[level]));
    return true;
}
