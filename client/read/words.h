/* What all readers ask of text that is not NUL-terminated, the same in every locale. */
#ifndef SP_CLIENT_READ_WORDS_H
#define SP_CLIENT_READ_WORDS_H

#include "protocol/base/text.h"

/* Whether it is an ASCII letter. */
static inline bool sp_is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* Whether it is mere padding. Loggers pad with NUL, and DOS ends a file with Ctrl-Z. */
static inline bool sp_is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\0' || c == '\f' || c == '\x1A';
}

/* Whether it ends a line. */
static inline bool sp_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

/* The bytes of a string. */
sp_bytes sp_bytes_from(const char *text);

/* The bytes from `start` up to `end`. */
sp_bytes sp_between(const char *start, const char *end);

/* Whether two runs of bytes are equal. */
bool sp_same_bytes(sp_bytes a, sp_bytes b);

/* The text without blanks, no-break spaces and byte-order marks at its ends. */
sp_bytes sp_trim(sp_bytes text);

/* The place of `text` among `words`, separated by `|`, in any ASCII letter case; or -1. */
int sp_match_word(const char *words, sp_bytes text);

/* Removes from the front of `text` the first of `words` that stands there, if any. */
bool sp_take_prefix(sp_bytes *text, const char *words);

/* The same at the back. */
bool sp_take_suffix(sp_bytes *text, const char *words);

/* A cell as one line of UTF-8 for a label or a message, cut short after `most` bytes. */
const char *sp_cell_text(sp_pool *pool, sp_bytes cell, size_t most);

#endif
