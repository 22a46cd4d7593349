#include "client/lib/callback.h"

#include "protocol/base/number.h"
#include "protocol/nurbs/bounds.h"
#include "protocol/plot/autoscale.h"

#include <float.h>
#include <math.h>

enum {
    FIRST_SAMPLES = 1001,
    CHECKS = 2048,
    MOST_REPAIRS = 4,
    MOST_SAMPLES = 1000000
};
static const double TOLERANCE = 1e-5, FINEST_STEP = 1e-12;
/* A step of more than this many tolerances across the finest interval is a jump. */
static const double JUMP = 100;
/* A difference of this many tolerances can be seen. */
static const double VISIBLE = 20;
/* A value this many heights outside the body, where the function cannot be followed, is at a pole.
 */
static const double REMOTE = 100;
/* Intervals are cut off centre, where no odd symmetry or period hides a bend. */
static const double CUT = 0.4812;

/* u and v are x and y as the axes show them. */
typedef struct {
    double u, v;
    bool settled; /* the line to the next node is good enough */
} node;

typedef struct {
    const sp_callback *callback;
    node *nodes;
    size_t count;
    sp_range body; /* where nearly all of the first values lie */
    double height, finest;
} sampler;

static double from_axis(double value, bool log) {
    return log ? pow(10, value) : value;
}

static double place_of(const sp_callback *callback, double u) {
    return fmin(fmax(from_axis(u, callback->log[0]), callback->range.low), callback->range.high);
}

static node probe(const sp_callback *callback, double u) {
    double y = callback->function(place_of(callback, u), callback->data);
    double v = callback->log[1] ? log10(y) : y;
    return (node){.u = u, .v = fabs(v) < 1e299 ? v : NAN};
}

/* Uneven steps keep a periodic function from looking constant. */
static void sample_first(sp_pool *pool, sampler *s) {
    sp_range range = s->callback->range;
    if (s->callback->log[0])
        range = (sp_range){log10(range.low), log10(range.high)};
    s->nodes = SP_NEW(pool, node, FIRST_SAMPLES);
    for (s->count = 0; s->count < FIRST_SAMPLES; s->count++) {
        double i = (double)s->count;
        double shift = s->count % (FIRST_SAMPLES / 2) ? (fmod(i * M_SQRT2, 1) - 0.5) / 2 : 0;
        double t = (i + shift) / (FIRST_SAMPLES - 1);
        s->nodes[s->count] = probe(s->callback, (1 - t) * range.low + t * range.high);
    }
    s->finest = fmax(FINEST_STEP * sp_width(range),
                     8 * DBL_EPSILON * fmax(fabs(range.low), fabs(range.high)));
}

static bool measure_body(sp_pool *pool, sampler *s) {
    double *values = SP_NEW(pool, double, s->count);
    size_t count = 0;
    for (size_t i = 0; i < s->count; i++)
        if (!isnan(s->nodes[i].v))
            values[count++] = s->nodes[i].v;
    if (count == 0)
        return false;
    sp_sort_numbers(values, count);
    s->body = sp_robust_range(values, count);
    double size = fmax(fabs(s->body.low), fabs(s->body.high));
    s->height = fmax(fmax(sp_width(s->body), 1e-9 * size),
                     fmin(1e-3 * (values[count - 1] - values[0]), 1e3 * size + 1e-3));
    s->height = fmax(s->height, 1e-300);
    return true;
}

/* How many heights a value lies outside the body. */
static double remoteness(const sampler *s, double v) {
    return fmax(0, fmax(s->body.low - v, v - s->body.high)) / s->height;
}

/* The view that shows a remote value is larger, and so is the error that it hides. Up the side of
 * a pole even that is more than anyone looks at. */
static double tolerance_at(const sampler *s, double v) {
    double remote = remoteness(s, v);
    return TOLERANCE * s->height * (1 + remote) * fmin(1 + remote / REMOTE, 100);
}

