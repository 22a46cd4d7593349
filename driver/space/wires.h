/*
 * Lines and markers in space. What the faces hide is cut away, and the rest is drawn over them with
 * the pens of plane plots, so it looks the same in every format.
 */
#ifndef SP_DRIVER_SPACE_WIRES_H
#define SP_DRIVER_SPACE_WIRES_H

#include "driver/space/sight.h"

/* So many markers that a vector file is spared the covered ones. */
#define SP_CROWD 20000

typedef struct {
    sp_pen pen;
    const sp_palette *palette; /* if not NULL, the colour goes by height */
    sp_strands lines;
    sp_strand dots; /* only if there are no lines */
    bool curved;
    bool fades;    /* its markers pale with distance */
    double radius; /* in points: faces that pass this close do not hide it */
} sp_wire;

/* Draws what shows of the wires. Where they differ in colour, nearer ones cover farther ones. */
void sp_wires_draw(sp_sight *sight, const sp_wire *wires, size_t count);

#endif
