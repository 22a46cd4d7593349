#include "client/read/maple/parser.h"

#include "client/read/maple/arrays.h"
#include "client/read/words.h"
#include "protocol/base/number.h"

#include <math.h>
#include <string.h>

enum {
    DEEPEST = 200,
    FREE_CELLS = 1 << 18 /* that arrays may declare beyond one for each byte of the text */
};

typedef struct {
    sp_context *cx;
    const char *source;
    const char *at, *end; /* a NUL stands at the end */
    const char *last;     /* where the last token ended */
    unsigned line, depth;
    size_t cells_left;
} parser;

/* A backslash and the line end after it vanish, even inside a number. A vertical tab keeps the
 * count of lines: it moves up to the next blank. */
static sp_bytes without_continuations(sp_pool *pool, sp_bytes text) {
    char *out = SP_NEW(pool, char, text.size + 1);
    size_t size = 0, owed = 0;
    for (const char *at = text.data, *end = at + text.size; at < end; at++) {
        bool escape = *at == '\\' && at + 1 < end;
        if (escape && sp_is_line_end(at[1])) {
            at += 1 + (at[1] == '\r' && at + 2 < end && at[2] == '\n');
            owed++;
            continue;
        }
        if (escape)
            out[size++] = *at++;
        if (*at != '\r' || at + 1 == end || at[1] != '\n')
            out[size++] = (char)(*at == '\r' ? '\n' : *at ? *at : ' ');
        for (; owed > 0 && (*at == '\n' || *at == ','); owed--)
            out[size++] = '\v';
    }
    return (sp_bytes){out, size};
}

static void advance(parser *p, size_t size) {
    p->last = p->at += size;
    for (;; p->at++) {
        if (*p->at == '#')
            p->at += strcspn(p->at, "\n");
        if (!*p->at || !strchr(" \t\n\v\f", *p->at))
            return;
        p->line += *p->at == '\n' || *p->at == '\v';
    }
}

static bool take(parser *p, const char *token) {
    bool there = *p->at == *token && strncmp(p->at, token, strlen(token)) == 0;
    if (there)
        advance(p, strlen(token));
    return there;
}

static bool expected(parser *p, const char *what) {
    if (p->at == p->end)
        return sp_fail(p->cx, SP_INVALID,
                       "%s ends in line %u, where %s should follow; copy the whole plot structure",
                       p->source, p->line, what);
    return sp_fail(
        p->cx, SP_INVALID,
        "%s, line %u: expected %s, not '%s'; correct it, or print the plot again with lprint",
        p->source, p->line, what, sp_cell_text(p->cx->pool, sp_between(p->at, p->end), 20));
}

static bool parse_expression(parser *p, sp_maple *node);

static bool parse_items(parser *p, char close, sp_maple *node) {
    for (bool more = *p->at != close; more; more = take(p, ",")) {
        sp_maple item;
        if (!parse_expression(p, &item))
            return false;
        SP_APPEND(p->cx->pool, node->items, node->count, item);
    }
    /* The example that introduced TP_NURBS was printed without the bracket that this one closes. */
    if (sp_same(node->name, "TP_NURBS") && close == ')' && take(p, "]"))
        sp_warn(p->cx, "%s, line %u: a ] too many is ignored", p->source, p->line);
    return take(p, (char[]){close, '\0'}) ||
           expected(p, sp_format(p->cx->pool, "a comma or %c", close));
}

static bool parse_quoted(parser *p, sp_maple *node) {
    sp_buffer text = {.pool = p->cx->pool};
    sp_buffer_add(&text, "", 0);
    const char *at = p->at + 1;
    for (; at < p->end && (*at != *p->at || at[1] == *at); at++) {
        bool escape = *at == '\\' && at + 1 < p->end;
        at += escape || *at == *p->at;
        p->line += *at == '\n' || *at == '\v';
        sp_buffer_add(&text,
                      escape && *at == 'n'   ? "\n"
                      : escape && *at == 't' ? " "
                                             : at,
                      *at != '\v');
    }
    if (at == p->end) {
        p->at = at;
        return expected(p, "a closing quote");
    }
    sp_make_printable(text.data);
    node->name = text.data;
    advance(p, (size_t)(at + 1 - p->at));
    return true;
}

static bool in_name(char c) {
    return sp_is_letter(c) || sp_is_digit(c) || c == '_' || c == '%' || c == '~' || c & 0x80;
}

/* Of module:-member only the member is kept. */
static bool parse_name(parser *p, sp_maple *node) {
    do {
        size_t size = 0;
        while (in_name(p->at[size]))
            size++;
        if (size == 0 && (*p->at == '"' || *p->at == '`')) {
            if (!parse_quoted(p, node))
                return false;
            continue;
        }
        if (size == 0)
            return expected(p, "a number, a name or a list");
        node->name = sp_cell_text(p->cx->pool, (sp_bytes){p->at, size}, SIZE_MAX);
        advance(p, size);
    } while (take(p, ":-"));
    return true;
}

/* HFloat(1.5), and Float(15, -1) for the same. */
static void unwrap_float(sp_pool *pool, sp_maple *node) {
    const sp_maple *mantissa = sp_maple_item(node, 0), *exponent = sp_maple_item(node, 1);
    double value;
    if (node->count == 1)
        *node = *mantissa;
    else if (mantissa->kind == SP_MAPLE_NUMBER && exponent->kind == SP_MAPLE_NUMBER &&
             sp_parse_number(sp_format(pool, "%.*se%.0f", (int)SP_MIN(mantissa->text.size, 1000),
                                       mantissa->text.data, exponent->value),
                             &value))
        *node = (sp_maple){.kind = SP_MAPLE_NUMBER, .line = node->line, .name = "", .value = value};
}

