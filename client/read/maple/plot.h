/* Maple's PLOT and PLOT3D structures as text; docs/maple.md says what is read. */
#ifndef SP_CLIENT_READ_MAPLE_PLOT_H
#define SP_CLIENT_READ_MAPLE_PLOT_H

#include "client/read/reading.h"

/* Whether one of the first lines starts such a structure, perhaps after `name :=`. */
bool sp_is_maple_text(sp_bytes text);

/* Adds the objects and options of the text's first plot. `source` is for messages. */
bool sp_read_maple(sp_context *cx, sp_bytes text, const char *source, sp_reading *reading);

#endif
