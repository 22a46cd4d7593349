/* render: load the plot, choose a driver, hand it the plot in the form it takes, relay its bytes.
 */
#include "protocol/driver/description.h"
#include "protocol/options/charts.h"
#include "protocol/plot/codec.h"
#include "protocol/plot/splot.h"
#include "server/daemon/drivers/handover.h"
#include "server/daemon/drivers/supervisor.h"
#include "server/daemon/drivers/survey.h"
#include "server/daemon/pending_fit.h"

enum {
    /* Processes that died idle never saw the render, so it goes on to the next, this many times. */
    MOST_ATTEMPTS = 16
};

typedef struct {
    sp_survey survey;
    sp_options options;
    const char *format, *driver; /* the format may be NULL until the driver is known */
    const char *media_type;
    sp_bytes file, stored;
    sp_bytes plot; /* as the driver takes it */
    int attempts;
} render;

/* Drivers may count on a valid plot, and a checksum does not show that a client's file is one. */
static bool check_plot(sp_context *cx, sp_bytes packed) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_plot plot;
    bool valid = sp_plot_unpack(cx, packed, &plot);
    sp_scratch_end(cx, outer);
    return valid;
}

static bool load(sp_context *cx, sp_request *request) {
    render *job = request->data;
    return sp_request_file(cx, request, sp_item(request->parameters, 0), &job->file, &job->stored);
}

static bool prepare(sp_context *cx, sp_request *request) {
    render *job = request->data = SP_NEW(cx->pool, render, 1);
    sp_value plot = sp_item(request->parameters, 0);
    if (!sp_options_read(cx, sp_item(request->parameters, 1),
                         SP_SCOPE_RENDER | SP_SCOPE_PLOT | SP_SCOPE_STYLE, "", &job->options))
        return false;
    const char *style = sp_option_text(job->options, "style");
    if (sp_word_index(SP_CHART_STYLES, style) >= 0)
        return sp_fail(cx, SP_USAGE, "--style %s is worked out from the rows, so give it to plot",
                       style);
    job->driver = sp_option_text(job->options, "driver");
    job->format = sp_option_text(job->options, "format");
    if (!job->format && !job->driver)
        job->format = "png";
    job->survey.catalogue = sp_catalogue_read(cx->pool, request->server->driver_directories);
    return sp_is_nil(plot) ||
           (load(cx, request) && (!sp_is_bin(plot) || check_plot(cx, job->stored)));
}

static void set_result(sp_context *cx, sp_request *request, sp_bytes data, const char *media_type) {
    sp_map_set(cx->pool, &request->result, "data", sp_bin(data.data, data.size));
    sp_map_set(cx->pool, &request->result, "media_type", sp_str(media_type));
    sp_map_set(cx->pool, &request->result, "warnings", sp_warnings_value(cx));
}

static bool give_stored_file(sp_context *cx, sp_request *request) {
    if (sp_option_given(((render *)request->data)->options, "panel"))
        return sp_fail(cx, SP_USAGE, "a .splot file holds the whole figure; leave out --panel");
    set_result(cx, request, ((render *)request->data)->file, "application/x-splineplot");
    return true;
}

static bool take_picture(sp_context *cx, sp_request *request) {
    const render *job = request->data;
    sp_warn_all(cx, sp_get(request->answer, "warnings"));
    set_result(cx, request, sp_bytes_of(sp_get(request->answer, "data")), job->media_type);
    atomic_fetch_add(&request->server->renders, 1);
    return true;
}

static void relay_answer(sp_request *request) {
    if (sp_bytes_of(sp_get(request->answer, "data")).size > SP_SMALL_COPY) {
        sp_request_work(request, take_picture, NULL);
        return;
    }
    take_picture(&request->cx, request);
    sp_request_reply(request);
}

static sp_move acquire;

static void after_drawing(sp_request *request) {
    render *job = request->data;
    bool died_idle = request->unread && request->driver && request->driver->kept;
    sp_driver_release(request);
    if (request->cx.error.code == SP_OK) {
        relay_answer(request);
    } else if (died_idle && job->attempts < MOST_ATTEMPTS) {
        sp_clear_error(&request->cx);
        acquire(request);
    } else {
        sp_request_reply(request);
    }
}

static void draw(sp_request *request) {
    render *job = request->data;
    if (request->cx.error.code != SP_OK || !sp_may_continue(&request->cx)) {
        after_drawing(request);
        return;
    }
    sp_buffer options = {.pool = request->cx.pool};
    sp_options_set(request->cx.pool, &job->options, "format", sp_str(job->format));
    sp_pack(&options, job->options.map);
    sp_driver_send(request->driver, job->plot, sp_buffer_bytes(&options), after_drawing);
}

