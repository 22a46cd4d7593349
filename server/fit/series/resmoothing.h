/* A curve that another program has sampled, made smooth again between its corners. */
#ifndef SP_SERVER_FIT_SERIES_RESMOOTHING_H
#define SP_SERVER_FIT_SERIES_RESMOOTHING_H

#include "server/fit/series/rows.h"

/* Rows of a polyline without gaps or repeats, at least two. */
typedef struct {
    sp_rows rows;
    double scale[3]; /* makes each axis as long as the others, as the picture will */
} sp_scaled_rows;

/* The next corner after vertex `from`, or the last vertex. */
size_t sp_next_corner(const sp_scaled_rows *line, size_t from);

/* One curve through all vertices: between corners smooth, and monotone from each vertex to the
 * next. If x rises throughout it is a graph. */
sp_curve sp_curve_with_corners(sp_pool *pool, const sp_scaled_rows *line, bool *graph);

#endif
