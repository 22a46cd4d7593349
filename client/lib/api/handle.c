#include "client/lib/api/handle.h"

#include "protocol/version.h"

#include <stdlib.h>

const char *splineplot_version(void) {
    return SP_VERSION;
}

splineplot_figure *splineplot_new(void) {
    splineplot_figure *figure = calloc(1, sizeof *figure);
    if (!figure)
        return NULL;
    figure->client = SP_NOT_CONNECTED;
    figure->locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    splineplot_clear(figure);
    if (figure->locale && sp_context_open(&figure->settings_memory, 0))
        return figure;
    splineplot_free(figure);
    return NULL;
}

void splineplot_free(splineplot_figure *figure) {
    if (!figure)
        return;
    sp_client_close(&figure->client);
    sp_context_close(&figure->last);
    sp_context_close(&figure->sources);
    sp_context_close(&figure->settings_memory);
    if (figure->locale)
        freelocale(figure->locale);
    free(figure);
}

void splineplot_clear(splineplot_figure *figure) {
    if (!figure)
        return;
    sp_context_close(&figure->sources);
    sp_context_open(&figure->sources, 0);
    sp_clear_error(&figure->last);
    figure->groups = NULL;
    figure->count = 0;
    figure->opened = NULL;
    figure->panel = 0;
    figure->id[0] = '\0';
}

static splineplot_status status_of(sp_code code) {
    switch (code) {
    case SP_OK:
        return SPLINEPLOT_OK;
    case SP_USAGE:
        return SPLINEPLOT_USAGE;
    case SP_INVALID:
    case SP_DAMAGED:
        return SPLINEPLOT_INVALID;
    case SP_NOT_FOUND:
        return SPLINEPLOT_NOT_FOUND;
    case SP_FIT_FAILED:
    case SP_DRIVER_FAILED:
    case SP_CANCELLED:
    case SP_TIMEOUT:
        return SPLINEPLOT_FAILED;
    case SP_LIMIT:
        return SPLINEPLOT_LIMIT;
    default:
        return SPLINEPLOT_IO;
    }
}

typedef struct {
    splineplot_figure *figure;
    sp_figure_task *task;
    void *data;
} call;

static bool run_call(sp_context *cx, void *data) {
    const call *c = data;
    return c->task(cx, c->figure, c->data);
}

/* The thread takes the C locale meanwhile, so that numbers are written with a point. */
static splineplot_status run(sp_context *cx, call c) {
    if (cx->error.code == SP_OK) {
        locale_t own = uselocale(c.figure->locale);
        sp_run(cx, run_call, &c);
        uselocale(own);
    }
    return status_of(cx->error.code);
}

splineplot_status sp_change_figure(splineplot_figure *figure, sp_figure_task *task, void *data) {
    if (!figure)
        return SPLINEPLOT_LIMIT;
    sp_clear_error(&figure->last);
    figure->id[0] = '\0';
    return run(&figure->sources, (call){figure, task, data});
}

splineplot_status sp_use_figure(splineplot_figure *figure, sp_figure_task *task, void *data,
                                bool lasting) {
    if (!figure)
        return SPLINEPLOT_LIMIT;
    if (figure->sources.error.code != SP_OK)
        return status_of(figure->sources.error.code);
    /* An argument may point into the last result, so that is freed only afterwards. */
    sp_pool *previous = figure->last.lasting;
    sp_context_open(&figure->last, 0);
    splineplot_status status = run(&figure->last, (call){figure, task, data});
    sp_pool_free(previous);
    if (lasting)
        figure->sources.error = figure->last.error;
    return status;
}

bool sp_require(sp_context *cx, const void *argument, const char *name) {
    return argument || sp_fail(cx, SP_USAGE, "the argument `%s` is NULL", name);
}

const char *splineplot_id(const splineplot_figure *figure) {
    return figure ? figure->id : "";
}

const char *splineplot_error(const splineplot_figure *figure) {
    if (!figure)
        return "there is no figure; splineplot_new() ran out of memory";
    const sp_error *error =
        figure->sources.error.code ? &figure->sources.error : &figure->last.error;
    return error->code == SP_OK ? "" : error->message;
}

const char *splineplot_warning(const splineplot_figure *figure, size_t index) {
    return figure && index < figure->last.warning_count ? figure->last.warnings[index] : NULL;
}
