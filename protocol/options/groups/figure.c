#include "protocol/options/size.h"
#include "protocol/options/types.h"
#include "protocol/version.h"

static bool type_layout(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    sp_value parts = sp_split_text(cx->pool, given, "x");
    if (!sp_is_list(parts) || sp_length(parts) != 2)
        return sp_fail(cx, SP_USAGE, "expected rows and columns such as 2x1, not %s",
                       sp_describe(cx->pool, given));
    *normal = sp_list_sized(cx->pool, 2);
    return sp_type_integer(cx, option, sp_item(parts, 0), &sp_list_items(*normal)[0]) &&
           sp_type_integer(cx, option, sp_item(parts, 1), &sp_list_items(*normal)[1]);
}

static bool type_inset(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    const double least_side = 0.01, rounding = 1e-9;
    if (!sp_type_numbers(cx, option, given, normal))
        return false;
    bool inside = sp_length(*normal) == 4;
    for (size_t axis = 0; axis < 2 && inside; axis++) {
        double start = sp_number_of(sp_item(*normal, axis)),
               side = sp_number_of(sp_item(*normal, axis + 2));
        inside = side >= least_side && start + side <= 1 + rounding;
    }
    return inside || sp_fail(cx, SP_USAGE,
                             "expected left, bottom, width and height as shares of the frame that "
                             "stay inside it, such as 0.55,0.5,0.4,0.4");
}

static const sp_option options[] = {
    {.name = "layout",
     SP_TAKES("RxC", type_layout),
     .least = 1,
     .most = SP_MAX_PANELS,
     .whole = true,
     .format = 2,
     .help = "the rows and columns of panels, which fill it row by row (default: about square)"},
    {.name = "share",
     SP_CHOICE("none|x|y|both"),
     .whole = true,
     .format = 2,
     .fallback = "none",
     .help = "the axes on which all panels have one range, and are labelled once"},
    {.name = "widths",
     SP_TAKES("A,B,...", sp_type_numbers),
     .least = 0.001,
     .most = 1000,
     .whole = true,
     .format = 2,
     .help = "the proportions of the columns' frames"},
    {.name = "heights",
     SP_TAKES("A,B,...", sp_type_numbers),
     .least = 0.001,
     .most = 1000,
     .whole = true,
     .format = 2,
     .help = "the proportions of the rows' frames"},
    {.name = "gap",
     SP_TAKES("LENGTH", sp_type_length),
     .whole = true,
     .format = 2,
     .help = "the room between panels, in pixels or with a unit; with 0, frames that share an axis "
             "touch"},
    {.name = "panel_labels",
     .type = sp_type_switch,
     .whole = true,
     .format = 2,
     .help = "mark the panels (a), (b) and so on"},
    {.name = "figure_title",
     SP_TAKES("TEXT", sp_type_text),
     .whole = true,
     .format = 2,
     .help = "the title above all panels"},
    {.name = "inset",
     SP_TAKES("X,Y,W,H", type_inset),
     .least = 0,
     .most = 1,
     .format = 2,
     .help = "lay this panel inside the one before: its left, bottom, width and height as shares "
             "of that frame"},
};

const sp_option_group sp_figure_options = {.title = "Panels",
                                           .rank = 56,
                                           .scope = SP_SCOPE_PLOT,
                                           .options = options,
                                           .count = SP_COUNT(options)};
