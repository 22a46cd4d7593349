/* The legend: one entry for each series that has a label. */
#ifndef SP_DRIVER_SCENE_LEGEND_H
#define SP_DRIVER_SCENE_LEGEND_H

#include "driver/scene/marks.h"

typedef struct {
    struct sp_legend_entry *entries;
    size_t count;
    sp_text title;
    double font_size;
    sp_xy size; /* 0 if there is nothing to show */
    sp_rect rect;
    const char *place; /* of that, as a value of the option */
    sp_rect
        avoided[3]; /* what it must not hide besides the marks: two axes and an inset, or empty */
} sp_legend;

/* Measures the legend of these marks, in as many columns and as small type as `room` asks for. */
sp_legend sp_legend_measure(const sp_canvas *canvas, const sp_marks *marks, sp_xy room);

/* Sets it in as many columns as fit a width, for a place above the plot. */
void sp_legend_spread(sp_legend *legend, double width);

/* Puts it inside a rectangle: where the options say, or else where it hides least. False if it
 * hides much there. */
bool sp_legend_put_inside(const sp_canvas *canvas, sp_rect within, const sp_marks *marks,
                          sp_legend *legend);

/* Puts it outside, with its top left corner here. */
void sp_legend_put_at(const sp_canvas *canvas, sp_xy corner, sp_legend *legend);

/* Draws it where it has been put. */
void sp_legend_paint(const sp_canvas *canvas, const sp_legend *legend);

#endif
