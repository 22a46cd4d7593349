/* The nearest spline on given knots, in the integral of the squared distance. */
#ifndef SP_SERVER_QUERY_DETAIL_PROJECTION_H
#define SP_SERVER_QUERY_DETAIL_PROJECTION_H

#include "server/fit/surface/net.h"
#include "server/numeric/solve/design.h"

/* Beyond this degree the equations lose too many digits. */
#define SP_MOST_PROJECTED_DEGREE 15

/* The matrix that turns the points of `coarse` into those on the knots of `fine`, which include
 * its own. Only their knots are read. */
sp_design sp_refinement_matrix(sp_pool *pool, const sp_curve *coarse, const sp_curve *fine);

/* Writes the points of `coarse` that bring it nearest to `fine`, given that matrix. If `pinned`,
 * the two have the same ends. */
bool sp_project_curve(sp_context *cx, const sp_design *refinement, const sp_curve *fine,
                      bool pinned, sp_curve *coarse);

/* Rising parameter values, and weights with which a sum over them is a mean over the domain. */
typedef struct {
    size_t count;
    double *at, *weights;
} sp_nodes;

/* Each span's start and `per_span` Gauss nodes, and then the domain's end. A curve of degree 0
 * stands for the direction that a curve lacks, and has one node. */
sp_nodes sp_nodes_of(sp_pool *pool, const sp_curve *curve, size_t per_span);

/* Replaces a net with weights by the nearest one without, on the same knots and corners. */
bool sp_drop_weights(sp_context *cx, sp_net *net);

#endif
