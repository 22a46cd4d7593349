/* A spline for a function, with its knots where the error needs them. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_ADAPTIVE_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_ADAPTIVE_H

#include "server/fit/formula/bivariate/measure.h"

typedef struct {
    sp_surface_fit surface;
    sp_surface_error measure; /* its excess is at most 1 if the aim was met */
    bool empty;               /* the function covers no area within the window */
} sp_bivariate_fit;

/* Interpolates the function on ever better lines until the error is as allowed, or the control
 * points run out. The result is trimmed. */
bool sp_fit_bivariate(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                      sp_bivariate_fit *fit);

#endif
