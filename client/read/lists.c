#include "client/read/lists.h"

#include "client/read/words.h"
#include "protocol/base/number.h"

#include <string.h>

static bool is_among(char c, const char *characters) {
    return c && strchr(characters, c);
}

/* Writes the number at `at` as a cell and returns its end; NULL if there is none. */
static const char *copy_number(sp_buffer *rows, const char *at, const char *end) {
    const char *stop = at;
    double value;
    while (stop < end && !is_among(*stop, "()[]{}, \t\r\n"))
        stop++;
    if (sp_scan_number(at, stop, &value) != stop &&
        sp_match_word("nan|inf|-inf|null|none", sp_between(at, stop)) < 0)
        return NULL;
    sp_buffer_add(rows, ",", rows->size && rows->data[rows->size - 1] != '\n');
    sp_buffer_add(rows, at, (size_t)(stop - at));
    return stop;
}

bool sp_lists_as_csv(sp_pool *pool, sp_bytes text, sp_bytes *csv) {
    sp_buffer rows = {.pool = pool};
    size_t depth = 0, deepest = 0, lines = 0, cells = 0;
    for (const char *at = text.data, *end = at + text.size; at < end;) {
        if (is_among(*at, "([{")) {
            depth++;
            deepest = SP_MAX(deepest, depth);
        } else if (depth > 0 && is_among(*at, ")]}")) {
            bool ends_row = rows.size && rows.data[rows.size - 1] != '\n';
            sp_buffer_add(&rows, "\n", ends_row);
            lines += ends_row;
            depth--;
        } else if (!is_among(*at, ", \t\r\n")) {
            if (depth == 0 || !(at = copy_number(&rows, at, end)))
                return false;
            cells++;
            continue;
        }
        at++;
    }
    /* Accountants write -5 as (5). */
    if (depth > 0 || cells == 0 || (cells == lines && !memchr(text.data, '[', text.size)))
        return false;
    for (size_t i = 0; i < rows.size && lines == 1 && deepest == 1; i++)
        rows.data[i] = (char)(rows.data[i] == ',' ? '\n' : rows.data[i]);
    *csv = sp_buffer_bytes(&rows);
    return true;
}
