#include "driver/picture/figure.h"

#include "driver/picture/grid.h"
#include "driver/picture/shared_keys.h"
#include "driver/scene/plane.h"
#include "driver/space/space.h"

#include <math.h>

/* In units of the font size. */
static const double TITLE_SIZE = 1.35, LETTER_SIZE = 1.1, GAP = 0.6;
/* Default type and lines shrink with the number of panels, as this power of it. */
static const double SHRINKING = -0.12;
/* In points: default type shrinks no further unless the labels would not fit. */
static const double SMALL_TYPE = 7;
/* A shared legend stands above the panels if it takes no more than this share of the height there.
 */
static const double TALLEST_BANNER = 0.15;

typedef struct {
    sp_canvas canvas;
    sp_tiles tiles;
    sp_shared_keys keys;
    sp_text title;
    sp_legend legend;
    bool banner; /* the legend stands above the panels, and not to their right */
    double bar_room;
    sp_rect area; /* for the panels */
} figure;

bool sp_needs_figure(const sp_job *job) {
    return job->plot->panel_count > 0 || sp_option_given(job->options, "figure_title") ||
           sp_option_on(job->options, "panel_labels");
}

static void measure_legend(figure *f) {
    sp_canvas canvas = f->canvas;
    double width = sp_rect_width(f->area), height = sp_rect_height(f->area),
           gap = GAP * canvas.font_size;
    canvas.options = f->keys.legend;
    f->legend = sp_legend_measure(&canvas, &f->keys.marks, (sp_xy){width, height});
    if (f->legend.count == 0)
        return;
    if (!sp_option_given(canvas.options, "legend_columns"))
        sp_legend_spread(&f->legend, width);
    f->banner = !sp_option_is(canvas.options, "legend", "outside") &&
                f->legend.size.y <= TALLEST_BANNER * height;
    if (f->banner) {
        f->area.top += f->legend.size.y + gap;
        return;
    }
    f->legend = sp_legend_measure(&canvas, &f->keys.marks, (sp_xy){0.3 * width, 0.9 * height});
    f->area.right -= f->legend.size.x + gap;
}

static sp_job bar_job(const figure *f) {
    sp_job job = f->keys.bar->job;
    if (f->keys.bar->kind == SP_TILE_SPACE)
        sp_options_set(f->canvas.cx->pool, &job.options, "zlabel", sp_nil());
    return job;
}

/* False if the type is too large for it. */
static bool lay_out(figure *f) {
    const sp_canvas *canvas = &f->canvas;
    double em = canvas->font_size;
    f->area = canvas->interior;
    f->title = sp_text_new(canvas, sp_option_text(canvas->options, "figure_title"), TITLE_SIZE * em,
                           sp_rect_width(f->area));
    f->area.top +=
        f->title.layout ? fmin(f->title.height + GAP * em, sp_rect_height(f->area) / 3) : 0;
    measure_legend(f);
    if (f->keys.bar) {
        sp_job job = bar_job(f);
        f->bar_room = fmin(sp_colorbar_ahead(canvas, &job, 0.8 * sp_rect_height(f->area)).room,
                           sp_rect_width(f->area) / 2);
        f->area.right -= f->bar_room;
    }
    double head = sp_option_on(canvas->options, "panel_labels")
                      ? sp_text_bold(canvas, "(a)", LETTER_SIZE * em, INFINITY).height + GAP * em
                      : 0;
    return sp_lay_out_grid(canvas, &f->tiles, f->area, head);
}

static void fit_type(figure *f) {
    const double smallest_type = 0.5;
    while (!lay_out(f) && f->canvas.font_size > smallest_type && sp_may_continue(f->canvas.cx))
        f->canvas.font_size *= 0.85;
}

/* Returns whether any has moved. */
static bool move_legends_out(figure *f) {
    bool moved = false;
    for (sp_tile *tile = f->tiles.items; tile < f->tiles.items + f->tiles.count; tile++) {
        sp_canvas canvas = sp_tile_canvas(&f->canvas, tile);
        if (tile->host || tile->kind != SP_TILE_PLANE ||
            sp_plane_has_room_for_legend(&canvas, &tile->job))
            continue;
        sp_tile_set(canvas.cx->pool, tile, "legend", sp_str("outside"));
        moved = true;
    }
    return moved;
}

/* Whether an inset shows a part of its host's view, by ranges that the user gave it. */
static bool is_zoom(const sp_tile *inset) {
    const sp_viewport *host = &inset->host->viewport;
    bool zoom = inset->kind != SP_TILE_SPACE && inset->host->kind != SP_TILE_SPACE &&
                sp_option_given(inset->job.options, "xrange");
    const sp_range *view = inset->job.plot->view.axis;
    double places[] = {view[0].low, view[0].high, (view[1].low + view[1].high) / 2};
    for (size_t i = 0; i < SP_COUNT(places) && zoom; i++)
        zoom = fabs(sp_scale_fraction(&host->scale[i / 2], places[i], false) - 0.5) <= 0.55;
    return zoom;
}