/* A driver's description lasts as long as a request holds it, even if the process dies. */
static bool expand_plot(sp_context *cx, sp_request *request) {
    render *job = request->data;
    return sp_pack_for_driver(cx, request->driver->description, &job->options, job->stored,
                              &job->plot);
}

static bool agree_on_format(sp_context *cx, render *job, sp_value description) {
    if (!job->format)
        job->format = sp_text_of(cx->pool, sp_key_at(sp_get(description, "formats"), 0));
    sp_bytes type = sp_media_type(description, job->format);
    job->media_type = sp_text_copy(cx->pool, type.data, type.size);
    return type.size > 0 ||
           sp_fail(cx, SP_NOT_FOUND, "the driver %s does not offer the format '%s'; %s",
                   job->driver, job->format,
                   sp_suggest(cx->pool, sp_offered_formats(cx->pool, description), job->format));
}

static void after_acquiring(sp_request *request) {
    render *job = request->data;
    job->plot = job->stored;
    if (request->cx.error.code == SP_OK &&
        agree_on_format(&request->cx, job, request->driver->description) &&
        !sp_takes_stored_form(request->driver->description, job->options,
                              sp_splot_format(job->file)))
        sp_request_work(request, expand_plot, draw);
    else
        draw(request);
}

static void acquire(sp_request *request) {
    render *job = request->data;
    job->attempts++;
    sp_driver_acquire(request, job->driver, sp_catalogue_path(&job->survey.catalogue, job->driver),
                      after_acquiring);
}

static bool is_known(const sp_request *request, const char *driver) {
    const render *job = request->data;
    return sp_catalogue_path(&job->survey.catalogue, driver) ||
           sp_driver_find(request->server, driver, NULL);
}

static void after_survey(sp_request *request) {
    sp_context *cx = &request->cx;
    render *job = request->data;
    const char *formats = "splot";
    for (size_t i = 0; i < sp_length(job->survey.found) && cx->error.code == SP_OK; i++) {
        sp_value entry = sp_item(job->survey.found, i);
        if (sp_media_type(entry, job->format).size) {
            job->driver = sp_text_of(cx->pool, sp_get(entry, "name"));
            acquire(request);
            return;
        }
        if (sp_length(sp_get(entry, "formats")) && !sp_driver_can(entry, "interactive"))
            formats = sp_format(cx->pool, "%s|%s", formats, sp_offered_formats(cx->pool, entry));
    }
    sp_set_error(cx, SP_NOT_FOUND, "no driver offers the format '%s'; %s", job->format,
                 sp_suggest(cx->pool, formats, job->format));
    sp_request_reply(request);
}

static void choose_driver(sp_request *request) {
    render *job = request->data;
    if (job->driver && !is_known(request, job->driver)) {
        sp_set_error(&request->cx, SP_NOT_FOUND,
                     "there is no driver '%s'; `splineplot drivers` lists those found",
                     job->driver);
        sp_request_reply(request);
        return;
    }
    if (!job->driver && sp_same(job->format, "splot")) {
        sp_request_work(request, give_stored_file, NULL);
        return;
    }
    if (!job->driver && is_known(request, sp_usual_driver(job->format)))
        job->driver = sp_usual_driver(job->format);
    const sp_driver *offering =
        job->driver ? NULL : sp_driver_find(request->server, NULL, job->format);
    if (offering)
        job->driver = sp_format(request->cx.pool, "%s", offering->name);
    if (job->driver)
        acquire(request);
    else
        sp_survey_drivers(request, after_survey);
}

static void after_loading(sp_request *request) {
    (request->cx.error.code == SP_OK ? choose_driver : sp_request_reply)(request);
}

static void after_fit(sp_request *request) {
    sp_context *cx = &request->cx;
    if (cx->error.code == SP_OK && sp_is_str(sp_item(request->parameters, 0))) {
        sp_request_work(request, load, after_loading);
        return;
    }
    if (cx->error.code == SP_OK)
        load(cx, request);
    after_loading(request);
}

static void find_plot(sp_request *request) {
    if (sp_is_nil(sp_item(request->parameters, 0)))
        sp_pending_fit_await(request, after_fit);
    else
        choose_driver(request);
}

const sp_call sp_render_call = {.name = "render",
                                .parameters = "plot, options",
                                .count = {1, 2},
                                .work = prepare,
                                .then = find_plot};
