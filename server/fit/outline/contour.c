#include "server/fit/outline/contour.h"

#include "protocol/nurbs/bounds.h"

enum {
    PICTURE_PIXELS = 300,
    /* A longer chord is not split near an end, which on a zigzag would take quadratic time. */
    LONGEST_UNEVEN_SPLIT = 256
};

static double longest_side(sp_vector extent) {
    return fmax(extent.x, fmax(extent.y, extent.z));
}

/* The lengths of the sides of the box around the points. */
static sp_vector extent_of(const sp_contour *contour) {
    sp_box box = sp_box_empty();
    for (size_t i = 0; i < contour->count; i++) {
        sp_range_include(&box.axis[0], contour->points[i].x);
        sp_range_include(&box.axis[1], contour->points[i].y);
        sp_range_include(&box.axis[2], contour->points[i].z);
    }
    return (sp_vector){box.axis[0].high - box.axis[0].low, sp_width(box.axis[1]),
                       box.axis[2].high - box.axis[2].low};
}

sp_contour sp_contour_of(sp_pool *pool, const sp_samples *samples, double *unit) {
    bool closed = samples->closed && !samples->graph;
    sp_contour contour = {
        .count = samples->count - closed, .closed = closed, .graph = samples->graph};
    contour.points = SP_NEW(pool, sp_vector, contour.count);
    for (size_t i = 0; i < contour.count; i++) {
        const double *v = samples->values + i * samples->width;
        contour.points[i] = samples->graph ? (sp_vector){samples->u[i], v[0], 0}
                                           : (sp_vector){v[0], v[1], samples->width > 2 ? v[2] : 0};
    }
    double side = longest_side(extent_of(&contour));
    *unit = side > 1e-300 ? ldexp(1, ilogb(side)) : 1;
    sp_vector origin = contour.points[0];
    for (size_t i = 0; i < contour.count; i++)
        contour.points[i] = sp_combine(1 / *unit, contour.points[i], -1 / *unit, origin);
    return contour;
}

void sp_contour_scale(sp_contour *contour, double factor) {
    for (sp_vector *p = contour->points; p < contour->points + contour->count; p++)
        *p = (sp_vector){factor * p->x, factor * p->y, factor * p->z};
}

static double stretched(double value, double side, double longest) {
    return side > 0 ? value / side * longest : 0;
}

sp_contour sp_contour_squared(sp_pool *pool, const sp_contour *contour) {
    sp_contour squared = *contour;
    sp_vector extent = extent_of(contour);
    double longest = longest_side(extent);
    squared.graph = false;
    squared.points = SP_NEW(pool, sp_vector, contour->count);
    for (size_t i = 0; i < contour->count; i++) {
        sp_vector p = contour->points[i];
        squared.points[i] =
            (sp_vector){stretched(p.x, extent.x, longest), stretched(p.y, extent.y, longest),
                        stretched(p.z, extent.z, longest)};
    }
    return squared;
}

static bool is_whole_step(double step, double pixel) {
    return fabs(step) < 1e-6 * pixel || fabs(fabs(step) - pixel) < 1e-6 * pixel;
}

double sp_contour_pixel(const sp_contour *contour) {
    ptrdiff_t steps = (ptrdiff_t)contour->count - !contour->closed;
    double pixel = 0;
    for (ptrdiff_t i = 0; i < steps; i++) {
        sp_vector step = sp_contour_chord(contour, i, i + 1);
        pixel = pixel > 0 ? pixel : fmax(fabs(step.x), fabs(step.y));
        if (step.z != 0 ||
            (pixel > 0 && !(is_whole_step(step.x, pixel) && is_whole_step(step.y, pixel))))
            return 0;
    }
    return pixel;
}

double sp_contour_picture_pixel(const sp_contour *contour) {
    sp_vector extent = extent_of(contour);
    double side = contour->graph && extent.y > 0 ? extent.y : longest_side(extent);
    return side / PICTURE_PIXELS;
}

double sp_contour_cosine(const sp_contour *contour, ptrdiff_t place, ptrdiff_t arm) {
    sp_vector a = sp_contour_chord(contour, place, place - arm),
              b = sp_contour_chord(contour, place, place + arm);
    double lengths = sqrt(sp_dot(a, a) * sp_dot(b, b));
    return lengths > 0 ? sp_dot(a, b) / lengths : -1;
}

bool sp_changes_direction(const sp_contour *contour, size_t place) {
    sp_vector in = sp_contour_chord(contour, (ptrdiff_t)place - 1, (ptrdiff_t)place),
              out = sp_contour_chord(contour, (ptrdiff_t)place, (ptrdiff_t)place + 1),
              area = sp_cross(in, out);
    return area.x != 0 || area.y != 0 || area.z != 0 || !(sp_dot(in, out) > 0);
}

/* The squared distances of `offset` to the line through `chord` and to the chord itself. */
static void measure(sp_vector chord, double square, sp_vector offset, bool vertical, double *line,
                    double *segment) {
    if (vertical) {
        double height = offset.y - chord.y * (offset.x / chord.x);
        *line = *segment = height * height;
        return;
    }
    sp_vector area = sp_cross(chord, offset), beyond = sp_combine(1, offset, -1, chord);
    double along = sp_dot(chord, offset);
    *line = square > 0 ? sp_dot(area, area) / square : sp_dot(offset, offset);
    *segment = along < 0 ? sp_dot(offset, offset) : along > square ? sp_dot(beyond, beyond) : *line;
}

sp_deviation sp_contour_deviation(const sp_contour *contour, ptrdiff_t from, ptrdiff_t to) {
    sp_vector start = sp_contour_at(contour, from), chord = sp_contour_chord(contour, from, to);
    double square = sp_dot(chord, chord);
    sp_deviation found = {.farthest = from};
    for (ptrdiff_t i = SP_MIN(from, to) + 1; i < SP_MAX(from, to); i++) {
        double line, segment;
        measure(chord, square, sp_combine(1, sp_contour_at(contour, i), -1, start), contour->graph,
                &line, &segment);
        found.sum += line;
        found.worst = SP_MAX(found.worst, line);
        found.segment_sum += segment;
        if (segment > found.segment_worst) {
            found.segment_worst = segment;
            found.farthest = i;
        }
    }
    return found;
}

bool sp_contour_split(sp_context *cx, const sp_contour *contour, ptrdiff_t from, ptrdiff_t to,
                      double tolerance, bool *marks) {
    for (ptrdiff_t end = to; from < to;) {
        sp_deviation deviation = sp_contour_deviation(contour, from, end);
        ptrdiff_t length = end - from, margin = length > LONGEST_UNEVEN_SPLIT ? length / 64 : 0;
        if (margin && !sp_may_continue(cx))
            return false;
        if (deviation.segment_worst > tolerance * tolerance) {
            end = SP_MIN(SP_MAX(deviation.farthest, from + margin), end - margin);
            marks[sp_contour_place(contour, end)] = true;
            continue;
        }
        for (from = end++; end < to && !marks[sp_contour_place(contour, end)];)
            end++;
    }
    return true;
}

sp_places sp_marked_places(sp_pool *pool, const bool *marks, size_t count) {
    sp_places places = {0};
    for (size_t i = 0; i < count; i++)
        if (marks[i])
            SP_APPEND(pool, places.items, places.count, i);
    return places;
}
