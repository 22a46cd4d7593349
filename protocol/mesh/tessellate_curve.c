#include "protocol/mesh/tessellate.h"

#include "protocol/mesh/vector.h"
#include "protocol/nurbs/bezier.h"

#include <string.h>

enum {
    MOST_HALVINGS = 48,
    MOST_CHORDS_A_SPAN = 1 << 14
};

void sp_add_clipped_segment(sp_pool *pool, const sp_box *window, const double *from,
                            const double *to, sp_polylines3 *polylines) {
    sp_segment segment;
    memcpy(segment.from, from, sizeof segment.from);
    memcpy(segment.to, to, sizeof segment.to);
    for (unsigned side = 0; window && side < 6; side++) {
        unsigned from_out = sp_sides_beyond(window, segment.from),
                 to_out = sp_sides_beyond(window, segment.to);
        if (from_out & to_out)
            return;
        if (!(from_out | to_out))
            break;
        if (!((from_out | to_out) >> side & 1))
            continue;
        size_t axis = side / 2;
        double *outer = from_out >> side & 1 ? segment.from : segment.to;
        const double *inner = from_out >> side & 1 ? segment.to : segment.from;
        double limit = side % 2 ? window->axis[axis].high : window->axis[axis].low;
        double t = (limit - inner[axis]) / (outer[axis] - inner[axis]);
        for (size_t c = 0; c < 3; c++)
            outer[c] = c == axis ? limit : inner[c] + t * (outer[c] - inner[c]);
    }
    sp_polylines3_add(pool, polylines, &segment);
}

typedef struct {
    sp_pool *pool;
    const sp_tessellation *how;
    sp_polylines3 *polylines;
    double pen[3];   /* where the last chord ended */
    int chords_left; /* bounds the work where rounding looks like bending */
} tracer;

static void place(const tracer *t, const double *point, double placed[3]) {
    double stretch[3];
    memcpy(placed, point, 3 * sizeof *placed);
    if (t->how->place)
        t->how->place(t->how->view, placed, stretch);
}

static void move_to(tracer *t, const sp_curve *curve, size_t control_point) {
    double point[3] = {0};
    memcpy(point, curve->points + control_point * curve->dimension,
           curve->dimension * sizeof *point);
    place(t, point, t->pen);
}

static void chord_to(tracer *t, const double placed[3]) {
    t->chords_left--;
    sp_add_clipped_segment(t->pool, t->how->window, t->pen, placed, t->polylines);
    memcpy(t->pen, placed, sizeof t->pen);
}

static double distance2_to_chord(const double *point, const double *from, const double *to) {
    sp_vector chord = sp_vector_between(from, to), offset = sp_vector_between(from, point);
    double along = fmax(0, fmin(sp_dot(offset, chord) / sp_dot(chord, chord), 1));
    sp_vector miss = sp_combine(1, offset, -along, chord);
    return sp_dot(miss, miss);
}

/* A curve stays in the hull of its control points, so what holds for those holds for it. */
static void trace_bezier(tracer *t, const sp_bezier *bezier, int depth) {
    double end[3], point[3], farthest2 = 0;
    unsigned beyond = t->how->window ? ~0U : 0;
    place(t, bezier->points[bezier->degree], end);
    for (size_t i = 0; i <= bezier->degree; i++) {
        place(t, bezier->points[i], point);
        farthest2 = fmax(farthest2, distance2_to_chord(point, t->pen, end));
        beyond &= beyond ? sp_sides_beyond(t->how->window, point) : 0;
    }
    if (beyond || farthest2 <= t->how->tolerance * t->how->tolerance || depth == MOST_HALVINGS ||
        t->chords_left <= 0) {
        chord_to(t, end);
        return;
    }
    sp_bezier left, right;
    sp_bezier_halve(bezier, &left, &right);
    trace_bezier(t, &left, depth + 1);
    trace_bezier(t, &right, depth + 1);
}

static void trace_evenly(tracer *t, const sp_curve *curve, size_t span, size_t chords) {
    double start = curve->knots[span], length = curve->knots[span + 1] - start;
    for (size_t i = 1; i <= chords; i++) {
        double point[3] = {0}, placed[3];
        sp_curve_point_on(curve, span, start + length * (double)i / (double)chords, point);
        place(t, point, placed);
        chord_to(t, placed);
    }
}

bool sp_tessellate_curve(sp_context *cx, const sp_curve *curve, const sp_tessellation *how,
                         sp_polylines3 *polylines) {
    tracer t = {.pool = cx->pool, .how = how, .polylines = polylines};
    for (size_t span = curve->degree; span < curve->count; span++) {
        sp_bezier bezier;
        t.chords_left = MOST_CHORDS_A_SPAN;
        if (curve->knots[span] == curve->knots[span + 1])
            continue;
        /* A knot that stands more often than the degree starts the curve, or a piece of it. */
        if (curve->knots[span - curve->degree] == curve->knots[span])
            move_to(&t, curve, span - curve->degree);
        if (curve->degree == 1 || how->samples) {
            trace_evenly(&t, curve, span, curve->degree == 1 ? 1 : how->samples);
        } else {
            sp_bezier_of_span(curve, span, &bezier);
            trace_bezier(&t, &bezier, 0);
        }
        if (span % 64 == 0 && !sp_may_continue(cx))
            return false;
    }
    return true;
}
