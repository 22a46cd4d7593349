/* The choice of one panel, which rendering and evaluation have in common. */
#include "protocol/options/types.h"
#include "protocol/version.h"

static const sp_option options[] = {
    {.name = "panel",
     SP_INTEGER_IN("N", 0, SP_MAX_PANELS - 1),
     .help = "take this panel of a figure alone, counted from 0"},
};

const sp_option_group sp_one_panel_options = {.title = "One panel",
                                              .rank = 65,
                                              .scope = (sp_scope)(SP_SCOPE_RENDER | SP_SCOPE_EVAL),
                                              .options = options,
                                              .count = SP_COUNT(options)};
