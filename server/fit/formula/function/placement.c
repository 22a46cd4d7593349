#include "server/fit/formula/function/placement.h"

#include "server/numeric/equidistribute.h"

enum {
    STRIPS = 8, /* of a polynomial, in each of which the density is constant */
    EVENING_ROUNDS = 6,
    /* With more control points than this, some span is nearly always left over after evening.
     * Unless knots are dear, it is quicker to halve those spans at once. */
    MANY_POINTS = 250
};

/* Spans are made this much shorter than seems necessary, so that few rounds are needed. */
static const double MARGIN = 1.06;

/* The largest error of the best spline on even knots is this times h^(d+1) f^(d+1): the height of
 * the Bernoulli polynomial of degree d + 1, over (d + 1)!. */
static const double ERROR_CONSTANTS[SP_MAX_FIT_DEGREE + 1] = {
    0, 1.0 / 12, 1 / 124.7, 1.0 / 720, 1 / 4906.0, 1.0 / 30240, 1 / 193370.0, 1.0 / 1209600};

/* The spans that each strip of a polynomial needs. */
static void weigh_strips(const sp_spline_target *target, const sp_polynomial *poly, double *spans) {
    double t[STRIPS], sizes[STRIPS], squares[STRIPS] = {0};
    double factor = ERROR_CONSTANTS[target->degree] / sp_allowance(target, poly);
    for (size_t i = 0; i < STRIPS; i++)
        t[i] = (2 * (double)i + 1) / STRIPS - 1;
    for (size_t c = 0; c < target->f->width && poly->degree > target->degree; c++) {
        double terms[SP_CHEBYSHEV_NODES];
        for (size_t k = 0; k <= poly->degree; k++)
            terms[k] = factor * (poly->terms[c][k] / target->unit[c]);
        for (size_t order = 0; order <= target->degree; order++)
            sp_chebyshev_differentiate(terms, poly->degree - order);
        sp_chebyshev_values(terms, poly->degree - target->degree - 1, t, STRIPS, sizes);
        for (size_t i = 0; i < STRIPS; i++)
            squares[i] += sizes[i] * sizes[i];
    }
    for (size_t i = 0; i < STRIPS; i++)
        spans[i] = MARGIN * 2 / STRIPS * pow(squares[i], 0.5 / (double)(target->degree + 1));
}

double sp_spans_for(const sp_spline_target *target, const sp_polynomial *poly) {
    double spans[STRIPS], sum = 0;
    weigh_strips(target, poly, spans);
    for (size_t i = 0; i < STRIPS; i++)
        sum += spans[i];
    return sum;
}

sp_knot_density sp_measure_density(sp_pool *pool, const sp_spline_target *target,
                                   const sp_smooth_run *run) {
    /* Even a polynomial has some, so that there is a way to share out its length. */
    static const double LEAST = 1e-6, FOR_LENGTH = 0.02;
    sp_knot_density density = {target, run, SP_NEW(pool, sp_density_point, STRIPS * run->count + 1),
                               1};
    double length = run->polys[run->count - 1].range.high - run->polys[0].range.low;
    density.marks[0].x = run->polys[0].range.low;
    for (const sp_polynomial *poly = run->polys; poly < run->polys + run->count; poly++) {
        double spans[STRIPS], strip = sp_width(poly->range) / STRIPS;
        weigh_strips(target, poly, spans);
        for (size_t i = 1; i <= STRIPS; i++) {
            sp_density_point last = density.marks[density.count - 1];
            sp_density_point next = {
                i == STRIPS ? poly->range.high : poly->range.low + strip * (double)i,
                last.spans + spans[i - 1] + LEAST + FOR_LENGTH * (strip / length)};
            if (next.x > last.x)
                density.marks[density.count++] = next;
        }
    }
    return density;
}

/* Reads a table of marks from one column to the other. `at` only moves forward. */
static double spans_up_to(const sp_density_point **at, const sp_density_point *last, double x) {
    while (*at + 1 < last && (*at)[1].x < x)
        ++*at;
    const sp_density_point *m = *at;
    return m[0].spans + (m[1].spans - m[0].spans) * ((x - m[0].x) / (m[1].x - m[0].x));
}

