#include "driver/space/space.h"

#include "driver/scene/colorbar.h"
#include "driver/scene/references.h"
#include "driver/space/axes_draw.h"
#include "driver/space/details.h"
#include "driver/space/embed.h"
#include "driver/space/legend.h"
#include "driver/space/map.h"
#include "driver/space/net.h"

/* In units of the font size. */
static const double TITLE_SIZE = 1.25, TITLE_GAP = 0.5, LEGEND_GAP = 0.9;
/* The colour bar's length, as a part of the height below the title. */
static const double BAR_LENGTH = 0.62;

typedef struct {
    sp_rect area; /* for all but the title */
    sp_camera camera;
    sp_model model;
    sp_colorbar bar;
    sp_axes axes;
    sp_rect covered; /* by the view box and its labels */
    sp_legend legend;
} layout;

static void fit_beside(const sp_canvas *canvas, const sp_job *job, double right_room, layout *l) {
    l->axes = sp_axes_layout(canvas, job, &l->model.view_box, l->area, l->bar.room + right_room,
                             &l->camera, &l->covered);
}

/* The box leaves the page's corners empty, and the legend takes one of those if it can. At a fixed
 * scale it stays beside the box, or it would jump as that turns. */
static void arrange(const sp_canvas *canvas, const sp_job *job, layout *l) {
    sp_rect area = l->area;
    l->legend = sp_model_legend(canvas, &l->model,
                                (sp_xy){0.4 * sp_rect_width(area), 0.85 * sp_rect_height(area)});
    fit_beside(canvas, job, 0, l);
    bool automatic = sp_option_is(job->options, "legend", "auto"),
         outside = l->legend.count && (sp_option_is(job->options, "legend", "outside") ||
                                       (automatic && sp_option_on(job->options, "fixed_scale")));
    area.right = l->bar.room > 0 ? l->covered.right + LEGEND_GAP * canvas->font_size : area.right;
    if (!outside &&
        (sp_model_put_legend(canvas, &l->model, &l->camera, &l->axes, area, &l->legend) ||
         !automatic))
        return;
    double gap = LEGEND_GAP * canvas->font_size;
    fit_beside(canvas, job, gap + l->legend.size.x, l);
    sp_legend_put_at(canvas,
                     (sp_xy){l->covered.right + l->bar.room + gap,
                             fmin(l->covered.top, area.bottom - l->legend.size.y)},
                     &l->legend);
}

static void draw_in_space(const sp_canvas *canvas, const sp_job *job) {
    sp_xy size = {sp_rect_width(canvas->area), sp_rect_height(canvas->area)};
    double em = canvas->font_size;
    sp_text title =
        sp_text_new(canvas, sp_option_text(job->options, "title"), TITLE_SIZE * em, 0.9 * size.x);
    double head = title.layout ? fmin(title.height + TITLE_GAP * em, size.y / 3) : 0;
    layout l = {canvas->interior, .camera = sp_camera_of(canvas->cx->pool, job->options)};
    l.area.top += head;
    sp_view_box view_box = sp_view_box_of(job);
    /* The layout needs the colour bar, and that the model, so this is cut for the most room. */
    sp_fit_view_box(&view_box, l.area, &l.camera);
    if (!sp_model_build_or_embed(canvas, job, &view_box,
                                 l.camera.scale.x * (1 + l.camera.nearness / 2), false, &l.model))
        return;
    double length = BAR_LENGTH * sp_rect_height(l.area), middle = (l.area.top + l.area.bottom) / 2;
    l.bar = sp_colorbar_new(canvas, job, l.model.colors, length, NULL);
    arrange(canvas, job, &l);
    sp_model_relieve(canvas, &l.camera, l.covered, &l.model);
    sp_projection projection = sp_projection_new(canvas, &l.model, &l.camera);
    sp_space_draw_walls(canvas, &l.axes, &l.camera);
    sp_projection_paint(&projection);
    sp_details_draw(&projection);
    sp_space_construction_draw(&projection, job,
                               (sp_rect){l.area.left, l.area.top, l.covered.right, l.area.bottom});
    sp_space_draw_axes(&projection, &l.axes);
    sp_colorbar_draw(canvas, &l.bar,
                     (sp_rect){0, middle - length / 2, l.covered.right, middle + length / 2});
    sp_legend_paint(canvas, &l.legend);
    sp_draw_texts_on_frame(canvas, job, l.area);
    sp_canvas_color(canvas, canvas->ink);
    sp_text_draw(
        canvas, &title,
        (sp_xy){canvas->area.left + size.x / 2, fmax(canvas->interior.top, l.covered.top - head)},
        (sp_xy){0.5, 0}, 0);
}

sp_viewport sp_space_draw(const sp_canvas *canvas, const sp_job *job) {
    if (sp_is_map_plot(canvas, job))
        return sp_map_draw(canvas, job);
    draw_in_space(canvas, job);
    return (sp_viewport){0};
}
