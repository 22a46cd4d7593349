#include "driver/scene/math/dollars.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

static bool has_any(const char *at, const char *end, const char *characters) {
    while (at < end && !strchr(characters, *at))
        at++;
    return at < end;
}

static bool has_command(const char *at, const char *end) {
    for (; at + 1 < end; at++)
        if (*at == '\\' && g_ascii_isalpha(at[1]))
            return true;
    return false;
}

/* Pandoc's rule is that no space stands just inside the dollars and no digit follows them. That
 * would take US$/CA$ and ($) or ($) for formulas, and refuse $\pm$5. */
static bool is_formula(const char *first, const char *end, bool ends_word) {
    if (has_command(first, end) || strchr("^_", *first))
        return true;
    if (strchr(")]/,;", *first) || strchr("([/", end[-1]))
        return false;
    if (g_ascii_isdigit(end[1]))
        return end == first + 1 && strchr("<>=", *first);
    if (*first == ' ' || end[-1] == ' ')
        return !ends_word && *first == end[-1] && has_any(first, end, "^{");
    return !ends_word || has_any(first, end, "^_=<>");
}

const char *sp_closing_dollar(const char *start, const char *opening, const char *end) {
    const char *at = opening + 1;
    while (at < end && *at != '$' && *at != '\n')
        at += *at == '\\' && at + 1 < end ? 2 : 1;
    bool closed = at < end && *at == '$' && at > opening + 1;
    return closed && is_formula(opening + 1, at, opening > start && g_ascii_isalnum(opening[-1]))
               ? at
               : NULL;
}
