/*
 * A function of two variables that can be sampled anywhere. plotting.c fits it with tensor-product
 * interpolants (Heidrich 1995, section 3.1) in these stages:
 *
 *   autoscale.c     finds the range of its values and its poles, and peaks.c what hides between
 *                   samples;
 *   adaptive.c      interpolates on ever finer knots until measure.c finds the error small enough;
 *   patches.c       splits it at jumps, creases and rims, if one spline cannot follow those;
 *   verification.c  compares the result with true values at other places.
 */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_BIVARIATE_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_BIVARIATE_H

#include "server/expr/interval.h"
#include "server/fit/surface/grid.h"

#include <stdint.h>

typedef struct sp_bivariate sp_bivariate;
struct sp_bivariate {
    size_t width; /* 1 for heights, 3 for points */
    sp_range domain[2];
    /* Sets the values at `count` places (u[i], v[i]). They are NaN where there is no surface, and
     * may be infinite. */
    void (*sample)(const sp_bivariate *bivariate, const double *u, const double *v, size_t count,
                   double *values);
    /* A number that changes wherever the heights change their formula, as at a crease. May be NULL.
     */
    uint64_t (*branch)(const sp_bivariate *bivariate, double u, double v);
    /* Bounds on one coordinate over a box of parameters; empty if it has none there. May be NULL.
     */
    sp_range (*enclose)(const sp_bivariate *bivariate, const sp_range box[2], size_t coordinate);
    bool careful; /* every value is checked for what doubles may have lost */
    bool ridged;  /* the branch also changes along the crest of a ridge or the middle of a cliff */
    void *data;
};

/* The values of u and v. */
typedef struct {
    double at[2];
} sp_place;

/* What is seen of a function's values, coordinate by coordinate. */
typedef struct {
    sp_range view[3];
    bool clipped[3][2];  /* the values run far beyond the low or the high end of the view */
    sp_place *witnesses; /* the extremes and the narrow peaks, which no fit may miss */
    size_t witness_count;
} sp_value_window;

/* The values at one place. */
static inline void sp_bivariate_at(const sp_bivariate *bivariate, double u, double v,
                                   double *values) {
    bivariate->sample(bivariate, &u, &v, 1, values);
}

/* `count` rising values over a range, its ends included. They are almost even, but not so even
 * that a wave could hide between them. */
double *sp_uneven_values(sp_pool *pool, sp_range range, size_t count);

/* The function's values on the grid of these lines, which it shares. */
sp_grid sp_bivariate_grid(sp_pool *pool, const sp_bivariate *bivariate, double *const at[2],
                          const size_t count[2]);

/* Whether the values exist, and pass no clipped end by more than `margin` times the view. */
bool sp_window_holds(const sp_value_window *window, size_t width, const double *values,
                     double margin);

/* Makes the nodes missing that the window does not hold with this margin, and counts them. */
size_t sp_window_cut(const sp_value_window *window, sp_grid *grid, double margin);

/* The margin at which a surface is trimmed, so that the view cuts it and not the trim. */
#define SP_TRIM_MARGIN 0.02

#endif
