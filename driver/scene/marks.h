/* The plot's objects, placed on the page. The legend looks at them before it picks its corner. */
#ifndef SP_DRIVER_SCENE_MARKS_H
#define SP_DRIVER_SCENE_MARKS_H

#include "driver/scene/caption.h"
#include "driver/scene/scale.h"

typedef struct {
    const sp_object *object;
    sp_pen pen;
    sp_path area;
    sp_color area_color;
    sp_path path; /* its strokes */
    sp_polyline markers;
    size_t *rows; /* of points with values: the object's point that each marker shows */
    const struct sp_color_scale *colors; /* of its colour values, or NULL */
    double largest_size;                 /* the size value that gets the pen's whole marker */
    sp_caption caption;
} sp_mark;

typedef struct {
    sp_mark *items;
    size_t count;
} sp_marks;

/* A mark with its pen for each plane object and each annotation in data units, yet to be placed. */
sp_marks sp_marks_of(const sp_canvas *canvas, const sp_job *job);

/* Places them afresh, clipped to a little beyond the frame. The second viewport is that of the
 * right-hand axis. */
void sp_marks_place(const sp_canvas *canvas, const sp_viewport viewports[2], sp_marks *marks);

/* Narrows default lines and markers where there are so many that they would make a blot in a
 * frame of this size. */
void sp_marks_relieve(const sp_canvas *canvas, sp_rect rect, sp_marks *marks);

/* The style of an annotation with these styles of its own. On the command line --text-size and its
 * like are styles, which land on the objects, so those of the last object count too. */
sp_options sp_annotation_style(sp_pool *pool, const sp_job *job, sp_options own);

#endif
