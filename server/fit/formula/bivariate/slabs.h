/* A graph's domain, cut across x wherever the pattern of its breaks changes. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_SLABS_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_SLABS_H

#include "server/fit/formula/bivariate/stretches.h"

/* A line along y. */
typedef struct {
    double x;
    sp_stretches stretches;
} sp_slab_column;

/* A range of x in which every line along y has as many stretches, whose ends move continuously. */
typedef struct {
    sp_range x;
    /* At least two, rising, from end to end, and so close that each is much like the next. */
    sp_slab_column *columns;
    size_t count;
} sp_slab;

typedef struct {
    sp_slab *items;
    size_t count;
} sp_slabs;

/* The slabs that have any stretches; none if the breaks are too many or too ragged. */
bool sp_find_slabs(sp_context *cx, const sp_bivariate *bivariate, const sp_value_window *window,
                   sp_slabs *slabs);

#endif
