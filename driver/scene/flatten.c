#include "driver/scene/flatten.h"

#include "driver/scene/decimate.h"
#include "protocol/nurbs/bezier.h"

#include <math.h>

enum {
    MAX_DEPTH = 60,
    MAX_CHORDS_A_SPAN = 1 << 16,
    MAX_KEPT = 1 << 24,
    MAX_CHORDS = 1 << 28
};

typedef struct {
    sp_pool *pool;
    const sp_flattening *how;
    sp_path *path;
    int chords_left; /* bounds the work where a zoom is so deep that rounding looks like bending */
    size_t chords, kept;
    size_t thin_at; /* the length at which the last polyline is next thinned */
} flattener;

static sp_xy place(const flattener *f, const double *point) {
    return f->how->place(f->how->view, point);
}

static void add_chord(flattener *f, sp_xy from, sp_xy to) {
    f->chords++;
    f->kept++;
    sp_path_add_segment(f->pool, f->path,
                        f->how->whole ? (sp_rect){-INFINITY, -INFINITY, INFINITY, INFINITY}
                                      : f->how->clip,
                        from, to);
}

static void thin_if_long(flattener *f) {
    sp_polyline *line = f->path->count ? &f->path->lines[f->path->count - 1] : NULL;
    if (!line || f->how->column == 0 || f->how->samples || line->count < f->thin_at)
        return;
    f->kept -= SP_MIN(f->kept, line->count);
    sp_decimate_to_columns(line, f->how->column);
    f->kept += line->count;
    f->thin_at = SP_MAX(f->thin_at, 4 * line->count);
}

/* Whether the map onto the page is as good as linear over the box of the control points. */
static bool is_unbent(const flattener *f, const sp_bezier *bezier) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i <= bezier->degree; i++)
        for (size_t c = 0; c < 2; c++) {
            low[c] = SP_MIN(low[c], bezier->points[i][c]);
            high[c] = SP_MAX(high[c], bezier->points[i][c]);
        }
    sp_xy a = place(f, low), b = place(f, high),
          middle = place(f, (double[]){(low[0] + high[0]) / 2, (low[1] + high[1]) / 2});
    if (fmin(fabs(a.x - b.x), fabs(a.y - b.y)) <= f->how->tolerance)
        return true;
    return sp_segment_distance2(middle, a, b) <= f->how->tolerance * f->how->tolerance &&
           fabs(middle.x - (a.x + b.x) / 2) + fabs(middle.y - (a.y + b.y) / 2) <=
               10 * f->how->tolerance;
}

static bool all_beyond_one_side(sp_rect clip, const sp_xy *points, size_t count) {
    unsigned common = ~0U;
    for (size_t i = 0; i < count; i++)
        common &= (points[i].x < clip.left ? 1U : 0) | (points[i].x > clip.right ? 2U : 0) |
                  (points[i].y < clip.top ? 4U : 0) | (points[i].y > clip.bottom ? 8U : 0);
    return common != 0;
}

static bool is_flat(const sp_xy *points, size_t degree, double tolerance) {
    for (size_t i = 1; i < degree; i++)
        if (!(sp_segment_distance2(points[i], points[0], points[degree]) <= tolerance * tolerance))
            return false;
    return true;
}

/* With positive weights a curve stays in the hull of its control points, so both tests hold for
 * the curve when they hold for those. */
static void flatten_bezier(flattener *f, const sp_bezier *bezier, int depth) {
    sp_xy points[SP_MAX_DEGREE + 1];
    size_t degree = bezier->degree;
    points[0] = place(f, bezier->points[0]);
    for (size_t i = 1; i <= degree; i++)
        points[i] = place(f, bezier->points[i]);
    bool unseen = all_beyond_one_side(f->how->clip, points, degree + 1);
    if (unseen && !f->how->whole)
        return;
    if (unseen || depth == MAX_DEPTH || f->chords_left <= 0 ||
        (is_flat(points, degree, f->how->tolerance) && (!f->how->warped || is_unbent(f, bezier)))) {
        add_chord(f, points[0], points[degree]);
        return;
    }
    sp_bezier left, right;
    f->chords_left--;
    sp_bezier_halve(bezier, &left, &right);
    flatten_bezier(f, &left, depth + 1);
    flatten_bezier(f, &right, depth + 1);
}

static void sample_span(flattener *f, const sp_curve *curve, size_t span) {
    double start = curve->knots[span], length = curve->knots[span + 1] - start, point[3];
    sp_xy last = {0};
    for (size_t i = 0; i <= f->how->samples; i++) {
        sp_curve_point_on(curve, span, start + length * (double)i / (double)f->how->samples, point);
        sp_xy next = place(f, point);
        if (i > 0)
            add_chord(f, last, next);
        last = next;
    }
}

bool sp_flatten(sp_pool *pool, const sp_curve *curve, const sp_flattening *how, sp_path *path) {
    flattener f = {.pool = pool, .how = how, .path = path, .thin_at = 1 << 16};
    for (size_t span = curve->degree; span < curve->count; span++) {
        const double *last = curve->points + span * curve->dimension;
        sp_bezier bezier;
        f.chords_left = MAX_CHORDS_A_SPAN;
        if (curve->knots[span] == curve->knots[span + 1])
            continue;
        if (curve->degree == 1) {
            add_chord(&f, place(&f, last - curve->dimension), place(&f, last));
        } else if (how->samples) {
            sample_span(&f, curve, span);
        } else {
            sp_bezier_of_span(curve, span, &bezier);
            flatten_bezier(&f, &bezier, 0);
        }
        thin_if_long(&f);
        if (f.kept > MAX_KEPT || f.chords > MAX_CHORDS)
            return false;
    }
    return true;
}
