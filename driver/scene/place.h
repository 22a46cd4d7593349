/* From one object's stored coordinates to lines, areas and markers on the page. */
#ifndef SP_DRIVER_SCENE_PLACE_H
#define SP_DRIVER_SCENE_PLACE_H

#include "driver/scene/marks.h"

/* Fills in those parts of the mark that its pen draws. */
void sp_place_mark(const sp_canvas *canvas, const sp_viewport *viewport, sp_mark *mark);

#endif
