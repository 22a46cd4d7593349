#include "driver/runtime/runtime.h"

#include "protocol/base/memory.h"
#include "protocol/plot/band.h"
#include "protocol/plot/codec.h"
#include "protocol/plot/figure.h"
#include "protocol/rpc/address.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const sp_device *device;
    char **arguments;
    sp_stream stream;
    sp_message request;
    sp_value result;
    sp_quota memory; /* keeps freed blocks, since touching fresh ones is slow */
} session;

static bool choose_format(sp_context *cx, const sp_device *device, sp_job *job) {
    const char *asked = sp_option_text(job->given, "format");
    for (size_t i = 0; i < SP_COUNT(device->formats) && device->formats[i].name && !job->format;
         i++)
        if (!asked || sp_same(asked, device->formats[i].name))
            job->format = device->formats[i].name;
    return job->format || sp_fail(cx, SP_NOT_FOUND, "the driver %s does not offer the format '%s'",
                                  device->name, asked);
}

bool sp_job_read(sp_context *cx, sp_value parameters, sp_job *job) {
    sp_plot *plot = SP_NEW(cx->pool, sp_plot, 1);
    *job = (sp_job){.plot = plot, .output.pool = cx->pool};
    if (!sp_plot_decode(cx, sp_item(parameters, 0), plot) ||
        !sp_options_read(cx, sp_item(parameters, 1),
                         SP_SCOPE_RENDER | SP_SCOPE_PLOT | SP_SCOPE_STYLE, "", &job->given) ||
        !sp_take_panel(cx, &job->given, plot))
        return false;
    if (plot->dimension == 3)
        job->plot = sp_with_polygon_bands(cx->pool, plot);
    job->options = sp_options_merge(cx->pool, plot->options, job->given);
    return sp_check_figure(cx, plot, job->given);
}

static bool draw(sp_context *cx, void *data) {
    session *s = data;
    sp_value parameters;
    sp_job job;
    if (!sp_same(s->request.method, "draw"))
        return sp_fail(cx, SP_USAGE, "a driver has no method '%s', only draw", s->request.method);
    if (!sp_unpack(cx, s->request.body, &parameters) || !sp_job_read(cx, parameters, &job))
        return false;
    if (!choose_format(cx, s->device, &job) || !s->device->draw(cx, &job))
        return false;
    if (job.output.size > SP_MAX_MESSAGE_BYTES / 2)
        return sp_fail(cx, SP_LIMIT,
                       "the picture is larger than 512 MiB; lower its size or quality");
    sp_bytes picture = sp_buffer_bytes(&job.output);
    sp_map_set(cx->pool, &s->result, "data", sp_bin(picture.data, picture.size));
    sp_map_set(cx->pool, &s->result, "warnings", sp_warnings_value(cx));
    return true;
}

/* A driver that falls idle gives its spare memory back. */
static bool await_message(sp_context *cx, session *s) {
    enum {
        IDLE_MS = 10000
    };
    bool arrived;
    sp_quota_review(&s->memory, sp_now());
    if (!sp_stream_poll(cx, &s->stream, IDLE_MS, &s->request, &arrived))
        return false;
    if (!arrived)
        sp_quota_trim(&s->memory);
    return arrived || sp_stream_receive(cx, &s->stream, &s->request);
}

/* False once the server has gone or has refused the registration. */
static bool serve_one(sp_context *cx, void *data) {
    session *s = data;
    sp_value accepted;
    if (!await_message(cx, s))
        return false;
    if (s->device->interact && s->request.kind == SP_NOTIFICATION)
        return s->device->interact(cx, &s->stream, &s->request);
    if (s->request.kind != SP_REQUEST)
        return s->request.kind == SP_NOTIFICATION ||
               sp_response_result(cx, &s->request, SP_PROTOCOL, &accepted);
    s->result = sp_map();
    if (!sp_run(cx, draw, s))
        sp_set_error(cx, SP_DRIVER_FAILED, "it gave no reason");
    return sp_stream_answer(cx, &s->stream, s->request.id, s->result);
}

static bool open_socket(sp_context *cx, session *s) {
    char **words = s->arguments + 1;
    size_t descriptor;
    if (words[0]) {
        if (!sp_same(words[0], "--fd") || !words[1] || words[2])
            return sp_fail(cx, SP_USAGE,
                           "the server starts this program; run it with no arguments to register "
                           "with a running server");
        if (!sp_read_count(cx, sp_str(words[1]), 0, 1023, &descriptor))
            return false;
        s->stream.socket = (int)descriptor;
        return true;
    }
    struct sockaddr_un address;
    if (!sp_server_address(cx, &address))
        return false;
    s->stream.socket = sp_connect(&address);
    return s->stream.socket >= 0 ||
           sp_fail(cx, SP_IO, "cannot reach a server on %s: %s; start one with `splineplot status`",
                   address.sun_path, strerror(errno));
}

static bool introduce(sp_context *cx, void *data) {
    session *s = data;
    const sp_device *device = s->device;
    sp_value description = sp_map(), formats = sp_map();
    for (size_t i = 0; i < SP_COUNT(device->formats) && device->formats[i].name; i++)
        sp_map_set(cx->pool, &formats, device->formats[i].name,
                   sp_str(device->formats[i].media_type));
    sp_map_set(cx->pool, &description, "name", sp_str(device->name));
    sp_map_set(cx->pool, &description, "formats", formats);
    sp_value abilities = SP_LIST(cx->pool, sp_str("nurbs"), sp_str("compact"));
    if (!device->one_frame)
        sp_list_add(cx->pool, &abilities, sp_str("figures"));
    if (device->interact)
        sp_list_add(cx->pool, &abilities, sp_str("interactive"));
    sp_map_set(cx->pool, &description, "abilities", abilities);
    return open_socket(cx, s) &&
           sp_stream_request(cx, &s->stream, "register_driver", SP_LIST(cx->pool, description));
}

/* Each step has a context of its own, so nothing piles up in a warm process. */
static bool step(sp_context *cx, bool (*task)(sp_context *, void *), session *s) {
    bool done = sp_context_open(cx, 0);
    if (done)
        sp_pool_share(cx->pool, &s->memory);
    done = done && sp_run(cx, task, s);
    sp_context_close(cx);
    return done;
}

int sp_device_main(const sp_device *device, char **arguments) {
    session s = {.device = device, .arguments = arguments, .stream.socket = -1};
    sp_context cx;
    signal(SIGPIPE, SIG_IGN);
    s.memory = SP_QUOTA(SIZE_MAX);
    s.stream.inbox = (sp_inbox){.quota = &s.memory, .trusting = true};
    sp_memory_stay_warm();
    bool serving = step(&cx, introduce, &s);
    if (serving && device->warm_up)
        device->warm_up();
    while (serving)
        serving = step(&cx, serve_one, &s);
    sp_stream_close(&s.stream);
    sp_quota_trim(&s.memory);
    if (cx.error.code == SP_UNAVAILABLE)
        return 0;
    fprintf(stderr, "splineplot-driver-%s: %s\n", device->name, cx.error.message);
    return cx.error.code == SP_USAGE ? 2 : 1;
}
