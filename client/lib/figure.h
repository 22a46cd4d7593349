/* From sources and options to a stored plot: the engine of both the command and the C functions. */
#ifndef SP_CLIENT_LIB_FIGURE_H
#define SP_CLIENT_LIB_FIGURE_H

#include "client/lib/connection.h"
#include "client/lib/group.h"
#include "client/read/source.h"

typedef struct {
    const sp_group *groups;
    size_t count;
    const sp_options *panels; /* the plot options given with each; there is at least one */
    size_t panel_count;
    sp_value name;                            /* or nil */
    sp_options style_defaults, plot_defaults; /* for what neither a flag nor a source says */
    bool may_map;                             /* as in sp_reading */
} sp_figure;

/* Adds the objects that one group stands for. */
typedef bool sp_group_reader(sp_context *cx, const sp_group *group, sp_reading *reading);

/* Reads each group, applies its options, labels what is unlabelled and has the whole fitted. An
 * error names the flag or the place in a file, rather than the field on the wire. */
bool sp_fit_figure(sp_context *cx, sp_client *client, const sp_figure *figure,
                   sp_group_reader *read_group, sp_value *id);

#endif
