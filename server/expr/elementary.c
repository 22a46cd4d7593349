#include "server/expr/elementary.h"

#include "server/expr/special.h"

static const sp_taylor ONE = {1, {{1, 1}}};

static void set_value(sp_taylor *result, sp_interval value) {
    result->length = 1;
    result->terms[0] = value;
}

/* Cuts `x` down to a function's domain. `at_edge` is what happens at its ends. */
static unsigned confine(sp_interval *x, double low, double high, unsigned at_edge) {
    bool open = at_edge == SP_MAY_DIVERGE;
    if (x->high < low || x->low > high || (open && (x->high == low || x->low == high))) {
        *x = sp_exactly(isfinite(high) ? 0 : low + 1);
        return SP_NOWHERE_REAL;
    }
    unsigned hazards = x->low < low || x->high > high ? SP_MAY_BE_UNDEFINED : 0;
    hazards |= x->low <= low || (isfinite(high) && x->high >= high) ? at_edge : 0;
    *x = sp_overlap(*x, (sp_interval){low, high});
    return hazards;
}

/* For a function whose derivatives repeat: `even` is itself and `odd` its slope, and each comes
 * back times `turn`. */
static void expand_cyclic(const sp_taylor *a, sp_interval even, sp_interval odd, double turn,
                          size_t order, sp_taylor *result) {
    set_value(result, even);
    if (order == 0)
        return;
    sp_taylor outer = {order + 1, {even, odd}};
    for (size_t k = 2; k <= order; k++)
        outer.terms[k] = turn < 0 ? sp_negated(outer.terms[k - 2]) : outer.terms[k - 2];
    double stride = sp_taylor_stride(a);
    sp_taylor_from_derivatives(&outer, stride);
    sp_taylor_compose(a, &outer, stride, order, result);
}

/* It is its own slope. */
static void expand_exp(const sp_taylor *a, size_t order, sp_taylor *result) {
    set_value(result, sp_positive_range(exp, a->terms[0]));
    for (size_t k = 1; k <= order; k++) {
        result->terms[k] = sp_chain_term(a, result, k);
        result->length = k + 1;
    }
}

/* Of a logarithm, whose slope is factor / (a + shift). */
static unsigned expand_log(double (*function)(double), double shift, double factor,
                           const sp_taylor *a, size_t order, sp_taylor *result) {
    sp_interval x = a->terms[0];
    unsigned hazards = confine(&x, -shift, INFINITY, SP_MAY_DIVERGE);
    set_value(result, sp_monotone_range(function, x));
    if (hazards || order == 0)
        return hazards;
    double stride = sp_taylor_stride(a);
    sp_interval ratio = sp_tight_quotient(sp_exactly(-stride), sp_tight_sum(x, sp_exactly(shift)));
    sp_interval power = sp_exactly(1);
    sp_taylor outer = {.length = order + 1};
    for (size_t k = 1; k <= order; k++) {
        power = sp_times(power, ratio);
        outer.terms[k] = sp_scaled(power, -factor / (double)k);
    }
    sp_taylor_compose(a, &outer, stride, order, result);
    return 0;
}

/* The exponent is one whole number, or holds none. */
static unsigned expand_power(const sp_taylor *a, sp_interval exponent, size_t order,
                             sp_taylor *result) {
    sp_interval x = a->terms[0];
    unsigned at_zero = exponent.low < 0 ? SP_MAY_DIVERGE : SP_MAY_KINK, hazards = 0;
    if (exponent.low != floor(exponent.low))
        hazards = confine(&x, 0, INFINITY, at_zero);
    else if (exponent.low < 0 && sp_holds(x, 0))
        hazards = sp_magnitude(x) == 0 ? SP_NOWHERE_REAL : at_zero;
    sp_taylor_power(hazards ? &(sp_taylor){1, {x}} : a, exponent, hazards ? 0 : order, result);
    return hazards;
}

static bool may_be_whole(sp_interval a) {
    return ceil(a.low) <= a.high;
}

