#include "protocol/base/number.h"
#include "protocol/options/size.h"
#include "protocol/options/types.h"

/* One of the choices, or a number in range. */
static bool type_quality(sp_context *cx, const sp_option *option, sp_value given,
                         sp_value *normal) {
    double number;
    bool numeric = !sp_is_str(given) || sp_parse_number(sp_text_of(cx->pool, given), &number);
    return (numeric ? sp_type_number : sp_type_choice)(cx, option, given, normal);
}

static const sp_option options[] = {
    {.name = "format",
     SP_TAKES("NAME", sp_type_text),
     .help = "png, pdf, svg, eps, ps, splot or another driver's (default: the output's extension)"},
    {.name = "driver",
     SP_TAKES("NAME", sp_type_text),
     .help = "the driver to use, where several offer the format"},
    {.name = "size",
     SP_TAKES("WxH", sp_type_size),
     .fallback = "800x600",
     .help =
         "the picture's width and height in pixels, or with a unit as in 12x8cm: in, cm, mm or pt"},
    {.name = "dpi",
     SP_NUMBER_IN("N", 10, 10000),
     .help = "pixels to the inch (default: 100, rising with a larger size in pixels so that the "
             "look stays)"},
    {.name = "margin",
     SP_TAKES("LENGTH", sp_type_length),
     .help = "the blank border around everything, in pixels or with a unit"},
    {.name = "paper",
     SP_CHOICE("a4|a3|a5|letter|legal"),
     .help = "centre the picture on a sheet of this size, in PostScript and PDF (default: a4 for "
             "ps; otherwise the page is the picture)"},
    {.name = "landscape",
     .type = sp_type_switch,
     .help = "turn the sheet of --paper on its side; without that flag it is a4"},
    {.name = "quality",
     SP_TAKES("draft|normal|fine|PIXELS", type_quality),
     .choices = "draft|normal|fine",
     .least = 0.001,
     .most = 100,
     .fallback = "normal",
     .help = "how far the drawn curve may stray: draft is 0.5 pixels, normal 0.1 and fine 0.02"},
    {.name = "samples",
     SP_INTEGER_IN("N", 1, 10000),
     .help = "draw exactly N chords for each knot span"},
};

const sp_option_group sp_render_options = {.title = "Render",
                                           .rank = 60,
                                           .scope = SP_SCOPE_RENDER,
                                           .options = options,
                                           .count = SP_COUNT(options)};
