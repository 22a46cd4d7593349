#include "protocol/plot/polar.h"

#include "protocol/plot/view.h"
#include "protocol/version.h"

#include <math.h>

static const double PADDING = 0.05;

bool sp_is_polar(sp_options options) {
    return sp_option_is(options, "axes", "polar");
}

static double farthest_of(sp_points points) {
    double radius = 0;
    for (size_t i = 0; i < points.count; i++)
        radius = fmax(radius, hypot(points.points[2 * i], points.points[2 * i + 1]));
    return radius;
}

/* Sampled: what lies between the samples is well within the padding. */
static double farthest_on(const sp_curve *curve) {
    const size_t steps = 16;
    if (curve->degree == 1)
        return farthest_of((sp_points){curve->count, curve->points});
    double radius = 0, point[2];
    for (size_t span = curve->degree; span < curve->count; span++) {
        double start = curve->knots[span], length = curve->knots[span + 1] - start;
        for (size_t k = 0; k <= steps && length > 0; k++) {
            sp_curve_point_on(curve, span, start + length * ((double)k / (double)steps), point);
            radius = fmax(radius, hypot(point[0], point[1]));
        }
    }
    return radius;
}

static double radius_of(const sp_object *object) {
    double radius = 0, wanted = 0;
    if (object->type == SP_NURBS)
        radius = farthest_on(&object->curve);
    if (object->type == SP_POINTS)
        radius = farthest_of(object->points);
    if (object->type == SP_TEXT)
        radius = hypot(object->label.position[0], object->label.position[1]);
    for (size_t i = 0; object->type == SP_POLYGONS && i < object->polygons.count; i++)
        radius = fmax(radius, farthest_of(object->polygons.outlines[i]));
    /* Beside a pole, the object says how much of it is worth showing. */
    for (size_t axis = 0; axis < 2; axis++)
        if (object->has_view[axis])
            wanted =
                hypot(wanted, fmax(-object->view.axis[axis].low, object->view.axis[axis].high));
    return wanted > 0 ? fmin(radius, wanted) : radius;
}

sp_box sp_polar_view(const sp_plot *plot, sp_options options) {
    double rim = sp_axis_given_range(options, 1).high;
    if (!(rim > 0)) {
        rim = 0;
        for (size_t i = 0; i < plot->count; i++)
            if (plot->objects[i].dimension == 2)
                rim = fmax(rim, radius_of(&plot->objects[i]));
        rim = rim > 1e-290 ? fmin((1 + PADDING) * rim, SP_MAX_COORDINATE) : 1;
    }
    return (sp_box){{{-rim, rim}, {-rim, rim}, {0, 1}}};
}

static const char *obstacle(const sp_plot *plot, sp_options options) {
    sp_range angles = sp_axis_given_range(options, 0), radii = sp_axis_given_range(options, 1);
    bool log = sp_axis_is_log(options, 0) || sp_axis_is_log(options, 1);
    for (const sp_object *it = plot->objects; it && it < plot->objects + plot->count; it++) {
        if (it->y2)
            return "have one radius and no right-hand axis; leave out --y2";
        if (it->dimension == 3)
            return "lie in the plane, and this plot has a z; choose other --axes";
        log |= it->log[0] || it->log[1];
    }
    if (log)
        return "cannot be logarithmic, since the radius starts at 0; leave out --logx and --logy";
    if (sp_axis_is_date(options, 0) || sp_axis_is_date(options, 1))
        return "take angles and radii, not dates; give numbers";
    if (!isnan(angles.low) || !isnan(angles.high))
        return "show the whole circle; leave out --xrange, and give the radius as --yrange 0..R";
    if (fabs(radii.low) > 0 || radii.high <= 0)
        return "have the radius 0 at their centre; give --yrange 0..R with R above 0";
    return NULL;
}

bool sp_check_polar(sp_context *cx, const sp_plot *plot, sp_options options) {
    const char *cause = sp_is_polar(options) ? obstacle(plot, options) : NULL;
    return !cause || sp_fail(cx, SP_USAGE, "polar axes %s", cause);
}
