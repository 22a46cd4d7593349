#include "client/cli/plotting.h"

#include "client/cli/terminal.h"
#include "client/lib/output.h"

#include <stdio.h>

/* The plot is stored even if the terminal cannot show it, so that is only a note. */
static void show(sp_context *cx, sp_command *command, sp_value id) {
    if (sp_show_on_terminal(cx, &command->client, id, command->render))
        return;
    sp_error cause = sp_take_error(cx);
    sp_warn(cx, "%s", cause.message);
}

static bool takes_standard_output(sp_value outputs) {
    for (size_t i = 0; i < sp_length(outputs); i++)
        if (sp_is_word(sp_item(outputs, i), "-") || sp_is_word(sp_item(outputs, i), "/dev/stdout"))
            return true;
    return false;
}

static bool deliver(sp_context *cx, sp_command *command, sp_value id) {
    sp_value outputs = sp_get(command->command.map, "output");
    if (!sp_render_to_files(cx, &command->client, id, outputs, command->render))
        return false;
    if (sp_length(outputs) == 0 && sp_output_is_terminal())
        show(cx, command, id);
    fprintf(takes_standard_output(outputs) ? stderr : stdout, "%s\n", sp_text_of(cx->pool, id));
    return true;
}

bool sp_plot_command(sp_context *cx, sp_command *command, sp_group_reader *read_group) {
    sp_value outputs = sp_get(command->command.map, "output"), id;
    SP_APPEND(cx->pool, command->panels, command->panel_count, command->plot);
    sp_figure figure = {.groups = command->groups,
                        .count = command->count,
                        .panels = command->panels,
                        .panel_count = command->panel_count,
                        .name = sp_get(command->command.map, "name"),
                        .style_defaults = command->style_defaults,
                        .plot_defaults = command->plot_defaults,
                        .may_map = true};
    return sp_check_outputs(cx, outputs, command->render) &&
           sp_announce_outputs(cx, &command->client, outputs, command->render) &&
           sp_fit_figure(cx, &command->client, &figure, read_group, &id) &&
           deliver(cx, command, id);
}

bool sp_derive_command(sp_context *cx, sp_command *command, sp_value *result) {
    sp_value outputs = sp_get(command->command.map, "output"), options = command->command.map, plot;
    sp_map_set(cx->pool, &options, "output", sp_nil());
    return sp_check_outputs(cx, outputs, command->render) &&
           sp_plot_operand(cx, command->groups[0].words[0], &plot) &&
           sp_client_call(cx, &command->client, command->verb->name,
                          SP_LIST(cx->pool, plot, options), result) &&
           deliver(cx, command, sp_get(*result, "id"));
}

bool sp_compose_command(sp_context *cx, sp_command *command) {
    sp_value outputs = sp_get(command->command.map, "output"), options = command->plot.map, result;
    sp_value plots = sp_list_sized(cx->pool, command->groups[0].count);
    sp_map_set(cx->pool, &options, "name", sp_get(command->command.map, "name"));
    for (size_t i = 0; i < sp_length(plots); i++)
        if (!sp_plot_operand(cx, command->groups[0].words[i], &sp_list_items(plots)[i]))
            return false;
    return sp_check_outputs(cx, outputs, command->render) &&
           sp_client_call(cx, &command->client, "figure", SP_LIST(cx->pool, plots, options),
                          &result) &&
           deliver(cx, command, sp_get(result, "id"));
}
