/* The rows that share a value in one column. */
#ifndef SP_CLIENT_READ_SERIES_GROUPS_H
#define SP_CLIENT_READ_SERIES_GROUPS_H

#include "client/read/table.h"

typedef struct {
    const char *name; /* the value as it was written; NULL for the group of all rows */
    size_t *rows;     /* NULL for all */
    size_t count;
} sp_row_group;

typedef struct {
    sp_row_group *items; /* in the order of their first rows */
    size_t count;
} sp_row_groups;

/* Groups the rows by a column, or makes one group if that is NULL. Rows without a value there are
 * a group too. False, without an error, if there are more than `most`. */
bool sp_group_rows(sp_pool *pool, const sp_table *table, const sp_column *column, size_t most,
                   sp_row_groups *groups);

/* The same for the runs of rows between blank lines, comments or repeated headers. */
bool sp_group_blocks(sp_pool *pool, const sp_table *table, size_t most, sp_row_groups *groups);

/* Whether `x` goes over the same ground again in each group: it rises within each, and starts no
 * later than the middle of the group before. */
bool sp_groups_repeat(const sp_row_groups *groups, const double *x);

/* The rows of a group that are in another too, under the first one's name. */
sp_row_group sp_common_rows(sp_pool *pool, const sp_row_group *group, const sp_row_group *other);

/* As sp_group_rows(), with an error that names the flag. */
bool sp_group_by_flag(sp_context *cx, const sp_table *table, const sp_column *column,
                      const char *flag, size_t most, sp_row_groups *groups);

/* The group's share of a column's values; all of them go as they are, without a copy. */
sp_value sp_group_values(sp_pool *pool, const sp_row_group *group, const double *values);

/* The group's name, after that of its column if it is a mere number. The column may be NULL. */
const char *sp_group_label(sp_pool *pool, const sp_column *column, const sp_row_group *group);

#endif
