/* Tables that were saved as JSON, as web services, R and pandas do. */
#ifndef SP_CLIENT_READ_JSON_TABLE_H
#define SP_CLIENT_READ_JSON_TABLE_H

#include "protocol/base/value.h"

/* The same table as CSV, if a document from sp_read_json() is a list of records or rows, a map of
 * columns, or a map from numbers or dates to values or records, or holds one (the longest is taken,
 * with a note); otherwise false. `headed` says whether the first line has names. `name` is for the
 * note. */
bool sp_json_as_csv(sp_context *cx, sp_value document, const char *name, sp_bytes *csv,
                    bool *headed);

#endif
