/* Lines of text, which end with LF, CR or both. */
#ifndef SP_CLIENT_READ_LINES_H
#define SP_CLIENT_READ_LINES_H

#include "client/read/words.h"

/* Where the line that holds `at` ends, or `end`. */
static inline const char *sp_line_end(const char *at, const char *end) {
    while (at < end && !sp_is_line_end(*at))
        at++;
    return at;
}

/* Where the line after the one that holds `at` starts, or `end`. */
static inline const char *sp_next_line(const char *at, const char *end) {
    at = sp_line_end(at, end);
    return at == end ? end : at + 1 + (*at == '\r' && at + 1 < end && at[1] == '\n');
}

/* How many lines end in the text. */
size_t sp_count_lines(sp_bytes text);

#endif
