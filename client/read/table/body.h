/* Reads a table's rows into columns of numbers, a large table on all cores. */
#ifndef SP_CLIENT_READ_TABLE_BODY_H
#define SP_CLIENT_READ_TABLE_BODY_H

#include "client/read/table/cell.h"
#include "client/read/table/layout.h"

/* Some cells or lines of one sort: how many, and the first. */
typedef struct {
    size_t count;
    size_t line;
    sp_bytes text;
} sp_sightings;

/* What was seen in a column. Rows of plain numbers are counted but not all searched for clues. */
typedef struct {
    sp_sightings kinds[SP_CELL_KINDS];
    sp_sightings clues[SP_CLUES];
    sp_bytes unit; /* the first that stood beside a number */
    sp_sightings with_unit, other_unit;
} sp_tally;

/* Lines that are no plain rows. Reading stops at the first ragged one. */
typedef enum {
    SP_ODD_RAGGED,
    SP_ODD_BLANK,
    SP_ODD_COMMENT,
    SP_ODD_HEADER,  /* the header again, as in files put end to end */
    SP_ODD_RUNS_ON, /* a row with a line end in a quoted cell */
    SP_ODDITIES
} sp_oddity;

typedef struct {
    size_t rows;
    double **values;   /* for each column; NaN where a cell has none */
    sp_tally *tallies; /* for each column */
    sp_sightings odd[SP_ODDITIES];
    size_t next_line; /* the number of the line after the rows */
} sp_table_body;

/* Reads the layout's rows, each column in its spelling. If the text is `mapped` from a file, the
 * pages of a large one are given back once read. */
sp_table_body sp_read_body(sp_pool *pool, const sp_layout *layout, const sp_spelling *spellings,
                           bool mapped);

/* Whether a record is one of the rows that sp_read_body() counts. */
bool sp_is_body_row(const sp_layout *layout, const sp_record *record);

#endif
