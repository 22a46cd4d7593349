#include "server/expr/tokenizer.h"

#include <string.h>

sp_tokenizer sp_scanner_of(sp_context *cx, const char *text) {
    return (sp_tokenizer){.cx = cx, .text = text, .at = text, .end = text + strlen(text)};
}

/* The bytes of a Latin or Greek letter at the start of the text, or 0. */
static size_t letter_length(const char *text) {
    unsigned char first = (unsigned char)text[0];
    if ((first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first == '_')
        return 1;
    return (first == 0xCE || first == 0xCF) && text[1] ? 2 : 0;
}

size_t sp_expr_name_length(const char *text) {
    size_t length = letter_length(text);
    for (size_t more = length; more; length += more) {
        char next = text[length];
        bool joins =
            (next >= '0' && next <= '9') || (next == '.' && letter_length(text + length + 1));
        more = joins ? 1 : letter_length(text + length);
    }
    return length;
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

void sp_set_error_at(const sp_tokenizer *in, const char *place, const char *message) {
    enum {
        BEFORE = 50,
        AFTER = 24
    };
    const char *from = place - SP_MIN(place - in->text, BEFORE);
    const char *to = place + SP_MIN(in->end - place, AFTER + BEFORE - (place - from));
    while (from < place && continues_character(*from))
        from++;
    while (continues_character(*to))
        to++;
    char *excerpt = sp_text_copy(in->cx->pool, from, (size_t)(to - from));
    for (char *at = excerpt; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    const char *lead = from > in->text ? "..." : "";
    int column = (int)strlen(lead);
    for (const char *at = from; at < place; at++)
        column += !continues_character(*at);
    sp_set_error(in->cx, SP_INVALID, "%s\n  %s%s%s\n  %*s^", message, lead, excerpt,
                 to < in->end ? "..." : "", column, "");
}

static void skip_blanks(sp_tokenizer *in) {
    in->at += strspn(in->at, " \t\r\n");
}

bool sp_at_end(sp_tokenizer *in) {
    skip_blanks(in);
    return !*in->at;
}

bool sp_sees(sp_tokenizer *in, const char *token) {
    skip_blanks(in);
    size_t length = strlen(token);
    return *in->at == *token && strncmp(in->at, token, length) == 0 &&
           (!sp_expr_name_length(token) || sp_expr_name_length(in->at) == length);
}

bool sp_take(sp_tokenizer *in, const char *token) {
    if (!sp_sees(in, token))
        return false;
    in->at += strlen(token);
    return true;
}

bool sp_fail_expecting(sp_tokenizer *in, const char *wanted) {
    if (sp_at_end(in))
        return sp_fail_at(in, in->at, "the expression ends where %s should follow", wanted);
    size_t length = SP_MAX(sp_utf8_length(in->at, (size_t)(in->end - in->at)), (size_t)1);
    return sp_fail_at(in, in->at, "expected %s, not '%.*s'", wanted, (int)length, in->at);
}

bool sp_fail_after_value(sp_tokenizer *in, const char *wanted) {
    skip_blanks(in);
    if (sp_expr_name_length(in->at) || *in->at == '(' || (*in->at >= '0' && *in->at <= '9'))
        return sp_fail_at(in, in->at, "an operator is missing; write a product with *, as in 2*x");
    return sp_fail_expecting(in, wanted);
}

bool sp_expect(sp_tokenizer *in, const char *token) {
    return sp_take(in, token) || sp_fail_after_value(in, sp_format(in->cx->pool, "'%s'", token));
}
