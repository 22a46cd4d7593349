/* The grammar, by recursive descent. Each rule gives the step that holds its value. */
#include "protocol/base/number.h"
#include "server/expr/tokenizer.h"
#include "server/expr/vocabulary.h"

#include <math.h>
#include <string.h>

typedef struct {
    sp_tokenizer in;
    const sp_expr_names *names;
    const char *used[SP_EXPR_MAX_VARIABLES];
    const size_t *arguments; /* while reading a definition: the steps that a and b stand for */
    const size_t *defined;   /* the steps of the first `defined_count` of the names' definitions */
    size_t defined_count;
    sp_builder *builder;
    size_t depth;
} parser;

typedef bool rule(parser *p, size_t *step);
static rule conditional, signed_term;

static bool take(parser *p, const char *token) {
    return sp_take(&p->in, token);
}

static bool take_minus(parser *p) {
    return take(p, "-") || take(p, "−");
}

static size_t combine(parser *p, sp_op op, size_t a, size_t b) {
    return sp_build_binary(p->builder, op, a, b);
}

static size_t negation_of(parser *p, size_t a) {
    return combine(p, SP_OP_EQUAL, a, sp_build_constant(p->builder, 0));
}

static bool define(parser *p, const char *definition, const size_t *arguments, size_t *step) {
    parser inner = {.in = sp_scanner_of(p->in.cx, definition),
                    .names = &(sp_expr_names){.constants = sp_nil()},
                    .arguments = arguments,
                    .builder = p->builder};
    return conditional(&inner, step);
}

/* Values separated by commas, up to the closing bracket. */
static bool value_list(parser *p, const char *closing, size_t **steps, size_t *count) {
    do {
        size_t step;
        if (!conditional(p, &step))
            return false;
        SP_APPEND(p->builder->pool, *steps, *count, step);
    } while (take(p, ","));
    return sp_expect(&p->in, closing);
}

/* Conditions and values in turn, then perhaps the value otherwise, which is 0 by default. */
static size_t piecewise(parser *p, const size_t *arguments, size_t count) {
    size_t step = count % 2 ? arguments[count - 1] : sp_build_constant(p->builder, 0);
    for (size_t pair = count / 2; pair-- > 0;)
        step = sp_build_select(p->builder, arguments[2 * pair], arguments[2 * pair + 1], step);
    return step;
}

static bool is_bessel_order(const sp_step *step) {
    return sp_is_exact_constant(step) && step->number == floor(step->number) &&
           fabs(step->number) <= SP_MAX_BESSEL_ORDER;
}

static bool call(parser *p, const char *place, const char *name, size_t *step) {
    size_t *arguments = NULL, count = 0;
    if (!sp_expr_find_function(name, 0))
        return sp_fail_at(&p->in, place, "unknown function '%.40s'; %s", name,
                          sp_expr_suggest_function(p->builder->pool, name));
    if (!value_list(p, ")", &arguments, &count))
        return false;
    const sp_expr_function *function = sp_expr_find_function(name, count);
    if (function->arguments == SP_SEVERAL && count < 2)
        return sp_fail_at(&p->in, place, "%s takes at least 2 arguments", name);
    if (function->arguments != SP_SEVERAL && function->arguments != count)
        return sp_fail_at(&p->in, place, "%s takes %zu argument%s, not %zu", name,
                          function->arguments, sp_plural(function->arguments), count);
    if (function->definition)
        return define(p, function->definition, arguments, step);
    if ((function->op == SP_OP_BESSEL_J || function->op == SP_OP_BESSEL_Y) &&
        !is_bessel_order(sp_build_settle(p->builder, arguments[0])))
        return sp_fail_at(&p->in, place,
                          "the order of %s comes first, and is a whole number up to %d", name,
                          SP_MAX_BESSEL_ORDER);
    if (function->op == SP_OP_SELECT) {
        *step = piecewise(p, arguments, count);
        return true;
    }
    *step = count == 1 ? sp_build_unary(p->builder, function->op, arguments[0]) : arguments[0];
    for (size_t i = 1; i < count; i++)
        *step = combine(p, function->op, *step, arguments[i]);
    return true;
}

