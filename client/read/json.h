/* JSON text as a value. */
#ifndef SP_CLIENT_READ_JSON_H
#define SP_CLIENT_READ_JSON_H

#include "protocol/base/value.h"

/* Parses a document. Several in a row, as in JSON Lines, make a list, and the NaN and Infinity that
 * Python writes are null. Maps keep the keys whose value is null, and keys end in NUL. `name` is
 * for the error, which gives the line and column. */
bool sp_read_json(sp_context *cx, sp_bytes text, const char *name, sp_value *value);

#endif