/* A negative base has real powers where the exponent rests at a whole number: (-1)^floor(x). */
static unsigned expand_any_power(const sp_taylor *a, const sp_series *exponent, size_t order,
                                 sp_taylor *result) {
    const sp_taylor *b = &exponent->taylor;
    sp_interval base = a->terms[0], power = b->terms[0];
    if ((exponent->hazards || exponent->fixed) && base.low < 0) {
        sp_taylor size;
        unsigned hazards =
            expand_any_power(&(sp_taylor){1, {sp_absolute(base)}}, exponent, 0, &size);
        set_value(result, (sp_interval){-size.terms[0].high, size.terms[0].high});
        return hazards | SP_MAY_JUMP | SP_MAY_BE_UNDEFINED;
    }
    /* The logarithm of a base that touches 0 has a pole, but a positive power has none. */
    if (sp_holds(base, 0) && power.low > 0) {
        base.low = 0;
        set_value(result,
                  sp_hull(sp_power_range(base, power.low), sp_power_range(base, power.high)));
        return SP_MAY_KINK | (a->terms[0].low < 0 ? SP_MAY_BE_UNDEFINED : 0);
    }
    if (base.high == 0 && power.high >= 0) {
        set_value(result, (sp_interval){0, 1});
        return SP_MAY_JUMP | SP_MAY_BE_UNDEFINED;
    }
    sp_taylor logarithm, product;
    unsigned hazards = expand_log(log, 0, 1, a, order, &logarithm);
    order = hazards ? 0 : order;
    sp_taylor_product(b, &logarithm, order, &product);
    expand_exp(&product, order, result);
    return hazards;
}

static unsigned expand_cbrt(const sp_taylor *a, size_t order, sp_taylor *result) {
    set_value(result, sp_monotone_range(cbrt, a->terms[0]));
    if (sp_holds(a->terms[0], 0))
        return SP_MAY_KINK;
    if (order == 0)
        return 0;
    double stride = sp_taylor_stride(a);
    sp_interval ratio = sp_tight_quotient(sp_exactly(stride), a->terms[0]);
    sp_taylor outer = {order + 1, {result->terms[0]}};
    for (size_t k = 1; k <= order; k++)
        outer.terms[k] =
            sp_scaled(sp_times(outer.terms[k - 1], ratio), (4 - 3 * (double)k) / (3 * (double)k));
    sp_taylor_compose(a, &outer, stride, order, result);
    return 0;
}

/* The further terms of t = tan(a) or tanh(a), whose slope is 1 + sign * t^2 and starts as given. */
static void expand_tangent(const sp_taylor *a, sp_interval first_slope, double sign, size_t order,
                           sp_taylor *t) {
    sp_taylor slope = {order + 1, {first_slope}};
    t->length = order + 1;
    for (size_t k = 1; k <= order; k++) {
        t->terms[k] = sp_chain_term(a, &slope, k);
        sp_interval half = k % 2 ? sp_exactly(0) : sp_scaled(sp_tight_square(t->terms[k / 2]), 0.5);
        for (size_t j = 0; 2 * j < k; j++)
            half = sp_plus(half, sp_times(t->terms[j], t->terms[k - j]));
        slope.terms[k] = sp_scaled(half, 2 * sign);
    }
}

static unsigned expand_tan(const sp_taylor *a, size_t order, sp_taylor *result) {
    sp_interval sine, cosine;
    sp_wave_ranges(a->terms[0], &sine, &cosine);
    set_value(result, SP_ALL_REALS);
    if (sp_holds(cosine, 0))
        return SP_MAY_DIVERGE;
    result->terms[0] = sp_monotone_range(tan, a->terms[0]);
    if (order)
        expand_tangent(a, sp_plus(sp_exactly(1), sp_tight_square(result->terms[0])), 1, order,
                       result);
    return 0;
}

static double sech(double x) {
    return 1 / cosh(x);
}

static void expand_tanh(const sp_taylor *a, size_t order, sp_taylor *result) {
    set_value(result, sp_overlap(sp_monotone_range(tanh, a->terms[0]), (sp_interval){-1, 1}));
    if (order)
        expand_tangent(a, sp_tight_square(sp_positive_range(sech, sp_absolute(a->terms[0]))), -1,
                       order, result);
}

/* Its slope is -sech * tanh. */
static void expand_sech(const sp_taylor *a, size_t order, sp_taylor *result) {
    set_value(result, sp_positive_range(sech, sp_absolute(a->terms[0])));
    result->terms[0].high = SP_MIN(result->terms[0].high, 1);
    if (order == 0)
        return;
    sp_taylor tangent, slope = {.length = order};
    expand_tanh(a, order, &tangent);
    result->length = order + 1;
    for (size_t k = 0; k < order; k++) {
        for (size_t j = 0; j <= k; j++)
            slope.terms[k] =
                sp_minus(slope.terms[k], sp_times(result->terms[j], tangent.terms[k - j]));
        result->terms[k + 1] = sp_chain_term(a, &slope, k + 1);
    }
}

