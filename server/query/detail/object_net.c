#include "server/query/detail/object_net.h"

#include "protocol/plot/band.h"
#include "server/numeric/graph.h"

#include <string.h>

bool sp_is_spline(const sp_object *object) {
    return (object->type == SP_NURBS && !sp_is_band(object)) || object->type == SP_TP_NURBS;
}

sp_net sp_object_net(const sp_object *object) {
    static const double ends[] = {0, 1};
    const sp_curve *c = &object->curve;
    const sp_surface *s = &object->surface;
    if (object->type == SP_NURBS)
        return (sp_net){
            {*c, {.count = 1, .knots = (double *)ends}}, c->dimension, c->points, c->weights};
    return (sp_net){{{.degree = s->degree[0], .count = s->count[0], .knots = s->knots[0]},
                     {.degree = s->degree[1], .count = s->count[1], .knots = s->knots[1]}},
                    3,
                    s->points,
                    s->weights};
}

void sp_set_object_net(sp_object *object, const sp_net *net) {
    if (object->type == SP_NURBS) {
        object->curve = sp_net_as_curve(net);
        object->curve.weights = net->weights;
        return;
    }
    for (size_t d = 0; d < 2; d++) {
        object->surface.count[d] = net->along[d].count;
        object->surface.knots[d] = net->along[d].knots;
    }
    object->surface.points = net->points;
    object->surface.weights = net->weights;
}

/* The rows of `width` numbers that start `stride` apart, in rows of `new_stride`. */
static double *restrided(sp_pool *pool, const double *rows, size_t count, size_t width,
                         size_t stride, size_t new_stride) {
    double *result = sp_alloc(pool, count, new_stride * sizeof(double));
    for (size_t i = 0; i < count; i++)
        memcpy(result + i * new_stride, rows + i * stride, width * sizeof *rows);
    return result;
}

static bool is_heights(const sp_object *object) {
    return object->graph && (object->type == SP_TP_NURBS || object->dimension == 2);
}

sp_net sp_free_net(sp_pool *pool, const sp_object *object) {
    sp_net net = sp_object_net(object);
    if (is_heights(object)) {
        net.points =
            restrided(pool, net.points + net.width - 1, sp_net_size(&net), 1, net.width, 1);
        net.width = 1;
    }
    return net;
}

sp_object sp_object_of_free_net(sp_pool *pool, const sp_object *model, const sp_net *net) {
    sp_object object = *model;
    sp_set_object_net(&object, net);
    if (is_heights(model) && model->type == SP_NURBS)
        object.curve = sp_graph_of(pool, &object.curve);
    else if (is_heights(model))
        sp_surface_set_heights(pool, &object.surface, net->points);
    return object;
}

sp_curve sp_curve_along(sp_pool *pool, const sp_net *net, size_t direction) {
    sp_net turned = direction ? sp_net_transposed(pool, net) : *net;
    return sp_net_as_curve(&turned);
}

void sp_set_curve_along(sp_pool *pool, sp_net *net, size_t direction, const sp_curve *curve) {
    sp_net turned = {{*curve, net->along[1 - direction]}, net->width, curve->points, NULL};
    *net = direction ? sp_net_transposed(pool, &turned) : turned;
}

sp_net sp_net_widened(sp_pool *pool, const sp_net *net, bool homogeneous) {
    if (homogeneous)
        return sp_net_homogeneous(pool, net);
    size_t size = sp_net_size(net), width = net->width;
    sp_net wide = {{net->along[0], net->along[1]},
                   width + 1,
                   restrided(pool, net->points, size, width, width, width + 1),
                   NULL};
    for (size_t i = 0; i < size; i++)
        wide.points[i * wide.width + width] = net->weights ? net->weights[i] : 1;
    return wide;
}

sp_net sp_net_narrowed(sp_pool *pool, const sp_net *wide, bool homogeneous) {
    if (homogeneous)
        return sp_net_projected(pool, wide);
    size_t size = sp_net_size(wide), width = wide->width - 1;
    return (sp_net){{wide->along[0], wide->along[1]},
                    width,
                    restrided(pool, wide->points, size, width, wide->width, width),
                    restrided(pool, wide->points + width, size, 1, wide->width, 1)};
}
