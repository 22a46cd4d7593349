/* Rows for a closed curve: an outline, or one period of a graph. */
#ifndef SP_SERVER_FIT_SERIES_CLOSING_H
#define SP_SERVER_FIT_SERIES_CLOSING_H

#include "server/fit/series/rows.h"

/* Makes arranged, complete rows end in a copy of the first, as sp_samples asks of closed ones. For
 * a graph, or a path with its own t, that settles the period: by the option "period", which folds
 * all rows into one, or else as the rows look, with a warning where that is a guess. */
bool sp_rows_close(sp_context *cx, sp_rows *rows, bool graph, bool approximating,
                   sp_options options);

#endif
