/* The columns that are not plotted when no flag names y, and the notes that say so. */
#ifndef SP_CLIENT_READ_SERIES_OMISSIONS_H
#define SP_CLIENT_READ_SERIES_OMISSIONS_H

#include "client/read/series/chooser.h"

/* Whether a column is named like `id` and rises by one in each row. */
bool sp_is_counter(const sp_column *column, size_t rows);

/* Takes counters, dates and, unless `any_scale` can be shown, columns on another scale out of `y`,
 * with a note. Never takes all. `x` may be NULL. */
void sp_omit_misfits(const sp_chooser *c, const sp_column *x, bool any_scale, sp_columns *y);

/* Notes the other columns that the user may well have expected to see, and a table that seems to
 * lie on its side. Fails if text stands where the only y was evidently meant. */
bool sp_report_omissions(const sp_chooser *c, const sp_choice *choice);

#endif
