#include "driver/scene/marks.h"

#include "driver/scene/place.h"
#include "driver/scene/point_values.h"
#include "protocol/options/marks.h"
#include "protocol/plot/band.h"

#include <math.h>

static bool has_markers(sp_options style) {
    return sp_option_is(style, "style", "points") || sp_option_is(style, "style", "linespoints");
}

/* The objects of a series stand together. A style that a render asks for may need markers or lines
 * that were not stored: knots then stand in for the rows, and rows are joined straight. */
static void share_parts(const sp_job *job, sp_mark *first, sp_mark *end) {
    bool stored[SP_TEXT + 1] = {0}, restyled = sp_option_given(job->given, "style");
    for (const sp_mark *mark = first; mark < end; mark++)
        stored[mark->object->type] |= !sp_is_band(mark->object);
    for (sp_mark *mark = first; mark < end; mark++) {
        sp_pen *pen = &mark->pen;
        bool points_only = sp_option_is(pen->style, "style", "points");
        if (mark->object->type == SP_NURBS && points_only)
            pen->parts = 0;
        if (mark->object->type == SP_NURBS && has_markers(pen->style) && !stored[SP_POINTS])
            pen->parts |= SP_PART_MARKERS;
        if (mark->object->type == SP_POINTS && restyled && !points_only && !stored[SP_NURBS] &&
            !sp_option_is(pen->style, "style", "errorbars"))
            pen->parts = SP_PART_LINE | (has_markers(pen->style) ? SP_PART_MARKERS : 0);
    }
}

/* Unless told otherwise, the area under a graph is a tint, so that graphs behind it still show. */
static void choose_area(sp_mark *mark) {
    const double tint = 0.3;
    sp_pen *pen = &mark->pen;
    mark->area_color = pen->color;
    if (!(pen->parts & SP_PART_AREA))
        return;
    if (mark->object->graph && !sp_option_given(pen->style, "opacity") &&
        !sp_option_given(pen->style, "color")) {
        mark->area_color.alpha = tint;
        pen->parts |= SP_PART_LINE;
    }
    if (mark->object->type == SP_NURBS && !sp_is_band(mark->object) &&
        sp_option_given(pen->style, "thickness"))
        pen->parts |= SP_PART_LINE;
}

static void add_mark(const sp_canvas *canvas, const sp_job *job, const sp_object *object,
                     sp_marks *marks) {
    sp_mark mark = {.object = object, .pen = sp_pen_of(canvas, job, object)};
    choose_area(&mark);
    SP_APPEND(canvas->cx->pool, marks->items, marks->count, mark);
}

sp_options sp_annotation_style(sp_pool *pool, const sp_job *job, sp_options own) {
    static const char *const names[] = {"text_size", "text_align", "text_angle", "text_box",
                                        "text_bold"};
    const sp_plot *plot = job->plot;
    sp_options style = {0}, all = job->given;
    if (plot->count && plot->objects[plot->count - 1].type != SP_TEXT)
        all = sp_options_merge(pool, plot->objects[plot->count - 1].style, all);
    for (size_t i = 0; i < SP_COUNT(names); i++)
        sp_options_set(pool, &style, names[i], sp_get(all.map, names[i]));
    return sp_options_merge(pool, style, own);
}

static void add_annotations(const sp_canvas *canvas, const sp_job *job, sp_marks *marks) {
    sp_value list = sp_get(job->options.map, "annotate");
    sp_object *objects = SP_NEW(canvas->cx->pool, sp_object, sp_length(list));
    for (size_t i = 0; i < sp_length(list); i++) {
        sp_reference note = sp_reference_of(sp_item(list, i));
        objects[i] = (sp_object){.type = SP_TEXT,
                                 .dimension = 2,
                                 .y2 = sp_option_on(note.style, "y2"),
                                 .style = sp_annotation_style(canvas->cx->pool, job, note.style),
                                 .label = {{note.at[0].value, note.at[1].value}, note.text}};
        if (!note.at[0].on_frame && !note.at[1].on_frame)
            add_mark(canvas, &(sp_job){0}, &objects[i], marks);
    }
}

static size_t end_of_series(const sp_marks *marks, size_t first) {
    size_t end = first + 1;
    while (end < marks->count &&
           marks->items[end].object->series == marks->items[first].object->series)
        end++;
    return end;
}