static bool is_straight(const sampler *s, node a, node middle, node b) {
    if (isnan(a.v) && isnan(middle.v) && isnan(b.v))
        return true;
    return fabs(middle.v - ((1 - CUT) * a.v + CUT * b.v)) <= tolerance_at(s, middle.v);
}

/* Cuts every open interval once, so that a budget that runs out is shared evenly. Returns whether
 * there was any. */
static bool refine(sp_pool *pool, sampler *s, size_t *calls) {
    node *nodes = SP_NEW(pool, node, 2 * s->count);
    size_t count = 0, before = s->count;
    for (size_t i = 0; i < before; i++) {
        node a = s->nodes[i];
        nodes[count++] = a;
        if (i + 1 == before || a.settled || s->nodes[i + 1].u - a.u <= s->finest)
            continue;
        node b = s->nodes[i + 1], middle = probe(s->callback, a.u + CUT * (b.u - a.u));
        nodes[count - 1].settled = middle.settled = is_straight(s, a, middle, b);
        nodes[count++] = middle;
    }
    s->nodes = nodes;
    s->count = count;
    *calls += count - before;
    return count > before;
}

/* The last stage: the polyline against the function at places that the refinement did not choose.
 * Those where they differ become nodes, with open intervals on both sides. Returns whether any did.
 */
static bool verify(sp_pool *pool, sampler *s) {
    node *nodes = SP_NEW(pool, node, s->count + CHECKS);
    double low = s->nodes[0].u, length = s->nodes[s->count - 1].u - low;
    size_t count = 0, next = 0, before = s->count;
    for (size_t k = 0; k < CHECKS; k++) {
        double u =
            low +
            length * (((double)k + 0.1 + 0.8 * fmod((double)(k + before) * M_LOG2E, 1)) / CHECKS);
        while (next < before && s->nodes[next].u <= u)
            nodes[count++] = s->nodes[next++];
        if (next == before || !nodes[count - 1].settled || nodes[count - 1].u == u)
            continue;
        node a = nodes[count - 1], b = s->nodes[next], seen = probe(s->callback, u);
        double drawn = a.v + (b.v - a.v) * ((u - a.u) / (b.u - a.u));
        if ((isnan(drawn) && isnan(seen.v)) ||
            fabs(drawn - seen.v) <= VISIBLE * tolerance_at(s, seen.v))
            continue;
        nodes[count - 1].settled = false;
        nodes[count++] = seen;
    }
    while (next < before)
        nodes[count++] = s->nodes[next++];
    s->nodes = nodes;
    s->count = count;
    return count > before;
}

static double slope_after(const sampler *s, size_t i) {
    const node *n = s->nodes + i;
    return i < s->count - 1 ? (n[1].v - n[0].v) / (n[1].u - n[0].u) : NAN;
}

/* The flanks of a pole or a cusp are steep too, but there the neighbours slope much alike. */
static bool breaks_after(const sampler *s, size_t i) {
    const node *n = s->nodes + i;
    if (i + 1 == s->count || n->settled || n[1].u - n[0].u > s->finest ||
        !(fabs(n[1].v - n[0].v) > JUMP * tolerance_at(s, n[0].v)))
        return false;
    double slope = slope_after(s, i);
    return !(slope_after(s, i - 1) / slope > 0.01) && !(slope_after(s, i + 1) / slope > 0.01);
}

static void add_row(sp_sampling *out, double x, double y) {
    bool repeats =
        out->count && (isnan(y) ? isnan(out->y[out->count - 1]) : x <= out->x[out->count - 1]);
    if (repeats || (isnan(y) && out->count == 0))
        return;
    out->x[out->count] = x;
    out->y[out->count++] = y;
}

static bool is_at_pole(const sampler *s, size_t i) {
    const node *n = s->nodes + i;
    return i + 1 < s->count && n[1].u - n->u <= s->finest && remoteness(s, n->v) > REMOTE;
}

