/* The columns of a client's object: lists of one length, in which NaN marks a missing value. */
#ifndef SP_SERVER_FIT_SERIES_COLUMNS_H
#define SP_SERVER_FIT_SERIES_COLUMNS_H

#include "protocol/base/read.h"

/* Start with {.map = the object}. */
typedef struct {
    sp_value map;
    const char *first; /* the key of the first column read, which sets the count */
    size_t count;
} sp_sent_columns;

/* Reads a column that the object must have. */
bool sp_read_sent_column(sp_context *cx, sp_sent_columns *columns, const char *key,
                         double **column);

/* The same, but one that is absent is NULL. */
bool sp_read_optional_column(sp_context *cx, sp_sent_columns *columns, const char *key,
                             double **column);

/* Reads "x", by default 1, 2, 3..., after another column. */
bool sp_read_x_column(sp_context *cx, sp_sent_columns *columns, double **x);

#endif