/* An inverse function, whose slope is sign * (constant + square * a^2)^exponent. */
typedef struct {
    double (*function)(double);
    sp_interval domain;
    unsigned at_edge;
    double sign, constant, square, exponent;
} inverse;

static unsigned expand_inverse(inverse f, const sp_taylor *a, size_t order, sp_taylor *result) {
    sp_interval x = a->terms[0];
    unsigned hazards = f.at_edge ? confine(&x, f.domain.low, f.domain.high, f.at_edge) : 0;
    set_value(result, sp_monotone_range(f.function, x));
    if (hazards || order == 0)
        return hazards;
    sp_taylor square, base, slope;
    sp_taylor_square(a, order - 1, &square);
    sp_taylor_sum(&(sp_taylor){1, {sp_exactly(f.constant)}}, &square, f.square < 0, &base);
    base.terms[0].low = SP_MAX(base.terms[0].low, 0);
    if (f.exponent == -1)
        sp_taylor_quotient(&ONE, &base, order - 1, &slope);
    else
        sp_taylor_power(&base, sp_exactly(f.exponent), order - 1, &slope);
    for (size_t k = 0; k < slope.length && f.sign < 0; k++)
        slope.terms[k] = sp_negated(slope.terms[k]);
    sp_taylor_chain(a, &slope, order, result);
    return 0;
}

static void expand_erf(bool complement, const sp_taylor *a, size_t order, sp_taylor *result) {
    set_value(result, complement ? sp_positive_range(erfc, a->terms[0])
                                 : sp_monotone_range(erf, a->terms[0]));
    if (order == 0)
        return;
    sp_taylor square, exponent, slope;
    sp_taylor_square(a, order - 1, &square);
    sp_taylor_sum(&(sp_taylor){.length = 1}, &square, true, &exponent);
    expand_exp(&exponent, order - 1, &slope);
    for (size_t k = 0; k < slope.length; k++)
        slope.terms[k] = sp_scaled(slope.terms[k], complement ? -M_2_SQRTPI : M_2_SQRTPI);
    sp_taylor_chain(a, &slope, order, result);
}

/* The angle changes by (x dy - y dx) / (x^2 + y^2). */
static unsigned expand_atan2(const sp_taylor *y, const sp_taylor *x, size_t order,
                             sp_taylor *result) {
    sp_interval up = y->terms[0], across = x->terms[0], angle = {INFINITY, -INFINITY};
    set_value(result, sp_widened(-M_PI, M_PI, 1));
    if ((sp_holds(up, 0) && sp_holds(across, 0)) || (across.low < 0 && up.low < 0 && up.high >= 0))
        return SP_MAY_JUMP;
    for (int corner = 0; corner < 4; corner++)
        angle = sp_hull(angle, sp_exactly(atan2((corner & 1 ? up.low : up.high) + 0.0,
                                                corner & 2 ? across.low : across.high)));
    result->terms[0] = sp_widened(angle.low, angle.high, 2);
    if (order == 0)
        return 0;
    sp_taylor xx, yy, norm, by_y, by_x;
    sp_taylor_square(x, order - 1, &xx);
    sp_taylor_square(y, order - 1, &yy);
    sp_taylor_sum(&xx, &yy, false, &norm);
    sp_taylor_quotient(x, &norm, order - 1, &by_y);
    sp_taylor_quotient(y, &norm, order - 1, &by_x);
    result->length = order + 1;
    for (size_t k = 1; k <= order; k++)
        result->terms[k] = sp_minus(sp_chain_term(y, &by_y, k), sp_chain_term(x, &by_x, k));
    return 0;
}

static void expand_wave(sp_op op, const sp_taylor *a, size_t order, sp_taylor *result) {
    sp_interval sine, cosine;
    bool circular = op == SP_OP_SIN || op == SP_OP_COS;
    if (circular) {
        sp_wave_ranges(a->terms[0], &sine, &cosine);
    } else {
        sine = sp_monotone_range(sinh, a->terms[0]);
        cosine = sp_monotone_range(cosh, sp_absolute(a->terms[0]));
        cosine.low = SP_MAX(cosine.low, 1);
    }
    if (op == SP_OP_SIN || op == SP_OP_SINH)
        expand_cyclic(a, sine, cosine, circular ? -1 : 1, order, result);
    else
        expand_cyclic(a, cosine, circular ? sp_negated(sine) : sine, circular ? -1 : 1, order,
                      result);
}

