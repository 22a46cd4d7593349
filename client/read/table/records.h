/* Cuts text into records (lines, unless a quoted cell runs on) and those into cells. */
#ifndef SP_CLIENT_READ_TABLE_RECORDS_H
#define SP_CLIENT_READ_TABLE_RECORDS_H

#include "client/read/lines.h"

/* A place in the text. */
typedef struct {
    const char *at, *end;
    size_t line;    /* the number of the line that starts at `at` */
    char separator; /* a space stands for any run of blanks, and a newline for none at all */
} sp_records;

typedef enum {
    SP_RECORD_BLANK, /* also bare separators, ruled lines and code fences */
    SP_RECORD_COMMENT,
    SP_RECORD_CELLS
} sp_record_kind;

typedef struct {
    sp_bytes *cells; /* the caller's room for the first `capacity` cells */
    size_t capacity;
    sp_record_kind kind;
    sp_bytes text; /* without its line end; a comment's without its mark */
    size_t line;
    size_t count;  /* of all cells, which are trimmed and out of their quotes */
    size_t filled; /* the same without the empty ones at the end */
} sp_record;

/* Reads the next record; false at the end. Room past its last cell gets empty cells. Allocates
 * nothing, so any thread may do it. */
bool sp_next_record(sp_records *records, sp_record *record);

/* All the cells of one record's text, in the pool. */
sp_record sp_split_record(sp_pool *pool, sp_bytes text, char separator);

#endif