/* How an unknown name could be given a meaning. */
static const char *remedy(const parser *p, const char *name) {
    if (sp_is_nil(p->names->constants))
        return "";
    bool vacant = !p->used[0] && strchr(p->names->variables[0], '|');
    return sp_format(p->builder->pool, ", and a constant needs a value, as in --set %.40s=2%s",
                     name,
                     vacant ? sp_format(p->builder->pool,
                                        "; another variable needs a range, as in %.40s=0..1", name)
                            : "");
}

static bool refuse_name(parser *p, const char *place, const char *name) {
    if (sp_expr_find_function(name, 0))
        return sp_fail_at(&p->in, place, "%s is a function; write %s(x)", name, name);
    const char *first = p->used[0] ? p->used[0] : p->names->variables[0];
    const char *second = p->used[1] ? p->used[1] : p->names->variables[1];
    if (!first)
        return sp_fail_at(&p->in, place, "expected a number, but '%.40s' is not a known constant",
                          name);
    if (!second && sp_same(name, "y") && sp_word_index(first, "x") >= 0)
        return sp_fail_at(
            &p->in, place,
            "unknown name 'y'; the variable is x, and a function of x and y needs plot3d");
    const char *variables =
        second ? sp_format(p->builder->pool, "s are %.*s and %.*s", (int)strcspn(first, "|"), first,
                           (int)strcspn(second, "|"), second)
               : sp_format(p->builder->pool, " is %.*s", (int)strcspn(first, "|"), first);
    return sp_fail_at(&p->in, place, "unknown name '%.40s'; the variable%.90s%s", name, variables,
                      remedy(p, name));
}

static bool named_value(parser *p, const char *place, const char *name, size_t *step) {
    if (p->arguments && (sp_same(name, "a") || sp_same(name, "b"))) {
        *step = p->arguments[*name - 'a'];
        return true;
    }
    sp_value given = sp_get(p->names->constants, name);
    for (size_t v = 0; v < SP_EXPR_MAX_VARIABLES && sp_is_nil(given); v++) {
        const char *choices = p->used[v] ? p->used[v] : p->names->variables[v];
        if (choices && sp_word_index(choices, name) >= 0) {
            p->used[v] = name;
            *step = sp_build_variable(p->builder, v);
            return true;
        }
    }
    double value = sp_number_of(given);
    const char *literal = NULL;
    if (sp_is_nil(given) && !sp_expr_find_constant(name, &value, &literal))
        return refuse_name(p, place, name);
    *step = literal ? sp_build_literal(p->builder, literal, value)
                    : sp_build_constant(p->builder, value);
    for (size_t i = 0; i < p->defined_count && !sp_is_nil(given); i++)
        if (sp_is_word(sp_key_at(p->names->definitions, i), name))
            *step = p->defined[i];
    return true;
}

static bool primary(parser *p, size_t *step) {
    if (take(p, "("))
        return conditional(p, step) && sp_expect(&p->in, ")");
    const char *place = p->in.at;
    size_t length = sp_expr_name_length(place);
    if (length) {
        const char *name = sp_text_copy(p->builder->pool, place, length);
        p->in.at += length;
        return take(p, "(") ? call(p, place, name, step) : named_value(p, place, name, step);
    }
    double value;
    const char *after = sp_scan_number(place, p->in.end, &value);
    if (!after && *place >= '0' && *place <= '9')
        return sp_fail_at(&p->in, place, "this number is too large");
    if (!after)
        return sp_fail_expecting(&p->in, "a number, a name or '('");
    p->in.at = after;
    *step = sp_build_literal(p->builder,
                             sp_text_copy(p->builder->pool, place, (size_t)(after - place)), value);
    return true;
}

