/* A plot in a window: what is shown, and what each input does to it. */
#ifndef SP_DRIVER_VIEW_VIEWER_H
#define SP_DRIVER_VIEW_VIEWER_H

#include "driver/picture/picture.h"
#include "driver/view/navigation.h"
#include "driver/view/window.h"

typedef struct {
    sp_window *window;
    sp_stream *command; /* the program that started the driver */
    sp_job job;         /* as the command sent it */
    sp_navigation navigation;
    sp_page page;           /* of the window, above its status line */
    cairo_surface_t *image; /* the last picture; the caller destroys it at the end */
    sp_drawn drawn;         /* its layout */
    sp_xy pointer;          /* in pixels */
    bool inside, dragging, closed;
    bool stale, exposed, status_stale; /* what needs doing: drawing, painting, the status line */
    double rests_at;                   /* when movement ends and drawing is fine again; or 0 */
    char message[256];                 /* stands in the status line until the next input */
} sp_viewer;

/* Acts on one input. False if the command has gone. */
bool sp_viewer_respond(sp_context *cx, sp_viewer *viewer, sp_window_event input);

/* Brings the window up to date: coarsely while the view is moving, and finely once it rests. A
 * picture that cannot be drawn leaves its reason in the status line. */
void sp_viewer_refresh(sp_context *cx, sp_viewer *viewer);

#endif