/* Frames the part on the host, and joins it to the inset by the two lines that cross neither. */
static void point_at_zoom(const sp_canvas *canvas, const sp_tile *inset) {
    const sp_viewport *host = &inset->host->viewport;
    const sp_range *view = inset->job.plot->view.axis;
    double x[] = {sp_viewport_along(host, 0, view[0].low, false),
                  sp_viewport_along(host, 0, view[0].high, false)},
           y[] = {sp_viewport_along(host, 1, view[1].low, false),
                  sp_viewport_along(host, 1, view[1].high, false)};
    sp_rect part = {fmin(x[0], x[1]), fmax(fmin(y[0], y[1]), host->rect.top), fmax(x[0], x[1]),
                    fmin(fmax(y[0], y[1]), host->rect.bottom)},
            frame = inset->slot.frame;
    cairo_save(canvas->cairo);
    sp_canvas_rectangle(canvas, host->rect);
    cairo_clip(canvas->cairo);
    sp_canvas_rectangle(canvas, sp_canvas_align(canvas, part));
    for (unsigned corner = 0; corner < 4; corner++) {
        bool right = corner & 1, bottom = corner & 2;
        sp_xy from = {right ? part.right : part.left, bottom ? part.bottom : part.top},
              to = {right ? frame.right : frame.left, bottom ? frame.bottom : frame.top};
        if (((to.x > from.x) == right) == ((to.y > from.y) == bottom))
            continue;
        cairo_move_to(canvas->cairo, from.x, from.y);
        cairo_line_to(canvas->cairo, to.x, to.y);
    }
    sp_canvas_rules(canvas, (sp_color){0.55, 0.55, 0.55, 1});
    cairo_restore(canvas->cairo);
}

static void draw_tile(const figure *f, sp_tile *tile) {
    sp_canvas canvas = sp_tile_canvas(&f->canvas, tile);
    if (tile->host && is_zoom(tile))
        point_at_zoom(&canvas, tile);
    if (tile->host) {
        sp_canvas_rectangle(&canvas, tile->slot.frame);
        sp_canvas_color(&canvas, canvas.paper);
        cairo_fill(canvas.cairo);
    }
    tile->viewport = tile->kind == SP_TILE_PLANE ? sp_plane_draw(&canvas, &tile->job, NULL).viewport
                                                 : sp_space_draw(&canvas, &tile->job);
}

/* After (z) come (aa), (ab) and so on. */
static void draw_letters(const figure *f) {
    const sp_canvas *canvas = &f->canvas;
    sp_canvas_color(canvas, canvas->ink);
    for (const sp_tile *tile = f->tiles.items; tile < f->tiles.items + f->tiles.count; tile++) {
        int index = (int)(tile->row * f->tiles.shape.columns + tile->column);
        const char *letters = index < 26 ? sp_format(canvas->cx->pool, "(%c)", 'a' + index)
                                         : sp_format(canvas->cx->pool, "(%c%c)",
                                                     'a' + index / 26 - 1, 'a' + index % 26);
        sp_text text = sp_text_bold(canvas, letters, LETTER_SIZE * canvas->font_size, INFINITY);
        if (!tile->host)
            sp_text_draw(canvas, &text, tile->letter, (sp_xy){0, 0}, 0);
    }
}

static double centred(sp_rect on, sp_rect within, double width) {
    return fmax(within.left, fmin((on.left + on.right - width) / 2, within.right - width));
}

static void draw_surround(figure *f) {
    const sp_canvas *canvas = &f->canvas;
    sp_rect frames = sp_grid_frames(&f->tiles);
    double gap = GAP * canvas->font_size;
    sp_canvas_color(canvas, canvas->ink);
    sp_text_draw(canvas, &f->title,
                 (sp_xy){centred(frames, canvas->interior, f->title.width) + f->title.width / 2,
                         canvas->interior.top},
                 (sp_xy){0.5, 0}, 0);
    if (f->keys.bar && canvas->record->colors) {
        sp_job job = bar_job(f);
        sp_colorbar bar =
            sp_colorbar_new(canvas, &job, *canvas->record->colors, sp_rect_height(frames),
                            sp_option_text(job.options, "zlabel"));
        sp_colorbar_draw(
            canvas, &bar,
            (sp_rect){0, frames.top, f->area.right + f->bar_room - bar.room, frames.bottom});
    }
    sp_legend_put_at(canvas,
                     f->banner ? (sp_xy){centred(frames, canvas->interior, f->legend.size.x),
                                         f->area.top - gap - f->legend.size.y}
                               : (sp_xy){f->area.right + f->bar_room + gap,
                                         fmin(frames.top, f->area.bottom - f->legend.size.y)},
                     &f->legend);
    sp_legend_paint(canvas, &f->legend);
    if (sp_option_on(canvas->options, "panel_labels"))
        draw_letters(f);
}

sp_tiles sp_figure_draw(const sp_canvas *canvas, const sp_job *job) {
    figure f = {*canvas, .tiles = sp_tiles_of(canvas->cx->pool, job)};
    double scale = pow((double)(f.tiles.shape.rows * f.tiles.shape.columns), SHRINKING);
    bool sized = sp_option_given(job->options, "font_size");
    f.canvas.page.look *= scale;
    if (!sized)
        f.canvas.font_size = fmax(scale * canvas->font_size, fmin(canvas->font_size, SMALL_TYPE));
    f.keys = sp_share_keys(&f.canvas, &f.tiles);
    fit_type(&f);
    if (move_legends_out(&f))
        fit_type(&f);
    if (sized && f.canvas.font_size < canvas->font_size)
        sp_warn(canvas->cx,
                "the labels fit only in type of %.3g points; enlarge --size to keep --font-size",
                f.canvas.font_size);
    for (size_t i = 0; i < f.tiles.count && sp_canvas_check(canvas); i++)
        draw_tile(&f, &f.tiles.items[i]);
    draw_surround(&f);
    canvas->record->legend = NULL;
    return f.tiles;
}
