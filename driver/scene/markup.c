#include "driver/scene/markup.h"

#include "driver/scene/math/dollars.h"
#include "driver/scene/math/parse.h"
#include "driver/scene/math/spacing.h"
#include "driver/scene/math/unicode.h"
#include "protocol/base/read.h"

#include <string.h>

#define DIGITS "0123456789"
#define MINUS "\u2212"
#define ZERO_WIDTH_SPACE "\u200b"

static const double SCRIPT_SIZE = 0.7, SMALLEST = 0.3, RAISED = 0.4, LOWERED = -0.16;

/* Two scripts that stand one above the other each move away by this much. */
static const double PARTED = 0.06;

/* Stacking a pair takes a pass over its line, and no label that can be read has more. */
enum {
    MOST_PAIRS = 200
};

typedef struct {
    sp_formula_mode mode;
    sp_buffer plain;
    sp_marked_text result;
} parser;

static void add(parser *p, const char *bytes, size_t count, double size, double rise) {
    sp_marked_text *text = &p->result;
    sp_run_of_text *last = text->count ? &text->runs[text->count - 1] : NULL;
    sp_run_of_text run = {p->plain.size, p->plain.size + count, size, rise, NULL};
    sp_buffer_add(&p->plain, bytes, count);
    if (last && !last->formula && last->size == size && last->rise == rise)
        last->end = run.end;
    else
        SP_APPEND(p->plain.pool, text->runs, text->count, run);
}

static const char *closing_brace(const char *opening, const char *end) {
    int depth = 0;
    for (const char *at = opening; at < end; at++) {
        depth += (*at == '{') - (*at == '}');
        if (depth == 0)
            return at;
    }
    return NULL;
}

/* Where an exponent such as 2, -1 or 0.5 ends. One that has an exponent itself is left plain. */
static const char *end_of_number(const char *at) {
    at += *at == '-' ? 1 : strncmp(at, MINUS, strlen(MINUS)) == 0 ? strlen(MINUS) : 0;
    const char *end = at + strspn(at, DIGITS);
    if (end > at && *end == '.' && strspn(end + 1, DIGITS))
        end += 1 + strspn(end + 1, DIGITS);
    bool has_tens = (*end == 'e' || *end == 'E') && strspn(end + 1, "+-" DIGITS);
    return end > at && *end != '^' && !has_tens ? end : NULL;
}

static void add_plain(parser *p, const char *at, size_t count, double size, double rise) {
    for (const char *end = at + count; at < end; at++)
        add(p, ((unsigned char)*at < ' ' && *at != '\n') || *at == 127 ? " " : at, 1, size, rise);
}

/* A letter holds the place, so that lines break around a formula as they would around a word. */
static void add_terms(parser *p, sp_atom *list, double size, double rise) {
    sp_pool *pool = p->plain.pool;
    while (list) {
        sp_run_of_text run = {p->plain.size, p->plain.size + 1, size, rise, list};
        sp_buffer_add(&p->plain, "x", 1);
        SP_APPEND(pool, p->result.runs, p->result.count, run);
        p->result.has_formulas = true;
        list = p->mode == SP_FORMULAS_IN_TERMS ? sp_math_cut_term(pool, list) : NULL;
        if (list)
            add(p, ZERO_WIDTH_SPACE, strlen(ZERO_WIDTH_SPACE), size, rise);
    }
}

/* `typed` includes the dollars. */
static void add_formula(parser *p, sp_bytes typed, double size, double rise) {
    sp_pool *pool = p->plain.pool;
    sp_parsed_math math = sp_parse_math(pool, (sp_bytes){typed.data + 1, typed.size - 2});
    if (math.note && !p->result.note)
        p->result.note = sp_format(
            pool,
            "in the formula %s, %s, so that is drawn as typed; --no-math takes all dollars as text",
            sp_describe(pool, sp_str(sp_text_copy(pool, typed.data, typed.size))), math.note);
    if (!math.valid) {
        add_plain(p, typed.data, typed.size, size, rise);
    } else if (p->mode == SP_FORMULAS_UNICODE) {
        const char *text = sp_math_unicode(pool, math.atoms);
        add_plain(p, text, strlen(text), size, rise);
    } else {
        add_terms(p, math.atoms, size, rise);
    }
}

typedef struct {
    const char *start, *end; /* of its text */
    const char *after;       /* NULL if there is no script */
    bool raised;
} script;

static script script_at(const char *at, const char *end, bool has_base) {
    if (at >= end || (*at != '^' && *at != '_'))
        return (script){0};
    const char *closing = at[1] == '{' ? closing_brace(at + 1, end) : NULL;
    if (closing)
        return (script){at + 2, closing, closing + 1, *at == '^'};
    const char *number = *at == '^' && has_base ? end_of_number(at + 1) : NULL;
    return (script){at + 1, number, number, true};
}

static void parse(parser *p, const char *at, const char *end, double size, double rise);

static void add_script(parser *p, script s, double size, double rise, double apart) {
    parse(p, s.start, s.end, size * SCRIPT_SIZE,
          rise + size * (s.raised ? RAISED + apart : LOWERED - apart));
}

/* Adds a script, and its opposite if that comes next. Returns where they end. */
static const char *add_scripts(parser *p, script first, const char *end, double size, double rise) {
    script second = script_at(first.after, end, true);
    if (!second.after || second.raised == first.raised || p->result.pair_count >= MOST_PAIRS) {
        add_script(p, first, size, rise, 0);
        return first.after;
    }
    sp_script_pair pair = {.first = p->plain.size};
    add_script(p, first, size, rise, PARTED);
    pair.second = p->plain.size;
    add_script(p, second, size, rise, PARTED);
    pair.end = p->plain.size;
    SP_APPEND(p->plain.pool, p->result.pairs, p->result.pair_count, pair);
    return second.after;
}

/* Recurses until the type would be too small to read. */
static void parse(parser *p, const char *at, const char *end, double size, double rise) {
    bool math = p->mode != SP_FORMULAS_OFF;
    for (const char *start = at; at < end;) {
        script found = size * SCRIPT_SIZE > SMALLEST ? script_at(at, end, at > start) : (script){0};
        const char *closing = math && *at == '$' ? sp_closing_dollar(start, at, end) : NULL;
        if (found.after) {
            at = add_scripts(p, found, end, size, rise);
        } else if (closing) {
            add_formula(p, (sp_bytes){at, (size_t)(closing + 1 - at)}, size, rise);
            at = closing + 1;
        } else {
            at += *at == '\\' && at + 1 < end && strchr(math ? "^_$" : "^_", at[1]);
            if (*at == '-' && rise > 0)
                add(p, MINUS, strlen(MINUS), size, rise);
            else
                add_plain(p, at, 1, size, rise);
            at++;
        }
    }
}

sp_marked_text sp_parse_markup(sp_pool *pool, const char *text, sp_formula_mode mode) {
    parser p = {.mode = mode, .plain.pool = pool};
    parse(&p, text, text + strlen(text), 1, 0);
    p.result.plain = sp_buffer_bytes(&p.plain).data;
    return p.result;
}
