#include "server/fit/outline/mapping.h"

#include "protocol/plot/band.h"
#include "protocol/version.h"
#include "server/expr/expr.h"
#include "server/fit/curve/interpolation/interpolant.h"
#include "server/fit/outline/join.h"

#include <math.h>

enum {
    MOST_EXACT_DEGREE = 9,
    REFITTED_DEGREE = 5,
    MOST_HALVINGS = 24,
    OUTLINE_POINTS = 2000,
    MOST_SPANS = 200000
};

static const double RELATIVE_TOLERANCE = 1e-6;

typedef struct {
    sp_context *cx;
    sp_expr expr;
    double *workspace;
    size_t degree, dimension;
    size_t spans; /* that have been made */
} mapping;

/* One curve on its way through the map. */
typedef struct {
    const sp_curve *curve;
    size_t degree;
    double tolerance, error;
    sp_curve *parts;
    size_t count;
} journey;

static bool map_point(const mapping *m, const double *point, double *image) {
    size_t kept = m->expr.width == 1 ? 2 : 0;
    for (size_t c = 0; c < kept; c++)
        image[c] = point[c];
    sp_expr_at(&m->expr, m->workspace, point, image + kept);
    for (size_t c = 0; c < m->dimension; c++)
        if (!(fabs(image[c]) <= SP_MAX_COORDINATE))
            return sp_fail(m->cx, SP_INVALID,
                           "--map has no finite value at x = %g, y = %g; give one that is defined "
                           "on all of the curve",
                           point[0], point[1]);
    return true;
}

static bool map_points(const mapping *m, size_t count, double **points) {
    double *images = SP_NEW(m->cx->pool, double, (count * m->dimension));
    for (size_t i = 0; i < count; i++)
        if (!map_point(m, *points + 2 * i, images + i * m->dimension))
            return false;
    *points = images;
    return true;
}

static bool image_at(const mapping *m, const journey *j, double u, double *image) {
    double point[2];
    sp_curve_point(j->curve, u, point);
    return map_point(m, point, image);
}

/* Chebyshev's extreme points for whole steps. */
static double node(sp_range range, double step, size_t steps) {
    double share = (1 - cos(M_PI * step / (double)steps)) / 2;
    return (1 - share) * range.low + share * range.high;
}

/* The one polynomial through the images of degree + 1 nodes, and its error between them. */
static bool interpolate(const mapping *m, const journey *j, sp_range range, sp_curve *part,
                        double *error) {
    double u[MOST_EXACT_DEGREE + 1], values[3 * (MOST_EXACT_DEGREE + 1)];
    sp_samples nodes = {.count = j->degree + 1, .width = m->dimension, .u = u, .values = values};
    for (size_t k = 0; k <= j->degree; k++) {
        u[k] = node(range, (double)k, j->degree);
        if (!image_at(m, j, u[k], values + k * m->dimension))
            return false;
    }
    if (!sp_interpolant(m->cx, &nodes, j->degree, SP_ENDS_NOT_A_KNOT, NULL, part))
        return false;
    *error = 0;
    for (size_t k = 0; k < j->degree; k++) {
        double at = node(range, (double)k + 0.5, j->degree), image[3] = {0}, own[3] = {0};
        if (!image_at(m, j, at, image))
            return false;
        sp_curve_point(part, at, own);
        *error =
            fmax(*error, hypot(hypot(own[0] - image[0], own[1] - image[1]), own[2] - image[2]));
    }
    return true;
}

static bool map_span(mapping *m, journey *j, sp_range range, size_t halvings) {
    sp_curve part;
    double error, middle = (range.low + range.high) / 2;
    sp_pool *outer = sp_scratch_begin(m->cx);
    bool done = sp_may_continue(m->cx) && interpolate(m, j, range, &part, &error);
    bool kept = done && (error <= j->tolerance || halvings == MOST_HALVINGS ||
                         range.high - range.low < 1e-10 * fabs(middle));
    if (kept)
        SP_APPEND(outer, j->parts, j->count, sp_curve_copy(outer, &part));
    sp_scratch_end(m->cx, outer);
    if (!kept)
        return done && map_span(m, j, (sp_range){range.low, middle}, halvings + 1) &&
               map_span(m, j, (sp_range){middle, range.high}, halvings + 1);
    j->error = fmax(j->error, error);
    return ++m->spans <= MOST_SPANS ||
           sp_fail(m->cx, SP_LIMIT,
                   "following --map takes more than %d spans; give a smoother one, or a coarser "
                   "--tolerance",
                   MOST_SPANS);
}

