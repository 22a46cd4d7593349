#include "server/fit/outline/corners.h"

#include "server/fit/outline/detectors.h"

enum {
    MOST_STEPS = 4000000,
    /* A detector may be this many steps off, and the row is then chosen by a longer chord. */
    SLACK = 3,
    LOCATING_ARM = 5
};

bool sp_wants_corners(sp_options options) {
    if (sp_option_given(options, "corners"))
        return !sp_option_is(options, "corners", "none");
    return sp_option_given(options, "corner_scale") || sp_option_given(options, "corner_threshold");
}

static bool is_peak(const sp_detector *detector, const sp_contour *contour,
                    const sp_corner_score *scores, ptrdiff_t place) {
    double own = scores[place].strength;
    for (ptrdiff_t k = -scores[place].support; k <= scores[place].support; k++) {
        size_t other = sp_contour_place(contour, place + k);
        bool loses_tie = detector->strict ? other != (size_t)place : other < (size_t)place;
        if (scores[other].strength > own || (scores[other].strength == own && loses_tie))
            return false;
    }
    return true;
}

static bool detect(sp_context *cx, const sp_contour *contour, sp_options options,
                   sp_places *corners) {
    const sp_detector *detector = sp_detector_named(sp_option_text(options, "corners"));
    double threshold = sp_option_given(options, "corner_threshold")
                           ? sp_option_number(options, "corner_threshold")
                           : detector->threshold;
    *corners = (sp_places){0};
    if (contour->count < detector->window)
        return true;
    sp_pool *scratch = sp_pool_child(cx->pool);
    sp_corner_score *scores = SP_NEW(scratch, sp_corner_score, contour->count);
    for (size_t i = 0; i < contour->count; i++)
        scores[i].strength = -INFINITY;
    detector->score(scratch, contour, scores);
    ptrdiff_t margin = contour->closed ? 0 : detector->margin;
    for (ptrdiff_t i = margin; i < (ptrdiff_t)contour->count - margin; i++)
        if (scores[i].strength > threshold && is_peak(detector, contour, scores, i))
            SP_APPEND(cx->pool, corners->items, corners->count, (size_t)i);
    sp_pool_free(scratch);
    return sp_may_continue(cx);
}

/* The length along the contour to each point, and to the first again if it is closed. */
static double *lengths_along(sp_pool *pool, const sp_contour *contour) {
    double *along = SP_NEW(pool, double, contour->count + 1);
    for (ptrdiff_t i = 0; i < (ptrdiff_t)contour->count; i++)
        along[i + 1] = along[i] + sp_norm_of(sp_contour_chord(contour, i, i + 1));
    return along;
}

/* `steps` even steps, each 1 long. `rows` gets the place that each point lies at or after. */
static sp_contour resampled(sp_pool *pool, const sp_contour *contour, const double *along,
                            size_t steps, ptrdiff_t **rows) {
    sp_contour even = {.count = steps + !contour->closed, .closed = contour->closed};
    double step = along[contour->count] / (double)steps;
    even.points = SP_NEW(pool, sp_vector, even.count);
    *rows = SP_NEW(pool, ptrdiff_t, even.count);
    ptrdiff_t row = 0;
    for (size_t i = 0; i < even.count; i++) {
        double at = (double)i * step;
        while (row + 1 < (ptrdiff_t)contour->count && along[row + 1] <= at)
            row++;
        double gap = along[row + 1] - along[row], share = gap > 0 ? (at - along[row]) / gap : 0;
        even.points[i] = sp_combine((1 - share) / step, contour->points[row], share / step,
                                    sp_contour_at(contour, row + 1));
        (*rows)[i] = row;
    }
    return even;
}

/* Of the rows near a corner of the resampled contour, the one that stands out most. */
static size_t row_of_corner(const sp_contour *contour, const sp_contour *even,
                            const ptrdiff_t *rows, double step, ptrdiff_t corner) {
    sp_vector at = even->points[corner];
    sp_vector outwards =
        sp_combine(1, sp_unit(sp_contour_chord(even, corner - LOCATING_ARM, corner)), 1,
                   sp_unit(sp_contour_chord(even, corner + LOCATING_ARM, corner)));
    ptrdiff_t first = rows[sp_contour_place(even, corner - SLACK)], best = rows[corner],
              last = rows[sp_contour_place(even, corner + SLACK)] + 1;
    if (contour->closed && (corner < SLACK || corner + SLACK >= (ptrdiff_t)even->count))
        last += (ptrdiff_t)contour->count;
    double highest = -INFINITY;
    for (ptrdiff_t row = first; row <= last; row++) {
        sp_vector offset = sp_combine(1 / step, sp_contour_at(contour, row), -1, at);
        double distance = sp_norm_of(offset),
               height = distance <= SLACK ? sp_dot(offset, outwards) : -distance * SLACK;
        if (height > highest) {
            highest = height;
            best = row;
        }
    }
    return sp_contour_place(contour, best);
}

