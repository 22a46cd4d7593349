/* Marks of reference: lines, spans, arrows, and text at a share of the frame. */
#ifndef SP_DRIVER_SCENE_REFERENCES_H
#define SP_DRIVER_SCENE_REFERENCES_H

#include "driver/scene/marks.h"

/* Placed marks with the job's references: the spans under them, and the rest over them. The second
 * viewport is that of the right-hand axis, or the first again. */
sp_marks sp_with_references(const sp_canvas *canvas, const sp_job *job,
                            const sp_viewport viewports[2], const sp_marks *marks);

/* For a plot in space, which has no plane to mark: draws the text that stands at shares of a
 * rectangle, and warns of any other reference. */
void sp_draw_texts_on_frame(const sp_canvas *canvas, const sp_job *job, sp_rect rect);

#endif
