#include "driver/scene/place.h"

#include "driver/scene/decimate.h"
#include "driver/scene/flatten.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Lines with more points than this to a column are thinned. */
static const double DENSE = 8;

typedef struct {
    const sp_canvas *canvas;
    sp_viewport viewport; /* in the coordinates of `object` */
    sp_mark *mark;
    const sp_object *object;
    sp_pool *pool;
    sp_rect clip;
    double zero;    /* where y = 0 lies on the page */
    double column;  /* the width within which detail cannot be seen */
    double dense;   /* a count of points */
    bool warped[2]; /* the object is stored for another kind of axis */
} placer;

static sp_xy place(const void *data, const double *point) {
    const placer *p = data;
    return (sp_xy){sp_viewport_along(&p->viewport, 0, point[0], p->object->log[0]),
                   sp_viewport_along(&p->viewport, 1, point[1], p->object->log[1])};
}

static bool can_show(const placer *p, const double *point) {
    for (size_t axis = 0; axis < 2; axis++)
        if (p->warped[axis] && !p->object->log[axis] && point[axis] <= 0)
            return false;
    return true;
}

static void thin(const placer *p, sp_polyline *line) {
    if ((double)line->count > p->dense)
        sp_decimate_to_columns(line, p->column);
}

/* The curve's points at its knots, which for an interpolant are its rows. */
static sp_points knot_points(sp_pool *pool, const sp_curve *curve) {
    if (curve->degree == 1)
        return (sp_points){curve->count, curve->points};
    sp_points rows = {0, SP_NEW(pool, double, 2 * (curve->count + 1))};
    for (size_t span = curve->degree; span < curve->count; span++)
        if (curve->knots[span] < curve->knots[span + 1])
            sp_curve_point_on(curve, span, curve->knots[span], rows.points + 2 * rows.count++);
    memcpy(rows.points + 2 * rows.count++, curve->points + 2 * (curve->count - 1),
           2 * sizeof(double));
    return rows;
}

/* Thinning in stored coordinates spares a million rows their trip to the page. */
static sp_points visible_rows(const placer *p, sp_points rows) {
    const sp_rect *rect = &p->viewport.rect;
    sp_range span = p->viewport.scale[0].span;
    if ((double)rows.count <= p->dense || p->warped[0] || p->warped[1])
        return rows;
    double unit = fabs(sp_width(span)) / sp_rect_width(*rect),
           beyond = (rect->left - p->clip.left) * unit;
    return sp_decimate_rows(
        p->pool, rows,
        (sp_range){fmin(span.low, span.high) - beyond, fmax(span.low, span.high) + beyond},
        p->column * unit);
}

/* Straight from row to row on the page, or level and then upright. */
static void join_rows(const placer *p, sp_points rows, sp_rect clip, sp_path *path) {
    bool steps = sp_option_is(p->mark->pen.style, "style", "steps");
    rows = visible_rows(p, rows);
    sp_xy from = {0};
    for (size_t i = 0; i < rows.count; i++) {
        sp_xy to = place(p, rows.points + 2 * i), bend = {to.x, from.y};
        if (i > 0 && can_show(p, rows.points + 2 * i) && can_show(p, rows.points + 2 * i - 2)) {
            if (steps)
                sp_path_add_segment(p->pool, path, clip, from, bend);
            sp_path_add_segment(p->pool, path, clip, steps ? bend : from, to);
        }
        from = to;
    }
}

/* A polyline may be in pieces, at knots that stand twice. */
static void join_polyline(const placer *p, const sp_curve *curve, sp_rect clip, sp_path *path) {
    size_t first = 0;
    for (size_t i = 1; !p->object->graph && i < curve->count; i++)
        if (curve->knots[i] == curve->knots[i + 1]) {
            join_rows(p, (sp_points){i - first, curve->points + 2 * first}, clip, path);
            first = i;
        }
    join_rows(p, (sp_points){curve->count - first, curve->points + 2 * first}, clip, path);
}

/* An outline that is to be filled stays whole, however far out it goes. */
static sp_path curve_path(const placer *p, bool whole) {
    const sp_page *page = &p->canvas->page;
    const sp_curve *curve = &p->object->curve;
    sp_rect clip = whole ? (sp_rect){-INFINITY, -INFINITY, INFINITY, INFINITY} : p->clip;
    sp_path path = {0};
    if (curve->degree == 1) {
        join_polyline(p, curve, clip, &path);
    } else if (sp_option_is(p->mark->pen.style, "style", "steps")) {
        join_rows(p, knot_points(p->pool, curve), clip, &path);
    } else {
        /* Cubics are fitted to the polyline afterwards, and need most of the tolerance themselves.
         */
        sp_flattening how = {.place = place,
                             .view = p,
                             .clip = p->clip,
                             .tolerance = page->tolerance / (p->canvas->vector ? 8 : 1),
                             .samples = page->samples,
                             .warped = p->warped[0] || p->warped[1],
                             .whole = whole,
                             .column = (double)curve->count > p->dense / 4 ? p->column : 0};
        if (!sp_flatten(p->pool, curve, &how, &path))
            sp_set_error(p->canvas->cx, SP_LIMIT,
                         "a curve needs too many chords; lower --samples, --quality or --size");
    }
    for (size_t i = 0; i < path.count && (double)curve->count > p->dense / 4; i++)
        thin(p, &path.lines[i]);
    return path;
}

