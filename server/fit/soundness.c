#include "server/fit/soundness.h"

#include "protocol/plot/codec.h"
#include "protocol/plot/primitive.h"

enum {
    LARGE = 10000
};

static bool is_sound_as_it_lies(sp_context *cx, const sp_object *object) {
    const sp_curve *curve = &object->curve;
    if (object->type == SP_POINTS)
        return object->points.count >= LARGE &&
               sp_all_within_limit(object->points.points, object->points.count * object->dimension);
    if (object->type != SP_NURBS || curve->count < LARGE || curve->weights)
        return false;
    bool sound =
        sp_all_within_limit(curve->points, curve->count * curve->dimension) &&
        (!curve->knots || (sp_all_within_limit(curve->knots, sp_curve_knot_count(curve)) &&
                           sp_check_knot_order(cx, curve->knots, curve->degree, curve->count)));
    sp_clear_error(cx);
    return sound;
}

/* The plot is read back as a driver would read it, less large objects that are plainly sound. */
bool sp_check_fitted(sp_context *cx, const sp_plot *plot) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_plot rest = *plot, copy;
    rest.objects = sp_copy(cx->pool, plot->objects, plot->count, sizeof *plot->objects);
    for (sp_object *object = rest.objects; object < rest.objects + rest.count; object++)
        if (is_sound_as_it_lies(cx, object)) {
            /* One point keeps its place, so that an error still names the right object. */
            object->type = SP_POINTS;
            object->color_values = object->size_values = NULL;
            object->points = (sp_points){1, SP_NEW(cx->pool, double, 3)};
        }
    if (!sp_plot_decode(cx, sp_plot_encode(cx->pool, &rest, true), &copy) &&
        cx->error.code == SP_INVALID) {
        sp_error cause = sp_take_error(cx);
        sp_set_error(
            cx, SP_FIT_FAILED,
            "the fit has no usable result (%s: %s); rescale the data or use --method linear",
            cause.path, cause.message);
    }
    sp_scratch_end(cx, outer);
    return cx->error.code == SP_OK;
}
