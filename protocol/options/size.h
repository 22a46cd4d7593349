/* Lengths and picture sizes as users write them. */
#ifndef SP_PROTOCOL_OPTIONS_SIZE_H
#define SP_PROTOCOL_OPTIONS_SIZE_H

#include "protocol/options/options.h"

typedef struct {
    double value; /* in pixels, or in points if `physical` */
    bool physical;
} sp_page_length;

/* Reads a length that is not negative: a number, then px, in, cm, mm, pt or nothing for pixels. */
bool sp_parse_length(const char *text, sp_page_length *length);

/* Reads WxH. A unit after the height alone holds for both; pixels do not mix with the others. */
bool sp_parse_size(const char *text, sp_page_length *width, sp_page_length *height);

/* Such a length, or a number of pixels; text in normal form. */
sp_option_type sp_type_length;

/* Such a size, or [width, height] in pixels; text in normal form. */
sp_option_type sp_type_size;

#endif
