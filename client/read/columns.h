/* Finding a table's columns, and making sure that they can be plotted. */
#ifndef SP_CLIENT_READ_COLUMNS_H
#define SP_CLIENT_READ_COLUMNS_H

#include "client/read/table.h"

/* The column with this 1-based number, or this name in any letter case and perhaps without its
 * unit. The error lists the columns. Gives NULL, without an error, if `wanted` is NULL. */
bool sp_find_column(sp_context *cx, const sp_table *table, const char *wanted,
                    const sp_column **column);

/* The same by name alone; NULL, and no error, if there is none. */
const sp_column *sp_column_named(sp_context *cx, const sp_table *table, const char *name);

typedef struct {
    const sp_column **items;
    size_t count;
} sp_columns;

/* Appends a column to a list that began zeroed. */
void sp_add_column(sp_pool *pool, sp_columns *columns, const sp_column *column);

/* Appends the columns that `wanted` names: one, or several apart by commas, of which each may be
 * a run of numbers such as 2..5. */
bool sp_find_columns(sp_context *cx, const sp_table *table, const char *wanted,
                     sp_columns *columns);

/* The columns of numbers or dates, in order, without the row numbers that R and pandas write. */
sp_columns sp_number_columns(sp_pool *pool, const sp_table *table);

/* To be called for each column that is plotted: refuses a cell that is no number, with its line,
 * and warns of any guess that reading the column took. NULL passes. */
bool sp_check_column(sp_context *cx, const sp_table *table, const sp_column *column);

/* Says in one note where these columns lack values. The server, which leaves such rows out, knows
 * no file or line. NULLs among them pass. */
void sp_note_missing(sp_context *cx, const sp_table *table, sp_columns plotted);

/* One of the table's lines for a message: "line 5", or "row 4" if the file has no such lines. */
const char *sp_table_place(sp_pool *pool, const sp_table *table, size_t line);

/* A column's label, or failing that "column 3". */
const char *sp_column_title(sp_pool *pool, const sp_table *table, const sp_column *column);

/* Whether its values are seconds, to be shown as dates or times. */
bool sp_is_temporal(const sp_column *column);

#endif
