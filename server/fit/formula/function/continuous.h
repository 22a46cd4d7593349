/* The method `continuous`, from an expression to the objects of a plot. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_CONTINUOUS_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_CONTINUOUS_H

#include "server/expr/expr.h"
#include "server/fit/source.h"

/* The fit options that it heeds. */
#define SP_CONTINUOUS_OPTIONS                                                                      \
    "degree|tolerance|segments|knots|derivative_tolerance|derivative_weights|join_jumps"

typedef struct {
    sp_expr expr; /* y of a graph, or the coordinates of a path */
    sp_range range;
    const char *text, *variable; /* for messages */
} sp_formula;

/* Fits the formula, in log10 of each coordinate whose axis is logarithmic, and adds its pieces. */
bool sp_fit_continuously(sp_context *cx, const sp_source *source, const sp_formula *formula);

#endif
