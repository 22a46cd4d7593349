#include "protocol/options/charts.h"
#include "protocol/options/color.h"
#include "protocol/options/types.h"

#include <ctype.h>

/* One of the choices, or the lengths of dashes and gaps. */
static bool type_linestyle(sp_context *cx, const sp_option *option, sp_value given,
                           sp_value *normal) {
    const size_t most_lengths = 16;
    if (sp_is_str(given) && isalpha((unsigned char)*sp_text_of(cx->pool, given)))
        return sp_type_choice(cx, option, given, normal);
    if (!sp_type_numbers(cx, option, given, normal))
        return false;
    double period = 0;
    for (size_t i = 0; i < sp_length(*normal); i++)
        period += sp_number_of(sp_item(*normal, i));
    return (period >= 0.1 && sp_length(*normal) <= most_lengths) ||
           sp_fail(cx, SP_USAGE,
                   "give up to %zu lengths of dashes and gaps, such as 6,3, that add up to at "
                   "least 0.1 points",
                   most_lengths);
}

static const sp_option options[] = {
    {.name = "style",
     SP_CHOICE("line|points|linespoints|steps|fill|errorbars|surface|mesh|wireframe|hidden|"
               "surfacecontour|contour|heatmap|cells|filledcontour|" SP_CHART_STYLES),
     .format = 2,
     .newer = "filledcontour|arrows",
     .fallback = "line",
     .help = "line to errorbars are for curves and rows; surface to filledcontour are for "
             "surfaces, whose default is surface; the rest are worked out from rows by plot"},
    {.name = "color",
     SP_TAKES("COLOR", sp_type_color),
     .help = "a CSS name or #rrggbb (default: the next of the cycle)"},
    {.name = "thickness",
     SP_NUMBER_IN("POINTS", 0, 100),
     .help = "the width of lines; 0 is the thinnest"},
    {.name = "linestyle",
     SP_TAKES("NAME|ON,OFF", type_linestyle),
     .choices = "solid|dash|dot|dashdot|longdash",
     .least = 0,
     .most = 1000,
     .fallback = "solid",
     .help = "solid, dash, dot, dashdot, longdash, or lengths in points such as 6,6"},
    {.name = "symbol",
     SP_CHOICE("circle|square|diamond|triangle|cross|plus|star|point|open-circle|open-square|open-"
               "diamond|open-triangle"),
     .fallback = "circle",
     .help = "the marker of points"},
    {.name = "symbol_size",
     SP_NUMBER_IN("POINTS", 0, 200),
     .help = "the width of markers (default: 5.5 on a page of 8x6in, less where they are crowded)"},
    {.name = "opacity",
     SP_NUMBER_IN("A", 0, 1),
     .fallback = "1",
     .help = "from 0, invisible, to 1, opaque"},
    {.name = "label", SP_TAKES("TEXT", sp_type_text), .help = "the entry in the legend"},
    {.name = "text_size",
     SP_NUMBER_IN("POINTS", 1, 500),
     .help = "the size of a text object (default: that of the labels)"},
    {.name = "text_align",
     SP_CHOICE("center|left|right|above|below|above-left|above-right|below-left|below-right"),
     .fallback = "center",
     .help = "where a text object stands, seen from its position"},
    {.name = "text_angle",
     SP_NUMBER_IN("DEGREES", -360, 360),
     .format = 2,
     .help = "turn a text object anticlockwise"},
    {.name = "text_box", .type = sp_type_switch, .format = 2, .help = "set a text object in a box"},
    {.name = "text_bold",
     .type = sp_type_switch,
     .format = 2,
     .help = "set a text object in bold type"},
};

const sp_option_group sp_style_options = {.title = "Style",
                                          .rank = 40,
                                          .scope = SP_SCOPE_STYLE,
                                          .options = options,
                                          .count = SP_COUNT(options)};
