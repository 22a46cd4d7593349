#include "driver/view/steering.h"

#include "protocol/version.h"

#include <float.h>
#include <math.h>

enum {
    MOST_SAMPLES = 8
};

static sp_value pair(sp_pool *pool, double first, double second) {
    return SP_LIST(pool, sp_real(first), sp_real(second));
}

static bool has_changed_view(const sp_steering *steering) {
    return steering->moved[0] || steering->moved[1] || steering->moved[2] || steering->turned;
}

static bool shows_control_points(const sp_job *job) {
    bool shown = sp_option_on(job->given, "control_polygon");
    for (size_t i = 0; !sp_option_given(job->given, "control_polygon") && i < job->plot->count; i++)
        shown |= sp_option_on(job->plot->objects[i].style, "control_polygon");
    return shown;
}

sp_job sp_steered_job(sp_pool *pool, const sp_job *job, const sp_steering *steering) {
    static const char *const ranges[] = {"xrange", "yrange", "zrange"};
    sp_job steered = *job;
    sp_options *given = &steered.given;
    for (size_t axis = 0; axis < 3; axis++)
        if (steering->moved[axis])
            sp_options_set(pool, given, ranges[axis],
                           pair(pool, steering->ranges[axis].low, steering->ranges[axis].high));
    /* Otherwise the box would swell and shrink as it turns. */
    if (job->plot->dimension == 3 && !sp_option_given(job->options, "fixed_scale"))
        sp_options_set(pool, given, "fixed_scale", sp_bool(true));
    if (steering->turned)
        sp_options_set(pool, given, "orientation", pair(pool, steering->theta, steering->phi));
    if (steering->legend && has_changed_view(steering) &&
        sp_word_index("auto|inside", sp_option_text(job->options, "legend")) >= 0)
        sp_options_set(pool, given, "legend", sp_str(steering->legend));
    if (steering->samples)
        sp_options_set(pool, given, "samples", sp_count(steering->samples));
    if (steering->control_points)
        sp_options_set(pool, given, "control_polygon", sp_bool(!shows_control_points(job)));
    if (steering->grid)
        sp_options_set(pool, given, "gridlines", sp_bool(!sp_option_on(job->options, "gridlines")));
    steered.options = sp_options_merge(pool, job->options, *given);
    return steered;
}

void sp_steer_axis(sp_steering *steering, size_t axis, const sp_scale *shown, double fixed,
                   double factor, double shift) {
    double start = fixed * (1 - factor) + shift;
    sp_range range = {sp_scale_value(shown, start), sp_scale_value(shown, start + factor)};
    double size = fmax(fabs(range.low), fabs(range.high));
    if (!(size < SP_MAX_COORDINATE &&
          fabs(range.high - range.low) > 16 * DBL_EPSILON * size + 1e-290) ||
        (shown->log && fmin(range.low, range.high) <= 0))
        return;
    steering->moved[axis] = true;
    steering->ranges[axis] = range;
}

void sp_steer_eye(sp_pool *pool, sp_steering *steering, const sp_job *steered, double theta,
                  double phi) {
    sp_value angles = sp_get(steered->options.map, "orientation");
    const sp_option *option = sp_option_find("orientation", SP_SCOPE_PLOT, NULL);
    if (sp_is_nil(angles))
        sp_option_read(&(sp_context){.pool = pool, .lasting = pool}, option,
                       sp_str(option->fallback), &angles);
    steering->turned = true;
    steering->theta = remainder(sp_number_of(sp_item(angles, 0)) + theta, 360);
    steering->phi = fmax(0, fmin(180, sp_number_of(sp_item(angles, 1)) + phi));
}

void sp_steer_density(sp_steering *steering, bool finer) {
    size_t samples = steering->samples ? steering->samples : 2 * MOST_SAMPLES;
    samples = finer ? 2 * samples : SP_MAX(1, samples / 2);
    steering->samples = samples > MOST_SAMPLES ? 0 : samples;
}
