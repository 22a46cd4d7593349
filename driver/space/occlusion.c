#include "driver/space/occlusion.h"

#include <math.h>

/* All that it takes to pass over a facet, in one place. A wavy surface has hundreds in a bin. */
typedef struct sp_extent {
    float left, top, right, bottom, nearest;
} extent;

enum {
    SLABS = 256
};

/* By slabs of depth, which is order enough. `*slab` gets their thickness. */
static sp_facet *nearest_first(sp_pool *pool, const sp_facets *facets, double *slab) {
    sp_range all = {INFINITY, -INFINITY};
    for (size_t i = 0; i < facets->corner_count; i++)
        all = (sp_range){SP_MIN(all.low, facets->corners[i].depth),
                         SP_MAX(all.high, facets->corners[i].depth)};
    *slab = fmax(sp_width(all), 1) / (SLABS - 1);
    uint8_t *slabs = SP_NEW(pool, uint8_t, facets->count);
    size_t starts[SLABS + 1] = {0};
    for (size_t i = 0; i < facets->count; i++) {
        slabs[i] = (uint8_t)((all.high - sp_facet_depths(facets, &facets->items[i]).high) / *slab);
        starts[slabs[i] + 1]++;
    }
    for (size_t k = 1; k < SLABS; k++)
        starts[k] += starts[k - 1];
    sp_facet *sorted = sp_resize(pool, NULL, facets->count, sizeof *sorted);
    for (size_t i = 0; i < facets->count; i++)
        sorted[starts[slabs[i]]++] = facets->items[i];
    return sorted;
}

sp_occlusion sp_occlusion_new(sp_pool *pool, const sp_facets *facets) {
    sp_occlusion occlusion = {*facets,
                              .extents = sp_resize(pool, NULL, facets->count, sizeof(extent))};
    occlusion.facets.items = nearest_first(pool, facets, &occlusion.slab);
    occlusion.bins = sp_bins_new(pool, &occlusion.facets, (sp_xy){0, 0}, 0);
    for (size_t i = 0; i < facets->count; i++) {
        sp_rect box = sp_facet_box(facets, &occlusion.facets.items[i]);
        occlusion.extents[i] =
            (extent){(float)box.left, (float)box.top, (float)box.right, (float)box.bottom,
                     (float)sp_facet_depths(facets, &occlusion.facets.items[i]).high};
    }
    return occlusion;
}

/* Without branches, which could not be predicted. */
static bool may_hide(const extent *e, float x, float y, float depth) {
    return (x >= e->left) & (x <= e->right) & (y >= e->top) & (y <= e->bottom) &
           (depth <= e->nearest);
}

static bool hides(const sp_facets *facets, const sp_facet *facet, sp_xy at, double depth,
                  double slack) {
    /* Seen nearly edge on, a facet far in front would still pass close to the point's ray. */
    const double steepest = 6;
    sp_xy a = sp_facet_point(facets, facet, 0), b = sp_facet_point(facets, facet, 1),
          c = sp_facet_point(facets, facet, 2);
    if (sp_turn(at, a, b) < 0 || sp_turn(at, b, c) < 0 || sp_turn(at, c, a) < 0)
        return false;
    sp_slope plane = sp_facet_plane(facets, facet);
    double slant = sqrt(1 + plane.per_x * plane.per_x + plane.per_y * plane.per_y);
    return sp_slope_at(&plane, at) > depth + slack * SP_MIN(slant, steepest);
}

double sp_occlusion_showing(sp_occlusion *occlusion, sp_xy at, double depth, double slack) {
    const double faintest = 0.02;
    const sp_facets *facets = &occlusion->facets;
    /* Off the edges between facets, on which a line may run and would be covered twice. */
    at = (sp_xy){at.x + 1.3e-6, at.y + 0.7e-6};
    if (occlusion->blocker && hides(facets, occlusion->blocker, at, depth, slack))
        return 0;
    const size_t *bin = occlusion->bins.starts + sp_bin_at(&occlusion->bins, at);
    double showing = 1;
    for (size_t k = bin[0]; k < bin[1] && showing >= faintest; k++) {
        uint32_t index = occlusion->bins.items[k];
        const sp_facet *facet = &facets->items[index];
        if (occlusion->extents[index].nearest < depth - occlusion->slab)
            break;
        if (!may_hide(&occlusion->extents[index], (float)at.x, (float)at.y,
                      (float)(depth + slack)) ||
            !hides(facets, facet, at, depth, slack))
            continue;
        showing *= 1 - facets->paints[facet->paint].opacity;
        occlusion->blocker = showing == 0 ? facet : occlusion->blocker;
    }
    return showing >= faintest ? showing : 0;
}
