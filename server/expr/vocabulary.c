#include "server/expr/vocabulary.h"

#include <math.h>
#include <string.h>

#define PRIMITIVE(names, arguments, op)                                                            \
    { names, arguments, op, NULL }
#define DEFINED(names, arguments, definition)                                                      \
    { names, arguments, SP_OP_CONSTANT, definition }

static const sp_expr_function functions[] = {
    PRIMITIVE("sqrt", 1, SP_OP_SQRT),
    PRIMITIVE("cbrt", 1, SP_OP_CBRT),
    PRIMITIVE("pow|power", 2, SP_OP_POWER),
    DEFINED("surd", 2, "mod(b, 2) == 1 ? sign(a) * abs(a)^(1/b) : a^(1/b)"),
    DEFINED("hypot", 2, "sqrt(a^2 + b^2)"),
    PRIMITIVE("exp", 1, SP_OP_EXP),
    PRIMITIVE("expm1", 1, SP_OP_EXPM1),
    DEFINED("exp2", 1, "2^a"),
    PRIMITIVE("log|ln", 1, SP_OP_LOG),
    DEFINED("log", 2, "log(a) / log(b)"),
    PRIMITIVE("log1p", 1, SP_OP_LOG1P),
    PRIMITIVE("log2", 1, SP_OP_LOG2),
    PRIMITIVE("log10", 1, SP_OP_LOG10),
    PRIMITIVE("sin", 1, SP_OP_SIN),
    PRIMITIVE("cos", 1, SP_OP_COS),
    PRIMITIVE("tan", 1, SP_OP_TAN),
    DEFINED("sec", 1, "1 / cos(a)"),
    DEFINED("csc", 1, "1 / sin(a)"),
    DEFINED("cot", 1, "cos(a) / sin(a)"),
    PRIMITIVE("asin|arcsin", 1, SP_OP_ASIN),
    PRIMITIVE("acos|arccos", 1, SP_OP_ACOS),
    PRIMITIVE("atan|arctan", 1, SP_OP_ATAN),
    PRIMITIVE("atan2|arctan2|arctan|atan", 2, SP_OP_ATAN2),
    DEFINED("asec|arcsec", 1, "acos(1 / a)"),
    DEFINED("acsc|arccsc", 1, "asin(1 / a)"),
    DEFINED("acot|arccot", 1, "pi / 2 - atan(a)"),
    PRIMITIVE("sinh", 1, SP_OP_SINH),
    PRIMITIVE("cosh", 1, SP_OP_COSH),
    PRIMITIVE("tanh", 1, SP_OP_TANH),
    PRIMITIVE("sech", 1, SP_OP_SECH),
    DEFINED("csch", 1, "1 / sinh(a)"),
    DEFINED("coth", 1, "1 / tanh(a)"),
    PRIMITIVE("asinh|arcsinh", 1, SP_OP_ASINH),
    PRIMITIVE("acosh|arccosh", 1, SP_OP_ACOSH),
    PRIMITIVE("atanh|arctanh", 1, SP_OP_ATANH),
    DEFINED("asech|arcsech", 1, "acosh(1 / a)"),
    DEFINED("acsch|arccsch", 1, "asinh(1 / a)"),
    DEFINED("acoth|arccoth", 1, "atanh(1 / a)"),
    DEFINED("radians|deg2rad", 1, "a * (pi / 180)"),
    DEFINED("degrees|rad2deg", 1, "a * (180 / pi)"),
    PRIMITIVE("sinc", 1, SP_OP_SINC),
    DEFINED("np.sinc|numpy.sinc", 1, "sinc(pi * a)"),
    PRIMITIVE("erf", 1, SP_OP_ERF),
    PRIMITIVE("erfc", 1, SP_OP_ERFC),
    DEFINED("norm", 1, "erfc(-a / sqrt(2)) / 2"),
    PRIMITIVE("gamma|GAMMA|Gamma", 1, SP_OP_GAMMA),
    PRIMITIVE("lgamma|lnGAMMA|gammaln", 1, SP_OP_LGAMMA),
    DEFINED("factorial", 1, "gamma(a + 1)"),
    PRIMITIVE("besselj|BesselJ|besjn|jn|jv", 2, SP_OP_BESSEL_J),
    PRIMITIVE("bessely|BesselY|besyn|yn|yv", 2, SP_OP_BESSEL_Y),
    DEFINED("j0|besj0", 1, "besselj(0, a)"),
    DEFINED("j1|besj1", 1, "besselj(1, a)"),
    DEFINED("y0|besy0", 1, "bessely(0, a)"),
    DEFINED("y1|besy1", 1, "bessely(1, a)"),
    PRIMITIVE("abs|fabs", 1, SP_OP_ABS),
    PRIMITIVE("sign|sgn|signum", 1, SP_OP_SIGN),
    DEFINED("heaviside|Heaviside", 1, "(1 + sign(a)) / 2"),
    DEFINED("heaviside", 2, "a == 0 ? b : a > 0"),
    PRIMITIVE("floor", 1, SP_OP_FLOOR),
    DEFINED("ceil", 1, "-floor(-a)"),
    PRIMITIVE("round", 1, SP_OP_ROUND),
    DEFINED("trunc|int", 1, "a < 0 ? ceil(a) : floor(a)"),
    DEFINED("frac", 1, "a - trunc(a)"),
    DEFINED("mod", 2, "a - b * floor(a / b)"),
    DEFINED("fmod", 2, "a - b * trunc(a / b)"),
    PRIMITIVE("min|minimum", SP_SEVERAL, SP_OP_MIN),
    PRIMITIVE("max|maximum", SP_SEVERAL, SP_OP_MAX),
    PRIMITIVE("piecewise|where", SP_SEVERAL, SP_OP_SELECT),
};

