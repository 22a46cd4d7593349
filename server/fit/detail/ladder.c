#include "server/fit/detail/ladder.h"

#include "server/fit/detail/projection.h"

#include <math.h>

sp_ladder sp_ladder_of(sp_pool *pool, const sp_object *original, const sp_scheme *scheme) {
    sp_ladder ladder = {original, scheme, .net = sp_free_net(pool, original)};
    ladder.weighted = ladder.net.weights && !original->graph;
    if (ladder.weighted)
        ladder.net = sp_net_widened(pool, &ladder.net, scheme->projects);
    return ladder;
}

static bool can_halve(const sp_ladder *ladder, size_t direction) {
    return ladder->scheme->can_split(&ladder->net.along[direction]);
}

bool sp_can_descend(const sp_ladder *ladder) {
    const sp_curve *along = ladder->net.along;
    if (ladder->scheme->projects &&
        SP_MAX(along[0].degree, along[1].degree) > SP_MOST_PROJECTED_DEGREE)
        return false;
    return can_halve(ladder, 0) || can_halve(ladder, 1);
}

static bool halve(sp_context *cx, sp_ladder *ladder, size_t direction) {
    sp_pool *pool = sp_scratch_begin(cx);
    sp_curve fine = sp_curve_along(cx->pool, &ladder->net, direction), coarse;
    sp_detail detail;
    bool split = ladder->scheme->split(cx, pool, &fine, &coarse, &detail);
    sp_scratch_end(cx, pool);
    if (!split)
        return false;
    sp_set_curve_along(pool, &ladder->net, direction, &coarse);
    /* A copy, since an earlier level shares the old steps and may go down another way. */
    sp_step *steps = SP_NEW(pool, sp_step, ladder->step_count + 1);
    for (size_t i = 0; i < ladder->step_count; i++)
        steps[i] = ladder->steps[i];
    steps[ladder->step_count++] = (sp_step){direction, detail};
    ladder->steps = steps;
    return true;
}

static bool halve_both_ways(sp_context *cx, sp_ladder *ladder) {
    ladder->level++;
    return (!can_halve(ladder, 0) || halve(cx, ladder, 0)) &&
           (!can_halve(ladder, 1) || halve(cx, ladder, 1));
}

static double least_weight(const sp_net *wide) {
    double least = INFINITY;
    for (size_t i = 1; i <= sp_net_size(wide); i++)
        least = fmin(least, wide->points[i * wide->width - 1]);
    return least;
}

static bool give_up_weights(sp_context *cx, sp_ladder *ladder) {
    if (ladder->weighted)
        ladder->net = sp_net_narrowed(cx->pool, &ladder->net, ladder->scheme->projects);
    ladder->weighted = false;
    ladder->lossy = true;
    if (ladder->scheme->projects)
        return sp_drop_weights(cx, &ladder->net);
    ladder->net.weights = NULL;
    return true;
}

/* With other knots, weights would no longer keep a graph's x equal to its parameter. Any other
 * spline keeps them until a projection would take one towards 0, where its point flies off. */
bool sp_descend(sp_context *cx, sp_ladder *ladder) {
    if (ladder->net.weights && !give_up_weights(cx, ladder))
        return false;
    sp_ladder above = *ladder;
    if (!halve_both_ways(cx, ladder))
        return false;
    if (!ladder->weighted || least_weight(&ladder->net) > least_weight(&above.net) / 4)
        return true;
    *ladder = above;
    return give_up_weights(cx, ladder) && halve_both_ways(cx, ladder);
}

sp_object sp_ladder_object(sp_pool *pool, const sp_ladder *ladder) {
    sp_net net = ladder->weighted ? sp_net_narrowed(pool, &ladder->net, ladder->scheme->projects)
                                  : ladder->net;
    sp_object object = sp_object_of_free_net(pool, ladder->original, &net);
    object.report = sp_nil();
    return object;
}
