/*
 * The expression language (docs/functions.md): text becomes a list of steps, which can be run on
 * doubles (here), on intervals and derivatives (series.h) and on balls (balls.h). evaluator.h
 * combines them into values that can be trusted.
 */
#ifndef SP_SERVER_EXPR_EXPR_H
#define SP_SERVER_EXPR_EXPR_H

#include "protocol/base/value.h"

#define SP_EXPR_MAX_NESTING 200
#define SP_EXPR_MAX_VARIABLES 2
#define SP_EXPR_MAX_WIDTH 3

/* What a name in an expression may stand for, besides pi and e. Zeroed, nothing. */
typedef struct {
    /* Each is a name, or several separated by `|` of which an expression may use any one. */
    const char *variables[SP_EXPR_MAX_VARIABLES];
    sp_value constants;   /* a map from names to numbers; nil where the user can set none */
    sp_value definitions; /* the same as they were given, as numbers or texts; may be nil */
} sp_expr_names;

typedef struct sp_step sp_step;

typedef struct {
    const sp_step *steps; /* each takes the results of earlier ones; see step.h */
    size_t count;
    size_t width;                      /* 1, or the length of a bracketed vector */
    size_t results[SP_EXPR_MAX_WIDTH]; /* the steps that give its components */
    /* The name under which each variable occurs, or NULL if it does not. */
    const char *variables[SP_EXPR_MAX_VARIABLES];
} sp_expr;

/* Parses `f` or `[f, g]` or `[f, g, h]`. An error has the code `invalid`, and ends in two lines
 * that show the text with a caret under the mistake. */
bool sp_expr_parse(sp_context *cx, const char *text, const sp_expr_names *names, sp_expr *expr);

/* Room for sp_expr_at() and sp_expr_many() to work in, for one thread. */
double *sp_expr_workspace(sp_pool *pool, const sp_expr *expr);

/* The `width` components at one value of each variable. A component is NaN where it is not real,
 * and may be infinite at a pole. The workspace is left with the value of each step. */
void sp_expr_at(const sp_expr *expr, double *workspace, const double *variables, double *values);

/* The same at `count` points, several times faster: variables[v][i] gives values[i * width + c]. */
void sp_expr_many(const sp_expr *expr, double *workspace, const double *const *variables,
                  size_t count, double *values);

/* The highest total degree of its components as they are written, or SP_NO_POLYNOMIAL if that is
 * less or one is no polynomial. */
#define SP_NO_POLYNOMIAL 1000
size_t sp_expr_degree(sp_pool *pool, const sp_expr *expr);

/* The value of an expression without variables: this is the server's `cx->evaluate`. */
bool sp_expr_evaluate(sp_context *cx, const char *text, double *value);

/* Reads an object's "set": nil, or a map from names to numbers or to expressions in the names
 * before them. Sets the names' constants and definitions. */
bool sp_expr_read_constants(sp_context *cx, sp_value given, sp_expr_names *names);

/* Reads [a, b] or "a..b", whose ends may be expressions in the constants, as two finite numbers
 * in rising order. */
bool sp_expr_read_range(sp_context *cx, sp_value given, sp_value constants, double *low,
                        double *high);

/* Reads the name of the variable with this index, unless it is nil. A constant of that name, which
 * may be meant for another expression, gives way. */
bool sp_expr_read_variable(sp_context *cx, sp_value given, size_t index, sp_expr_names *names);

#endif
