#include "driver/scene/references.h"

#include "driver/scene/clutter.h"
#include "protocol/base/number.h"
#include "protocol/options/marks.h"

#include <math.h>

/* The opacity of a span that has a colour of its own, and of one in the ink's. */
static const double TINT = 0.2, SHADE = 0.11;
/* In widths of an arrow's line. */
static const double HEAD_LENGTH = 7, HEAD_WIDTH = 2.4;

typedef struct {
    const sp_canvas *canvas;
    const sp_job *job;
    const sp_viewport *sides;    /* of the left-hand and the right-hand axis */
    const sp_viewport *viewport; /* the one of those that the current mark is on */
    const sp_marks *data;        /* while it is not yet among `marks` */
    size_t searches;             /* for a clear place for text; each goes over all the data */
    sp_marks marks;
} marker;

/* A place for text, and the side of it on which that stands. */
typedef struct {
    sp_xy at;
    const char *side;
} spot;

/* Where a coordinate lands. An open end lies on the frame's low or high side. */
static double along(const marker *m, size_t axis, sp_coordinate at, bool high) {
    const sp_scale *scale = &m->viewport->scale[axis];
    const sp_rect *rect = &m->viewport->rect;
    if (scale->date && !at.on_frame)
        at.value = sp_year_or_seconds(at.value, scale->range.high);
    double share = at.on_frame       ? at.value
                   : isnan(at.value) ? high != (sp_width(scale->range) < 0)
                                     : sp_scale_fraction(scale, at.value, false);
    return axis == 0 ? rect->left + share * sp_rect_width(*rect)
                     : rect->bottom - share * sp_rect_height(*rect);
}

static sp_xy place(const marker *m, const sp_coordinate at[2]) {
    return (sp_xy){along(m, 0, at[0], false), along(m, 1, at[1], false)};
}

/* It takes the ink's colour and a thinner line than data has, and no legend entry. */
static sp_mark new_mark(const marker *m, sp_options style) {
    sp_object *object = SP_NEW(m->canvas->cx->pool, sp_object, 1);
    *object = (sp_object){.type = SP_TEXT, .dimension = 2, .series = SIZE_MAX, .style = style};
    sp_mark mark = {object, .pen = sp_pen_of(m->canvas, &(sp_job){0}, object)};
    if (!sp_option_given(style, "thickness"))
        mark.pen.width = 1.1 * m->canvas->page.look;
    return mark;
}

static void add(marker *m, sp_mark mark, const char *text, sp_xy at, const char *side) {
    if (!m->job->wordless && sp_rect_holds(sp_rect_grown(m->viewport->rect, m->canvas->rule), at))
        mark.caption = sp_aligned_caption(m->canvas, &mark.pen, text, at, side);
    SP_APPEND(m->canvas->cx->pool, m->marks.items, m->marks.count, mark);
}

/* Puts the text at the first of the spots where it hides least. */
static void add_at_best(marker *m, sp_mark mark, const char *text, const spot spots[4]) {
    const size_t most_searches = 20;
    bool chooses = *text && !m->job->wordless && !sp_option_given(mark.pen.style, "text_align") &&
                   m->searches++ < most_searches;
    sp_pool *pool = m->canvas->cx->pool;
    sp_rect frame = m->viewport->rect;
    const spot *best = spots;
    double least = INFINITY;
    for (const spot *one = spots; chooses && one < spots + 4 && least > 0; one++) {
        sp_rect box = sp_aligned_caption(m->canvas, &mark.pen, text, one->at, one->side).box;
        if (!sp_rect_holds(frame, (sp_xy){box.left, box.top}) ||
            !sp_rect_holds(frame, (sp_xy){box.right, box.bottom}))
            continue;
        double hidden = sp_hidden_under(pool, box, m->data) + sp_hidden_under(pool, box, &m->marks);
        best = hidden < least ? one : best;
        least = fmin(least, hidden);
    }
    add(m, mark, text, best->at, best->side);
}

/* Out of a range that the user gave, a mark is out of sight by intent. */
static void note_if_unseen(const marker *m, size_t axis, sp_reference mark, const char *kind) {
    const char *range = axis == 0 ? "xrange" : m->viewport == m->sides ? "yrange" : "y2range";
    if (!sp_option_given(m->job->options, "xrange") && !sp_option_given(m->job->options, range))
        sp_warn(m->canvas->cx, "--%c%s at %s lies outside the view, and is left out",
                axis ? 'h' : 'v', kind,
                sp_number_text(mark.at[isnan(mark.at[0].value)].value).text);
}

