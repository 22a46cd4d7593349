#include "protocol/options/types.h"

enum {
    MOST_LEVELS = 200
};

static bool type_levels(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    return sp_type_numbers(cx, option, given, normal) &&
           ((sp_length(*normal) >= 1 && sp_length(*normal) <= MOST_LEVELS) ||
            sp_fail(cx, SP_USAGE, "expected from 1 to %d heights, not %zu", MOST_LEVELS,
                    sp_length(*normal)));
}

#define REVERSED_MAPS "viridis_r|plasma_r|inferno_r|magma_r|cividis_r|turbo_r|coolwarm_r|gray_r"

static const sp_option options[] = {
    {.name = "colormap",
     SP_CHOICE("viridis|plasma|inferno|magma|cividis|turbo|coolwarm|gray|none|" REVERSED_MAPS),
     .format = 2,
     .newer = REVERSED_MAPS,
     .help =
         "colours by height; _r reverses a map (default: viridis for a surface without --color)"},
    {.name = "lighting",
     .type = sp_type_switch,
     .fallback = "on",
     .help =
         "shade surfaces and polygons by their slope to the light, and fade markers with depth"},
    {.name = "contours",
     SP_INTEGER_IN("N", 1, MOST_LEVELS),
     .fallback = "16",
     .help = "at most this many contours, at round heights"},
    {.name = "levels", SP_TAKES("A,B,...", type_levels), .help = "the heights of the contours"},
    {.name = "contour_labels",
     .type = sp_type_switch,
     .fallback = "on",
     .help = "write the heights on the lines of a flat contour plot"},
    {.name = "mesh_lines",
     SP_INTEGER_IN("N", 2, 500),
     .fallback = "25",
     .per_direction = true,
     .help = "how many parameter lines the styles mesh, wireframe and hidden draw; NxM for the two "
             "directions"},
};

const sp_option_group sp_surface_style_options = {.title = "Style of surfaces",
                                                  .rank = 45,
                                                  .scope = SP_SCOPE_STYLE,
                                                  .options = options,
                                                  .count = SP_COUNT(options)};
