#include "driver/space/fragment.h"

#include <string.h>

void sp_fragment_of(const sp_facets *facets, const sp_facet *facet, sp_fragment *fragment) {
    fragment->count = 3;
    for (size_t k = 0; k < 3; k++) {
        const sp_corner *c = &facets->corners[facet->corner[k]];
        memcpy(fragment->corners[k],
               (double[]){c->x, c->y, c->depth, c->height, c->light[facet->side]},
               sizeof fragment->corners[k]);
    }
}

static void add_corner(sp_fragment *fragment, const double *corner) {
    if (fragment && fragment->count < SP_FRAGMENT_CORNERS)
        memcpy(fragment->corners[fragment->count++], corner, sizeof *fragment->corners);
}

void sp_fragment_cut(sp_fragment *fragment, const double *values, sp_fragment *rest) {
    double old[SP_FRAGMENT_CORNERS][SP_FRAGMENT_FIELDS];
    size_t count = fragment->count;
    memcpy(old, fragment->corners, count * sizeof *old);
    fragment->count = 0;
    if (rest)
        rest->count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t next = i + 1 < count ? i + 1 : 0;
        add_corner(values[i] >= 0 ? fragment : rest, old[i]);
        if ((values[i] >= 0) == (values[next] >= 0))
            continue;
        size_t kept = values[i] >= 0 ? i : next, lost = i + next - kept;
        double t = values[kept] / (values[kept] - values[lost]), crossing[SP_FRAGMENT_FIELDS];
        for (size_t field = 0; field < SP_FRAGMENT_FIELDS; field++)
            crossing[field] = old[kept][field] + t * (old[lost][field] - old[kept][field]);
        add_corner(fragment, crossing);
        add_corner(rest, crossing);
    }
}

void sp_fragment_cut_along(sp_fragment *fragment, const sp_slope *line, sp_fragment *rest) {
    double values[SP_FRAGMENT_CORNERS];
    for (size_t i = 0; i < fragment->count; i++)
        values[i] = sp_slope_at(line, (sp_xy){fragment->corners[i][SP_FRAGMENT_X],
                                              fragment->corners[i][SP_FRAGMENT_Y]});
    sp_fragment_cut(fragment, values, rest);
}
