#include "driver/space/facets.h"

sp_slope sp_facet_plane(const sp_facets *facets, const sp_facet *facet) {
    sp_xy a = sp_facet_point(facets, facet, 0), b = sp_facet_point(facets, facet, 1),
          c = sp_facet_point(facets, facet, 2);
    double depth = facets->corners[facet->corner[0]].depth, area = sp_turn(a, b, c);
    double to_b = facets->corners[facet->corner[1]].depth - depth,
           to_c = facets->corners[facet->corner[2]].depth - depth;
    return (sp_slope){a, depth, (to_b * (c.y - a.y) - to_c * (b.y - a.y)) / area,
                      (to_c * (b.x - a.x) - to_b * (c.x - a.x)) / area};
}

sp_range sp_facet_depths(const sp_facets *facets, const sp_facet *facet) {
    float a = facets->corners[facet->corner[0]].depth, b = facets->corners[facet->corner[1]].depth,
          c = facets->corners[facet->corner[2]].depth;
    return (sp_range){SP_MIN(a, SP_MIN(b, c)), SP_MAX(a, SP_MAX(b, c))};
}
