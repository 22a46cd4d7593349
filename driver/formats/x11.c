/* splineplot-driver-x11: the window of `splineplot view`. */
#include "driver/picture/picture.h"
#include "driver/view/session.h"

/* The server may belong to another login or another machine, so only the command opens windows. */
static bool draw(sp_context *cx, sp_job *job) {
    (void)job;
    return sp_fail(cx, SP_USAGE, "a window is not a file; open one with `splineplot view`");
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {.name = "x11",
                                     .formats = {{"window", "application/x-window"}},
                                     .warm_up = sp_picture_warm_up,
                                     .draw = draw,
                                     .interact = sp_view_session};
    return sp_device_main(&device, arguments);
}
