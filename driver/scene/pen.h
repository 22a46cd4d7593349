/* How an object is drawn, and drawing with that. */
#ifndef SP_DRIVER_SCENE_PEN_H
#define SP_DRIVER_SCENE_PEN_H

#include "driver/runtime/runtime.h"
#include "driver/scene/canvas.h"

/* What a pen draws of its object. */
typedef enum {
    SP_PART_LINE = 1 << 0,
    SP_PART_AREA = 1 << 1,
    SP_PART_MARKERS = 1 << 2,
    SP_PART_BARS = 1 << 3
} sp_part;

#define SP_MOST_DASH_LENGTHS 16

typedef struct {
    sp_options style; /* the object's own, under those of this render */
    unsigned parts;
    sp_color color;
    double width;
    double dashes[SP_MOST_DASH_LENGTHS]; /* lengths on and off */
    size_t dash_count;                   /* 0 for a solid line */
    int symbol;                          /* its place among the option's choices */
    double marker_size;
} sp_pen;

/* The pen of an object. Unless its style says otherwise, the colour goes by the series. */
sp_pen sp_pen_of(const sp_canvas *canvas, const sp_job *job, const sp_object *object);

/* The four below set the context's error, and draw nothing, if the work would take minutes. */

/* Strokes a path. On a vector canvas, a `curved` one is written as cubics. */
void sp_pen_stroke(const sp_canvas *canvas, const sp_pen *pen, const sp_path *path, bool curved);

/* Fills each polyline of a path as a polygon, by Cairo's current rule. */
void sp_pen_fill(const sp_canvas *canvas, const sp_pen *pen, const sp_path *path);

/* Makes those polygons the current path; `curved` as for strokes. */
void sp_trace_area(const sp_canvas *canvas, const sp_path *path, bool curved);

/* Draws a marker at each point. */
void sp_pen_mark(const sp_canvas *canvas, const sp_pen *pen, const sp_xy *points, size_t count);

/* The same with a colour (0xrrggbb) and a share of the pen's size, up to 1, for each. Either list
 * may be NULL. */
void sp_pen_mark_each(const sp_canvas *canvas, const sp_pen *pen, sp_polyline points,
                      const uint32_t *colors, const float *shares);

#endif
