#include "driver/scene/construction.h"

#include "protocol/base/number.h"
#include "protocol/nurbs/curvature.h"
#include "protocol/plot/band.h"

#include <math.h>

enum {
    MOST_MARKS = 20000, /* of one curve; more would be a smear */
    COMB_SAMPLES = 3000
};

/* In points, as a share of the frame's shorter side, and as a share of a span. */
static const double TOOTH_SPACING = 3.5, TOOTH_LENGTH = 0.12, STENCIL = 0.005;
/* This share of the teeth sets the scale; a cusp's would flatten all others. Those are cut off. */
static const double TYPICAL = 0.98, LONGEST = 1.5;

typedef struct {
    sp_xy root,
        bend;    /* the latter points away from the centre of curvature, and is 1 / radius long */
    bool joined; /* to the one before it */
    bool drawn;
} tooth;

typedef struct {
    const sp_canvas *canvas;
    const sp_page_mapping *projection;
    const sp_object *object;
    sp_pen pen;
    tooth *teeth;
    size_t tooth_count;
} figure;

static sp_xy place(const figure *f, const double *point) {
    return f->projection->place(f->projection->view, f->object, point);
}

static sp_xy place_on(const figure *f, size_t span, double u) {
    double point[3];
    sp_curve_point_on(&f->object->curve, span, u, point);
    return place(f, point);
}

static sp_xy control_point(const figure *f, size_t index) {
    return place(f, f->object->curve.points + index * f->object->curve.dimension);
}

static sp_pen fine_pen(const figure *f, double opacity, const char *symbol, double size) {
    sp_pen pen = f->pen;
    sp_options style = {0};
    sp_options_set(f->canvas->cx->pool, &style, "symbol", sp_str(symbol));
    pen.symbol = sp_option_choice(style, "symbol");
    pen.marker_size *= size;
    pen.width = 0.75 * f->canvas->rule;
    pen.dash_count = 0;
    /* Mixed with the paper, since not every format has transparency. */
    pen.color.alpha = opacity;
    if (f->canvas->paper.alpha == 1)
        pen.color = sp_color_over(pen.color, f->canvas->paper);
    return pen;
}

static void add_mark(const figure *f, sp_polyline *marks, sp_xy at) {
    if (sp_rect_holds(f->projection->clip, at) && marks->count <= MOST_MARKS)
        SP_APPEND(f->canvas->cx->pool, marks->points, marks->count, at);
}

static bool can_mark(const figure *f, sp_polyline marks, const char *what) {
    if (marks.count > MOST_MARKS)
        sp_warn(f->canvas->cx,
                "a curve has too many %s in sight to draw them; zoom in with --xrange", what);
    return marks.count <= MOST_MARKS;
}

static void draw_polygon(const figure *f) {
    sp_polyline marks = {0};
    sp_path path = {0};
    for (size_t i = 0; i < f->object->curve.count && marks.count <= MOST_MARKS; i++) {
        add_mark(f, &marks, control_point(f, i));
        if (i > 0)
            sp_path_add_segment(f->canvas->cx->pool, &path, f->projection->clip,
                                control_point(f, i - 1), control_point(f, i));
    }
    if (!can_mark(f, marks, "control points"))
        return;
    sp_pen pen = fine_pen(f, 0.7, "square", 0.8);
    sp_pen_stroke(f->canvas, &pen, &path, false);
    sp_pen_mark(f->canvas, &pen, marks.points, marks.count);
}

static void draw_knots(const figure *f) {
    const sp_curve *curve = &f->object->curve;
    sp_polyline marks = {0};
    for (size_t span = curve->degree; span < curve->count; span++)
        if (curve->knots[span] < curve->knots[span + 1])
            add_mark(f, &marks, place_on(f, span, curve->knots[span]));
    add_mark(f, &marks, control_point(f, curve->count - 1));
    sp_pen pen = fine_pen(f, 1, "diamond", 1);
    pen.color = f->canvas->ink;
    if (can_mark(f, marks, "knots"))
        sp_pen_mark(f->canvas, &pen, marks.points, marks.count);
}

static bool span_in_sight(const figure *f, size_t span) {
    const sp_curve *curve = &f->object->curve;
    sp_rect hull = {INFINITY, INFINITY, -INFINITY, -INFINITY}, clip = f->projection->clip;
    for (size_t i = span - curve->degree; i <= span; i++) {
        sp_xy at = control_point(f, i);
        hull = (sp_rect){fmin(hull.left, at.x), fmin(hull.top, at.y), fmax(hull.right, at.x),
                         fmax(hull.bottom, at.y)};
    }
    return curve->knots[span] < curve->knots[span + 1] && hull.right >= clip.left &&
           hull.left <= clip.right && hull.bottom >= clip.top && hull.top <= clip.bottom;
}

/* Differences on the page, so that any projection and any kind of axis will do. */
static tooth tooth_at(const figure *f, size_t span, double share) {
    const double *knots = f->object->curve.knots + span;
    double length = knots[1] - knots[0],
           u = knots[0] + length * (STENCIL + share * (1 - 2 * STENCIL));
    sp_xy before = place_on(f, span, u - STENCIL * length), at = place_on(f, span, u),
          after = place_on(f, span, u + STENCIL * length);
    double first[2] = {(after.x - before.x) / 2, (after.y - before.y) / 2},
           second[2] = {after.x - 2 * at.x + before.x, after.y - 2 * at.y + before.y};
    double scale = sp_curvature(first, second, 2) / hypot(first[0], first[1]);
    return (tooth){.root = at, .bend = {first[1] * scale, -first[0] * scale}};
}

