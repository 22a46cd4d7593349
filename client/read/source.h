/* Reads a file of any kind that can be plotted. */
#ifndef SP_CLIENT_READ_SOURCE_H
#define SP_CLIENT_READ_SOURCE_H

#include "client/read/reading.h"
#include "client/read/table.h"
#include "protocol/options/options.h"

/* Whether a word is JSON itself, as in {"type": "circle"}, rather than a path or a Maple set. */
bool sp_is_inline_json(const char *word);

/* Adds the objects of a table, Maple text or a JSON structure; "-" is standard input, and inline
 * JSON stands for itself. `options` are those of the scope SP_SCOPE_READ and those of the fit. */
bool sp_read_source(sp_context *cx, const char *path, sp_options options, sp_reading *reading);

/* Adds the objects that a table stands for. */
typedef bool sp_table_use(sp_context *cx, const sp_table *table, sp_options options,
                          sp_reading *reading);

/* sp_read_source(), except that `use` makes the objects if the source is a table. */
bool sp_read_source_as(sp_context *cx, const char *path, sp_options options, sp_table_use *use,
                       sp_reading *reading);

/* sp_read_source() for contents at hand; `name` is for messages. */
bool sp_read_contents(sp_context *cx, sp_bytes contents, const char *name, sp_options options,
                      sp_reading *reading);

#endif
