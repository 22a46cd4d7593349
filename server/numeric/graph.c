#include "server/numeric/graph.h"

sp_curve sp_graph_of(sp_pool *pool, const sp_curve *function) {
    sp_curve graph = *function;
    graph.dimension = 2;
    graph.points = sp_resize(pool, NULL, 2 * graph.count, sizeof(double));
    for (size_t i = 0; i < graph.count; i++) {
        graph.points[2 * i] = sp_greville(graph.knots, graph.degree, i);
        graph.points[2 * i + 1] = function->points[i];
    }
    return graph;
}
