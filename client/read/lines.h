/* Lines of text, which end with LF, CR or both. */
#ifndef SP_CLIENT_READ_LINES_H
#define SP_CLIENT_READ_LINES_H

#include "client/read/words.h"

/* Where the line that holds `at` ends, or `end`. */
const char *sp_line_end(const char *at, const char *end);

/* Where the line after the one that holds `at` starts, or `end`. */
const char *sp_next_line(const char *at, const char *end);

/* How many lines end in the text. */
size_t sp_count_lines(sp_bytes text);

#endif
