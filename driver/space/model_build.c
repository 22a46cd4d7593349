#include "driver/space/model_build.h"

#include "driver/scene/fidelity.h"
#include "driver/scene/marks.h"
#include "driver/space/heights.h"

#include <math.h>

/* A surface errs visibly only at its silhouette, so a named quality allows it more than a curve. */
static const double SURFACE_LEEWAY = 4;

static const char *colormap_of(const sp_body *body) {
    const char *named = sp_option_text(body->pen.style, "colormap");
    if (body->object->type == SP_TEXT)
        return NULL;
    return body->object->type == SP_TP_NURBS || (named && !sp_same(named, "none"))
               ? sp_surface_colormap(body->pen.style)
               : NULL;
}

/* Pens are chosen as in a plane plot, whose marks also bring the annotations. Only the objects'
 * kinds and styles are read for that, so they may pose as plane ones. */
static void gather_bodies(const sp_canvas *canvas, const sp_job *job, sp_model *model) {
    sp_pool *pool = canvas->cx->pool;
    sp_plot posing = *job->plot;
    posing.objects = sp_copy(pool, posing.objects, posing.count, sizeof *posing.objects);
    for (size_t i = 0; i < posing.count; i++)
        posing.objects[i].dimension = 2;
    sp_job plane = *job;
    plane.plot = &posing;
    sp_marks marks = sp_marks_of(canvas, &plane);
    model->bodies = SP_NEW(pool, sp_body, marks.count);
    for (size_t i = 0; i < marks.count; i++) {
        const sp_object *object = i < posing.count ? &job->plot->objects[i] : marks.items[i].object;
        sp_body body = {object, marks.items[i].pen, sp_look_of(marks.items[i].pen.style),
                        .mesh.pool = pool};
        if (object->type != SP_TP_NURBS && (object->type != SP_POLYGONS || sp_lies_flat(body.look)))
            body.look = SP_SHADED;
        body.colormap = colormap_of(&body);
        if (!model->flat || object->type == SP_TP_NURBS)
            model->bodies[model->count++] = body;
    }
}

/* The styles that change how a kind of object is drawn in space. */
static const char *styles_of(const sp_object *object) {
    static const char *const styles[] = {
        [SP_NURBS] = "line|points|linespoints|steps",
        [SP_TP_NURBS] =
            "surface|mesh|wireframe|hidden|surfacecontour|contour|filledcontour|heatmap|cells",
        [SP_POINTS] = "line|points|linespoints|steps",
        [SP_POLYGONS] = "fill|errorbars|surface|mesh|wireframe|hidden|surfacecontour",
        [SP_TEXT] = ""};
    return styles[object->type];
}

/* One style may be given to objects of several kinds, so it is enough that it suits one. */
static void check_styles(sp_context *cx, const sp_model *model) {
    const sp_body *end = model->bodies + model->count;
    unsigned suited = 0;
    for (const sp_body *body = model->bodies; body < end; body++)
        if (sp_word_index(styles_of(body->object), sp_option_text(body->pen.style, "style")) >= 0)
            suited |= 1U << sp_option_choice(body->pen.style, "style");
    for (const sp_body *body = model->bodies; body < end; body++) {
        const char *style = sp_option_text(body->pen.style, "style");
        sp_primitive type = body->object->type;
        if (type != SP_TEXT && !sp_same(style, "line") && !sp_same(style, "surface") &&
            !(suited >> sp_option_choice(body->pen.style, "style") & 1))
            sp_warn(cx, "--style %s does not apply to %s in 3D; use one of %s", style,
                    type == SP_TP_NURBS   ? "a surface"
                    : type == SP_POLYGONS ? "polygons"
                                          : "curves and points",
                    styles_of(body->object));
    }
}

/* A graph errs in height alone. */
static double error_in_pixels(const sp_canvas *canvas, const sp_view_box *view_box, double scale,
                              const sp_object *object) {
    double error = sp_number_of(sp_get(object->report, "max_error")), worst = 0;
    if (!sp_is_number(sp_get(object->report, "tolerance")))
        return 0;
    for (size_t axis = object->graph ? object->dimension - 1 : 0; axis < object->dimension;
         axis++) {
        sp_range span = view_box->scales[axis].span;
        if (object->log[axis] == view_box->scales[axis].log)
            worst = fmax(worst, error * view_box->size[axis] / fabs(sp_width(span)));
    }
    return worst * scale / canvas->page.pixel;
}

static void check_fidelity(const sp_canvas *canvas, const sp_job *job, double scale,
                           const sp_model *model) {
    double worst = 0;
    for (size_t i = 0; i < model->count && sp_job_changes_view(job); i++)
        worst =
            fmax(worst, error_in_pixels(canvas, &model->view_box, scale, model->bodies[i].object));
    sp_check_zoom(canvas, worst);
    for (size_t axis = model->flat ? 2 : 0; axis < 3; axis++)
        if (model->view_box.scales[axis].log)
            sp_check_log_axis(canvas, job, axis);
}

bool sp_model_build(const sp_canvas *canvas, const sp_job *job, const sp_view_box *view_box,
                    double scale, bool flat, sp_model *model) {
    bool named = isnan(sp_option_number(job->options, "quality"));
    *model = (sp_model){*view_box, .flat = flat,
                        .tolerance = canvas->page.tolerance * (named ? SURFACE_LEEWAY : 1)};
    gather_bodies(canvas, job, model);
    check_styles(canvas->cx, model);
    sp_cutting cutting = {view_box, scale, model->tolerance};
    for (size_t i = 0; i < model->count; i++)
        if (!sp_body_place(canvas, &cutting, &model->bodies[i]) || !sp_may_continue(canvas->cx))
            return false;
    sp_model_color(canvas, job, model);
    check_fidelity(canvas, job, scale, model);
    return true;
}
