/* A choice of columns while it is being made. */
#ifndef SP_CLIENT_READ_SERIES_CHOOSER_H
#define SP_CLIENT_READ_SERIES_CHOOSER_H

#include "client/read/series/choice.h"

typedef struct {
    sp_context *cx;
    const sp_table *table;
    sp_options options;
    bool *taken; /* for each column: it has a part, or is to have none */
} sp_chooser;

/* Keeps one of the table's columns from being guessed for a part. NULL is harmless. */
static inline void sp_mark_taken(const sp_chooser *c, const sp_column *column) {
    if (column)
        c->taken[column - c->table->columns] = true;
}

/* Whether that has been done. */
static inline bool sp_is_taken(const sp_chooser *c, const sp_column *column) {
    return c->taken[column - c->table->columns];
}

#endif
