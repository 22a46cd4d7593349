/* Rough surfaces in a vector file, where an image is truer, quicker and far smaller. */
#ifndef SP_DRIVER_SPACE_EMBED_H
#define SP_DRIVER_SPACE_EMBED_H

#include "driver/space/facets.h"
#include "driver/space/model.h"

/* As sp_model_build(), but a model that calls for an image is cut for that and marked `embedded`.
 * The user is told of that, and of detail that shapes have lost. */
bool sp_model_build_or_embed(const sp_canvas *canvas, const sp_job *job,
                             const sp_view_box *view_box, double scale, bool flat, sp_model *model);

/* Paints the facets as one image. They lie `on_paper` if nothing else is under them. */
void sp_embed_faces(const sp_canvas *canvas, const sp_facets *facets, bool on_paper);

#endif