static bool parse_named(parser *p, sp_maple *node) {
    sp_maple index = {.name = ""};
    node->kind = SP_MAPLE_NAME;
    if (!parse_name(p, node) || (take(p, "[") && !parse_items(p, ']', &index)))
        return false;
    if (!take(p, "("))
        return true;
    node->kind = SP_MAPLE_CALL;
    if (!parse_items(p, ')', node))
        return false;
    if (sp_maple_calls(node, "_AXIS"))
        node->value = sp_maple_item(&index, 0)->value;
    if (sp_maple_calls(node, "HFloat|Float|SFloat"))
        unwrap_float(p->cx->pool, node);
    return !sp_maple_calls(node, SP_MAPLE_ARRAYS) ||
           sp_expand_array(p->cx, p->source, &p->cells_left, node);
}

static bool parse_atom(parser *p, sp_maple *node) {
    const char *stop = sp_scan_number(p->at, p->end, &node->value);
    if (stop) {
        advance(p, (size_t)(stop - p->at));
        return true;
    }
    node->value = NAN;
    if (sp_is_digit(*p->at))
        return expected(p, "a number below 1e308");
    if (take(p, "'"))
        return parse_expression(p, node) && (take(p, "'") || expected(p, "a closing '"));
    char open = *p->at;
    if (!take(p, "[") && !take(p, "{") && !take(p, "("))
        return parse_named(p, node);
    node->kind = open == '{' ? SP_MAPLE_SET : SP_MAPLE_LIST;
    if (!parse_items(p, (char)(open == '(' ? ')' : open == '[' ? ']' : '}'), node))
        return false;
    if (open == '(' && node->count == 1)
        *node = node->items[0];
    return true;
}

static bool parse_signed(parser *p, sp_maple *node) {
    const char *start = p->at;
    bool negative = take(p, "-");
    if (!negative)
        take(p, "+");
    *node = (sp_maple){.line = p->line, .name = ""};
    if (!parse_atom(p, node))
        return false;
    node->value = negative ? -node->value : node->value;
    if (negative && node->kind != SP_MAPLE_NUMBER && !sp_maple_is_undefined(node))
        *node = (sp_maple){
            .kind = SP_MAPLE_FORMULA, .line = node->line, .name = "", .value = node->value};
    node->text = sp_between(start, p->last);
    return true;
}

static bool parse_formula(parser *p, sp_maple *node) {
    if (!parse_signed(p, node))
        return false;
    for (char sign; (sign = *p->at) && strchr("+-*/^", sign);) {
        sp_maple operand;
        advance(p, sign == '*' && p->at[1] == '*' ? 2 : 1);
        if (!parse_signed(p, &operand))
            return false;
        bool ratio = sign == '/' && node->kind == SP_MAPLE_NUMBER &&
                     operand.kind == SP_MAPLE_NUMBER && operand.value != 0;
        *node = (sp_maple){.kind = SP_MAPLE_FORMULA,
                           .line = node->line,
                           .name = "",
                           .value = ratio ? node->value / operand.value : NAN,
                           .text = sp_between(node->text.data, p->last)};
    }
    return true;
}

/* `side`, or two of them with `token` between. */
static bool parse_pair(parser *p, bool (*side)(parser *, sp_maple *), const char *token,
                       sp_maple_kind kind, sp_maple *node) {
    if (!side(p, node))
        return false;
    if (!take(p, token))
        return true;
    sp_maple *sides = SP_NEW(p->cx->pool, sp_maple, 2);
    sides[0] = *node;
    if (!side(p, &sides[1]))
        return false;
    *node = (sp_maple){kind, node->line, "", NAN, sp_between(node->text.data, p->last), sides, 2};
    return true;
}

static bool parse_range(parser *p, sp_maple *node) {
    return parse_pair(p, parse_formula, "..", SP_MAPLE_RANGE, node);
}

static bool parse_expression(parser *p, sp_maple *node) {
    if (++p->depth > DEEPEST)
        return sp_fail(
            p->cx, SP_INVALID,
            "%s, line %u: brackets nest more than %d deep, which no plot does; check the file",
            p->source, p->line, DEEPEST);
    bool parsed = parse_pair(p, parse_range, "=", SP_MAPLE_EQUATION, node);
    p->depth--;
    return parsed;
}

bool sp_parse_maple(sp_context *cx, sp_bytes text, const char *source, sp_maple *statements) {
    text = without_continuations(cx->pool, text);
    parser p = {.cx = cx,
                .source = source,
                .at = text.data,
                .end = text.data + text.size,
                .line = 1,
                .cells_left = FREE_CELLS + text.size};
    *statements = (sp_maple){.kind = SP_MAPLE_LIST, .name = ""};
    for (advance(&p, 0); p.at < p.end;) {
        sp_maple statement;
        if (take(&p, ";") || take(&p, ":") || take(&p, ">"))
            continue;
        if (!parse_expression(&p, &statement) ||
            (take(&p, ":=") && !parse_expression(&p, &statement)))
            return false;
        SP_APPEND(cx->pool, statements->items, statements->count, statement);
    }
    return true;
}
