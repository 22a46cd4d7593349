#include "driver/space/screen.h"

#include <math.h>

/* All that it takes to pass over a facet, in one place. A wavy surface has hundreds in a bin. */
typedef struct sp_extent {
    float left, top, right, bottom, nearest;
} extent;

sp_screen sp_screen_new(sp_pool *pool, const sp_facets *facets) {
    sp_screen screen = {facets, sp_bins_new(pool, facets, (sp_xy){0, 0}, 0),
                        .extents = sp_resize(pool, NULL, facets->count, sizeof(extent))};
    for (size_t i = 0; i < facets->count; i++) {
        sp_rect box = sp_facet_box(facets, &facets->items[i]);
        screen.extents[i] =
            (extent){(float)box.left, (float)box.top, (float)box.right, (float)box.bottom,
                     (float)sp_facet_depths(facets, &facets->items[i]).high};
    }
    return screen;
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

double sp_screen_showing(sp_screen *screen, sp_xy at, double depth, double slack) {
    const double faintest = 0.02;
    const sp_facets *facets = screen->facets;
    /* Off the edges between facets, on which a line may run and would be covered twice. */
    at = (sp_xy){at.x + 1.3e-6, at.y + 0.7e-6};
    if (screen->blocker && hides(facets, screen->blocker, at, depth, slack))
        return 0;
    const size_t *bin = screen->bins.starts + sp_bin_at(&screen->bins, at);
    double showing = 1;
    for (size_t k = bin[0]; k < bin[1] && showing >= faintest; k++) {
        uint32_t index = screen->bins.items[k];
        const sp_facet *facet = &facets->items[index];
        if (!may_hide(&screen->extents[index], (float)at.x, (float)at.y, (float)(depth + slack)) ||
            !hides(facets, facet, at, depth, slack))
            continue;
        showing *= 1 - facets->paints[facet->paint].opacity;
        screen->blocker = showing == 0 ? facet : screen->blocker;
    }
    return showing >= faintest ? showing : 0;
}
