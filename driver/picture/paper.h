/* The sheet of paper that a picture is printed on. */
#ifndef SP_DRIVER_PICTURE_PAPER_H
#define SP_DRIVER_PICTURE_PAPER_H

#include "driver/scene/page.h"

#include <cairo.h>

typedef struct {
    double width, height;  /* in points, as the picture is read */
    cairo_matrix_t matrix; /* from the picture to the sheet */
    bool landscape;
} sp_paper;

/* The sheet that the options name, or else `usual`, with the picture centred and made smaller if it
 * would come too near the edge. If `usual` is NULL too, the sheet is the picture. */
sp_paper sp_paper_for(sp_context *cx, sp_options options, const sp_page *page, const char *usual);

#endif
