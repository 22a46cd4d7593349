/*
 * Lines and markers in space. What the faces hide is cut away, and the rest is drawn over them with
 * the pens of plane plots, so it looks the same in every format.
 */
#ifndef SP_DRIVER_SPACE_LINES_H
#define SP_DRIVER_SPACE_LINES_H

#include "driver/space/projection.h"

/* So many markers that a vector file is spared the covered ones. */
#define SP_CROWD 20000

typedef struct {
    sp_pen pen;
    const sp_palette *palette; /* if not NULL, the colour goes by height */
    sp_polylines3 lines;
    sp_polyline3 dots; /* only if there are no lines */
    bool curved;
    bool fades;    /* its markers pale with distance */
    double radius; /* in points: faces that pass this close do not hide it */
} sp_space_line;

/* Draws what shows of the lines. Where they differ in colour, nearer ones cover farther ones. */
void sp_space_lines_draw(sp_projection *projection, const sp_space_line *wires, size_t count);

#endif