/* The exponent may have a sign, and powers group to the right. */
static bool power(parser *p, size_t *step) {
    if (!primary(p, step))
        return false;
    size_t operand = *step;
    if (!sp_sees(&p->in, "!=") && take(p, "!") && !define(p, "factorial(a)", &operand, step))
        return false;
    if (!take(p, "^") && !take(p, "**"))
        return true;
    if (!signed_term(p, &operand))
        return false;
    *step = combine(p, SP_OP_POWER, *step, operand);
    return true;
}

/* Every way back into the grammar passes through here. */
static bool nested(parser *p, rule *inner, size_t *step) {
    if (p->depth == SP_EXPR_MAX_NESTING)
        return sp_fail_at(&p->in, p->in.at,
                          "the expression is nested deeper than the limit of %d levels",
                          SP_EXPR_MAX_NESTING);
    p->depth++;
    bool parsed = inner(p, step);
    p->depth--;
    return parsed;
}

static bool sign_and_power(parser *p, size_t *step) {
    bool minus = take_minus(p), negated = !minus && take(p, "!");
    if (!minus && !negated && !take(p, "+"))
        return power(p, step);
    if (!signed_term(p, step))
        return false;
    if (minus || negated)
        *step = minus ? sp_build_unary(p->builder, SP_OP_NEGATE, *step) : negation_of(p, *step);
    return true;
}

static bool signed_term(parser *p, size_t *step) {
    return nested(p, sign_and_power, step);
}

static bool product(parser *p, size_t *step) {
    if (!signed_term(p, step))
        return false;
    for (;;) {
        const char *definition = take(p, "//")                    ? "floor(a / b)"
                                 : take(p, "%") || take(p, "mod") ? "mod(a, b)"
                                                                  : NULL;
        bool divides = !definition && take(p, "/");
        if (!definition && !divides && !take(p, "*") && !take(p, "·") && !take(p, "×"))
            return true;
        size_t operands[2] = {*step};
        if (!signed_term(p, &operands[1]))
            return false;
        if (!definition)
            *step = combine(p, divides ? SP_OP_DIVIDE : SP_OP_MULTIPLY, operands[0], operands[1]);
        else if (!define(p, definition, operands, step))
            return false;
    }
}

static bool sum(parser *p, size_t *step) {
    if (!product(p, step))
        return false;
    for (bool minus; (minus = take_minus(p)) || take(p, "+");) {
        size_t term;
        if (!product(p, &term))
            return false;
        *step = combine(p, minus ? SP_OP_SUBTRACT : SP_OP_ADD, *step, term);
    }
    return true;
}

typedef struct {
    const char *token;
    sp_op op;
    bool swapped, negated;
} relation;

static const relation *take_relation(parser *p) {
    static const relation relations[] = {
        {"<=", SP_OP_AT_MOST, false, false}, {">=", SP_OP_AT_MOST, true, false},
        {"<>", SP_OP_EQUAL, false, true},    {"!=", SP_OP_EQUAL, false, true},
        {"==", SP_OP_EQUAL, false, false},   {"=", SP_OP_EQUAL, false, false},
        {"<", SP_OP_LESS, false, false},     {">", SP_OP_LESS, true, false}};
    for (size_t i = 0; i < SP_COUNT(relations); i++)
        if (take(p, relations[i].token))
            return &relations[i];
    return NULL;
}

/* 0 < x < 1 is a chain, as in Python and in mathematics. */
static bool comparison(parser *p, size_t *step) {
    if (!sum(p, step))
        return false;
    size_t left = *step, right, links = 0;
    for (const relation *found; (found = take_relation(p)); left = right) {
        if (!sum(p, &right))
            return false;
        size_t link = found->swapped ? combine(p, found->op, right, left)
                                     : combine(p, found->op, left, right);
        link = found->negated ? negation_of(p, link) : link;
        *step = links++ ? combine(p, SP_OP_MULTIPLY, *step, link) : link;
    }
    return true;
}

static bool negation(parser *p, size_t *step) {
    if (!take(p, "not"))
        return comparison(p, step);
    if (!nested(p, negation, step))
        return false;
    *step = negation_of(p, *step);
    return true;
}

