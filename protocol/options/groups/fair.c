#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "alpha",
     SP_NUMBER_IN("A", 0, 1e6),
     .fallback = "1",
     .help = "how much the curve resists stretching"},
    {.name = "beta",
     SP_NUMBER_IN("B", 0, 1e6),
     .fallback = "1",
     .help = "how much the curve resists bending"},
};

const sp_option_group sp_fair_options = {.title = "Method fair",
                                         .rank = 26,
                                         .scope = SP_SCOPE_FIT,
                                         .options = options,
                                         .count = SP_COUNT(options)};
