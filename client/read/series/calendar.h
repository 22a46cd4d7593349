/* Dates that are spread over columns, as weather and statistics services write them. */
#ifndef SP_CLIENT_READ_SERIES_CALENDAR_H
#define SP_CLIENT_READ_SERIES_CALENDAR_H

#include "client/read/series/chooser.h"

/* If `first` is a column of days and hours follow it, or of years and months follow it, perhaps
 * with days, hours, minutes and seconds, takes those and returns their dates as a new column, which
 * is none of the table's. Otherwise returns `first`, which may be NULL. Either way it says what it
 * made of such columns. Stops before any that is taken. */
const sp_column *sp_join_calendar(const sp_chooser *chooser, const sp_column *first);

/* Whether `first` and the column after it look like years and months, or days and hours. */
bool sp_starts_calendar(const sp_table *table, const sp_column *first);

/* Whether each row of a column names another month, weekday or quarter. */
bool sp_names_periods(sp_pool *pool, const sp_table *table, const sp_column *column);

#endif
