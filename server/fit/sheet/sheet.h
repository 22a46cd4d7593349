/* A function of two parameters that can be sampled anywhere. */
#ifndef SP_SERVER_FIT_SHEET_SHEET_H
#define SP_SERVER_FIT_SHEET_SHEET_H

#include "server/expr/interval.h"
#include "server/fit/surface/grid.h"

#include <stdint.h>

typedef struct sp_sheet sp_sheet;
struct sp_sheet {
    size_t width; /* 1 for heights, 3 for points */
    sp_range domain[2];
    /* Sets the values at `count` places (u[i], v[i]). They are NaN where there is no surface, and
     * may be infinite. */
    void (*sample)(const sp_sheet *sheet, const double *u, const double *v, size_t count,
                   double *values);
    /* A number that changes wherever the heights change their formula, as at a crease. May be NULL.
     */
    uint64_t (*branch)(const sp_sheet *sheet, double u, double v);
    /* Bounds on one coordinate over a box of parameters; empty if it has none there. May be NULL.
     */
    sp_range (*enclose)(const sp_sheet *sheet, const sp_range box[2], size_t coordinate);
    bool careful; /* every value is checked for what doubles may have lost */
    bool ridged;  /* the branch also changes along the crest of a ridge or the middle of a cliff */
    void *data;
};

/* The values of u and v. */
typedef struct {
    double at[2];
} sp_place;

/* What is seen of a sheet's values, coordinate by coordinate. */
typedef struct {
    sp_range view[3];
    bool clipped[3][2];  /* the values run far beyond the low or the high end of the view */
    sp_place *witnesses; /* the extremes and the narrow peaks, which no fit may miss */
    size_t witness_count;
} sp_window;

/* The value that lies a share of the way through a range: at 0 and 1, exactly its ends. */
static inline double sp_partway(sp_range range, double share) {
    return share < 0.5 ? range.low + share * sp_width(range)
                       : range.high - (1 - share) * sp_width(range);
}

/* The values at one place. */
static inline void sp_sheet_at(const sp_sheet *sheet, double u, double v, double *values) {
    sheet->sample(sheet, &u, &v, 1, values);
}

/* `count` rising values over a range, its ends included. They are almost even, but not so even
 * that a wave could hide between them. */
double *sp_uneven_values(sp_pool *pool, sp_range range, size_t count);

/* The sheet's values on the grid of these lines, which it shares. */
sp_grid sp_sheet_grid(sp_pool *pool, const sp_sheet *sheet, double *const at[2],
                      const size_t count[2]);

/* Whether the values exist, and pass no clipped end by more than `margin` times the view. */
bool sp_window_holds(const sp_window *window, size_t width, const double *values, double margin);

/* Makes the nodes missing that the window does not hold with this margin, and counts them. */
size_t sp_window_cut(const sp_window *window, sp_grid *grid, double margin);

/* The margin at which a surface is trimmed, so that the view cuts it and not the trim. */
#define SP_TRIM_MARGIN 0.02

#endif
