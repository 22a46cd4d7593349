#include "driver/scene/fidelity.h"

#include "protocol/plot/primitive.h"
#include "protocol/plot/view.h"

#include <math.h>

/* The view along an axis in the object's stored coordinates, rising. */
static sp_range stored_view(const sp_viewport *viewport, const sp_object *object, size_t axis) {
    sp_range range = viewport->scale[axis].range;
    range = (sp_range){fmin(range.low, range.high), fmax(range.low, range.high)};
    if (!object->log[axis])
        return range;
    return (sp_range){range.low > 0 ? log10(range.low) : -INFINITY,
                      range.high > 0 ? log10(range.high) : -INFINITY};
}

/* How many pixels an error in stored coordinates moves what is seen of the curve, at most. */
static double error_in_pixels(const sp_canvas *canvas, const sp_viewport *viewport,
                              const sp_object *object, double error) {
    sp_box window = sp_box_everything(), seen = sp_box_empty();
    for (size_t axis = 0; axis < 2; axis++) {
        sp_range view = stored_view(viewport, object, axis);
        window.axis[axis] = (sp_range){view.low - error, view.high + error};
    }
    sp_curve_extend_bounds(&object->curve, &window, &seen);
    double worst = 0;
    for (size_t axis = object->graph ? 1 : 0; axis < 2 && seen.axis[0].low <= seen.axis[0].high;
         axis++) {
        sp_range view = stored_view(viewport, object, axis);
        const double ends[] = {fmax(seen.axis[axis].low, view.low),
                               fmin(seen.axis[axis].high, view.high)};
        for (size_t i = 0; i < 2; i++)
            worst = fmax(
                worst, fabs(sp_viewport_along(viewport, axis, ends[i] + error, object->log[axis]) -
                            sp_viewport_along(viewport, axis, ends[i], object->log[axis])));
    }
    return worst / canvas->page.pixel;
}

/* Whether the curve was cut off at a height that is now in view. */
static bool shows_cut_end(const sp_viewport *viewport, const sp_object *object) {
    sp_value reach = sp_get(object->report, "reach");
    sp_range x = stored_view(viewport, object, 0), y = stored_view(viewport, object, 1),
             followed = {sp_number_of(sp_item(reach, 0)), sp_number_of(sp_item(reach, 1))};
    sp_range own = object->has_view[1] ? object->view.axis[1] : followed;
    for (size_t i = 0; i < 2; i++) {
        const double *end = object->curve.points + 2 * i * (object->curve.count - 1);
        bool cut =
            end[1] <= (followed.low + own.low) / 2 || end[1] >= (followed.high + own.high) / 2;
        if (cut && end[0] >= x.low && end[0] <= x.high && end[1] > y.low && end[1] < y.high)
            return true;
    }
    return false;
}

void sp_check_zoom(const sp_canvas *canvas, double pixels) {
    if (pixels > 1)
        sp_warn(
            canvas->cx,
            "this zoom is deeper than the fit supports: its error may be %.6g pixels here; plot "
            "again with these ranges, or with a smaller --tolerance",
            pixels < 10 ? ceil(pixels * 10) / 10 : ceil(pixels));
}

static void check_fits(const sp_canvas *canvas, const sp_job *job, const sp_viewport *viewport) {
    double worst = 0;
    bool cut = false, changed = sp_job_changes_view(job);
    for (size_t i = 0; i < job->plot->count; i++) {
        const sp_object *object = &job->plot->objects[i];
        if (object->type != SP_NURBS || object->dimension != 2)
            continue;
        double error = sp_number_of(sp_get(object->report, "max_error"));
        if (changed && sp_is_number(sp_get(object->report, "tolerance")) && error > 0)
            worst = fmax(worst, error_in_pixels(canvas, viewport, object, error));
        cut |= shows_cut_end(viewport, object);
    }
    sp_check_zoom(canvas, worst);
    if (cut)
        sp_warn(canvas->cx, "%s",
                changed ? "this view is wider than the fit reaches beside a pole, so a curve stops "
                          "short; plot again with this --yrange"
                        : "a curve stops short of the frame beside a pole, since rounding errors "
                          "keep the fit from following it further");
}

static bool reaches_zero(const sp_object *object, size_t axis) {
    sp_box everything = sp_box_everything(), bounds = sp_box_empty();
    sp_kind_of(object->type)->extend_bounds(object, &everything, &bounds);
    /* Bars start from zero, and lose nothing there. */
    bool bars = object->type == SP_POLYGONS && !sp_is_nil(sp_get(object->report, "rows"));
    return bounds.axis[axis].low < 0 || (bounds.axis[axis].low == 0 && !bars);
}

void sp_check_log_axis(const sp_canvas *canvas, const sp_job *job, size_t axis) {
    const char *name = sp_axis_name(axis);
    sp_range given = sp_axis_given_range(job->options, axis);
    if (given.low <= 0 || given.high <= 0)
        sp_warn(canvas->cx,
                "a logarithmic axis cannot reach %g, so that end of --%srange follows the data",
                fmin(given.low, given.high), name);
    for (size_t i = 0; i < job->plot->count; i++)
        if (!job->plot->objects[i].log[axis] && reaches_zero(&job->plot->objects[i], axis)) {
            sp_warn(canvas->cx, "what has %s <= 0 is left out, since the axis is logarithmic",
                    name);
            return;
        }
}

void sp_check_fidelity(const sp_canvas *canvas, const sp_job *job, const sp_viewport *viewport) {
    check_fits(canvas, job, viewport);
    for (size_t axis = 0; axis < 2; axis++)
        if (viewport->scale[axis].log)
            sp_check_log_axis(canvas, job, axis);
}
