#include "server/fit/outline/tracing/capture.h"

#include "server/fit/outline/tracing/bezier.h"
#include "server/fit/outline/tracing/cubic.h"
#include "server/fit/outline/tracing/hermite.h"
#include "server/fit/outline/tracing/sharpen.h"

enum {
    PIXEL_PASSES = 6,
    TURN_STEPS = 3
};

/* No span's share of the parameter is more than so many times that of its run's first. */
static const double MOST_DRIFT = 100;

/* A little under half a pixel, since a curve that uses all of that misses some. */
static const double PIXEL_NOISE = 0.45;

/* How the stroke's coordinates stand to the samples'. */
typedef struct {
    const sp_samples *samples;
    sp_complex origin;
    double unit;
    size_t start;
} placement;

static sp_complex sample_at(const sp_samples *samples, size_t index) {
    return sp_complex_at(samples->values[2 * index], samples->values[2 * index + 1]);
}

static sp_stroke stroke_of(sp_pool *pool, const sp_contour *contour, sp_places corners) {
    size_t count = contour->count + contour->closed;
    sp_stroke stroke = {.last = count - 1,
                        .raw = SP_NEW(pool, sp_complex, count),
                        .corner = SP_NEW(pool, bool, count),
                        .closed = contour->closed};
    for (size_t i = 0; i < count; i++) {
        sp_vector point = sp_contour_at(contour, (ptrdiff_t)i);
        stroke.raw[i] = sp_complex_at(point.x, point.y);
    }
    for (size_t i = 0; i < corners.count; i++)
        stroke.corner[corners.items[i]] = true;
    stroke.corner[stroke.last] = stroke.corner[0] |= !contour->closed;
    stroke.clean = sp_copy(pool, stroke.raw, count, sizeof(sp_complex));
    return stroke;
}

/* A loop must have a joint somewhere: at a corner, or else where it turns most. */
static size_t start_of(const sp_stroke *stroke, const sp_contour *contour) {
    size_t start = 0;
    double sharpest = -INFINITY;
    for (size_t i = 0; i < stroke->last; i++) {
        if (stroke->corner[i])
            return i;
        double cosine = sp_contour_cosine(contour, (ptrdiff_t)i, TURN_STEPS);
        start = cosine > sharpest ? i : start;
        sharpest = fmax(sharpest, cosine);
    }
    return start;
}

/* A speck that is small beside the tolerance would keep it with no inside at all. */
static double tolerance_for_speck(const sp_stroke *stroke) {
    double area = 0;
    for (size_t i = 0; i < stroke->last; i++)
        area += sp_complex_cross(stroke->raw[i], stroke->raw[i + 1]) / 2;
    return sqrt(fabs(area)) / 8;
}

static void add_point(sp_curve *curve, const placement *where, const sp_stroke *stroke,
                      size_t index, sp_complex point) {
    /* Scaling there and back would cost a corner its last digits. */
    size_t row = where->start ? (index + where->start) % stroke->last : index;
    sp_complex placed = point == stroke->raw[index] ? sample_at(where->samples, row)
                                                    : where->origin + where->unit * point;
    curve->points[2 * curve->count] = creal(placed);
    curve->points[2 * curve->count++ + 1] = cimag(placed);
}

/* Where the spans beside a smooth joint are in the ratio of its handles, the curve is C1 and the
 * joint needs no control point. Lines alone make a polygon. The parameter runs from 0 to 1. */
static sp_curve curve_of(sp_pool *pool, const placement *where, const sp_stroke *stroke,
                         sp_stroke_pieces pieces) {
    size_t degree = 1;
    for (size_t i = 0; i < pieces.count; i++)
        degree = pieces.items[i].straight ? degree : 3;
    sp_curve curve = sp_curve_new(pool, degree, degree * pieces.count + 1, 2);
    curve.count = 0;
    double span = 1, knot = 0;
    for (const sp_stroke_piece *piece = pieces.items; piece < pieces.items + pieces.count;
         piece++) {
        bool smooth = piece->smooth && piece > pieces.items;
        if (smooth)
            span *= sp_complex_length(sp_cubic_departure(piece)) /
                    sp_complex_length(sp_cubic_arrival(piece - 1));
        if (!(smooth && span < MOST_DRIFT && span > 1 / MOST_DRIFT)) {
            span = 1;
            curve.knots[curve.count + degree] = knot;
            add_point(&curve, where, stroke, piece->first, piece->point[0]);
        }
        knot += span;
        for (size_t k = 1; k < degree; k++) {
            curve.knots[curve.count + degree] = knot;
            add_point(&curve, where, stroke, piece->first, piece->point[k]);
        }
    }
    curve.knots[curve.count + degree] = curve.knots[curve.count + degree + 1] = knot;
    add_point(&curve, where, stroke, stroke->last, pieces.items[pieces.count - 1].point[3]);
    for (size_t k = 0; k < sp_curve_knot_count(&curve); k++)
        curve.knots[k] /= knot;
    return curve;
}

