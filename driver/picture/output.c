#include "driver/picture/output.h"

#include <string.h>

cairo_status_t sp_append_output(void *buffer, const unsigned char *data, unsigned size) {
    sp_buffer_add(buffer, data, size);
    return CAIRO_STATUS_SUCCESS;
}

void sp_replace_output(sp_buffer *output, const char *start, const char *end, const char *text) {
    const char *found = output->size ? strstr(output->data, start) : NULL;
    const char *kept = found ? strstr(found + strlen(start), end) : NULL;
    if (!kept)
        return;
    size_t from = (size_t)(found - output->data), to = (size_t)(kept - output->data),
           length = strlen(text);
    sp_buffer_reserve(output, length);
    memmove(output->data + from + length, output->data + to, output->size - to + 1);
    memcpy(output->data + from, text, length); /* NOLINT(bugprone-not-null-terminated-result) */
    output->size = output->size - (to - from) + length;
}
