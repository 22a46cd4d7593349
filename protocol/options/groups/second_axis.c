#include "protocol/options/axis.h"
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "y2label",
     SP_TAKES("TEXT", sp_type_text),
     .format = 2,
     .help = "the label of the right-hand axis, which a group takes with --y2"},
    {.name = "y2range",
     SP_TAKES("A..B", sp_type_axis_range),
     .format = 2,
     .help = "the values in view on that axis"},
    {.name = "y2ticks",
     SP_TAKES("TICKS", sp_type_ticks),
     .least = 0,
     .most = 100,
     .format = 2,
     .help = "its ticks, as for --xticks"},
    {.name = "logy2", .type = sp_type_switch, .format = 2, .help = "a logarithmic right-hand axis"},
};

const sp_option_group sp_second_axis_options = {.title = "Second axis",
                                                .rank = 52,
                                                .scope = SP_SCOPE_PLOT,
                                                .options = options,
                                                .count = SP_COUNT(options)};
