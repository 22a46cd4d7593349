/* A pen's lines and fills. */
#include "driver/scene/coverage.h"
#include "driver/scene/cubics.h"
#include "driver/scene/pen.h"

#include <math.h>

enum {
    /* Below this many points, a mask costs more than Cairo's stroking. */
    FEWEST_COVERED = 24,
    /* Cairo's time for one self-crossing stroke grows faster than its length. */
    LONGEST_RASTER_STROKE = 256,
    /* What Cairo spends on a pixel of length or height, in pixels of a mask. */
    CAIRO_COST = 100,
    MOST_DASHES = 200000
};

typedef struct {
    const sp_path *path;
    double width;
    bool dense;
} covered_path;

static void trace_lines(cairo_t *cairo, const sp_xy *points, size_t count) {
    cairo_move_to(cairo, points[0].x, points[0].y);
    for (size_t i = 1; i < count; i++)
        cairo_line_to(cairo, points[i].x, points[i].y);
}

static void trace_cubics(const sp_canvas *canvas, const sp_polyline *line) {
    cairo_move_to(canvas->cairo, line->points[0].x, line->points[0].y);
    for (size_t at = 0; at + 1 < line->count;) {
        sp_cubic next = sp_next_cubic(canvas->cx->pool, line, at, canvas->page.tolerance / 2);
        at = next.end;
        sp_xy end = line->points[at];
        if (next.curved)
            cairo_curve_to(canvas->cairo, next.controls[0].x, next.controls[0].y,
                           next.controls[1].x, next.controls[1].y, end.x, end.y);
        else
            cairo_line_to(canvas->cairo, end.x, end.y);
    }
}

static void trace(const sp_canvas *canvas, const sp_polyline *line, bool curved) {
    if (canvas->vector && curved)
        trace_cubics(canvas, line);
    else
        trace_lines(canvas->cairo, line->points, line->count);
}

static void cover_path(sp_coverage *mask, const void *data) {
    const covered_path *covered = data;
    for (size_t i = 0; i < covered->path->count; i++)
        sp_cover_line(mask, &covered->path->lines[i], covered->width, covered->dense);
}

static void stroke_through_mask(const sp_canvas *canvas, const sp_pen *pen, const sp_path *path,
                                double length) {
    sp_rect bounds = sp_path_bounds(path);
    double across = sp_rect_width(bounds);
    covered_path covered = {path, pen->width,
                            (double)sp_path_points(path) > 4 * across / canvas->page.pixel &&
                                length > 20 * across && length > 10 * sp_rect_height(bounds)};
    sp_paint_coverage(canvas, &(sp_covering){.bounds = sp_rect_grown(bounds, pen->width / 2),
                                             .cover = cover_path,
                                             .data = &covered});
}

static void dash_in_pieces(cairo_t *cairo, const sp_pen *pen, const sp_polyline *line) {
    double travelled = 0;
    for (size_t at = 0; at + 1 < line->count; at += LONGEST_RASTER_STROKE) {
        sp_polyline piece = {line->points + at,
                             SP_MIN(LONGEST_RASTER_STROKE + 1, line->count - at)};
        cairo_set_dash(cairo, pen->dashes, (int)pen->dash_count, travelled);
        trace_lines(cairo, piece.points, piece.count);
        cairo_stroke(cairo);
        travelled += sp_path_length(&(sp_path){&piece, 1});
    }
}

static bool can_dash(const sp_canvas *canvas, const sp_pen *pen, double length) {
    double period = 0;
    for (size_t i = 0; i < pen->dash_count; i++)
        period += pen->dashes[i];
    if (period == 0)
        return false;
    /* Wide dashes are dear, as each crosses many others. */
    double count = length / period * (double)pen->dash_count / 2;
    if (count * fmax(1, pen->width / canvas->page.look / 4) <= MOST_DASHES)
        return true;
    sp_warn(canvas->cx, "a line would have %.0f dashes, too many to see, so it is drawn solid",
            count);
    return false;
}

void sp_pen_stroke(const sp_canvas *canvas, const sp_pen *pen, const sp_path *path, bool curved) {
    cairo_t *cairo = canvas->cairo;
    size_t points = sp_path_points(path);
    double length = sp_path_length(path), pixel = canvas->page.pixel, wide = pen->width / pixel + 2;
    if (points == 0 || pen->color.alpha == 0 ||
        !sp_may_ink(canvas, canvas->vector ? 0 : (length / pixel + (double)points * wide) * wide))
        return;
    bool dashed = can_dash(canvas, pen, length);
    if (dashed && !canvas->vector && !sp_may_ink(canvas, CAIRO_COST * length / pixel))
        return;
    sp_canvas_color(canvas, pen->color);
    if (!canvas->vector && !dashed && points >= FEWEST_COVERED) {
        stroke_through_mask(canvas, pen, path, length);
        return;
    }
    cairo_set_line_width(cairo, pen->width);
    cairo_set_line_cap(cairo,
                       dashed && pen->dashes[0] > 0 ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cairo, pen->dashes, dashed ? (int)pen->dash_count : 0, 0);
    for (size_t i = 0; i < path->count; i++)
        if (dashed && !canvas->vector)
            dash_in_pieces(cairo, pen, &path->lines[i]);
        else
            trace(canvas, &path->lines[i], curved);
    cairo_stroke(cairo);
    cairo_set_dash(cairo, NULL, 0, 0);
}

/* Filling sorts the edges that cross each row, which takes the square of their number at worst. */
static bool may_fill(const sp_canvas *canvas, const sp_path *path) {
    sp_rect bounds = sp_path_bounds(path);
    double sideways = 0, upright = 0, pixel = canvas->page.pixel;
    for (size_t k = 0; k < path->count; k++)
        for (size_t i = 1; i < path->lines[k].count; i++) {
            const sp_xy *p = &path->lines[k].points[i];
            sideways += fabs(p->x - p[-1].x);
            upright += fabs(p->y - p[-1].y);
        }
    double crossings = sideways / (bounds.right - bounds.left + pixel) * upright /
                       (bounds.bottom - bounds.top + pixel);
    return sp_may_ink(canvas, canvas->vector ? 0 : 20 * crossings + CAIRO_COST * upright / pixel);
}

void sp_trace_area(const sp_canvas *canvas, const sp_path *path, bool curved) {
    if (path->count == 0 || !may_fill(canvas, path))
        return;
    for (size_t i = 0; i < path->count; i++) {
        trace(canvas, &path->lines[i], curved);
        cairo_close_path(canvas->cairo);
    }
}

void sp_pen_fill(const sp_canvas *canvas, const sp_pen *pen, const sp_path *path) {
    sp_canvas_color(canvas, pen->color);
    sp_trace_area(canvas, path, false);
    cairo_fill(canvas->cairo);
}