static void add_area(const placer *p, sp_polyline polygon) {
    polygon = sp_clip_polygon(p->pool, p->clip, polygon);
    if (polygon.count > 2)
        SP_APPEND(p->pool, p->mark->area.lines, p->mark->area.count, polygon);
}

static void fill_curve(const placer *p) {
    sp_path outline = curve_path(p, true);
    for (size_t i = 0; i < outline.count; i++) {
        sp_polyline line = outline.lines[i];
        if (p->object->graph) {
            const sp_xy feet[] = {{line.points[line.count - 1].x, p->zero},
                                  {line.points[0].x, p->zero}};
            for (size_t k = 0; k < 2; k++)
                SP_APPEND(p->pool, line.points, line.count, feet[k]);
        }
        add_area(p, line);
    }
}

static void place_markers(const placer *p, sp_points rows) {
    sp_polyline *markers = &p->mark->markers;
    sp_rect bounds = sp_rect_grown(p->viewport.rect, p->mark->pen.marker_size);
    markers->points = sp_resize(p->pool, NULL, rows.count, sizeof(sp_xy));
    if (p->object->color_values || p->object->size_values)
        p->mark->rows = sp_resize(p->pool, NULL, rows.count, sizeof(size_t));
    /* A million markers feel each call, so the usual, affine case is worked out here. */
    const sp_rect rect = p->viewport.rect;
    const sp_range x = p->viewport.scale[0].span, y = p->viewport.scale[1].span;
    const sp_xy unit = {sp_rect_width(rect) / sp_width(x), -sp_rect_height(rect) / sp_width(y)};
    bool affine = !p->warped[0] && !p->warped[1] && isnormal(unit.x) && isnormal(unit.y);
    size_t count = 0, *kept = p->mark->rows;
    for (size_t i = 0; i < rows.count; i++) {
        const double *row = rows.points + 2 * i;
        sp_xy at = affine ? (sp_xy){rect.left + (row[0] - x.low) * unit.x,
                                    rect.bottom + (row[1] - y.low) * unit.y}
                          : place(p, row);
        if (!(at.x >= bounds.left && at.x <= bounds.right && at.y >= bounds.top &&
              at.y <= bounds.bottom))
            continue;
        if (kept)
            kept[count] = i;
        markers->points[count++] = at;
    }
    markers->count = count;
}

static void add_stroke(const placer *p, sp_xy from, sp_xy to) {
    sp_path_add_segment(p->pool, &p->mark->path, p->clip, from, to);
}

static void add_caps(const placer *p, const sp_xy ends[2]) {
    double half = 0.5 * p->mark->pen.marker_size, dx = ends[1].x - ends[0].x,
           dy = ends[1].y - ends[0].y, length = hypot(dx, dy);
    for (size_t i = 0; i < 2 && length > 0; i++) {
        sp_xy side = {-dy / length * half, dx / length * half};
        add_stroke(p, (sp_xy){ends[i].x - side.x, ends[i].y - side.y},
                   (sp_xy){ends[i].x + side.x, ends[i].y + side.y});
    }
}

/* An object's polygons are filled as one, so that no seams show between them. Where they overlap,
 * opposite windings would cancel. */
static void wind_forwards(sp_polyline polygon) {
    if (sp_polygon_area(polygon) >= 0)
        return;
    for (size_t i = 0, k = polygon.count - 1; i < k; i++, k--) {
        sp_xy swapped = polygon.points[i];
        polygon.points[i] = polygon.points[k];
        polygon.points[k] = swapped;
    }
}

/* The head shrinks with a short arrow, so that a weak field looks weak. */
static void add_arrow(const placer *p, sp_xy tail, sp_xy tip) {
    const double head_in_widths = 5.5, most_of_length = 0.45, spread = 0.38;
    sp_xy way = {tip.x - tail.x, tip.y - tail.y}, across = {-way.y, way.x};
    double share = fmin(most_of_length, head_in_widths * p->mark->pen.width / hypot(way.x, way.y));
    sp_xy base = sp_moved(tip, way, -share), head[] = {tip, sp_moved(base, across, spread * share),
                                                       sp_moved(base, across, -spread * share)};
    add_stroke(p, tail, base);
    add_area(p, (sp_polyline){sp_copy(p->pool, head, 3, sizeof *head), 3});
}