static void find_teeth(figure *f) {
    const sp_curve *curve = &f->object->curve;
    size_t spans = 0;
    for (size_t span = curve->degree; span < curve->count; span++)
        spans += span_in_sight(f, span);
    if (spans == 0 || !can_mark(f, (sp_polyline){.count = spans}, "spans for a comb"))
        return;
    size_t steps = SP_MAX(2, COMB_SAMPLES / spans);
    sp_xy last = {INFINITY, INFINITY};
    bool joined = false;
    for (size_t span = curve->degree; span < curve->count; span++) {
        bool seen = span_in_sight(f, span);
        joined &= seen || curve->knots[span] == curve->knots[span + 1];
        for (size_t i = 0; seen && i <= steps; i++) {
            tooth t = tooth_at(f, span, (double)i / (double)steps);
            bool usable =
                sp_rect_holds(f->projection->clip, t.root) && isfinite(t.bend.x + t.bend.y);
            t.joined = joined;
            t.drawn = usable && hypot(t.root.x - last.x, t.root.y - last.y) >= TOOTH_SPACING;
            last = t.drawn ? t.root : last;
            joined = usable;
            if (usable)
                SP_APPEND(f->canvas->cx->pool, f->teeth, f->tooth_count, t);
        }
    }
}

static double typical_curvature(sp_pool *pool, const figure *figures, size_t count) {
    double *sizes = NULL;
    size_t found = 0;
    for (const figure *f = figures; f < figures + count; f++)
        for (size_t i = 0; i < f->tooth_count; i++)
            if (f->teeth[i].drawn)
                SP_APPEND(pool, sizes, found, hypot(f->teeth[i].bend.x, f->teeth[i].bend.y));
    if (found == 0)
        return 0;
    sp_sort_numbers(sizes, found);
    return sizes[(size_t)(TYPICAL * (double)found)];
}

static void draw_comb(const figure *f, double length, double curvature) {
    sp_pool *pool = f->canvas->cx->pool;
    sp_path teeth = {0}, outline = {0};
    sp_xy last = {0};
    for (const tooth *t = f->teeth; t < f->teeth + f->tooth_count; t++) {
        double scale = length / fmax(curvature, hypot(t->bend.x, t->bend.y) / LONGEST);
        sp_xy tip = {t->root.x + scale * t->bend.x, t->root.y + scale * t->bend.y};
        if (t->drawn)
            sp_path_add_segment(pool, &teeth, f->projection->clip, t->root, tip);
        if (t->joined)
            sp_path_add_segment(pool, &outline, f->projection->clip, last, tip);
        last = tip;
    }
    sp_pen light = fine_pen(f, 0.45, "point", 1), darker = fine_pen(f, 0.8, "point", 1);
    sp_pen_stroke(f->canvas, &light, &teeth, false);
    sp_pen_stroke(f->canvas, &darker, &outline, true);
}

static bool is_wanted(const sp_job *job, const sp_object *object, const char *option) {
    return object->type == SP_NURBS && !sp_is_band(object) &&
           sp_option_on(sp_option_given(job->given, option) ? job->given : object->style, option);
}

void sp_draw_construction(const sp_canvas *canvas, const sp_job *job,
                          const sp_page_mapping *projection) {
    figure *figures = NULL;
    size_t count = 0;
    for (size_t i = 0; i < job->plot->count && sp_may_continue(canvas->cx); i++) {
        const sp_object *object = &job->plot->objects[i];
        bool comb = is_wanted(job, object, "curvature_comb");
        if (!comb && !is_wanted(job, object, "control_polygon") &&
            !is_wanted(job, object, "knot_marks"))
            continue;
        figure f = {canvas, projection, object, sp_pen_of(canvas, job, object), NULL, 0};
        if (comb && object->curve.degree > 1)
            find_teeth(&f);
        SP_APPEND(canvas->cx->pool, figures, count, f);
    }
    if (count == 0)
        return;
    sp_rect clip = projection->clip;
    double side = fmin(sp_rect_width(clip), sp_rect_height(clip));
    /* The floor keeps the rounding noise of a straight line from growing into teeth. */
    double curvature = fmax(typical_curvature(canvas->cx->pool, figures, count), 0.1 / side);
    for (const figure *f = figures; f < figures + count && sp_may_continue(canvas->cx); f++) {
        if (f->tooth_count)
            draw_comb(f, TOOTH_LENGTH * side, curvature);
        if (is_wanted(job, f->object, "control_polygon"))
            draw_polygon(f);
        if (is_wanted(job, f->object, "knot_marks"))
            draw_knots(f);
    }
}

static sp_xy place_in_plane(const void *viewport, const sp_object *object, const double *point) {
    return (sp_xy){sp_viewport_along(viewport, 0, point[0], object->log[0]),
                   sp_viewport_along(viewport, 1, point[1], object->log[1])};
}

void sp_draw_plane_construction(const sp_canvas *canvas, const sp_job *job,
                                const sp_viewport *viewport) {
    sp_draw_construction(canvas, job, &(sp_page_mapping){place_in_plane, viewport, viewport->rect});
}