/* The functions that are analytic on the whole line. */
static void expand_entire(sp_op op, const sp_taylor *a, const sp_taylor *b, size_t order,
                          sp_taylor *result) {
    switch (op) {
    case SP_OP_ADD:
    case SP_OP_SUBTRACT:
        sp_taylor_sum(a, b, op == SP_OP_SUBTRACT, result);
        break;
    case SP_OP_MULTIPLY:
        sp_taylor_product(a, b, order, result);
        break;
    case SP_OP_SQUARE:
        sp_taylor_square(a, order, result);
        break;
    case SP_OP_EXP:
    case SP_OP_EXPM1:
        expand_exp(a, order, result);
        if (op == SP_OP_EXPM1)
            result->terms[0] = sp_monotone_range(expm1, a->terms[0]);
        break;
    case SP_OP_TANH:
        expand_tanh(a, order, result);
        break;
    case SP_OP_SECH:
        expand_sech(a, order, result);
        break;
    case SP_OP_ERF:
    case SP_OP_ERFC:
        expand_erf(op == SP_OP_ERFC, a, order, result);
        break;
    case SP_OP_SINC:
        sp_expand_sinc(a, order, result);
        break;
    default:
        expand_wave(op, a, order, result);
    }
}

unsigned sp_expand_smooth(sp_op op, const sp_series *first, const sp_series *second, size_t order,
                          sp_taylor *result) {
    const sp_taylor *a = &first->taylor, *b = &second->taylor;
    const sp_interval unit = {-1, 1}, from_one = {1, INFINITY};
    switch (op) {
    case SP_OP_DIVIDE: {
        bool pole = sp_holds(b->terms[0], 0);
        sp_taylor_quotient(a, b, pole ? 0 : order, result);
        return sp_magnitude(b->terms[0]) == 0 ? SP_NOWHERE_REAL : pole ? SP_MAY_DIVERGE : 0;
    }
    case SP_OP_POWER:
        return second->fixed && (sp_width(b->terms[0]) == 0 || !may_be_whole(b->terms[0]))
                   ? expand_power(a, b->terms[0], order, result)
                   : expand_any_power(a, second, order, result);
    case SP_OP_SQRT:
        return expand_power(a, sp_exactly(0.5), order, result);
    case SP_OP_CBRT:
        return expand_cbrt(a, order, result);
    case SP_OP_LOG:
        return expand_log(log, 0, 1, a, order, result);
    case SP_OP_LOG1P:
        return expand_log(log1p, 1, 1, a, order, result);
    case SP_OP_LOG2:
        return expand_log(log2, 0, M_LOG2E, a, order, result);
    case SP_OP_LOG10:
        return expand_log(log10, 0, M_LOG10E, a, order, result);
    case SP_OP_TAN:
        return expand_tan(a, order, result);
    case SP_OP_ASIN:
        return expand_inverse((inverse){asin, unit, SP_MAY_KINK, 1, 1, -1, -0.5}, a, order, result);
    case SP_OP_ACOS:
        return expand_inverse((inverse){acos, unit, SP_MAY_KINK, -1, 1, -1, -0.5}, a, order,
                              result);
    case SP_OP_ATAN:
        return expand_inverse((inverse){atan, SP_ALL_REALS, 0, 1, 1, 1, -1}, a, order, result);
    case SP_OP_ASINH:
        return expand_inverse((inverse){asinh, SP_ALL_REALS, 0, 1, 1, 1, -0.5}, a, order, result);
    case SP_OP_ACOSH:
        return expand_inverse((inverse){acosh, from_one, SP_MAY_KINK, 1, -1, 1, -0.5}, a, order,
                              result);
    case SP_OP_ATANH:
        return expand_inverse((inverse){atanh, unit, SP_MAY_DIVERGE, 1, 1, -1, -1}, a, order,
                              result);
    case SP_OP_ATAN2:
        return expand_atan2(a, b, order, result);
    case SP_OP_GAMMA:
    case SP_OP_LGAMMA:
        return sp_expand_gamma(a, op == SP_OP_LGAMMA, order, result);
    case SP_OP_BESSEL_J:
    case SP_OP_BESSEL_Y:
        return sp_expand_bessel(op == SP_OP_BESSEL_Y, (int)a->terms[0].low, b, order, result);
    default:
        expand_entire(op, a, b, order, result);
        return 0;
    }
}
