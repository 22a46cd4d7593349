/* Stored curves and surfaces as nets, so that one engine serves both. */
#ifndef SP_SERVER_QUERY_DETAIL_OBJECT_NET_H
#define SP_SERVER_QUERY_DETAIL_OBJECT_NET_H

#include "protocol/plot/plot.h"
#include "server/fit/surface/net.h"

/* Whether the object is a curve or a surface. */
bool sp_is_spline(const sp_object *object);

/* The net that shares a spline's arrays. A curve is one point wide, with degree 0 along v. */
sp_net sp_object_net(const sp_object *object);

/* The reverse, for a net as wide as the object's dimension. */
void sp_set_object_net(sp_object *object, const sp_net *net);

/* That net less what follows from its knots: a graph keeps only its heights. */
sp_net sp_free_net(sp_pool *pool, const sp_object *object);

/* A spline like `model` from such a net. A graph's must have no weights. */
sp_object sp_object_of_free_net(sp_pool *pool, const sp_object *model, const sp_net *net);

/* A net without its weights, as a wide curve that runs along a direction. */
sp_curve sp_curve_along(sp_pool *pool, const sp_net *net, size_t direction);

/* The reverse: gives the net that curve in place of its own. */
void sp_set_curve_along(sp_pool *pool, sp_net *net, size_t direction, const sp_curve *curve);

/* A net with its weights as a last coordinate, which multiplies the others if `homogeneous`. */
sp_net sp_net_widened(sp_pool *pool, const sp_net *net, bool homogeneous);

/* The reverse. */
sp_net sp_net_narrowed(sp_pool *pool, const sp_net *wide, bool homogeneous);

#endif
