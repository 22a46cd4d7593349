/* What each column is, once all its cells have been seen. */
#ifndef SP_CLIENT_READ_TABLE_MEANING_H
#define SP_CLIENT_READ_TABLE_MEANING_H

#include "client/read/table.h"

/* Fills in the columns of a table whose other fields are set. They take over the body's values. */
void sp_make_columns(sp_pool *pool, const sp_table_body *body, const sp_spelling *spellings,
                     sp_options options, sp_table *table);

#endif