/* Error bars could not be seen on solid bars of their own colour. */
static void ink_error_bars(const sp_canvas *canvas, sp_mark *first, const sp_mark *end) {
    bool solid = first->object->type == SP_POLYGONS && first->pen.parts & SP_PART_AREA &&
                 first->area_color.alpha > 0.6;
    for (sp_mark *mark = first; mark < end && solid; mark++)
        if (mark->pen.parts & SP_PART_BARS)
            mark->pen.color = canvas->ink;
}

sp_marks sp_marks_of(const sp_canvas *canvas, const sp_job *job) {
    sp_marks marks = {0};
    for (size_t i = 0; i < job->plot->count; i++)
        if (job->plot->objects[i].dimension == 2)
            add_mark(canvas, job, &job->plot->objects[i], &marks);
    for (size_t first = 0, end; first < marks.count; first = end) {
        end = end_of_series(&marks, first);
        share_parts(job, marks.items + first, marks.items + end);
        ink_error_bars(canvas, marks.items + first, marks.items + end);
    }
    sp_scale_point_values(canvas, job, &marks);
    add_annotations(canvas, job, &marks);
    return marks;
}

static bool is_filled_path(const sp_mark *mark) {
    return mark->object->type == SP_NURBS && !mark->object->graph && !sp_is_band(mark->object) &&
           mark->pen.parts & SP_PART_AREA;
}

/* Whether two marks are outlines of one shape, such as the two rings of the letter O. */
static bool are_one_shape(const sp_mark *a, const sp_mark *b) {
    return is_filled_path(a) && is_filled_path(b) && a->object->series == b->object->series &&
           a->area_color.red == b->area_color.red && a->area_color.green == b->area_color.green &&
           a->area_color.blue == b->area_color.blue && a->area_color.alpha == b->area_color.alpha;
}

void sp_marks_place(const sp_canvas *canvas, const sp_viewport viewports[2], sp_marks *marks) {
    for (size_t i = 0, shape = 0; i < marks->count && sp_may_continue(canvas->cx); i++) {
        sp_mark *mark = &marks->items[i];
        mark->area = mark->path = (sp_path){0};
        mark->markers = (sp_polyline){0};
        mark->caption = (sp_caption){0};
        sp_place_mark(canvas, &viewports[mark->object->y2], mark);
        if (i == 0 || !are_one_shape(&marks->items[shape], mark)) {
            shape = i;
            continue;
        }
        sp_path *whole = &marks->items[shape].area;
        for (size_t k = 0; k < mark->area.count; k++)
            SP_APPEND(canvas->cx->pool, whole->lines, whole->count, mark->area.lines[k]);
        mark->area.count = 0;
    }
}

/* Areas of ink, in square points. */
typedef struct {
    double lines, markers;
} load;

static load load_of(const sp_marks *marks, size_t first, size_t end) {
    load sum = {0, 0};
    for (const sp_mark *mark = marks->items + first; mark < marks->items + end; mark++) {
        sum.lines += sp_path_length(&mark->path) * mark->pen.width;
        sum.markers += (double)mark->markers.count * mark->pen.marker_size * mark->pen.marker_size;
    }
    return sum;
}

static void relieve(const sp_canvas *canvas, load crowd, double area, sp_pen *pen) {
    const double most_inked = 0.07, thinnest = 0.45, most_marked = 0.03, smallest = 0.4;
    if (crowd.lines > most_inked * area && !sp_option_given(pen->style, "thickness"))
        pen->width = fmax(pen->width * fmax(thinnest, most_inked * area / crowd.lines),
                          fmin(pen->width, canvas->page.pixel));
    if (crowd.markers > most_marked * area && !sp_option_given(pen->style, "symbol_size"))
        pen->marker_size *= fmax(smallest, cbrt(most_marked * area / crowd.markers));
}

/* A series answers for no more than a few times its share, so that a smooth curve over noise keeps
 * its width. */
void sp_marks_relieve(const sp_canvas *canvas, sp_rect rect, sp_marks *marks) {
    double shares = 0, area = sp_rect_width(rect) * sp_rect_height(rect);
    load all = load_of(marks, 0, marks->count);
    for (size_t first = 0; first < marks->count; first = end_of_series(marks, first))
        shares += 1.5;
    for (size_t first = 0, end; first < marks->count; first = end) {
        end = end_of_series(marks, first);
        load own = load_of(marks, first, end),
             crowd = {fmin(all.lines, shares * own.lines), fmin(all.markers, shares * own.markers)};
        /* Sizes that stand for values must agree between series and with their key. */
        for (size_t i = first; i < end; i++)
            if (!marks->items[i].object->size_values)
                relieve(canvas, crowd, area, &marks->items[i].pen);
    }
}
