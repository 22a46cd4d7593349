#include "driver/view/navigation.h"

#include "protocol/version.h"

#include <float.h>
#include <math.h>

enum {
    MOST_SAMPLES = 8
};

static sp_value pair(sp_pool *pool, double first, double second) {
    return SP_LIST(pool, sp_real(first), sp_real(second));
}

static bool has_changed_view(const sp_navigation *navigation) {
    return navigation->moved[0] || navigation->moved[1] || navigation->moved[2] ||
           navigation->turned;
}

static bool shows_control_points(const sp_job *job) {
    bool shown = sp_option_on(job->given, "control_polygon");
    for (size_t i = 0; !sp_option_given(job->given, "control_polygon") && i < job->plot->count; i++)
        shown |= sp_option_on(job->plot->objects[i].style, "control_polygon");
    return shown;
}

sp_job sp_navigated_job(sp_pool *pool, const sp_job *job, const sp_navigation *navigation) {
    static const char *const ranges[] = {"xrange", "yrange", "zrange"};
    sp_job navigated = *job;
    sp_options *given = &navigated.given;
    for (size_t axis = 0; axis < 3; axis++)
        if (navigation->moved[axis])
            sp_options_set(pool, given, ranges[axis],
                           pair(pool, navigation->ranges[axis].low, navigation->ranges[axis].high));
    /* Otherwise the box would swell and shrink as it turns. */
    if (job->plot->dimension == 3 && !sp_option_given(job->options, "fixed_scale"))
        sp_options_set(pool, given, "fixed_scale", sp_bool(true));
    if (navigation->turned)
        sp_options_set(pool, given, "orientation", pair(pool, navigation->theta, navigation->phi));
    if (navigation->legend && has_changed_view(navigation) &&
        sp_word_index("auto|inside", sp_option_text(job->options, "legend")) >= 0)
        sp_options_set(pool, given, "legend", sp_str(navigation->legend));
    if (navigation->samples)
        sp_options_set(pool, given, "samples", sp_count(navigation->samples));
    if (navigation->control_points)
        sp_options_set(pool, given, "control_polygon", sp_bool(!shows_control_points(job)));
    if (navigation->grid)
        sp_options_set(pool, given, "gridlines", sp_bool(!sp_option_on(job->options, "gridlines")));
    navigated.options = sp_options_merge(pool, job->options, *given);
    return navigated;
}

void sp_navigate_axis(sp_navigation *navigation, size_t axis, const sp_scale *shown, double fixed,
                      double factor, double shift) {
    double start = fixed * (1 - factor) + shift;
    sp_range range = {sp_scale_value(shown, start), sp_scale_value(shown, start + factor)};
    double size = fmax(fabs(range.low), fabs(range.high));
    if (!(size < SP_MAX_COORDINATE && fabs(sp_width(range)) > 16 * DBL_EPSILON * size + 1e-290) ||
        (shown->log && fmin(range.low, range.high) <= 0))
        return;
    navigation->moved[axis] = true;
    navigation->ranges[axis] = range;
}

void sp_navigate_eye(sp_pool *pool, sp_navigation *navigation, const sp_job *navigated,
                     double theta, double phi) {
    sp_value angles = sp_get(navigated->options.map, "orientation");
    const sp_option *option = sp_option_find("orientation", SP_SCOPE_PLOT, NULL);
    if (sp_is_nil(angles))
        sp_option_read(&(sp_context){.pool = pool, .lasting = pool}, option,
                       sp_str(option->fallback), &angles);
    navigation->turned = true;
    navigation->theta = remainder(sp_number_of(sp_item(angles, 0)) + theta, 360);
    navigation->phi = fmax(0, fmin(180, sp_number_of(sp_item(angles, 1)) + phi));
}

void sp_navigate_density(sp_navigation *navigation, bool finer) {
    size_t samples = navigation->samples ? navigation->samples : 2 * MOST_SAMPLES;
    samples = finer ? 2 * samples : SP_MAX(1, samples / 2);
    navigation->samples = samples > MOST_SAMPLES ? 0 : samples;
}
