#include "driver/scene/wrap.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* A break is as bad as a line that is too long or too short by this share. */
static const double AFTER_SIGN = 0.1, AFTER_FACTOR = 0.45, IN_BRACKETS = 0.5;

/* Whether the + or - at `i` joins two terms, unlike those of (-1) and 1e-3. */
static bool joins_terms(const char *text, size_t i) {
    if (i == 0 || strchr("([,=*/^ ", text[i - 1]))
        return false;
    return i < 2 || !strchr("eE", text[i - 1]) || !isdigit((unsigned char)text[i - 2]);
}

static double cost_after(const char *text, size_t i) {
    if (text[i] == ' ')
        return 0;
    if (text[i + 1] == ' ' || (text[i] == ',' && isdigit((unsigned char)text[i + 1])))
        return INFINITY;
    if (strchr("=,", text[i]) || (strchr("+-", text[i]) && joins_terms(text, i)))
        return AFTER_SIGN;
    return strchr("*/", text[i]) ? AFTER_FACTOR : INFINITY;
}

/* What it costs to end a line with each byte. */
static double *costs_of(sp_pool *pool, const char *text, size_t size) {
    double *costs = SP_NEW(pool, double, size);
    int brackets = 0, braces = 0;
    for (size_t i = 0; i < size; i++) {
        brackets = SP_MAX(0, brackets + !!strchr("([", text[i]) - !!strchr(")]", text[i]));
        braces = SP_MAX(0, braces + (text[i] == '{') - (text[i] == '}'));
        costs[i] = braces ? INFINITY : cost_after(text, i) + IN_BRACKETS * brackets;
    }
    return costs;
}

/* The length of the first of `lines` that hold `size` bytes, or 0 if there is no break for it. */
static size_t first_line(const double *costs, size_t size, size_t lines, size_t longest) {
    double even = (double)size / (double)lines, least = INFINITY;
    size_t best = 0;
    for (size_t length = 1; length < size && length <= longest; length++) {
        double cost = costs[length - 1] + fabs((double)length / even - 1);
        if (cost < least && size - length <= (lines - 1) * longest) {
            least = cost;
            best = length;
        }
    }
    return best;
}

const char *sp_break_lines(sp_pool *pool, const char *text, size_t lines, double share) {
    if (strchr(text, '\n'))
        return NULL;
    size_t size = strlen(text), longest = (size_t)(share * (double)size), at = 0;
    const double *costs = costs_of(pool, text, size);
    sp_buffer broken = {.pool = pool};
    for (; lines > 1; lines--) {
        size_t length = first_line(costs + at, size - at, lines, longest);
        if (length == 0)
            return NULL;
        sp_buffer_add(&broken, text + at, length - (text[at + length - 1] == ' '));
        sp_buffer_add(&broken, "\n", 1);
        at += length;
    }
    sp_buffer_add(&broken, text + at, size - at);
    return broken.data;
}
