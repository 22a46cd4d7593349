/* A tensor-product spline being fitted: of any width, so that heights carry no x and y. */
#ifndef SP_SERVER_FIT_SURFACE_NET_H
#define SP_SERVER_FIT_SURFACE_NET_H

#include "protocol/nurbs/surface.h"
#include "server/fit/samples.h"
#include "server/fit/surface/grid.h"

typedef struct {
    sp_curve along[2]; /* each direction's degree, count and knots */
    size_t width;
    double *points;  /* laid out as a grid's values are; not multiplied by their weights */
    double *weights; /* or NULL */
} sp_net;

/* The number of control points. */
size_t sp_net_size(const sp_net *net);

/* The same spline without weights, one wider: each point times its weight, and then the weight. */
sp_net sp_net_homogeneous(sp_pool *pool, const sp_net *net);

/* The reverse. */
sp_net sp_net_projected(sp_pool *pool, const sp_net *homogeneous);

/* The net as one wide curve that runs along u. It shares the knots and the points. */
sp_curve sp_net_as_curve(const sp_net *net);

/* The net, which has no weights, with u and v swapped. */
sp_net sp_net_transposed(sp_pool *pool, const sp_net *net);

/* Evaluates a net on lines of constant u, each at the same values of v. */
typedef struct {
    sp_net net; /* without weights */
    size_t width, count;
    size_t *first;
    double *basis, *line, *values;
} sp_net_reader;

/* A reader for `count` values of v. */
sp_net_reader sp_net_reader_new(sp_pool *pool, const sp_net *net, const double *v, size_t count);

/* The values on the line at `u`, valid until the next call. */
const double *sp_net_read(sp_net_reader *reader, double u);

/* The distances between the net and the nodes of a grid that are not missing. */
sp_errors sp_net_errors(sp_pool *pool, const sp_net *net, const sp_grid *grid);

/* The net, of width 1 or 3, as a surface. Heights become the graph with x = u and y = v; if they
 * have weights, that takes one degree more. */
bool sp_net_surface(sp_context *cx, const sp_net *net, sp_surface *surface);

#endif