static double place_after(const sp_density_point **at, const sp_density_point *last, double spans) {
    while (*at + 1 < last && (*at)[1].spans < spans)
        ++*at;
    const sp_density_point *m = *at;
    return m[0].x + (m[1].x - m[0].x) * ((spans - m[0].spans) / (m[1].spans - m[0].spans));
}

/* Knots in the making, one section at a time: from one joint with a knot to the next. */
typedef struct {
    sp_pool *pool;
    const sp_knot_density *density;
    double *knots;
    size_t count;
    /* The spans that each stretch of the section needs. Its edges are counted in the density's own
     * spans, so that knots which move keep to its shape: out of a flat tail, and into a cusp. */
    double *edges, *needs, total;
    size_t stretches;
    const sp_density_point *reading, *placing, *last; /* in the density */
} layout;

static size_t multiplicity_before(const sp_knot_density *density, const sp_polynomial *poly) {
    size_t degree = density->target->degree;
    return poly > density->run->polys && poly->smoothness < (int)degree
               ? degree - (size_t)poly->smoothness
               : 0;
}

static void add_knots(layout *l, double x, size_t times) {
    for (size_t i = 0; i < times; i++)
        SP_APPEND(l->pool, l->knots, l->count, x);
}

static layout start_layout(sp_pool *pool, const sp_knot_density *density, size_t most_marks) {
    layout l = {.pool = pool,
                .density = density,
                .edges = SP_NEW(pool, double, most_marks + 1),
                .needs = SP_NEW(pool, double, most_marks),
                .reading = density->marks,
                .placing = density->marks,
                .last = density->marks + density->count - 1};
    SP_APPEND(pool, l.knots, l.count, density->marks[0].x);
    add_knots(&l, density->marks[0].x, density->target->degree);
    return l;
}

/* Wants so many spans from the last such place up to x; NaN for as many as the density has. */
static void want(layout *l, double x, double spans) {
    double *edge = &l->edges[l->stretches];
    edge[1] = spans_up_to(&l->reading, l->last, x);
    l->total += l->needs[l->stretches++] = isnan(spans) ? edge[1] - edge[0] : spans;
}

/* A span needs room for its quadrature and for the control points of a graph. */
static bool leaves_room(double from, double to) {
    return to - from > 16 * sp_spacing((sp_range){from, to}) + 1e-300;
}

static void add_if_room(layout *l, double x, double end) {
    if (leaves_room(l->knots[l->count - 1], x) && leaves_room(x, end))
        add_knots(l, x, 1);
}

/* Shares what is wanted out among a whole number of spans, and starts the next section at `end`. */
static void close_section(layout *l, double end, size_t multiplicity) {
    size_t spans = (size_t)ceil(l->total);
    double *places = spans > 1 ? SP_NEW(l->pool, double, spans) : NULL;
    sp_equidistribute(l->edges, l->needs, l->stretches, spans, places);
    for (size_t i = 0; i + 1 < spans; i++)
        add_if_room(l, place_after(&l->placing, l->last, places[i]), end);
    add_knots(l, end, multiplicity);
    l->edges[0] = l->edges[l->stretches];
    l->stretches = 0;
    l->total = 0;
}

static sp_curve finish_layout(layout *l) {
    size_t degree = l->density->target->degree, width = l->density->target->f->width;
    close_section(l, l->last->x, degree + 1);
    size_t count = l->count - degree - 1;
    return (sp_curve){degree, count, width, l->knots, SP_NEW(l->pool, double, (count * width)),
                      NULL};
}

sp_curve sp_place_knots(sp_pool *pool, const sp_knot_density *density) {
    const sp_smooth_run *run = density->run;
    layout l = start_layout(pool, density, run->count);
    for (const sp_polynomial *poly = run->polys; poly < run->polys + run->count; poly++) {
        if (multiplicity_before(density, poly))
            close_section(&l, poly->range.low, multiplicity_before(density, poly));
        want(&l, poly->range.high, NAN);
    }
    return finish_layout(&l);
}