/* The peaks and troughs that stand clear of all poles. */
static sp_range turning_values(const sampler *s, double shadow) {
    sp_range turns = sp_box_empty().axis[0];
    double behind = -INFINITY;
    for (size_t i = 1, ahead = 0; i + 1 < s->count; i++) {
        const node *n = s->nodes + i;
        behind = is_at_pole(s, i - 1) ? n[-1].u : behind;
        while (ahead < s->count && (ahead < i || !is_at_pole(s, ahead)))
            ahead++;
        bool clear =
            n->u - behind > shadow && (ahead == s->count || s->nodes[ahead].u - n->u > shadow);
        if (clear && (n->v - n[-1].v) * (n[1].v - n->v) < 0)
            sp_range_include(&turns, n->v);
    }
    return turns;
}

/* The range to show, or an empty one if there is no pole. */
static sp_range view_beside_poles(const sampler *s) {
    static const double distances[] = SP_FLANK_DISTANCES(false);
    double low = s->nodes[0].u, length = s->nodes[s->count - 1].u - low, last_pole = -INFINITY;
    sp_autoscale facts = {
        s->body, turning_values(s, SP_POLE_SHADOW * length), sp_box_empty().axis[0], {0}};
    for (size_t i = 0; i < s->count; i++) {
        const node *n = s->nodes + i;
        sp_range_include(&facts.extent, n->v);
        if (!is_at_pole(s, i))
            continue;
        facts.poles[n->v > s->body.high] = true;
        for (int side = -1; side <= 1 && n->u - last_pole > SP_POLE_SHADOW * length; side += 2) {
            double flank[SP_COUNT(distances)];
            for (size_t k = 0; k < SP_COUNT(distances); k++) {
                double u = n->u + side * distances[k] * length;
                flank[k] = u > low && u < low + length ? probe(s->callback, u).v : NAN;
            }
            sp_include_flank(&facts, flank);
        }
        last_pole = n->u;
    }
    return facts.poles[0] || facts.poles[1] ? sp_autoscale_range(&facts) : sp_box_empty().axis[0];
}

static sp_sampling collect(sp_pool *pool, const sampler *s) {
    const bool *log = s->callback->log;
    sp_sampling out = {.x = SP_NEW(pool, double, 2 * s->count),
                       .y = SP_NEW(pool, double, 2 * s->count)};
    for (size_t i = 0; i < s->count; i++) {
        node n = s->nodes[i];
        double x = place_of(s->callback, n.u);
        add_row(&out, x, from_axis(n.v, log[1]));
        if (breaks_after(s, i))
            add_row(&out, x, NAN);
    }
    sp_range view = view_beside_poles(s);
    out.view = (sp_range){from_axis(view.low, log[1]), from_axis(view.high, log[1])};
    out.has_pole = out.view.low < out.view.high;
    return out;
}

bool sp_sample_callback(sp_context *cx, const sp_callback *callback, sp_sampling *sampling) {
    sampler s = {.callback = callback};
    sp_pool *outer = sp_scratch_begin(cx);
    sample_first(cx->pool, &s);
    bool finite = measure_body(cx->pool, &s), open = finite;
    for (size_t calls = s.count, checks = 0;
         open && calls < MOST_SAMPLES / 2 - MOST_REPAIRS * CHECKS;)
        open = refine(cx->pool, &s, &calls) || (checks++ < MOST_REPAIRS && verify(cx->pool, &s));
    if (finite)
        *sampling = collect(outer, &s);
    sp_scratch_end(cx, outer);
    if (open)
        sp_warn(cx,
                "the function varies too fast for %zu samples to follow it everywhere; plot a "
                "shorter range",
                s.count);
    return finite ||
           sp_fail(cx, SP_INVALID, "the function has no finite%s value from %s to %s",
                   callback->log[1] ? ", positive" : "", sp_number_text(callback->range.low).text,
                   sp_number_text(callback->range.high).text);
}
