/* What one cell holds. A cell that can be read in only one way is read so; only the others depend
 * on the spelling that their column is taken to have. */
#ifndef SP_CLIENT_READ_TABLE_CELL_H
#define SP_CLIENT_READ_TABLE_CELL_H

#include "client/read/words.h"

typedef enum {
    SP_CELL_MISSING,
    SP_CELL_NUMBER,
    SP_CELL_DATE,  /* seconds since 1970, UTC */
    SP_CELL_CLOCK, /* a time without a date: seconds since midnight */
    SP_CELL_TEXT,
    SP_CELL_KINDS
} sp_cell_kind;

/* In the order of the option "dates". */
typedef enum {
    SP_DAY_FIRST,
    SP_MONTH_FIRST,
    SP_YEAR_FIRST
} sp_date_order;

typedef struct {
    char decimal; /* '.' or ',' */
    sp_date_order order;
    const char *missing; /* further words for no value, separated by `|`; or NULL */
} sp_spelling;

/* What a cell shows of its column's spelling. */
typedef enum {
    SP_CLUE_POINT,          /* 1.5 or 1,234.5 */
    SP_CLUE_COMMA,          /* 1,5 or 1.234,5 */
    SP_CLUE_DOUBTFUL_POINT, /* 1.234 */
    SP_CLUE_DOUBTFUL_COMMA, /* 1,234 */
    SP_CLUE_DAY_FIRST,      /* 31/01/2024 */
    SP_CLUE_MONTH_FIRST,    /* 01/31/2024 */
    SP_CLUE_DOUBTFUL_ORDER, /* 01/02/2024 */
    SP_CLUE_ZONE,           /* a time that is not in UTC */
    SP_CLUE_UNKNOWN_ZONE,   /* Europe/Berlin, or IST, which is three zones */
    SP_CLUES
} sp_clue;

typedef struct {
    sp_cell_kind kind;
    double value;   /* NaN for text and for a missing value */
    unsigned clues; /* 1 << each sp_clue */
    sp_bytes unit;  /* what stood beside a number: %, $, kg */
} sp_cell;

/* Reads a trimmed cell. */
sp_cell sp_read_cell(sp_bytes text, const sp_spelling *spelling);

/* Whether a cell of this kind has a value. */
static inline bool sp_is_datum(sp_cell_kind kind) {
    return kind != SP_CELL_MISSING && kind != SP_CELL_TEXT;
}

#endif
