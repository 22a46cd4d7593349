/* Expressions on intervals and on derivatives: what a function does on the whole of a range. */
#ifndef SP_SERVER_EXPR_SERIES_H
#define SP_SERVER_EXPR_SERIES_H

#include "server/expr/expr.h"
#include "server/expr/taylor.h"

/* What cannot be ruled out on a range. With none of these the function is analytic there. */
typedef enum {
    SP_MAY_KINK = 1 << 0,         /* a derivative may jump or be infinite */
    SP_MAY_JUMP = 1 << 1,         /* the value may */
    SP_MAY_BE_UNDEFINED = 1 << 2, /* on a part; the bounds then hold for the rest */
    SP_MAY_DIVERGE = 1 << 3,      /* it may have a pole, or a part of it may, as in sin(x)/x */
    SP_NOWHERE_REAL = 1 << 4      /* this one is certain */
} sp_hazard;

typedef struct {
    unsigned hazards;
    bool fixed;       /* it is constant on the whole range, and term 0 bounds it */
    sp_taylor taylor; /* with any hazard, only term 0 holds */
} sp_series;

/* Room for the functions below to work in, for one thread. */
sp_series *sp_series_workspace(sp_pool *pool, const sp_expr *expr);

/* Bounds on each component while each variable stays in its interval. Returns the hazards. */
unsigned sp_expr_enclose(const sp_expr *expr, sp_series *workspace, const sp_interval *variables,
                         sp_interval *values);

/* The series of each component of an expression in one variable, up to an order from 1 to
 * SP_MAX_ORDER. Term 0 is often far tighter than sp_expr_enclose() has it. Returns the hazards. */
unsigned sp_expr_expand(const sp_expr *expr, sp_series *workspace, sp_interval variable,
                        double step, size_t order, sp_taylor *components);

#endif