/* The right side counts only where the left leaves the matter open, so it may be undefined
 * elsewhere. */
static bool conjunction(parser *p, size_t *step) {
    size_t operands[2];
    bool parsed = negation(p, step);
    while (parsed && (take(p, "&&") || take(p, "&") || take(p, "and"))) {
        operands[0] = *step;
        parsed = negation(p, &operands[1]) && define(p, "a ? b != 0 : 0", operands, step);
    }
    return parsed;
}

static bool disjunction(parser *p, size_t *step) {
    size_t operands[2];
    bool parsed = conjunction(p, step);
    while (parsed && (take(p, "||") || take(p, "|") || take(p, "or"))) {
        operands[0] = *step;
        parsed = conjunction(p, &operands[1]) && define(p, "a ? 1 : b != 0", operands, step);
    }
    return parsed;
}

/* c ? a : b, or Python's a if c else b. */
static bool conditional(parser *p, size_t *step) {
    size_t second, otherwise;
    if (!disjunction(p, step))
        return false;
    bool python = take(p, "if");
    if (!python && !take(p, "?"))
        return true;
    if (!nested(p, conditional, &second) || !sp_expect(&p->in, python ? "else" : ":") ||
        !nested(p, conditional, &otherwise))
        return false;
    *step =
        sp_build_select(p->builder, python ? second : *step, python ? *step : second, otherwise);
    return true;
}

/* Builds the constants from their own texts, so that they are as exact as they were typed. Once the
 * steps are many, the rest stand as their doubles, since finding repeated steps takes quadratic
 * time.
 */
static bool build_definitions(parser *p) {
    enum {
        MOST_STEPS = 4096
    };
    sp_pool *pool = p->builder->pool;
    sp_value definitions = p->names->definitions;
    sp_expr_names earlier = {.constants = sp_map(), .definitions = definitions};
    size_t *steps = SP_NEW(pool, size_t, sp_length(definitions)), count = 0;
    for (; count < sp_length(definitions) && p->builder->count < MOST_STEPS; count++) {
        sp_value given = sp_value_at(definitions, count);
        parser inner = {.in = sp_scanner_of(p->in.cx, sp_text_of(pool, given)),
                        .names = &earlier,
                        .defined = steps,
                        .defined_count = count,
                        .builder = p->builder};
        bool bracketed = take(&inner, "[");
        if (!sp_is_str(given))
            steps[count] = sp_build_constant(p->builder, sp_number_of(given));
        else if (!conditional(&inner, &steps[count]) || (bracketed && !sp_expect(&inner.in, "]")))
            return false;
        sp_map_set(pool, &earlier.constants, sp_text_of(pool, sp_key_at(definitions, count)),
                   sp_real(0));
    }
    p->defined = steps;
    p->defined_count = count;
    return true;
}

bool sp_expr_parse(sp_context *cx, const char *text, const sp_expr_names *names, sp_expr *expr) {
    sp_builder builder = {.pool = cx->pool};
    parser p = {.in = sp_scanner_of(cx, text), .names = names, .builder = &builder};
    size_t only, *results = &only, width = 1;
    if (!build_definitions(&p))
        return false;
    bool vector = take(&p, "[");
    if (vector) {
        results = NULL;
        width = 0;
    }
    if (!(vector ? value_list(&p, "]", &results, &width) : conditional(&p, results)))
        return false;
    if (sp_sees(&p.in, ")"))
        return sp_fail_at(&p.in, p.in.at, "this ')' closes nothing");
    if (!sp_at_end(&p.in))
        return sp_fail_after_value(&p.in, "an operator");
    if (width > SP_EXPR_MAX_WIDTH)
        return sp_fail_at(&p.in, text,
                          "a point has 2 or 3 coordinates, not %zu; give several functions "
                          "without the brackets",
                          width);
    *expr = sp_build_finish(&builder, results, width);
    memcpy(expr->variables, p.used, sizeof p.used);
    return true;
}
