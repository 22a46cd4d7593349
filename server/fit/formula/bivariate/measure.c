#include "server/fit/formula/bivariate/measure.h"

#include "server/fit/surface/errors.h"

#include <string.h>

enum {
    EDGE_HALVINGS = 36
};
/* The error is largest at a clipped edge, so it is watched a little way past it. */
static const double WATCHED_MARGIN = 0.15;

typedef struct {
    const sp_bivariate *bivariate;
    const sp_aim *aim;
    sp_surface_error *measure;
    double *at[2], *shares;     /* the lines, and each one's share of v */
    size_t count[2], stride[2]; /* lines from one of the lattice to the next */
    sp_error_sum sum;
    double seen_on_lines; /* the largest excess there */
} survey;

/* The lattice's lines and those between, a little off centre so as not to follow a wave. */
static double *with_checks(sp_pool *pool, const double *at, size_t count, size_t checks) {
    size_t stride = checks + 1, total = (count - 1) * stride + 1;
    double *lines = SP_NEW(pool, double, total);
    for (size_t i = 0; i < total; i++) {
        double step = (double)(i % stride) + 0.1 * sin((double)(i * i));
        const double *span = at + i / stride;
        lines[i] = i % stride ? span[0] + (span[1] - span[0]) * step / (double)stride : span[0];
    }
    return lines;
}

static double share_of(const double *at, size_t count, size_t i) {
    return (at[SP_MIN(i + 1, count - 1)] - at[SP_MAX(i, 1) - 1]) / (at[count - 1] - at[0]);
}

static double excess_of(const sp_aim *aim, size_t width, const double *a, const double *b) {
    if (width == 1)
        return fabs(*a - *b) / aim->allowed[0];
    double squares = 0;
    for (size_t c = 0; c < width; c++)
        squares += (a[c] - b[c]) / aim->allowed[c] * ((a[c] - b[c]) / aim->allowed[c]);
    return sqrt(squares);
}

static void note_excess(sp_surface_error *measure, double excess, double u, double v) {
    if (excess > measure->excess) {
        measure->excess = excess;
        measure->worst_at[0] = u;
        measure->worst_at[1] = v;
    }
}

/* For an error that the lines did not show, and whose direction is unknown. */
static void blame_cell(sp_surface_error *measure, const sp_lattice *lattice, const double at[2],
                       double excess) {
    for (size_t d = 0; d < 2; d++) {
        double *blame =
            &measure->blame[d][sp_find_span(lattice->at[d], 0, lattice->count[d] - 1, at[d])];
        *blame = fmax(*blame, excess);
    }
}

static void compare_line(survey *s, size_t i, const double *given, const double *fitted,
                         double *excesses) {
    const sp_value_window *window = &s->aim->window;
    size_t width = s->bivariate->width;
    double share = share_of(s->at[0], s->count[0], i);
    for (size_t j = 0; j < s->count[1]; j++, given += width, fitted += width) {
        bool kept = sp_window_holds(window, width, given, SP_TRIM_MARGIN);
        s->measure->cut |= !kept;
        excesses[j] = kept || sp_window_holds(window, width, given, WATCHED_MARGIN)
                          ? excess_of(s->aim, width, given, fitted)
                          : 0;
        if (kept) {
            sp_error_sum_add(&s->sum, sp_distance(given, fitted, width), share * s->shares[j]);
            note_excess(s->measure, excesses[j], s->at[0][i], s->at[1][j]);
        }
    }
}

/* An interpolant's error on a cell's edge is due to that direction alone. Inside the cell the blame
 * is shared as it is on the edges, unless they are too good to explain it. `rows` are the excesses
 * of one span of u. */
