/* The choice of a stroke's pieces, as the cheapest route from its start to its end. */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_ROUTE_H
#define SP_SERVER_FIT_OUTLINE_TRACING_ROUTE_H

#include "server/fit/outline/tracing/stroke.h"

/* Costs are in curved pieces. A line is cheaper, so that what is straight stays so. */
#define SP_LINE_COST 0.6

/* The cost of `count` pieces, with that of their errors. */
double sp_cubics_cost(const sp_stroke *stroke, const sp_stroke_piece *run, size_t count);

/* What to judge a piece by. A raster's joints will move, so a line is not blamed for where they
 * are now, if that is near. */
sp_stroke_piece sp_cubic_settled(const sp_stroke *stroke, sp_stroke_piece piece);

/* Pieces between clean points, among them all corners. None is smooth yet, and they keep the
 * tolerance only roughly. */
bool sp_choose_pieces(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces);

#endif
