#include "protocol/options/types.h"

#include <math.h>

static const sp_option options[] = {
    {.name = "corners",
     SP_CHOICE("auto|none|rj73|rw75|fd77|bt87|cs99|sam06|ms06"),
     .help = "find the corners with this detector, and fit the pieces between them; auto is sam06 "
             "(default: auto for the method outline, else none)"},
    {.name = "corner_scale",
     SP_POSITIVE_UP_TO("D", INFINITY),
     .help = "the length that a detector takes for a pixel; it looks about 8 of them each way "
             "(default: the rows' own pixel, else 1/300 of their extent)"},
    {.name = "corner_threshold",
     SP_TAKES("S", sp_type_number),
     .help = "the strength that a corner must exceed, in the detector's own measure"},
};

const sp_option_group sp_corners_options = {.title = "Corners",
                                            .rank = 32,
                                            .scope = SP_SCOPE_FIT,
                                            .options = options,
                                            .count = SP_COUNT(options)};