static void blame_span(const survey *s, size_t span, const double *rows) {
    size_t columns = s->count[1], last = s->stride[0] * columns;
    for (size_t cell = 0, first = 0; first + 1 < columns; cell++, first += s->stride[1]) {
        double edges[2] = {0, 0}, inside = 0;
        for (const double *row = rows + columns + first; row < rows + last; row += columns) {
            edges[0] = SP_MAX(edges[0], SP_MAX(row[0], row[s->stride[1]]));
            for (size_t j = 1; j < s->stride[1]; j++)
                inside = SP_MAX(inside, row[j]);
        }
        for (size_t j = first + 1; j < first + s->stride[1]; j++)
            edges[1] = SP_MAX(edges[1], SP_MAX(rows[j], rows[last + j]));
        double both = edges[0] + edges[1];
        for (size_t d = 0; d < 2; d++) {
            double part = both > inside / 3 ? SP_MIN(1, 2 * edges[d] / both) : 1;
            double *blame = &s->measure->blame[d][d ? cell : span];
            *blame = SP_MAX(*blame, SP_MAX(edges[d], part * inside));
        }
    }
}

static bool compare_lines(sp_context *cx, survey *s, const sp_net *net) {
    size_t columns = s->count[1], stride = s->stride[0];
    sp_net_reader reader = sp_net_reader_new(cx->pool, net, s->at[1], columns);
    double *u = SP_NEW(cx->pool, double, columns),
           *given = SP_NEW(cx->pool, double, columns * net->width);
    double *rows = SP_NEW(cx->pool, double, (stride + 1) * columns);
    s->shares = SP_NEW(cx->pool, double, columns);
    for (size_t j = 0; j < columns; j++)
        s->shares[j] = share_of(s->at[1], columns, j);
    for (size_t i = 0, row = 0, span = 0; i < s->count[0]; i++, row++) {
        for (size_t j = 0; j < columns; j++)
            u[j] = s->at[0][i];
        s->bivariate->sample(s->bivariate, u, s->at[1], columns, given);
        compare_line(s, i, given, sp_net_read(&reader, s->at[0][i]), rows + row * columns);
        if (row < stride)
            continue;
        blame_span(s, span++, rows);
        memcpy(rows, rows + stride * columns, columns * sizeof *rows);
        row = 0;
        if (!sp_may_continue(cx))
            return false;
    }
    return true;
}

/* The net as a surface that borrows its arrays, for evaluation at single places. */
static sp_surface surface_of(sp_pool *pool, const sp_net *net) {
    sp_surface surface = {.degree = {net->along[0].degree, net->along[1].degree},
                          .count = {net->along[0].count, net->along[1].count},
                          .knots = {net->along[0].knots, net->along[1].knots},
                          .points = net->points,
                          .weights = net->weights};
    if (net->width == 1)
        sp_surface_set_heights(pool, &surface, net->points);
    return surface;
}

/* A spike may be narrower than the lines are apart. */
static void compare_witness(survey *s, const sp_surface *surface, const sp_lattice *lattice,
                            const double at[2]) {
    double given[3];
    for (size_t d = 0; d < 2; d++)
        if (at[d] < s->bivariate->domain[d].low || at[d] > s->bivariate->domain[d].high)
            return;
    sp_bivariate_at(s->bivariate, at[0], at[1], given);
    size_t width = s->bivariate->width;
    if (!sp_window_holds(&s->aim->window, width, given, SP_TRIM_MARGIN))
        return;
    double point[3], *fitted = point + 3 - width;
    sp_surface_point(surface, at[0], at[1], point);
    double excess = excess_of(s->aim, width, given, fitted);
    /* An error that the lines show too is better blamed by them, since they know its direction. */
    double shown = 0;
    for (size_t d = 0; d < 2; d++)
        shown = fmax(
            shown,
            s->measure->blame[d][sp_find_span(lattice->at[d], 0, lattice->count[d] - 1, at[d])]);
    if (excess > 3 * shown || (excess > s->seen_on_lines && s->seen_on_lines < 1))
        blame_cell(s->measure, lattice, at, excess);
    sp_error_sum_add(&s->sum, sp_distance(given, fitted, width), 0);
    note_excess(s->measure, excess, at[0], at[1]);
}