sp_curve sp_place_given_knots(sp_pool *pool, const sp_knot_density *density, const double *knots,
                              size_t count) {
    const sp_smooth_run *run = density->run;
    layout l = start_layout(pool, density, 0);
    size_t next = 0;
    for (const sp_polynomial *poly = run->polys; poly < run->polys + run->count; poly++) {
        add_knots(&l, poly->range.low, multiplicity_before(density, poly));
        for (; next < count && knots[next] < poly->range.high; next++) {
            bool repeated =
                next > 0 && knots[next - 1] == knots[next] && l.knots[l.count - 1] == knots[next];
            if (repeated && l.knots[l.count - density->target->degree] < knots[next])
                add_knots(&l, knots[next], 1);
            else
                add_if_room(&l, knots[next], l.last->x);
        }
    }
    return finish_layout(&l);
}

/* The integral norm favours a long span, which thereby passes its error on to a short neighbour.
 * Only shortening the long one helps, and that slowly. */
static double blame(const sp_curve *curve, const double *excess, size_t span) {
    static const double FAR_LONGER = 4;
    const double *knot = curve->knots + span;
    double most = excess[span], length = knot[1] - knot[0];
    if (span > curve->degree && length > FAR_LONGER * (knot[0] - knot[-1]))
        most = fmax(most, excess[span - 1] * excess[span - 1]);
    if (span + 1 < curve->count && length > FAR_LONGER * (knot[2] - knot[1]))
        most = fmax(most, excess[span + 1] * excess[span + 1]);
    return most;
}

/* How the knots are to change. A span is replaced by `margin` times its excess, but by no less than
 * `least`: one that is easy now may not be so once it has grown. With no margin it is kept, or
 * halved by the density or by its length. */
typedef struct {
    double margin, least;
    bool by_length;
} change;

/* An error belongs to the neighbours too. */
static double evened(const sp_curve *curve, const double *excess, size_t span, change how) {
    double before = span > curve->degree && excess[span - 1] > 0 ? excess[span - 1] : excess[span];
    double after =
        span + 1 < curve->count && excess[span + 1] > 0 ? excess[span + 1] : excess[span];
    double blend = (before + after) / 8 + 0.75 * blame(curve, excess, span);
    return fmin(fmax(blend * how.margin, how.least), 16);
}

static sp_curve change_knots(sp_pool *pool, const sp_knot_density *density, const sp_curve *curve,
                             const double *excess, change how) {
    layout l = start_layout(pool, density, curve->count);
    const sp_polynomial *poly = density->run->polys, *last = poly + density->run->count - 1;
    bool evening = how.margin > 0;
    for (size_t span = curve->degree; span < curve->count; span++) {
        double from = curve->knots[span], to = curve->knots[span + 1];
        if (from == to)
            continue;
        while (poly < last && poly->range.low < from)
            poly++;
        size_t joint = poly->range.low == from ? multiplicity_before(density, poly) : 0;
        if (span > curve->degree && (joint || !evening))
            close_section(&l, from, SP_MAX(joint, (size_t)1));
        bool split = !evening && blame(curve, excess, span) > 1;
        if (split && how.by_length)
            add_if_room(&l, from / 2 + to / 2, to);
        want(&l, to, evening ? evened(curve, excess, span, how) : split && !how.by_length ? 2 : 1);
    }
    return finish_layout(&l);
}

sp_curve sp_move_knots(sp_pool *pool, const sp_knot_density *density, const sp_curve *curve,
                       const double *excess, size_t round) {
    change how = {MARGIN + 0.01 * (double)round, 0.7 + 0.05 * (double)round, false};
    /* The density may be blind to the cause, so every other round halves by length. */
    if (round >= EVENING_ROUNDS ||
        (round > 0 && curve->count > MANY_POINTS && !density->target->thrifty))
        how = (change){.by_length = round % 2};
    return change_knots(pool, density, curve, excess, how);
}

sp_curve sp_even_knots(sp_pool *pool, const sp_knot_density *density, const sp_curve *curve,
                       const double *excess) {
    return change_knots(pool, density, curve, excess, (change){1.04, 0.5, false});
}