static bool find_tolerance(const mapping *m, journey *j) {
    sp_box box = sp_box_empty();
    sp_range domain = sp_curve_domain(j->curve);
    size_t steps = 8 * j->curve->count;
    for (size_t k = 0; k <= steps; k++) {
        double image[3] = {0};
        if (!image_at(m, j, node(domain, (double)k, steps), image))
            return false;
        for (size_t c = 0; c < 3; c++)
            sp_range_include(&box.axis[c], image[c]);
    }
    for (const sp_range *axis = box.axis; axis < box.axis + 3; axis++)
        j->tolerance = fmax(j->tolerance,
                            fmax(RELATIVE_TOLERANCE * sp_width(*axis), 1e-12 * fabs(axis->high)));
    return true;
}

/* Mapping the control points alone is right for an affine map, and for no other. */
static bool map_curve(mapping *m, sp_object *object) {
    sp_curve *curve = &object->curve;
    if (m->degree == 1) {
        curve->dimension = m->dimension;
        return map_points(m, curve->count, &curve->points);
    }
    size_t exact = m->degree * curve->degree;
    journey j = {curve,
                 .degree = exact <= MOST_EXACT_DEGREE && !curve->weights ? exact : REFITTED_DEGREE};
    if (!find_tolerance(m, &j))
        return false;
    for (size_t span = curve->degree; span < curve->count; span++)
        if (curve->knots[span] < curve->knots[span + 1] &&
            !map_span(m, &j, (sp_range){curve->knots[span], curve->knots[span + 1]}, 0))
            return false;
    if (j.error > 100 * j.tolerance)
        sp_warn(m->cx, "--map jumps or is very steep on the curve, and is followed only roughly");
    *curve = sp_join_curves(m->cx->pool, j.parts, j.count);
    sp_map_set(m->cx->pool, &object->report, "control_points", sp_count(curve->count));
    sp_map_set(m->cx->pool, &object->report, "map_error", sp_real(j.error));
    return true;
}

/* The outline with each side cut into parts, so that it can bend. */
static sp_points subdivided(sp_pool *pool, sp_points outline) {
    size_t parts = OUTLINE_POINTS / outline.count + 1;
    sp_points fine = {outline.count * parts, SP_NEW(pool, double, 2 * outline.count * parts)};
    for (size_t k = 0; k < 2 * fine.count; k++) {
        size_t side = k / 2 / parts;
        double from = outline.points[2 * side + k % 2],
               to = outline.points[2 * ((side + 1) % outline.count) + k % 2];
        fine.points[k] = from + (to - from) * ((double)(k / 2 % parts) / (double)parts);
    }
    return fine;
}

/* An error bar stays a straight line, between the images of its ends. */
static bool map_outlines(const mapping *m, sp_polygons *polygons) {
    for (sp_points *it = polygons->outlines; it < polygons->outlines + polygons->count; it++) {
        *it = m->degree > 1 && it->count > 2 ? subdivided(m->cx->pool, *it) : *it;
        if (!map_points(m, it->count, &it->points))
            return false;
    }
    return true;
}

static bool map_object(mapping *m, sp_object *object) {
    if (object->dimension != 2 || object->log[0] || object->log[1])
        return sp_fail(m->cx, SP_USAGE,
                       "--map takes points of the plane on linear axes; leave out it, or -z, "
                       "--logx and --logy");
    *object = sp_band_as_polygon(m->cx->pool, object);
    object->dimension = m->dimension;
    object->graph = object->has_view[0] = object->has_view[1] = false;
    /* It was in the units before the map, and would mislead a driver. */
    if (sp_is_map(object->report))
        sp_map_set(m->cx->pool, &object->report, "tolerance", sp_nil());
    if (object->type == SP_POLYGONS)
        return map_outlines(m, &object->polygons);
    return object->type == SP_NURBS ? map_curve(m, object)
                                    : map_points(m, object->points.count, &object->points.points);
}

bool sp_map_objects(sp_context *cx, const sp_source *source, size_t first) {
    const char *text = sp_option_text(source->fit, "map");
    mapping m = {.cx = cx};
    if (!text)
        return true;
    if (!sp_expr_parse(cx, text, &(sp_expr_names){.variables = {"x", "y"}}, &m.expr))
        return sp_fail_in(cx, "fit.map");
    m.workspace = sp_expr_workspace(cx->pool, &m.expr);
    m.degree = SP_MAX(sp_expr_degree(cx->pool, &m.expr), (size_t)1);
    m.dimension = m.expr.width == 2 ? 2 : 3;
    source->plot->dimension = SP_MAX(source->plot->dimension, m.dimension);
    for (size_t i = first; i < source->plot->count; i++)
        if (!map_object(&m, &source->plot->objects[i]))
            return false;
    return true;
}