bool sp_measure_net(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                    const sp_net *net, const sp_lattice *lattice, const size_t checks[2],
                    sp_surface_error *measure) {
    *measure = (sp_surface_error){.blame = {SP_NEW(cx->pool, double, lattice->count[0]),
                                            SP_NEW(cx->pool, double, lattice->count[1])}};
    sp_pool *outer = sp_scratch_begin(cx);
    survey s = {.bivariate = bivariate, .aim = aim, .measure = measure};
    for (size_t d = 0; d < 2; d++) {
        s.stride[d] = checks[d] + 1;
        s.count[d] = (lattice->count[d] - 1) * s.stride[d] + 1;
        s.at[d] = with_checks(cx->pool, lattice->at[d], lattice->count[d], checks[d]);
    }
    bool done = compare_lines(cx, &s, net);
    s.seen_on_lines = measure->excess;
    sp_surface surface = surface_of(cx->pool, net);
    for (size_t k = 0; k < aim->window.witness_count && done; k++)
        compare_witness(&s, &surface, lattice, aim->window.witnesses[k].at);
    measure->errors = sp_error_sum_total(&s.sum);
    sp_scratch_end(cx, outer);
    return done;
}

static void find_edge(void *data, double inside[2], const double outside[2]) {
    const survey *s = data;
    size_t d = inside[0] == outside[0];
    double beyond = outside[d], at[2] = {inside[0], inside[1]}, values[3];
    for (int k = 0; k < EDGE_HALVINGS; k++) {
        at[d] = inside[d] + (beyond - inside[d]) / 2;
        sp_bivariate_at(s->bivariate, at[0], at[1], values);
        *(sp_window_holds(&s->aim->window, s->bivariate->width, values, SP_TRIM_MARGIN) ? &inside[d]
                                                                                        : &beyond) =
            at[d];
    }
}

static void measure_edges(sp_pool *pool, const survey *s, const sp_lattice *lattice,
                          const sp_surface_fit *fit) {
    double seen = s->measure->excess;
    const sp_net *net = &fit->net;
    sp_surface surface = surface_of(pool, net);
    for (const sp_trim_loop *loop = fit->trim.loops; loop < fit->trim.loops + fit->trim.count;
         loop++)
        for (const double *at = loop->points; at < loop->points + 2 * loop->count; at += 2) {
            double given[3], point[3], *fitted = point + 3 - net->width;
            sp_bivariate_at(s->bivariate, at[0], at[1], given);
            sp_surface_point(&surface, at[0], at[1], point);
            double excess = excess_of(s->aim, net->width, given, fitted);
            if (excess > seen)
                blame_cell(s->measure, lattice, at, excess);
            note_excess(s->measure, excess, at[0], at[1]);
            s->measure->errors.largest =
                fmax(s->measure->errors.largest, sp_distance(given, fitted, net->width));
        }
}

/* The lattice's lines, and enough between them that a curved edge looks curved. */
static double *for_tracing(sp_pool *pool, const double *at, size_t given, size_t least,
                           size_t *count) {
    double *lines = SP_NEW(pool, double, least + 3 * given),
           step = (at[given - 1] - at[0]) / (double)least;
    *count = 0;
    for (size_t i = 0; i + 1 < given; i++) {
        size_t parts = SP_MAX(2, (size_t)ceil((at[i + 1] - at[i]) / step));
        for (size_t k = 0; k < parts; k++)
            lines[(*count)++] = sp_partway((sp_range){at[i], at[i + 1]}, (double)k / (double)parts);
    }
    lines[(*count)++] = at[given - 1];
    return lines;
}

bool sp_trim_to_bivariate(sp_pool *pool, const sp_bivariate *bivariate, const sp_aim *aim,
                          const sp_lattice *lattice, sp_surface_fit *fit,
                          sp_surface_error *measure) {
    sp_pool *scratch = sp_pool_child(pool);
    survey s = {.bivariate = bivariate, .aim = aim, .measure = measure};
    for (size_t d = 0; d < 2; d++)
        s.at[d] = for_tracing(scratch, lattice->at[d], lattice->count[d], 2 * aim->least_checks,
                              &s.count[d]);
    sp_grid grid = sp_bivariate_grid(scratch, bivariate, s.at, s.count);
    bool whole = sp_window_cut(&aim->window, &grid, SP_TRIM_MARGIN) == 0;
    fit->trim = whole ? (sp_trim_loops){0} : sp_trim_around_nodes(pool, &grid, find_edge, &s);
    if (fit->trim.count)
        measure_edges(scratch, &s, lattice, fit);
    sp_pool_free(scratch);
    return whole || fit->trim.count > 0;
}
