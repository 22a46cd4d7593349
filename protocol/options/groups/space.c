#include "protocol/options/types.h"

static bool type_orientation(sp_context *cx, const sp_option *option, sp_value given,
                             sp_value *normal) {
    return sp_type_numbers(cx, option, given, normal) &&
           (sp_length(*normal) == 2 ||
            sp_fail(cx, SP_USAGE, "expected two angles in degrees, such as 45,60, not %s",
                    sp_describe(cx->pool, given)));
}

static const sp_option options[] = {
    {.name = "orientation",
     SP_TAKES("THETA,PHI", type_orientation),
     .fallback = "-60,60",
     .help = "where the eye is, in degrees: round from the x axis, and down from the z axis"},
    {.name = "perspective",
     SP_NUMBER_IN("AMOUNT", 0, 1),
     .fallback = "0",
     .help = "from 0, a parallel projection, to 1, a wide angle"},
    {.name = "fixed_scale",
     .type = sp_type_switch,
     .help = "the same size and centre from every side, as the frames of a film need"},
    {.name = "colorbar",
     .type = sp_type_switch,
     .fallback = "on",
     .help = "the scale beside a plot that is coloured by height"},
    {.name = "color_dates",
     .type = sp_type_switch,
     .format = 2,
     .help = "the values of --color-by are seconds since 1970, shown as dates"},
    {.name = "color_range",
     SP_TAKES("A..B", sp_type_range),
     .help = "the heights at the ends of the colour map (default: those of the surfaces in view)"},
};

const sp_option_group sp_space_options = {.title = "Plot in 3D",
                                          .rank = 55,
                                          .scope = SP_SCOPE_PLOT,
                                          .options = options,
                                          .count = SP_COUNT(options)};
