/* The boundaries between ink and paper in an image. */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_BOUNDARIES_H
#define SP_SERVER_FIT_OUTLINE_TRACING_BOUNDARIES_H

#include "protocol/plot/image.h"
#include "server/fit/samples.h"

typedef struct {
    double level;   /* between 0 and 255 */
    bool invert;    /* ink is lighter than the level, not darker */
    double speckle; /* boundaries around no more pixels than this are left out */
} sp_ink;

#define SP_GRAIN 4

typedef struct {
    /* Closed, in pixels from the lower left corner, with no parameter values. The ink is on the
     * left, so holes run clockwise. Each comes after those that surround it. */
    sp_samples *loops;
    size_t count;
    size_t specks; /* that were left out */
    size_t grains; /* loops around no more than SP_GRAIN pixels */
} sp_boundaries;

/* The level that best parts the shades into two classes (Otsu). NaN if there is only one shade. */
double sp_otsu_level(const sp_image *image);

/* A boundary has a point between each two neighbouring pixels that it parts, where their shades
 * interpolate to the level. It follows the image's edge where the ink does. */
bool sp_find_boundaries(sp_context *cx, const sp_image *image, sp_ink ink, sp_boundaries *found);

#endif
