/*
 * A broken graph as several surfaces. One spline cannot follow a jump, a crease, a slanting pole or
 * an edge that turns vertical, as a hemisphere's does, because its knot lines cross them. A patch
 * that has them for its sides can.
 */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_PATCHES_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_PATCHES_H

#include "server/fit/formula/bivariate/adaptive.h"

typedef struct {
    sp_bivariate_fit fit; /* of heights if the patch is a rectangle, else of points */
    double shares[2];     /* its width and its greatest height, as shares of the domain's */
    double worst_at[2];   /* the x and y of its largest error */
    double tolerance;
} sp_patch;

typedef struct {
    sp_patch *items;
    size_t count;
} sp_patches;

/* Fits a patch to each stretch of each slab of a function of heights. `allowed` is the error in x,
 * y and z. There are none if the graph is unbroken or too ragged. */
bool sp_fit_patches(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                    const double allowed[3], sp_patches *patches);

#endif
