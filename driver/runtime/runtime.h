/* The loop that every driver shares: register, then answer `draw` until the socket closes. */
#ifndef SP_DRIVER_RUNTIME_RUNTIME_H
#define SP_DRIVER_RUNTIME_RUNTIME_H

#include "protocol/plot/plot.h"
#include "protocol/rpc/stream.h"

/* One picture to be made. */
typedef struct {
    const sp_plot *plot;
    sp_options options; /* the plot's own, under those of this render */
    sp_options given;   /* those of this render alone */
    const char *format; /* one that the device offers */
    bool view_is_set;   /* the plot's view is already that of this render */
    bool wordless;      /* the marks of reference are drawn without their text */
    sp_buffer output;
    double largest_size; /* of a panel: among the size values of the whole figure; else 0 */
} sp_job;

typedef struct {
    const char *name, *media_type;
} sp_offer;

/* What makes one driver differ from another. */
typedef struct {
    const char *name;
    sp_offer formats[6];   /* the first is the default; unused ones are zero */
    bool one_frame;        /* it cannot draw panels or a second axis */
    void (*warm_up)(void); /* slow preparation that can overlap the wait for work; may be NULL */
    /* Appends the picture to the job's output. Warnings go back to the client. */
    bool (*draw)(sp_context *cx, sp_job *job);
    /* For a device with a window: serves the command that started it, from its `first` message
     * until either ends. NULL for all others. */
    bool (*interact)(sp_context *cx, sp_stream *stream, const sp_message *first);
} sp_device;

/* Reads the parameters of `draw` or `show`: a plot, and the options of the render. */
bool sp_job_read(sp_context *cx, sp_value parameters, sp_job *job);

/* The whole of a driver's main(). With `--fd N` it serves the server that started it; with no
 * arguments it connects to the running server. Returns the exit status. */
int sp_device_main(const sp_device *device, char **arguments);

#endif
