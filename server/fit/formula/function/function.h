/*
 * A function of one variable, as the method `continuous` fits it (Qu and Sarma 2004). continuous.c
 * runs six stages:
 *
 *   partition.c            finds by intervals where it is smooth, where absent, and the events
 *                          between;
 *   one_sided_limits.c     tells at each event a pole from a limit;
 *   autoscale.c            finds the part worth showing, which sets the scale of errors;
 *   piecewise_chebyshev.c  covers it with polynomials, each with a proof of its error if one is
 *                          found;
 *   spline.c               approximates those, whose difference from a spline is again a
 *                          polynomial;
 *   verification.c         compares all that is not proven with true values, for sketch.c to
 *                          replace.
 *
 * An event is a pole, a jump, a corner or an edge of the domain. A hazard is a sign from interval
 * arithmetic that a range may hold one (expr/series.h). Where verification.c finds a difference,
 * sketch.c puts a polyline of true values in the place of the spline.
 */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_FUNCTION_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_FUNCTION_H

#include "server/expr/evaluator.h"

#define SP_COMPONENTS SP_EXPR_MAX_WIDTH

/* Detail is followed to any depth, except in a cell (this share of the domain, well below a pixel)
 * that has too much of it. */
#define SP_CELLS 4096

/* Values that all stay below this are drawn as 0. */
#define SP_NEGLIGIBLE_VIEW 1e-290

/* How much a cell may take. A stage that runs out of effort starts again with less care; effort is
 * counted and not timed, so that the result is the same on every machine. */
typedef enum {
    SP_GENEROUS,
    SP_FRUGAL,
    SP_HASTY /* a cell is never divided */
} sp_care;

typedef struct {
    sp_context *cx;
    sp_evaluator *evaluator;
    sp_accuracy accuracy; /* of its values; each stage sets its own, in a copy */
    size_t width;         /* of its values: 1 for a graph, else 2 or 3 */
    sp_range domain;
} sp_function;

/* A value, and how far rounding may have moved it. */
typedef struct {
    double x, value[SP_COMPONENTS], noise[SP_COMPONENTS];
} sp_probe;

/* The true value at x; false if it has no finite one. */
bool sp_function_value(const sp_function *f, double x, double *value);

/* The same with its noise. */
bool sp_function_probe(const sp_function *f, double x, sp_probe *probe);

/* The value in plain doubles, which may be far from the truth; false if it is not finite. */
bool sp_function_guess(const sp_function *f, double x, double *value);

/* Whether intervals cannot bound the function or tell its branch even on the doubles around x. No
 * halving of ranges helps there. */
bool sp_function_is_opaque(const sp_function *f, double x);

/* Bounds on a range, tightened if plain intervals see a hazard. Returns the hazards. */
unsigned sp_function_bounds(const sp_function *f, sp_range range, sp_interval *bounds);

/* sp_expr_expand() on a range, with half of its length as the step. */
unsigned sp_function_series(const sp_function *f, sp_range range, size_t order, sp_taylor *series);

/* The derivatives at x up to `order`, each times step^k: rows[k][component]. False where they do
 * not exist, or once the work is called off. */
bool sp_function_derivatives(const sp_function *f, double x, double step, size_t order,
                             double rows[][SP_COMPONENTS]);

/* The effort allowed within cells: so many of an ordinary expression's evaluations, or fewer of a
 * costly one's. */
size_t sp_function_allowance(const sp_function *f, sp_care care, size_t evaluations);

/* The distance between doubles in a range, to a factor of two. */
static inline double sp_spacing(sp_range range) {
    return sp_magnitude(range) * DBL_EPSILON;
}

/* The narrowest range in which an event is sought. It matters beside 0, where doubles are denser.
 */
static inline double sp_finest_width(const sp_function *f) {
    return ldexp(sp_width(f->domain), -64);
}

/* Whether a range is hardly wider than rounding leaves a point. */
static inline bool sp_is_narrow(const sp_function *f, sp_range range) {
    return sp_width(range) <= 64 * (sp_spacing(range) + sp_finest_width(f));
}

/* Where to halve a range: at 0 if that is inside. It is an end if no double lies between them. */
static inline double sp_split_point(sp_range range) {
    return range.low < 0 && range.high > 0 ? 0 : sp_middle(range);
}

/* The fractional parts of the multiples of the golden ratio: offsets that no period can match. */
static inline double sp_jitter(size_t index) {
    double turns = 0.6180339887498949 * (double)(index + 1);
    return turns - floor(turns);
}

#endif
