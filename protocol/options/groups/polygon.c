#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "polygon",
     SP_CHOICE("optimal|samapa|teh-chin|marji-siy|wu"),
     .help = "how the vertices are chosen among the rows (default: optimal for --segments, else "
             "samapa)"},
};

const sp_option_group sp_polygon_options = {.title = "Method polygon",
                                            .rank = 33,
                                            .scope = SP_SCOPE_FIT,
                                            .options = options,
                                            .count = SP_COUNT(options)};
