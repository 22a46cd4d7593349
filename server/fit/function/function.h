/*
 * A function of one variable, as the method `continuous` sees it. The fit has five stages:
 *
 *   zones.c   finds by intervals where it is smooth, where absent, and the events in between;
 *   sides.c   walks up to each event and tells a pole from a limit;
 *   view.c    finds the part worth showing, which sets the scale of errors;
 *   trace.c   covers it with polynomial panels, each with a proof of its error;
 *   spline.c  approximates the panels, whose difference from a spline is again a polynomial.
 */
#ifndef SP_SERVER_FIT_FUNCTION_FUNCTION_H
#define SP_SERVER_FIT_FUNCTION_FUNCTION_H

#include "server/expr/series.h"

#define SP_COMPONENTS SP_EXPR_MAX_WIDTH

/* Detail is followed to any depth, except in a cell (this share of the domain, well below a pixel)
 * that has too much of it. */
#define SP_CELLS 4096

/* How much a cell may take. A stage that runs out of effort starts again with less care; effort is
 * counted and not timed, so that the result is the same on every machine. */
typedef enum {
    SP_GENEROUS,
    SP_FRUGAL,
    SP_HASTY /* a cell is never divided */
} sp_care;

/* Beyond this a value counts as infinite. */
#define SP_LARGEST_VALUE 1e298

/* A function that is past this where a part of its formula overflows is on its way to infinity. */
#define SP_RUNAWAY_VALUE 1e150

typedef struct {
    sp_context *cx;
    sp_expr expr;
    size_t width; /* of its values: 1 for a graph, else 2 or 3 */
    sp_range domain;
    sp_series *series;
    double *numbers;
} sp_function;

/* A value, and how far rounding may have moved it. */
typedef struct {
    double x, value[SP_COMPONENTS], noise[SP_COMPONENTS];
} sp_probe;

/* The function of an expression in one variable. */
sp_function sp_function_new(sp_context *cx, const sp_expr *expr, sp_range domain);

/* The value at x; false if it has no finite one. */
bool sp_function_value(const sp_function *f, double x, double *value);

/* The same with its noise, which may be infinite. */
bool sp_function_probe(const sp_function *f, double x, sp_probe *probe);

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
