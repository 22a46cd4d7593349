/* The order in which rows are joined. */
#ifndef SP_SERVER_FIT_SERIES_ARRANGEMENT_H
#define SP_SERVER_FIT_SERIES_ARRANGEMENT_H

#include "server/fit/series/rows.h"

/* The rows in the order of `key`, which is one of their columns. */
sp_rows sp_rows_sorted(sp_pool *pool, const sp_rows *rows, double *key);

/* Decides whether the rows are a graph or a path, as the options say or as they look, and sorts a
 * graph by x and a path by its t. A guess is reported as a warning. */
bool sp_rows_arrange(sp_context *cx, sp_rows *rows, sp_options options, bool approximating,
                     bool *graph);

#endif
