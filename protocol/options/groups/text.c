/* How titles, labels and other text are read. */
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "math",
     .type = sp_type_switch,
     .whole = true,
     .format = 2,
     .fallback = "on",
     .help = "set $...$ in any text as TeX mathematics; dollars that look like money stay text"},
};

const sp_option_group sp_text_options = {.title = "Text",
                                         .rank = 51,
                                         .scope = SP_SCOPE_PLOT,
                                         .options = options,
                                         .count = SP_COUNT(options)};