static void place_polygon(const placer *p, const sp_points *outline, bool edged) {
    /* Caps on bars that stand this close would hide the bars. */
    const size_t most_capped = 200;
    unsigned parts = p->mark->pen.parts;
    size_t count = outline->count;
    sp_polyline polygon = {SP_NEW(p->pool, sp_xy, count), count};
    for (size_t i = 0; i < count; i++)
        polygon.points[i] = place(p, outline->points + 2 * i);
    thin(p, &polygon);
    count = polygon.count;
    if (count == 2 && sp_option_is(p->object->style, "style", "arrows"))
        add_arrow(p, polygon.points[0], polygon.points[1]);
    else if (count == 2)
        add_stroke(p, polygon.points[0], polygon.points[1]);
    if (count == 2 && parts & SP_PART_BARS && p->object->polygons.count <= most_capped)
        add_caps(p, polygon.points);
    for (size_t i = 0; count > 2 && (edged || !(parts & SP_PART_AREA)) && i < count; i++)
        add_stroke(p, polygon.points[i], polygon.points[(i + 1) % count]);
    if (count > 2 && parts & SP_PART_AREA) {
        wind_forwards(polygon);
        add_area(p, polygon);
    }
}

static void place_text(const placer *p) {
    sp_xy at = place(p, p->object->label.position);
    if (sp_rect_holds(sp_rect_grown(p->viewport.rect, p->canvas->rule), at))
        p->mark->caption = sp_pen_caption(p->canvas, &p->mark->pen, p->object->label.text, at);
}

static void place_rows(const placer *p) {
    const sp_object *object = p->object;
    unsigned parts = p->mark->pen.parts;
    if (parts & SP_PART_AREA)
        fill_curve(p);
    if (parts & SP_PART_LINE && object->type == SP_NURBS)
        p->mark->path = curve_path(p, false);
    else if (parts & SP_PART_LINE)
        join_rows(p, object->points, p->clip, &p->mark->path);
    if (parts & SP_PART_MARKERS)
        place_markers(p, object->type == SP_NURBS ? knot_points(p->pool, &object->curve)
                                                  : object->points);
}

/* Whether doubles are too coarse in this view for the points between a curve's control points. */
static bool is_grainy(const sp_scale *scale) {
    const double steps_needed = 1e5;
    return fabs(sp_width(scale->span)) < steps_needed * DBL_EPSILON * fabs(scale->span.low);
}

/* Moves the curve and the view to the origin of an axis, where doubles are fine. The control points
 * of a graph were rounded too, but their x follows from the knots. */
static void move_to_origin(placer *p, size_t axis) {
    sp_object *moved = sp_copy(p->pool, p->object, 1, sizeof *moved);
    sp_curve *curve = &moved->curve;
    sp_range *span = &p->viewport.scale[axis].span;
    double origin = span->low;
    bool parameter =
        axis == 0 && moved->graph && !curve->weights && curve->knots[0] == curve->points[0];
    *curve = sp_curve_copy(p->pool, curve);
    for (size_t i = 0; parameter && i < sp_curve_knot_count(curve); i++)
        curve->knots[i] -= origin;
    for (size_t i = 0; i < curve->count; i++) {
        double *value = &curve->points[2 * i + axis];
        *value = parameter ? sp_greville(curve->knots, curve->degree, i) : *value - origin;
    }
    *span = (sp_range){0, span->high - origin};
    p->object = moved;
}

void sp_place_mark(const sp_canvas *canvas, const sp_viewport *viewport, sp_mark *mark) {
    const sp_object *object = mark->object;
    const sp_page *page = &canvas->page;
    placer p = {.canvas = canvas,
                .viewport = *viewport,
                .mark = mark,
                .object = object,
                .pool = canvas->cx->pool,
                .clip = sp_rect_grown(viewport->rect, mark->pen.width + canvas->rule),
                .zero = sp_viewport_along(viewport, 1, 0, false),
                .column = fmax(page->tolerance, fmin(5 * page->tolerance, mark->pen.width / 2)),
                .warped = {object->log[0] != viewport->scale[0].log,
                           object->log[1] != viewport->scale[1].log}};
    p.dense = page->samples ? INFINITY : DENSE * sp_rect_width(viewport->rect) / p.column;
    for (size_t axis = 0; object->type == SP_NURBS && object->curve.degree > 1 && axis < 2; axis++)
        if (!p.warped[axis] && is_grainy(&viewport->scale[axis]))
            move_to_origin(&p, axis);
    if (object->type == SP_NURBS || object->type == SP_POINTS)
        place_rows(&p);
    bool edged = object->type == SP_POLYGONS && sp_option_is(mark->pen.style, "style", "mesh");
    for (size_t i = 0; object->type == SP_POLYGONS && i < object->polygons.count; i++)
        place_polygon(&p, &object->polygons.outlines[i], edged);
    if (edged && mark->area.count)
        mark->pen.color = canvas->ink;
    if (object->type == SP_TEXT)
        place_text(&p);
}
