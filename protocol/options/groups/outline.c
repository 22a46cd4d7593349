#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "pieces",
     SP_CHOICE("bezier|hermite"),
     .fallback = "bezier",
     .help = "bezier fits cubics by least squares; hermite takes their tangents from neighbouring "
             "points"},
    {.name = "denoise",
     SP_INTEGER_IN("N", 0, 100),
     .help = "passes of the noise filter that places the joints (default: 6 for pixels, else 0)"},
    {.name = "map",
     SP_TAKES("EXPR", sp_type_text),
     .help = "after any fit of rows or an image, move each point to '[f(x,y), g(x,y)]', or lay it "
             "on the surface '[f, g, h]' or 'h(x,y)'"},
};

const sp_option_group sp_outline_options = {.title = "Method outline",
                                            .rank = 34,
                                            .scope = SP_SCOPE_FIT,
                                            .options = options,
                                            .count = SP_COUNT(options)};
