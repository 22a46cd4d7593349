#include "driver/cad/dxf.h"

#include "driver/cad/dxf_file.h"
#include "driver/cad/model.h"
#include "protocol/nurbs/refine.h"

/* A SPLINE's counts are 16-bit numbers. */
enum {
    MOST_KNOTS = 32767
};

static void write_spline(sp_dxf *dxf, const sp_curve *curve, size_t series) {
    enum {
        RATIONAL = 4,
        PLANAR = 8
    };
    bool planar = curve->dimension == 2;
    sp_dxf_entity(dxf, "SPLINE", "AcDbSpline", series);
    if (planar)
        sp_dxf_point(dxf, 210, (double[]){0, 0, 1}, 3);
    sp_dxf_integer(dxf, 70, (curve->weights ? RATIONAL : 0U) | (planar ? PLANAR : 0U));
    sp_dxf_integer(dxf, 71, curve->degree);
    sp_dxf_integer(dxf, 72, sp_curve_knot_count(curve));
    sp_dxf_integer(dxf, 73, curve->count);
    sp_dxf_integer(dxf, 74, 0);
    double *knots = curve->knots;
    sp_spread_knots(dxf->text.pool, &knots, sp_curve_knot_count(curve));
    for (size_t i = 0; i < sp_curve_knot_count(curve); i++)
        sp_dxf_real(dxf, 40, knots[i]);
    for (size_t i = 0; curve->weights && i < curve->count; i++)
        sp_dxf_real(dxf, 41, curve->weights[i]);
    for (size_t i = 0; i < curve->count; i++)
        sp_dxf_point(dxf, 10, curve->points + i * curve->dimension, curve->dimension);
}

/* A long curve becomes several that meet. */
static void write_curve(sp_dxf *dxf, const sp_curve *curve, size_t series) {
    size_t step = MOST_KNOTS - 3 * (curve->degree + 1);
    if (sp_curve_knot_count(curve) <= MOST_KNOTS) {
        write_spline(dxf, curve, series);
        return;
    }
    for (size_t first = curve->degree; first < curve->count; first += step) {
        sp_range range = {curve->knots[first], curve->knots[SP_MIN(first + step, curve->count)]};
        if (range.low < range.high) {
            sp_curve part = sp_curve_section(dxf->text.pool, curve, range);
            write_spline(dxf, &part, series);
        }
    }
}

static void write_text(sp_dxf *dxf, const sp_object *object, double height) {
    sp_dxf_entity(dxf, "TEXT", "AcDbText", object->series);
    sp_dxf_point(dxf, 10, object->label.position, object->dimension);
    sp_dxf_real(dxf, 40, height);
    sp_dxf_text(dxf, 1, object->label.text);
    sp_dxf_text(dxf, 100, "AcDbText");
}

static void write_object(sp_dxf *dxf, const sp_object *object, double text_height) {
    if (object->type == SP_NURBS)
        write_curve(dxf, &object->curve, object->series);
    if (object->type == SP_TEXT)
        write_text(dxf, object, text_height);
    for (size_t i = 0; object->type == SP_POINTS && i < object->points.count; i++) {
        sp_dxf_entity(dxf, "POINT", "AcDbPoint", object->series);
        sp_dxf_point(dxf, 10, object->points.points + i * object->dimension, object->dimension);
    }
    for (size_t i = 0; object->type == SP_POLYGONS && i < object->polygons.count; i++) {
        sp_curve outline =
            sp_closed_polyline(dxf->text.pool, object->polygons.outlines[i], object->dimension);
        if (outline.count)
            write_curve(dxf, &outline, object->series);
    }
}

bool sp_write_dxf(sp_context *cx, const sp_plot *plot, sp_buffer *out) {
    sp_dxf dxf = sp_dxf_new(cx->pool);
    sp_range y = sp_model_extent(plot).axis[1];
    for (size_t i = 0; i < plot->count; i++) {
        if (plot->objects[i].type == SP_TP_NURBS)
            return sp_fail(cx, SP_INVALID,
                           "DXF cannot hold a NURBS surface; use .igs for the exact one, or .obj "
                           "or .stl for triangles");
        write_object(&dxf, &plot->objects[i], y.high > y.low ? sp_width(y) / 40 : 1);
    }
    sp_note_logarithms(cx, plot);
    sp_dxf_finish(&dxf, plot, out);
    return true;
}
