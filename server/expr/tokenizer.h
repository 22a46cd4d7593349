/* The text of an expression, token by token, and errors that point into it. */
#ifndef SP_SERVER_EXPR_TOKENIZER_H
#define SP_SERVER_EXPR_TOKENIZER_H

#include "protocol/base/text.h"

typedef struct {
    sp_context *cx;
    const char *text, *at, *end;
} sp_tokenizer;

/* At the start of the text, which it borrows. */
sp_tokenizer sp_scanner_of(sp_context *cx, const char *text);

/* How many bytes of a name start the text. */
size_t sp_expr_name_length(const char *text);

/* Each of the next four first moves past any blanks. */

/* Whether nothing is left. */
bool sp_at_end(sp_tokenizer *in);

/* Whether the token comes next. A word must be a whole name: "or" does not start "order". */
bool sp_sees(sp_tokenizer *in, const char *token);

/* The same, and moves past it. */
bool sp_take(sp_tokenizer *in, const char *token);

/* The same after a complete value, with an error if the token does not come. */
bool sp_expect(sp_tokenizer *in, const char *token);

/* Sets an error that ends in the text around `place` and a caret under it. sp_fail_at() does so
 * with a format, and is false. */
void sp_set_error_at(const sp_tokenizer *in, const char *place, const char *message);
#define sp_fail_at(in, place, ...)                                                                 \
    (sp_set_error_at(in, place, sp_format((in)->cx->pool, __VA_ARGS__)), false)

/* Fails because `wanted`, such as "an operator", does not come next. */
bool sp_fail_expecting(sp_tokenizer *in, const char *wanted);

/* The same after a complete value, where another value is most likely a product without its `*`. */
bool sp_fail_after_value(sp_tokenizer *in, const char *wanted);

#endif
