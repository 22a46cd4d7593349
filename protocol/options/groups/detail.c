#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "level",
     SP_INTEGER_IN("N", 0, 64),
     .help = "how often to halve the control points, counted from the original (default: 1; the "
             "verb levels lists all)"},
    {.name = "max_error",
     SP_NUMBER_IN("E", 0, 1e300),
     .help = "in place of --level: halve each curve and surface while it stays this close to the "
             "original"},
    {.name = "scheme",
     SP_CHOICE("knots|wavelets|points"),
     .fallback = "knots",
     .help = "knots drops knots and keeps the ends, wavelets drops knots and stores the least, "
             "points drops control points"},
    {.name = "drop_detail",
     .type = sp_type_switch,
     .help = "store the coarse plot alone, which is smaller but cannot be restored"},
};

const sp_option_group sp_detail_options = {.title = "Levels of detail",
                                           .rank = 75,
                                           .scope = SP_SCOPE_DETAIL,
                                           .options = options,
                                           .count = SP_COUNT(options)};
