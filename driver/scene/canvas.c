#include "driver/scene/canvas.h"

#include "driver/scene/typeset.h"

#include <math.h>

static void destroy_cairo(void *cairo) {
    cairo_destroy(cairo);
}

double sp_brightness(sp_color color) {
    return 0.3 * color.red + 0.59 * color.green + 0.11 * color.blue;
}

sp_canvas sp_canvas_open(sp_context *cx, cairo_surface_t *surface, const cairo_matrix_t *matrix,
                         const sp_page *page, sp_options options) {
    sp_canvas canvas = {.cx = cx,
                        .cairo = cairo_create(surface),
                        .page = *page,
                        .area = {0, 0, page->width, page->height},
                        .options = options,
                        .vector = cairo_surface_get_type(surface) != CAIRO_SURFACE_TYPE_IMAGE,
                        .font = sp_option_text(options, "font"),
                        .font_size = sp_option_number(options, "font_size"),
                        .rule = 0.8 * page->look,
                        .record = SP_NEW(cx->pool, sp_drawing_log, 1)};
    sp_pool_defer(cx->pool, destroy_cairo, canvas.cairo);
    canvas.interior = sp_rect_grown(canvas.area, -page->margin);
    sp_typeset_trim();
    if (isnan(canvas.font_size))
        canvas.font_size = 12 * page->look;
    sp_parse_color(sp_option_text(options, "background"), &canvas.paper);
    canvas.dark = sp_brightness(canvas.paper) < 0.45;
    canvas.ink = canvas.dark ? (sp_color){0.9, 0.9, 0.9, 1} : (sp_color){0.1, 0.1, 0.1, 1};
    canvas.faint =
        sp_color_over((sp_color){canvas.ink.red, canvas.ink.green, canvas.ink.blue, 0.2},
                      (sp_color){canvas.paper.red, canvas.paper.green, canvas.paper.blue, 1});
    cairo_set_matrix(canvas.cairo, matrix);
    if (!canvas.vector)
        canvas.rule = fmax(1, round(canvas.rule / page->pixel)) * page->pixel;
    return canvas;
}

bool sp_canvas_check(const sp_canvas *canvas) {
    if (canvas->cx->error.code != SP_OK)
        return false;
    cairo_status_t status = cairo_status(canvas->cairo);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(cairo_get_target(canvas->cairo));
    return status == CAIRO_STATUS_SUCCESS ||
           sp_fail(canvas->cx, status == CAIRO_STATUS_NO_MEMORY ? SP_LIMIT : SP_DRIVER_FAILED,
                   "drawing failed: %s", cairo_status_to_string(status));
}

bool sp_may_ink(const sp_canvas *canvas, double pixels) {
    const double most = 1e10;
    canvas->record->inked += pixels;
    return sp_may_continue(canvas->cx) &&
           (canvas->record->inked <= most ||
            sp_fail(canvas->cx, SP_LIMIT,
                    "drawing this much ink would take minutes; use thinner lines, smaller symbols, "
                    "a smaller size or fewer rows"));
}

sp_color sp_color_over(sp_color top, sp_color bottom) {
    double alpha = top.alpha + bottom.alpha * (1 - top.alpha),
           share = alpha > 0 ? top.alpha / alpha : 0;
    return (sp_color){bottom.red + share * (top.red - bottom.red),
                      bottom.green + share * (top.green - bottom.green),
                      bottom.blue + share * (top.blue - bottom.blue),
                      bottom.alpha == 1 ? 1 : alpha};
}

sp_canvas sp_canvas_veiled(const sp_canvas *canvas, sp_color color) {
    sp_canvas veiled = *canvas;
    veiled.veil = sp_color_over(canvas->veil, color);
    return veiled;
}

void sp_canvas_color(const sp_canvas *canvas, sp_color color) {
    sp_color seen = sp_color_over(canvas->veil, (sp_color){color.red, color.green, color.blue, 1});
    cairo_set_source_rgba(canvas->cairo, seen.red, seen.green, seen.blue, color.alpha);
}

static double on_whole_pixels(const sp_canvas *canvas, double position) {
    double pixel = canvas->page.pixel, half = fmax(1, round(canvas->rule / pixel)) * pixel / 2;
    return round((position - half) / pixel) * pixel + half;
}

double sp_canvas_snap(const sp_canvas *canvas, double position) {
    return canvas->vector ? position : on_whole_pixels(canvas, position);
}

sp_rect sp_canvas_align(const sp_canvas *canvas, sp_rect rect) {
    sp_rect aligned = {on_whole_pixels(canvas, rect.left), on_whole_pixels(canvas, rect.top),
                       on_whole_pixels(canvas, rect.right), on_whole_pixels(canvas, rect.bottom)};
    return aligned.right > aligned.left && aligned.bottom > aligned.top ? aligned : rect;
}

void sp_canvas_rectangle(const sp_canvas *canvas, sp_rect rect) {
    cairo_rectangle(canvas->cairo, rect.left, rect.top, sp_rect_width(rect), sp_rect_height(rect));
}

void sp_canvas_rules(const sp_canvas *canvas, sp_color color) {
    sp_canvas_color(canvas, color);
    cairo_set_line_width(canvas->cairo, canvas->rule);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_SQUARE);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_MITER);
    cairo_stroke(canvas->cairo);
}