static sp_errors errors_of(const sp_stroke *stroke, sp_stroke_pieces pieces, double unit) {
    double largest = 0, squares = 0,
           before = sp_cubic_measure(stroke, &pieces.items[pieces.count - 1], true).ends[1];
    for (size_t i = 0; i < pieces.count; i++) {
        sp_cubic_misfit misfit = sp_cubic_measure(stroke, &pieces.items[i], false);
        largest = fmax(largest, fmax(misfit.largest, fmin(before, misfit.ends[0])));
        before = misfit.ends[1];
        squares += misfit.squares;
    }
    return (sp_errors){unit * largest, unit * sqrt(squares / (double)stroke->last)};
}

/* An image's boundary is measured in its pixels already, and needs no other unit. */
static sp_contour contour_of(sp_pool *pool, const sp_samples *samples, bool raster,
                             placement *where) {
    *where = (placement){.samples = samples, .origin = sample_at(samples, 0)};
    sp_contour contour = sp_contour_of(pool, samples, &where->unit);
    if (raster) {
        sp_contour_scale(&contour, where->unit);
        where->unit = 1;
    }
    return contour;
}

/* True of the boundary of an image with no shades between ink and paper. */
static bool is_on_half_pixels(const sp_samples *samples) {
    for (size_t k = 0; k < 2 * samples->count; k++)
        if (2 * samples->values[k] != floor(2 * samples->values[k]))
            return false;
    return true;
}

static void prepare(sp_pool *pool, const sp_contour *contour, sp_places corners, sp_options options,
                    bool raster, placement *where, sp_stroke *stroke) {
    double pixel = raster ? 1 : sp_contour_pixel(contour),
           asked = sp_option_number(options, "tolerance") / where->unit;
    *stroke = stroke_of(pool, contour, corners);
    stroke->raster = raster;
    stroke->noise = raster && is_on_half_pixels(where->samples) ? PIXEL_NOISE : 0;
    stroke->tolerance = !isnan(asked) ? asked
                        : pixel > 0   ? pixel
                                      : sp_contour_picture_pixel(contour);
    if (raster)
        stroke->tolerance = fmin(stroke->tolerance, tolerance_for_speck(stroke));
    if (raster && !sp_option_is(options, "corners", "none"))
        sp_stroke_sharpen(pool, stroke);
    if (stroke->closed) {
        where->start = start_of(stroke, contour);
        sp_stroke_restart(pool, stroke, where->start);
    }
    size_t passes = pixel > 0 ? PIXEL_PASSES : 0;
    sp_stroke_denoise(pool, stroke,
                      sp_option_given(options, "denoise") ? sp_option_count(options, "denoise")
                                                          : passes);
}

bool sp_capture_outline(sp_context *cx, const sp_samples *samples, sp_options options, bool raster,
                        sp_fit *fit) {
    sp_pool *outer = sp_scratch_begin(cx);
    placement where;
    sp_contour contour = contour_of(cx->pool, samples, raster, &where);
    sp_places corners;
    sp_stroke stroke;
    sp_stroke_pieces pieces;
    bool done = raster ? sp_find_pixel_corners(cx, &contour, options, &corners)
                       : sp_find_corners(cx, samples, options, &corners);
    if (done) {
        prepare(cx->pool, &contour, corners, options, raster, &where, &stroke);
        done = sp_option_is(options, "pieces", "hermite") ? sp_hermite_pieces(cx, &stroke, &pieces)
                                                          : sp_bezier_pieces(cx, &stroke, &pieces);
    }
    if (done) {
        *fit = (sp_fit){.curve = curve_of(outer, &where, &stroke, pieces),
                        .errors = errors_of(&stroke, pieces, where.unit),
                        .measured = true};
        sp_map_set(outer, &fit->report, "pieces", sp_count(pieces.count));
        if (!raster)
            sp_map_set(outer, &fit->report, "corners", sp_corner_rows(outer, samples, corners));
    }
    sp_scratch_end(cx, outer);
    return done;
}
