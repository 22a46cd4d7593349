#include "protocol/options/types.h"

#include <math.h>

static const sp_option options[] = {
    {.name = "threshold",
     SP_NUMBER_IN("T", 0, 1),
     .help = "what is darker than this is ink, from 0 for black to 1 for white (default: Otsu's "
             "choice)"},
    {.name = "invert",
     .type = sp_type_switch,
     .help = "trace what is lighter than the threshold, not what is darker"},
    {.name = "speckle",
     SP_NUMBER_IN("AREA", 0, INFINITY),
     .fallback = "0",
     .help = "leave out specks and holes of up to so many pixels"},
};

const sp_option_group sp_image_options = {.title = "Images",
                                          .rank = 35,
                                          .scope = SP_SCOPE_FIT,
                                          .options = options,
                                          .count = SP_COUNT(options)};
