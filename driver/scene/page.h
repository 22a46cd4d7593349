/* The picture's size and density. The scene works in points, with y running down the page. */
#ifndef SP_DRIVER_SCENE_PAGE_H
#define SP_DRIVER_SCENE_PAGE_H

#include "driver/scene/geometry.h"
#include "protocol/options/options.h"

typedef struct {
    double width, height; /* in points */
    bool in_pixels;       /* the size was given in pixels, not as a length */
    double dpi;
    double pixel;      /* the size of one, in points */
    int columns, rows; /* of pixels */
    double look;       /* default type and lines are this much larger than on an 8 by 6 inch page */
    double margin;
    double tolerance; /* how far a drawn curve may stray */
    size_t samples;   /* chords for each knot span; 0 to follow the tolerance */
} sp_page;

/* The page that the render options describe. */
bool sp_page_from_options(sp_context *cx, sp_options options, sp_page *page);

/* Checks that an image of the page is within the limits of a raster. */
bool sp_check_raster_size(sp_context *cx, const sp_page *page);

#endif
