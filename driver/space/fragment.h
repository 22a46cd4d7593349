/* Convex parts of a facet, for cutting it up. */
#ifndef SP_DRIVER_SPACE_FRAGMENT_H
#define SP_DRIVER_SPACE_FRAGMENT_H

#include "driver/space/facets.h"

enum {
    SP_FRAGMENT_X,
    SP_FRAGMENT_Y,
    SP_FRAGMENT_DEPTH,
    SP_FRAGMENT_HEIGHT,
    SP_FRAGMENT_LIGHT,
    SP_FRAGMENT_FIELDS,
    SP_FRAGMENT_CORNERS = 12
};

typedef struct {
    size_t count; /* under 3 if nothing is left */
    double corners[SP_FRAGMENT_CORNERS][SP_FRAGMENT_FIELDS];
} sp_fragment;

/* All of a facet. */
void sp_fragment_of(const sp_facets *facets, const sp_facet *facet, sp_fragment *fragment);

/* Cuts where a linear function, given by its values at the corners, is zero. The fragment keeps the
 * part where it is not negative, and `rest`, unless NULL, gets the other. Fragments that share an
 * edge and its values are cut at exactly the same point. */
void sp_fragment_cut(sp_fragment *fragment, const double *values, sp_fragment *rest);

/* The same for a function of the page. */
void sp_fragment_cut_along(sp_fragment *fragment, const sp_slope *line, sp_fragment *rest);

#endif
