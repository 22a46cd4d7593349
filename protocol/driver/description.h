/* What a driver says of itself when it registers. */
#ifndef SP_PROTOCOL_DRIVER_DESCRIPTION_H
#define SP_PROTOCOL_DRIVER_DESCRIPTION_H

#include "protocol/base/value.h"

/* Checks the packed parameters of register_driver, and gives the description in memory of the
 * context's own. */
bool sp_read_registration(sp_context *cx, sp_bytes parameters, sp_value *description);

/* The media type under which a description offers a format; empty if it does not. */
sp_bytes sp_media_type(sp_value description, const char *format);

/* Its formats, separated by `|`. */
const char *sp_offered_formats(sp_pool *pool, sp_value description);

/* Whether a description lists this ability. */
bool sp_driver_can(sp_value description, const char *ability);

#endif
