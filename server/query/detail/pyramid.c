#include "server/query/detail/pyramid.h"

#include "server/query/detail/projection.h"

#include <math.h>

sp_pyramid sp_pyramid_of(sp_pool *pool, const sp_object *original, const sp_scheme *scheme) {
    sp_pyramid pyramid = {original, scheme, .net = sp_free_net(pool, original)};
    pyramid.weighted = pyramid.net.weights && !original->graph;
    if (pyramid.weighted)
        pyramid.net = sp_net_widened(pool, &pyramid.net, scheme->projects);
    return pyramid;
}

static bool can_halve(const sp_pyramid *pyramid, size_t direction) {
    return pyramid->scheme->can_split(&pyramid->net.along[direction]);
}

bool sp_can_descend(const sp_pyramid *pyramid) {
    const sp_curve *along = pyramid->net.along;
    if (pyramid->scheme->projects &&
        SP_MAX(along[0].degree, along[1].degree) > SP_MOST_PROJECTED_DEGREE)
        return false;
    return can_halve(pyramid, 0) || can_halve(pyramid, 1);
}

static bool halve(sp_context *cx, sp_pyramid *pyramid, size_t direction) {
    sp_pool *pool = sp_scratch_begin(cx);
    sp_curve fine = sp_curve_along(cx->pool, &pyramid->net, direction), coarse;
    sp_detail detail;
    bool split = pyramid->scheme->split(cx, pool, &fine, &coarse, &detail);
    sp_scratch_end(cx, pool);
    if (!split)
        return false;
    sp_set_curve_along(pool, &pyramid->net, direction, &coarse);
    /* A copy, since an earlier level shares the old steps and may go down another way. */
    sp_halving *steps = SP_NEW(pool, sp_halving, pyramid->step_count + 1);
    for (size_t i = 0; i < pyramid->step_count; i++)
        steps[i] = pyramid->steps[i];
    steps[pyramid->step_count++] = (sp_halving){direction, detail};
    pyramid->steps = steps;
    return true;
}

static bool halve_both_ways(sp_context *cx, sp_pyramid *pyramid) {
    pyramid->level++;
    return (!can_halve(pyramid, 0) || halve(cx, pyramid, 0)) &&
           (!can_halve(pyramid, 1) || halve(cx, pyramid, 1));
}

static double least_weight(const sp_net *wide) {
    double least = INFINITY;
    for (size_t i = 1; i <= sp_net_size(wide); i++)
        least = fmin(least, wide->points[i * wide->width - 1]);
    return least;
}

static bool give_up_weights(sp_context *cx, sp_pyramid *pyramid) {
    if (pyramid->weighted)
        pyramid->net = sp_net_narrowed(cx->pool, &pyramid->net, pyramid->scheme->projects);
    pyramid->weighted = false;
    pyramid->lossy = true;
    if (pyramid->scheme->projects)
        return sp_drop_weights(cx, &pyramid->net);
    pyramid->net.weights = NULL;
    return true;
}

/* With other knots, weights would no longer keep a graph's x equal to its parameter. Any other
 * spline keeps them until a projection would take one towards 0, where its point flies off. */
bool sp_descend(sp_context *cx, sp_pyramid *pyramid) {
    if (pyramid->net.weights && !give_up_weights(cx, pyramid))
        return false;
    sp_pyramid above = *pyramid;
    if (!halve_both_ways(cx, pyramid))
        return false;
    if (!pyramid->weighted || least_weight(&pyramid->net) > least_weight(&above.net) / 4)
        return true;
    *pyramid = above;
    return give_up_weights(cx, pyramid) && halve_both_ways(cx, pyramid);
}

sp_object sp_pyramid_object(sp_pool *pool, const sp_pyramid *pyramid) {
    sp_net net = pyramid->weighted ? sp_net_narrowed(pool, &pyramid->net, pyramid->scheme->projects)
                                   : pyramid->net;
    sp_object object = sp_object_of_free_net(pool, pyramid->original, &net);
    object.report = sp_nil();
    return object;
}