static bool detect_resampled(sp_context *cx, const sp_contour *contour, double pixel,
                             sp_options options, sp_places *corners) {
    const sp_detector *detector = sp_detector_named(sp_option_text(options, "corners"));
    const double *along = lengths_along(cx->pool, contour);
    double length = along[contour->count], steps = round(length / pixel);
    if (!(steps <= MOST_STEPS))
        return sp_fail(cx, SP_LIMIT,
                       "the path is %.3g times as long as the scale of its corners, and the limit "
                       "is %d; give a larger --corner-scale",
                       steps, MOST_STEPS);
    if (steps < (double)detector->window)
        return sp_fail(cx, SP_USAGE,
                       "at this --corner-scale the path is %.0f steps long, too short for the "
                       "detector %s, which needs %zu; give a smaller one",
                       steps, detector->name, detector->window);
    ptrdiff_t *rows;
    sp_contour even = resampled(cx->pool, contour, along, (size_t)steps, &rows);
    if (!detect(cx, &even, options, corners))
        return false;
    bool *marks = SP_NEW(cx->pool, bool, contour->count);
    for (size_t i = 0; i < corners->count; i++)
        marks[row_of_corner(contour, &even, rows, length / steps, (ptrdiff_t)corners->items[i])] =
            true;
    if (!contour->closed)
        marks[0] = marks[contour->count - 1] = false;
    *corners = sp_marked_places(cx->pool, marks, contour->count);
    return true;
}

bool sp_find_pixel_corners(sp_context *cx, const sp_contour *contour, sp_options options,
                           sp_places *corners) {
    const sp_detector *detector = sp_detector_named(sp_option_text(options, "corners"));
    double scale = sp_option_number(options, "corner_scale");
    *corners = (sp_places){0};
    if (sp_option_is(options, "corners", "none"))
        return true;
    if (isnan(scale))
        return detect(cx, contour, options, corners);
    return lengths_along(cx->pool, contour)[contour->count] < scale * (double)detector->window ||
           detect_resampled(cx, contour, scale, options, corners);
}

bool sp_find_corners(sp_context *cx, const sp_samples *samples, sp_options options,
                     sp_places *corners) {
    const sp_detector *detector = sp_detector_named(sp_option_text(options, "corners"));
    *corners = (sp_places){0};
    if (sp_option_is(options, "corners", "none"))
        return true;
    if (detector->plane && samples->width > 2)
        return sp_fail(cx, SP_USAGE, "--corners %s works in the plane only; give --corners auto",
                       detector->name);
    double unit;
    sp_contour contour = sp_contour_of(cx->pool, samples, &unit);
    if (samples->graph || sp_option_is(options, "metric", "affine"))
        contour = sp_contour_squared(cx->pool, &contour);
    if (sp_option_given(options, "corner_scale"))
        return detect_resampled(cx, &contour, sp_option_number(options, "corner_scale") / unit,
                                options, corners);
    double pixel = samples->graph ? 0 : sp_contour_pixel(&contour);
    if (pixel > 0 && contour.count >= detector->window) {
        sp_contour_scale(&contour, 1 / pixel);
        return detect(cx, &contour, options, corners);
    }
    if (pixel > 0)
        sp_warn(cx,
                "a contour of %zu pixels is too short for the detector %s, which needs %zu, so it "
                "is magnified, and any sharp step is a corner; --corners none keeps it whole",
                contour.count, detector->name, detector->window);
    double grain = sp_contour_picture_pixel(&contour);
    return grain == 0 || detect_resampled(cx, &contour, grain, options, corners);
}

sp_value sp_corner_rows(sp_pool *pool, const sp_samples *samples, sp_places corners) {
    sp_value rows = sp_list();
    for (size_t i = 0; i < corners.count; i++)
        sp_list_add(pool, &rows, sp_count(sp_sample_row(samples, corners.items[i]) + 1));
    return rows;
}
