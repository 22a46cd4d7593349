/* A patch's x rises with u alone, and its y with v, so each parameter is found by bisection. */
#include "server/query/evaluation/patches.h"

#include "protocol/nurbs/surface_bounds.h"

#include <math.h>

enum {
    HALVINGS = 52
};
/* Patches stop short of a jump by up to this share of their width. */
static const double GAP = 1e-7;

sp_range sp_patches_extent(const sp_series_part *subject, size_t direction) {
    sp_box window = sp_box_everything(), bounds = sp_box_empty();
    for (size_t i = 0; i < subject->count; i++)
        sp_surface_extend_bounds(&subject->objects[i]->surface, subject->objects[i]->graph, &window,
                                 &bounds);
    return bounds.axis[direction];
}

static double coordinate_at(const sp_surface *surface, size_t d, double parameter, double u[2]) {
    double point[3];
    u[d] = parameter;
    sp_surface_point(surface, u[0], u[1], point);
    return point[d];
}

/* Sets u[d] to where coordinate d is nearest to `wanted`, and returns by how much it misses. */
static double solve(const sp_surface *surface, size_t d, double wanted, double u[2]) {
    sp_range range = sp_surface_domain(surface, d);
    double below = coordinate_at(surface, d, range.low, u) - wanted;
    if (below >= 0)
        return below;
    double above = wanted - coordinate_at(surface, d, range.high, u);
    if (above >= 0)
        return above;
    for (int k = 0; k < HALVINGS; k++) {
        double middle = range.low + sp_width(range) / 2;
        *(coordinate_at(surface, d, middle, u) < wanted ? &range.low : &range.high) = middle;
    }
    return 0;
}

/* Neighbours meet only to within their errors, so the nearest patch within its own is taken. An
 * error beyond the tolerance is one of heights at some sharp spot, and does not move the edge. */
const sp_object *sp_find_patch(const sp_series_part *subject, const double place[2], double u[2]) {
    const sp_object *nearest = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < subject->count && least > 0 && !isnan(place[0] + place[1]); i++) {
        const sp_object *patch = subject->objects[i];
        const sp_surface *surface = &patch->surface;
        const double *last = surface->points + 3 * (surface->count[0] * surface->count[1] - 1);
        double at[2] = {surface->knots[0][0], surface->knots[1][0]};
        double across = solve(surface, 0, place[0], at);
        if (across > GAP * (last[0] - surface->points[0]))
            continue;
        double along = solve(surface, 1, place[1], at);
        double slack = GAP * fabs(last[1] - surface->points[1]) +
                       (patch->graph ? 0
                                     : fmin(sp_number_of(sp_get(patch->report, "max_error")),
                                            sp_number_of(sp_get(patch->report, "tolerance"))));
        if (along <= slack && across + along < least &&
            sp_surface_contains(surface, at[0], at[1])) {
            least = across + along;
            nearest = patch;
            u[0] = at[0];
            u[1] = at[1];
        }
    }
    return nearest;
}
