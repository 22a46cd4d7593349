/* view: stands between the server, which has the plots, and a driver with a window. */
#include "client/cli/verb.h"
#include "client/cli/window.h"
#include "client/lib/connect.h"
#include "client/lib/output.h"
#include "protocol/base/number.h"
#include "protocol/plot/plot.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    LOOK_AGAIN_MS = 50
};

typedef struct {
    sp_command *command;
    sp_stream *window;
    const char *word;
    sp_value plot, options;
    char shown[SP_ID_LENGTH + 1];
    bool following; /* the plot has a name, which may pass to another */
} watch;

static bool show(sp_context *cx, watch *w) {
    sp_value compact = sp_map(), plot;
    sp_map_set(cx->pool, &compact, "compact", sp_bool(true));
    if (!sp_client_call(cx, &w->command->client, "get", SP_LIST(cx->pool, w->plot, compact), &plot))
        return false;
    snprintf(w->shown, sizeof w->shown, "%s", sp_text_of(cx->pool, sp_get(plot, "id")));
    return (w->window || sp_open_window_driver(cx,
                                               sp_option_given(w->command->render, "driver")
                                                   ? sp_option_text(w->command->render, "driver")
                                                   : "x11",
                                               &w->window)) &&
           sp_stream_notify(cx, w->window, "show",
                            SP_LIST(cx->pool, plot, w->options, sp_str(w->word)));
}

/* While the name or the server is gone, the last plot stays up. Looking starts no server. */
static void follow_name(sp_context *cx, watch *w) {
    sp_stream *server = &w->command->client.stream;
    sp_value entries;
    if (!w->following ||
        (server->socket < 0 && (!sp_connect_if_running(cx, server) || server->socket < 0)) ||
        !sp_stream_call(cx, server, "list", SP_LIST(cx->pool, w->plot), &entries))
        sp_stream_close(server);
    else if (sp_length(entries) && !sp_is_word(sp_get(sp_item(entries, 0), "id"), w->shown))
        show(cx, w);
    sp_clear_error(cx);
}

static sp_value unused_path(sp_pool *pool, const char *word) {
    const char *name = strrchr(word, '/') ? strrchr(word, '/') + 1 : word;
    int length = (int)(strlen(name) - (sp_ends_with(name, ".splot") ? strlen(".splot") : 0));
    const char *path = sp_format(pool, "%.*s.png", length, name);
    for (int number = 2; access(path, F_OK) == 0; number++)
        path = sp_format(pool, "%.*s-%d.png", length, name, number);
    return SP_LIST(pool, sp_str(path));
}

static bool save(sp_context *cx, watch *w, sp_value options) {
    sp_value paths = sp_get(w->command->command.map, "output");
    paths = sp_length(paths) ? paths : unused_path(cx->pool, w->word);
    const char *outcome =
        sp_render_to_files(cx, &w->command->client, w->plot, paths, (sp_options){options})
            ? sp_format(cx->pool, "saved %s", sp_text_of(cx->pool, sp_item(paths, 0)))
            : sp_format(cx->pool, "%s", cx->error.message);
    sp_clear_error(cx);
    fprintf(stderr, "splineplot: %s\n", outcome);
    return sp_stream_notify(cx, w->window, "say", SP_LIST(cx->pool, sp_str(outcome)));
}

static bool take_turn(sp_context *cx, void *data) {
    watch *w = data;
    sp_message message;
    sp_value parameters;
    bool arrived;
    if (!sp_stream_poll(cx, w->window, LOOK_AGAIN_MS, &message, &arrived) ||
        (arrived && !sp_unpack(cx, message.body, &parameters)))
        return false;
    if (!arrived) {
        follow_name(cx, w);
        return true;
    }
    if (sp_same(message.method, "fail"))
        return sp_fail(cx, SP_DRIVER_FAILED, "%s", sp_text_of(cx->pool, sp_item(parameters, 0)));
    if (sp_same(message.method, "pick")) {
        printf("%s,%s\n", sp_number_text(sp_number_of(sp_item(parameters, 0))).text,
               sp_number_text(sp_number_of(sp_item(parameters, 1))).text);
        fflush(stdout);
    }
    return !sp_same(message.method, "save") || save(cx, w, sp_item(parameters, 0));
}

static bool view(sp_context *cx, sp_command *command) {
    watch w = {.command = command, .word = command->groups[0].words[0]};
    sp_options options = sp_render_options_of(cx->pool, command);
    sp_options_set(cx->pool, &options, "driver", sp_nil());
    if (!sp_check_outputs(cx, sp_get(command->command.map, "output"), options) ||
        !sp_plot_operand(cx, w.word, &w.plot) ||
        !sp_client_call(cx, &command->client, "options", SP_LIST(cx->pool, options.map),
                        &w.options) ||
        !show(cx, &w))
        return false;
    w.following = sp_is_str(w.plot) && !sp_same(w.word, w.shown);
    sp_context turn;
    for (bool open = true; open; sp_context_close(&turn))
        open = sp_context_open(&turn, 0) && sp_run(&turn, take_turn, &w);
    return turn.error.code == SP_UNAVAILABLE
               ? sp_close_window_driver(cx, w.window)
               : sp_fail(cx, turn.error.code, "%s", turn.error.message);
}

const sp_verb sp_view_verb = {
    .name = "view",
    .rank = 25,
    .operands = "PLOT",
    .summary =
        "Pan, zoom and turn a stored plot in a window, which follows its name. Key s saves to -o.",
    .examples = "splineplot view runs -o closer.pdf\n",
    .least = 1,
    .most = 1,
    .scopes = SP_SCOPE_STYLE | SP_SCOPE_PLOT | SP_SCOPE_RENDER,
    .options = "output",
    .run = view};
