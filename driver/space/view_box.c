#include "driver/space/view_box.h"

#include <math.h>

static const double USUAL_HEIGHT = 0.6, THINNEST = 1e-4;

static double length_of(const sp_scale *scale) {
    return fabs(sp_width(scale->span));
}

/* A sphere or a torus should look like one unasked, but a graph's axes may have any units. A
 * patch is a piece of a graph. */
static bool is_solid(const sp_plot *plot, const sp_scale *scales) {
    bool shapes = false;
    for (const sp_object *object = plot->objects; object < plot->objects + plot->count; object++) {
        if (object->type == SP_TP_NURBS &&
            (object->graph || sp_is_true(sp_get(object->report, "patch"))))
            return false;
        shapes |= object->type == SP_TP_NURBS || object->type == SP_POLYGONS;
    }
    for (size_t axis = 0; axis < 3; axis++)
        shapes &= !scales[axis].log && !scales[axis].date;
    double wide = fmax(length_of(&scales[0]), length_of(&scales[1])), high = length_of(&scales[2]);
    return shapes && fmin(length_of(&scales[0]), length_of(&scales[1])) >= wide / 3 &&
           high >= wide / 8 && high <= 2.5 * wide;
}

sp_view_box sp_view_box_of(const sp_job *job) {
    sp_view_box view_box = {.size = {1, 1, USUAL_HEIGHT}};
    sp_box view = sp_job_view(job);
    double longest = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        view_box.scales[axis] = sp_scale_of(job, &view, axis);
        longest = fmax(longest, length_of(&view_box.scales[axis]));
    }
    bool constrained = sp_option_given(job->options, "scaling")
                           ? sp_option_is(job->options, "scaling", "constrained")
                           : is_solid(job->plot, view_box.scales);
    for (size_t axis = 0; constrained && axis < 3; axis++)
        view_box.size[axis] = fmax(THINNEST, length_of(&view_box.scales[axis]) / longest);
    return view_box;
}

sp_box sp_view_box_box(const sp_view_box *view_box, double margin) {
    sp_box box;
    for (size_t axis = 0; axis < 3; axis++)
        box.axis[axis] =
            (sp_range){-view_box->size[axis] / 2 - margin, view_box->size[axis] / 2 + margin};
    return box;
}

double sp_view_box_position(const sp_view_box *view_box, size_t axis, double value) {
    return (sp_scale_fraction(&view_box->scales[axis], value, false) - 0.5) * view_box->size[axis];
}

double sp_view_box_value(const sp_view_box *view_box, size_t axis, double position) {
    return sp_scale_value(&view_box->scales[axis], position / view_box->size[axis] + 0.5);
}

void sp_view_box_place(const void *placing, double point[3], double stretch[3]) {
    /* Far enough out for anything that is clipped anyway, and safe to raise to the fourth power. */
    const double farthest = 1e12, decades_beyond = 1000;
    const sp_placing *p = placing;
    for (size_t axis = 0; axis < 3; axis++) {
        const sp_scale *scale = &p->view_box->scales[axis];
        double value = point[axis], per_unit = p->view_box->size[axis] / sp_width(scale->span);
        stretch[axis] = per_unit;
        if (scale->log && !p->object->log[axis]) {
            stretch[axis] = value > 0 ? per_unit / (value * M_LN10) : 0;
            value = value > 0 ? log10(value) : -decades_beyond;
        } else if (!scale->log && p->object->log[axis]) {
            value = pow(10, value);
            stretch[axis] = per_unit * value * M_LN10;
        }
        double position = (value - scale->span.low) * per_unit - p->view_box->size[axis] / 2;
        point[axis] = position > -farthest ? SP_MIN(position, farthest) : -farthest;
    }
}
