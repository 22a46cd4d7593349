/* The bytes of a vector file, as Cairo writes them. */
#ifndef SP_DRIVER_PICTURE_OUTPUT_H
#define SP_DRIVER_PICTURE_OUTPUT_H

#include "protocol/base/text.h"

#include <cairo.h>

/* For Cairo's stream surfaces: appends to the sp_buffer given as `buffer`. */
cairo_status_t sp_append_output(void *buffer, const unsigned char *data, unsigned size);

/* Replaces what Cairo wrote from the first `start` up to the next `end`, which stays. Does
 * nothing if either is missing. */
void sp_replace_output(sp_buffer *output, const char *start, const char *end, const char *text);

#endif
