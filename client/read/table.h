/* Tables of text as people save them; docs/reading.md has the rules. */
#ifndef SP_CLIENT_READ_TABLE_H
#define SP_CLIENT_READ_TABLE_H

#include "client/read/input/text.h"
#include "client/read/table/spelling.h"

typedef struct {
    const char *name;    /* from the header; empty without one */
    const char *label;   /* the same with its unit, if the table gives one */
    sp_cell_kind kind;   /* of most of its cells that are not missing */
    double *values;      /* NaN where a cell has none */
    bool index;          /* the row numbers that R and pandas write in front */
    bool joined;         /* a time of day that has been added to the date before it */
    size_t numbers;      /* cells that are numbers, whatever the column's kind */
    size_t words;        /* cells that are text */
    const char *word;    /* the first of those, cut short; empty without any */
    size_t missing;      /* cells without a value */
    size_t missing_line; /* of one of those; 0 if that is not known */
    /* Only of a column that is plotted need these be said: sp_check_column() does. */
    sp_remark fault; /* why it cannot be */
    sp_remark *notes;
    size_t note_count;
} sp_column;

typedef struct {
    const char *source; /* its name, for messages */
    bool has_header;
    bool interrupted; /* other lines stand between or after its rows */
    bool rewritten;   /* from another form, so that its lines are not the file's */
    size_t rows, count;
    sp_column *columns;
    sp_layout layout; /* points into the text */
} sp_table;

/* Reads a table with at least one row. `options` are those of the scope SP_SCOPE_READ. */
bool sp_read_table(sp_context *cx, const sp_input *input, sp_options options, sp_table *table);

/* The cells of one column as they were written, one for each row. The text must still be there. */
sp_bytes *sp_column_cells(sp_pool *pool, const sp_table *table, const sp_column *column);

#endif
