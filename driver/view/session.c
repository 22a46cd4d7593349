#include "driver/view/session.h"

#include "driver/view/status.h"
#include "driver/view/viewer.h"
#include "protocol/plot/view.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>

typedef struct {
    sp_viewer viewer;
    sp_pool *plot_pool; /* holds the plot that is shown, unless that is the first */
} session;

/* A new plot keeps the user's view, so that a part of a running simulation can be watched. A range
 * means nothing on another kind of axis, though. */
static bool take_plot(sp_context *cx, sp_viewer *viewer, sp_value parameters) {
    sp_job before = viewer->job;
    viewer->stale = true;
    viewer->message[0] = '\0';
    if (!sp_job_read(cx, parameters, &viewer->job))
        return false;
    const sp_job *now = &viewer->job;
    for (size_t axis = 0; axis < 3; axis++)
        viewer->navigation.moved[axis] &=
            before.plot->dimension == now->plot->dimension &&
            sp_axis_is_log(before.options, axis) == sp_axis_is_log(now->options, axis) &&
            sp_axis_is_date(before.options, axis) == sp_axis_is_date(now->options, axis);
    return true;
}

static bool take_message(sp_context *cx, session *s, const sp_message *message) {
    sp_viewer *viewer = &s->viewer;
    sp_value parameters;
    if (!sp_unpack(cx, message->body, &parameters))
        return false;
    if (sp_same(message->method, "show"))
        return take_plot(cx, viewer, parameters);
    snprintf(viewer->message, sizeof viewer->message, "%s",
             sp_text_of(cx->pool, sp_item(parameters, 0)));
    sp_make_printable(viewer->message);
    viewer->status_stale = true;
    return true;
}

/* Each message gets a pool of its own, which stays if it holds the new plot. */
static bool read_message(sp_context *cx, session *s, bool *arrived) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_message message;
    if (!sp_stream_poll(cx, s->viewer.command, 0, &message, arrived) ||
        (*arrived && !take_message(cx, s, &message)))
        return false;
    if (*arrived && sp_same(message.method, "show")) {
        sp_pool_free(s->plot_pool);
        s->plot_pool = cx->pool;
        cx->pool = outer;
    } else {
        sp_scratch_end(cx, outer);
    }
    return true;
}

static void await_work(const sp_viewer *viewer) {
    struct pollfd sources[] = {{.fd = viewer->command->socket, .events = POLLIN},
                               {.fd = sp_window_descriptor(viewer->window), .events = POLLIN}};
    poll(sources, SP_COUNT(sources),
         viewer->rests_at > 0 ? (int)fmax(0, ceil(1000 * (viewer->rests_at - sp_now()))) : -1);
}

/* All waiting input is taken before one picture is drawn. Drawing may read more from the display,
 * so the loop sleeps only after a turn that found nothing to do. */
static bool take_turn(sp_context *cx, void *data) {
    sp_viewer *viewer = data;
    for (sp_window_event input;
         !viewer->closed && (input = sp_window_input(viewer->window)).kind != SP_INPUT_NONE;)
        if (!sp_viewer_respond(cx, viewer, input))
            return false;
    if (viewer->closed)
        return sp_fail(cx, SP_UNAVAILABLE, "the window was closed");
    if (!viewer->stale && !viewer->exposed && !viewer->status_stale)
        await_work(viewer);
    sp_viewer_refresh(cx, viewer);
    return true;
}

/* A turn has a context of its own, so that its warnings do not pile up. */
static bool serve(sp_context *cx, session *s) {
    for (bool arrived; read_message(cx, s, &arrived);) {
        sp_context turn;
        if (arrived)
            continue;
        bool going = sp_context_open(&turn, 0) && sp_run(&turn, take_turn, &s->viewer);
        sp_context_close(&turn);
        if (!going)
            return sp_fail(cx, turn.error.code, "%s", turn.error.message);
    }
    return false;
}

static bool open_viewer(sp_context *cx, sp_viewer *viewer, const sp_message *first) {
    sp_value parameters;
    if (!sp_unpack(cx, first->body, &parameters) || !sp_job_read(cx, parameters, &viewer->job) ||
        !sp_page_from_options(cx, viewer->job.options, &viewer->page) ||
        !sp_check_raster_size(cx, &viewer->page))
        return false;
    const char *title =
        sp_format(cx->pool, "%s - splineplot", sp_text_of(cx->pool, sp_item(parameters, 2)));
    sp_xy size = {viewer->page.columns, viewer->page.rows + sp_status_height(&viewer->page)};
    return sp_window_open(cx, title, size, &viewer->window);
}

bool sp_view_session(sp_context *cx, sp_stream *command, const sp_message *first) {
    session s = {.viewer = {.command = command, .stale = true}};
    if (open_viewer(cx, &s.viewer, first))
        serve(cx, &s);
    cairo_surface_destroy(s.viewer.image);
    sp_error cause = sp_take_error(cx);
    if (cause.code != SP_UNAVAILABLE)
        sp_stream_notify(cx, command, "fail", SP_LIST(cx->pool, sp_str(cause.message)));
    return sp_fail(cx, SP_UNAVAILABLE, "the viewer has ended");
}
