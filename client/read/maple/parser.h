/* From Maple's text to its tree. */
#ifndef SP_CLIENT_READ_MAPLE_PARSER_H
#define SP_CLIENT_READ_MAPLE_PARSER_H

#include "client/read/maple/tree.h"

/* Parses the text's statements into a list; of `name := value` it keeps the value. Arrays,
 * matrices and vectors become nested lists. `source` is for messages. */
bool sp_parse_maple(sp_context *cx, sp_bytes text, const char *source, sp_maple *statements);

#endif
