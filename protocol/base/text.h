/* Strings and byte buffers in a pool, UTF-8, and help with misspelt names. */
#ifndef SP_PROTOCOL_BASE_TEXT_H
#define SP_PROTOCOL_BASE_TEXT_H

#include "protocol/base/context.h"

/* Bytes that someone else owns. */
typedef struct {
    const char *data;
    size_t size;
} sp_bytes;

/* A growing run of bytes; start with {.pool = pool}. Once added to, it is NUL-terminated. */
typedef struct {
    sp_pool *pool;
    char *data;
    size_t size, capacity;
} sp_buffer;

/* Room for `size` more bytes and a NUL, at the end. The caller adds what it used to `size`. */
char *sp_buffer_reserve(sp_buffer *buffer, size_t size);

/* Appends bytes. */
void sp_buffer_add(sp_buffer *buffer, const void *data, size_t size);

/* Appends formatted text. */
void sp_buffer_printf(sp_buffer *buffer, const char *format, ...) SP_PRINTF(2);

/* The contents so far, valid until the next addition. */
sp_bytes sp_buffer_bytes(const sp_buffer *buffer);

/* A NUL-terminated copy of `size` bytes. */
char *sp_text_copy(sp_pool *pool, const char *text, size_t size);

/* Formatted text. */
char *sp_format(sp_pool *pool, const char *format, ...) SP_PRINTF(2);

/* Whether two strings are equal. */
bool sp_same(const char *a, const char *b);

/* Whether `text` ends in `suffix`, in either ASCII letter case. */
bool sp_ends_with(const char *text, const char *suffix);

/* "s" unless `count` is 1. */
const char *sp_plural(size_t count);

/* The length of the well-formed UTF-8 character that starts `text`, or 0. NUL and the
 * noncharacters that Cairo refuses count as ill-formed. */
size_t sp_utf8_length(const char *text, size_t size);

/* Whether all of the text is well-formed, by the same rule. */
bool sp_utf8_valid(const char *text, size_t size);

/* Overwrites ill-formed bytes and control characters, other than newline, with '?'. */
void sp_make_printable(char *text);

/* Where `word` stands in a list of words separated by `|`, or -1. */
int sp_word_index(const char *words, const char *word);

/* What to tell someone whose `word` is not among `words` (separated by `|`): "did you mean 'x'?"
 * if one is near, otherwise the choices. */
const char *sp_suggest(sp_pool *pool, const char *words, const char *word);

/* Whether a character is an ASCII digit. */
static inline bool sp_is_digit(char c) {
    return c >= '0' && c <= '9';
}

#endif
