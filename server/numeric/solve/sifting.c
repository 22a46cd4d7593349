#include "server/numeric/solve/sifting.h"

#include "server/numeric/solve/interior_point.h"
#include "server/numeric/solve/median.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_ROWS = 4000,
    LEAST_ROWS_A_COLUMN = 40,
    MOST_ROUNDS = 12
};

typedef struct {
    const sp_qp *program;
    bool *chosen;
    double *signs;     /* L1: the residuals whose signs the rows left out are taken to keep */
    size_t per_column; /* rows */
} sieve;

/* One row of each `stride`, at a place that follows no period of the data. */
static void choose_sample(sieve *s, size_t stride) {
    size_t rows = s->program->design.rows;
    for (size_t first = 0; first < rows; first += stride)
        s->chosen[SP_MIN(first + (first * 2654435761U >> 16) % stride, rows - 1)] = true;
}

static bool solve_chosen(sp_context *cx, const sieve *s, double *x, double *gap) {
    sp_pool *outer = sp_scratch_begin(cx);
    size_t *rows = NULL, count = 0;
    for (size_t i = 0; i < s->program->design.rows; i++)
        if (s->chosen[i])
            SP_APPEND(cx->pool, rows, count, i);
    sp_qp part = sp_qp_part(cx->pool, s->program, rows, count, s->signs);
    bool solved = sp_interior_point(cx, &part, x, gap);
    sp_scratch_end(cx, outer);
    return solved;
}

/* L1: in each stretch of rows, the given share that lies nearest to the fit. */
static void choose_nearest(sp_pool *pool, sieve *s, const double *residuals, double share) {
    size_t rows = s->program->design.rows, stretch = SP_MAX(s->per_column / 4, 32);
    double *sizes = SP_NEW(pool, double, stretch);
    for (size_t first = 0; first < rows; first += stretch) {
        size_t count = SP_MIN(stretch, rows - first);
        for (size_t i = 0; i < count; i++)
            sizes[i] = fabs(residuals[first + i]);
        double limit = sp_select(sizes, count, SP_MIN((size_t)(share * (double)count), count - 1));
        for (size_t i = first; i < first + count; i++)
            s->chosen[i] |= fabs(residuals[i]) <= limit;
    }
}

/* Linf: in each short stretch of rows, the highest and the lowest. */
static void choose_extremes(sieve *s, const double *residuals) {
    size_t rows = s->program->design.rows, stretch = s->per_column / 3;
    for (size_t first = 0; first < rows; first += stretch) {
        size_t high = first, low = first;
        for (size_t i = first; i < SP_MIN(first + stretch, rows); i++) {
            high = residuals[i] > residuals[high] ? i : high;
            low = residuals[i] < residuals[low] ? i : low;
        }
        s->chosen[high] = s->chosen[low] = true;
    }
}

/* Chooses the rows left out that are not as they were taken to be, and says if there were any. */
static bool choose_violators(sieve *s, const double *residuals) {
    const sp_qp *p = s->program;
    double largest = 0;
    for (size_t i = 0; p->norm == SP_LINF && i < p->design.rows; i++)
        if (s->chosen[i])
            largest = SP_MAX(largest, fabs(residuals[i]));
    bool any = false;
    for (size_t i = 0; i < p->design.rows; i++) {
        double excess = p->norm == SP_LINF ? fabs(residuals[i]) - largest
                                           : residuals[i] * -copysign(1, s->signs[i]);
        if (excess > p->precision && !s->chosen[i]) {
            any = true;
            s->chosen[i] = p->norm == SP_L1;
        }
    }
    if (any && p->norm == SP_LINF)
        choose_extremes(s, residuals);
    return any;
}

/* Leaves `gap` infinite if it does not come to an end. */
static bool sift(sp_context *cx, sieve *s, double *x, double *gap) {
    const sp_qp *p = s->program;
    size_t bytes = p->design.columns * sizeof(double);
    double *first = sp_copy(cx->pool, x, p->design.columns, sizeof(double));
    double *residuals = sp_qp_residuals(cx->pool, p, x);
    /* The first fit is off by about the noise over the root of the rows that a column has. */
    double share = 4 / sqrt((double)s->per_column);
    if (p->norm == SP_L1) {
        s->signs = residuals;
        choose_nearest(cx->pool, s, residuals, share);
    } else {
        choose_sample(s, s->per_column / 2);
        choose_extremes(s, residuals);
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
        memcpy(x, first, bytes);
        if (!solve_chosen(cx, s, x, gap))
            return false;
        sp_pool *scratch = sp_pool_child(cx->pool);
        bool solved = isfinite(*gap);
        if (solved && !choose_violators(s, sp_qp_residuals(scratch, p, x)))
            return true;
        sp_pool_free(scratch);
        if (!solved && (p->norm == SP_LINF || (share *= 2) > 0.7))
            break;
        if (!solved)
            choose_nearest(cx->pool, s, residuals, share);
    }
    memcpy(x, first, bytes);
    *gap = INFINITY;
    return true;
}

/* Least squares is a poor guide to L1 where there are outliers; L1 on a sample is a fair one. */
static bool fit_sample(sp_context *cx, sieve *s, double *x) {
    const sp_qp *p = s->program;
    sp_qp sample = *p;
    sample.precision = 1e-2;
    sieve rough = {&sample, SP_NEW(cx->pool, bool, p->design.rows), NULL, s->per_column};
    choose_sample(&rough, 3);
    double gap;
    return solve_chosen(cx, &rough, x, &gap);
}

bool sp_solve_by_sifting(sp_context *cx, const sp_qp *program, double *x, double *gap) {
    size_t rows = program->design.rows;
    sieve s = {.program = program, .per_column = rows / program->design.columns};
    size_t least = program->norm == SP_L1 ? 10 * LEAST_ROWS_A_COLUMN : LEAST_ROWS_A_COLUMN;
    *gap = INFINITY;
    if (rows >= LEAST_ROWS && s.per_column >= least) {
        sp_pool *outer = sp_scratch_begin(cx);
        s.chosen = SP_NEW(cx->pool, bool, rows);
        bool going = (program->norm != SP_L1 || fit_sample(cx, &s, x)) && sift(cx, &s, x, gap);
        sp_scratch_end(cx, outer);
        if (!going)
            return false;
    }
    return isfinite(*gap) || sp_interior_point(cx, program, x, gap);
}