static void set_area(const marker *m, sp_mark *mark, const sp_xy *corners, size_t count) {
    sp_pool *pool = m->canvas->cx->pool;
    sp_polyline outline =
        sp_clip_polygon(pool, m->viewport->rect,
                        (sp_polyline){sp_copy(pool, corners, count, sizeof *corners), count});
    if (outline.count > 2)
        SP_APPEND(pool, mark->area.lines, mark->area.count, outline);
    mark->area_color = mark->pen.color;
}

static void add_span(marker *m, size_t axis, sp_reference span) {
    sp_rect frame = m->viewport->rect, rect = frame;
    double a = along(m, axis, span.at[0], false), b = along(m, axis, span.at[1], true);
    *(axis ? &rect.top : &rect.left) = fmax(fmin(a, b), axis ? frame.top : frame.left);
    *(axis ? &rect.bottom : &rect.right) = fmin(fmax(a, b), axis ? frame.bottom : frame.right);
    if (sp_rect_width(rect) < 0 || sp_rect_height(rect) < 0) {
        note_if_unseen(m, axis, span, "span");
        return;
    }
    sp_mark mark = new_mark(m, span.style);
    set_area(m, &mark,
             (sp_xy[]){{rect.left, rect.top},
                       {rect.right, rect.top},
                       {rect.right, rect.bottom},
                       {rect.left, rect.bottom}},
             4);
    if (!sp_option_given(span.style, "opacity"))
        mark.area_color.alpha *= sp_option_given(span.style, "color") ? TINT : SHADE;
    mark.pen.color = m->canvas->ink;
    sp_xy middle = {(rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2};
    spot left = {{rect.left, middle.y}, "right"}, right = {{rect.right, middle.y}, "left"},
         top = {{middle.x, rect.top}, "below"}, bottom = {{middle.x, rect.bottom}, "above"},
         centre = {middle, "center"};
    add_at_best(m, mark, span.text,
                axis ? (spot[]){left, right, centre, top} : (spot[]){top, bottom, centre, centre});
}

/* Its text stands beside one of its ends. */
static void add_line(marker *m, size_t axis, sp_reference line) {
    sp_rect rect = m->viewport->rect;
    double at = sp_canvas_snap(m->canvas, along(m, axis, line.at[0], false));
    sp_xy from = axis ? (sp_xy){rect.left, at} : (sp_xy){at, rect.bottom},
          to = axis ? (sp_xy){rect.right, at} : (sp_xy){at, rect.top};
    if (!sp_option_given(line.style, "linestyle"))
        sp_options_set(m->canvas->cx->pool, &line.style, "linestyle", sp_str("dash"));
    sp_mark mark = new_mark(m, line.style);
    sp_path_add_segment(m->canvas->cx->pool, &mark.path, sp_rect_grown(rect, m->canvas->rule), from,
                        to);
    if (mark.path.count == 0)
        note_if_unseen(m, axis, line, "line");
    add_at_best(m, mark, line.text,
                axis ? (spot[]){{to, "above-left"},
                                {to, "below-left"},
                                {from, "above-right"},
                                {from, "below-right"}}
                     : (spot[]){{to, "below-right"},
                                {to, "below-left"},
                                {from, "above-right"},
                                {from, "above-left"}});
}

/* Its text stands at the tail, on the side away from the head. */
static void add_arrow(marker *m, sp_reference arrow) {
    sp_xy tail = place(m, arrow.at), tip = place(m, arrow.at + 2);
    sp_mark mark = new_mark(m, arrow.style);
    double length = hypot(tip.x - tail.x, tip.y - tail.y),
           unit = fmax(mark.pen.width, m->canvas->page.look);
    sp_xy way = length > 0 ? (sp_xy){(tip.x - tail.x) / length, (tip.y - tail.y) / length}
                           : (sp_xy){0, 0},
          across = {-way.y, way.x};
    sp_xy base = sp_moved(tip, way, -fmin(HEAD_LENGTH * unit, length));
    sp_path_add_segment(m->canvas->cx->pool, &mark.path, m->viewport->rect, tail, base);
    if (sp_rect_holds(sp_rect_grown(m->viewport->rect, m->canvas->rule), tip))
        set_area(m, &mark,
                 (sp_xy[]){tip, sp_moved(base, across, HEAD_WIDTH * unit),
                           sp_moved(base, across, -HEAD_WIDTH * unit)},
                 3);
    add(m, mark, arrow.text, tail,
        fabs(way.x) > fabs(way.y) ? (way.x > 0 ? "left" : "right")
                                  : (way.y > 0 ? "above" : "below"));
}

/* Near an edge of the frame the text runs inwards from its place. */
static void add_text(marker *m, sp_reference note) {
    static const char *const sides[3][3] = {{"above-right", "above", "above-left"},
                                            {"right", "center", "left"},
                                            {"below-right", "below", "below-left"}};
    size_t third[2];
    for (size_t axis = 0; axis < 2; axis++)
        third[axis] = !note.at[axis].on_frame ? 1
                                              : (size_t)(note.at[axis].value > 1.0 / 3) +
                                                    (note.at[axis].value > 2.0 / 3);
    sp_mark mark = new_mark(m, sp_annotation_style(m->canvas->cx->pool, m->job, note.style));
    const char *side = sp_option_given(mark.pen.style, "text_align")
                           ? sp_option_text(mark.pen.style, "text_align")
                           : sides[third[1]][third[0]];
    sp_xy at = place(m, note.at);
    if (note.at[0].on_frame && note.at[1].on_frame && !m->job->wordless)
        mark.caption = sp_aligned_caption(m->canvas, &mark.pen, note.text, at, side);
    if (note.at[0].on_frame || note.at[1].on_frame)
        add(m, mark, note.text, at, side);
}

static sp_value listed(const marker *m, const char *option) {
    return sp_get(m->job->options.map, option);
}

/* Takes a mark from an option's list, and turns to the axis that it is on. */
static sp_reference take(marker *m, const char *option, size_t index) {
    sp_reference mark = sp_reference_of(sp_item(listed(m, option), index));
    m->viewport = &m->sides[sp_option_on(mark.style, "y2")];
    return mark;
}

sp_marks sp_with_references(const sp_canvas *canvas, const sp_job *job,
                            const sp_viewport viewports[2], const sp_marks *marks) {
    static const char *const spans[] = {"vspan", "hspan"}, *const lines[] = {"vline", "hline"};
    marker m = {canvas, job, viewports, .data = marks};
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t i = 0; i < sp_length(listed(&m, spans[axis])); i++)
            add_span(&m, axis, take(&m, spans[axis], i));
    for (size_t i = 0; i < marks->count; i++)
        SP_APPEND(canvas->cx->pool, m.marks.items, m.marks.count, marks->items[i]);
    m.data = &(sp_marks){0};
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t i = 0; i < sp_length(listed(&m, lines[axis])); i++)
            add_line(&m, axis, take(&m, lines[axis], i));
    for (size_t i = 0; i < sp_length(listed(&m, "arrow")); i++)
        add_arrow(&m, take(&m, "arrow", i));
    for (size_t i = 0; i < sp_length(listed(&m, "annotate")); i++)
        add_text(&m, take(&m, "annotate", i));
    return m.marks;
}

void sp_draw_texts_on_frame(const sp_canvas *canvas, const sp_job *job, sp_rect rect) {
    static const char *const plane_only[] = {"hline", "vline", "hspan", "vspan", "arrow"};
    marker m = {canvas, job, .viewport = &(sp_viewport){.rect = rect}};
    for (size_t i = 0; i < sp_length(listed(&m, "annotate")); i++) {
        sp_reference note = sp_reference_of(sp_item(listed(&m, "annotate"), i));
        if (note.at[0].on_frame && note.at[1].on_frame)
            add_text(&m, note);
    }
    for (size_t i = 0; i < m.marks.count; i++)
        sp_caption_draw(canvas, &m.marks.items[i].pen, &m.marks.items[i].caption);
    for (size_t i = 0; i < SP_COUNT(plane_only); i++)
        if (sp_length(listed(&m, plane_only[i])))
            sp_warn(canvas->cx, "--%s is for plane plots and maps, and is left out in space",
                    plane_only[i]);
}
