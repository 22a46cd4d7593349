/* The user's rows, as they stand before a fit. */
#ifndef SP_SERVER_FIT_SERIES_ROWS_H
#define SP_SERVER_FIT_SERIES_ROWS_H

#include "protocol/options/options.h"

/* Columns of equal length, in which NaN marks a missing value. */
typedef struct {
    size_t count;
    size_t dimension;
    double *coordinate[3];
    double *t;       /* a path's parameter values, or NULL */
    double *weights; /* or NULL */
    size_t *origin;  /* each row's place in the user's data, or NULL if none has moved */
    bool tidy; /* known to be complete, with x strictly rising; spares a million rows some passes */
} sp_rows;

/* Sets `tidy` if it holds for plane rows with no further columns. */
void sp_rows_survey(sp_rows *rows);

/* Whether a row has all its values. */
bool sp_row_complete(const sp_rows *rows, size_t row);

/* The rows at `count` places, in that order. */
sp_rows sp_rows_select(sp_pool *pool, const sp_rows *rows, const size_t *places, size_t count);

/* The complete rows; shares the original's arrays if all are. */
sp_rows sp_rows_complete(sp_pool *pool, const sp_rows *rows);

/* Replaces the marked coordinates by their log10, in new arrays. Values that have none go missing;
 * returns how many rows that spoils. */
size_t sp_rows_take_logarithms(sp_pool *pool, sp_rows *rows, const bool log[3]);

/* Leaves out the rows of weight 0, and refuses negative weights. */
bool sp_rows_drop_weightless(sp_context *cx, sp_rows *rows);

/* The coordinates of `count` rows from `first` on, point after point. */
double *sp_rows_points(sp_pool *pool, const sp_rows *rows, size_t first, size_t count);

#endif