static const struct {
    const char *names;
    double value;
    const char *literal;
} constants[] = {{"pi|Pi|PI|π", M_PI, "pi"},
                 {"e|E", M_E, "e"},
                 {"inf|Inf|infinity|Infinity", INFINITY, NULL},
                 {"nan|NaN|undefined", NAN, NULL}};

/* A name from Python may come with its module in front. */
static const char *without_module(const char *name) {
    const char *dot = strrchr(name, '.');
    char module[16] = "";
    if (dot && (size_t)(dot - name) < sizeof module)
        memcpy(module, name, (size_t)(dot - name));
    return dot && sp_word_index("np|numpy|math|special|scipy.special", module) >= 0 ? dot + 1
                                                                                    : name;
}

static const sp_expr_function *find_exactly(const char *name, size_t arguments) {
    const sp_expr_function *found = NULL;
    for (size_t i = 0; i < SP_COUNT(functions); i++)
        if (sp_word_index(functions[i].names, name) >= 0 &&
            (!found || functions[i].arguments == arguments))
            found = &functions[i];
    return found;
}

const sp_expr_function *sp_expr_find_function(const char *name, size_t arguments) {
    const sp_expr_function *found = find_exactly(name, arguments);
    return found ? found : find_exactly(without_module(name), arguments);
}

bool sp_expr_find_constant(const char *name, double *value, const char **literal) {
    for (size_t i = 0; i < SP_COUNT(constants); i++)
        if (sp_word_index(constants[i].names, without_module(name)) >= 0) {
            *value = constants[i].value;
            *literal = constants[i].literal;
            return true;
        }
    return false;
}

const char *sp_expr_suggest_function(sp_pool *pool, const char *name) {
    sp_buffer names = {.pool = pool};
    for (size_t i = 0; i < SP_COUNT(functions); i++)
        sp_buffer_printf(&names, "%s%s", i ? "|" : "", functions[i].names);
    const char *advice = sp_suggest(pool, names.data, name);
    /* All of the choices would push the caret off the screen. */
    return sp_ends_with(advice, "?") ? advice : "the manual's page on functions lists them all";
}
