/* What the verbs share that store a plot: each renders the outputs or shows the plot on the
 * terminal, and prints its id. */
#ifndef SP_CLIENT_CLI_PLOTTING_H
#define SP_CLIENT_CLI_PLOTTING_H

#include "client/cli/verb.h"
#include "client/lib/figure.h"

/* The whole of a verb that has its groups fitted. */
bool sp_plot_command(sp_context *cx, sp_command *command, sp_group_reader *read_group);

/* The whole of one that makes a new plot of an old one, by the call of its own name. `result` gets
 * the server's answer. */
bool sp_derive_command(sp_context *cx, sp_command *command, sp_value *result);

/* Has the server make a figure of the stored plots that the command names. */
bool sp_compose_command(sp_context *cx, sp_command *command);

#endif
