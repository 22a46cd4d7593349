#include "driver/scene/pen.h"

#include "protocol/plot/band.h"

#include <math.h>

/* Okabe and Ito's colours and then three of Paul Tol's, which stay apart under the common kinds of
 * colour blindness; and the same made lighter where they would sink into dark paper. */
static const char *const cycles[2][10] = {{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                           "#56b4e9", "#333333", "#882255", "#999933", "#332288"},
                                          {"#56b4e9", "#f0782a", "#14b88a", "#cc79a7", "#f0e442",
                                           "#2f86d6", "#dddddd", "#c8507d", "#999933", "#9a8cf0"}};

/* In line widths, in the order of the option's choices. */
static const struct {
    size_t count;
    double lengths[4];
} named_dashes[] = {{0, {0}}, {2, {3.7, 1.8}}, {2, {1, 1.7}}, {4, {6, 1.7, 1, 1.7}}, {2, {8, 2.5}}};

static void choose_dashes(const sp_canvas *canvas, size_t series, sp_pen *pen) {
    sp_value lengths = sp_get(pen->style.map, "linestyle");
    if (sp_is_list(lengths)) {
        pen->dash_count = SP_MIN(sp_length(lengths), SP_MOST_DASH_LENGTHS);
        for (size_t i = 0; i < pen->dash_count; i++)
            pen->dashes[i] = sp_number_of(sp_item(lengths, i));
        return;
    }
    size_t kind = (size_t)sp_option_choice(pen->style, "linestyle");
    /* Once the colours repeat, dashes tell the entries of the legend apart. */
    if (sp_is_nil(lengths) && sp_option_given(pen->style, "label") &&
        !sp_option_given(pen->style, "color"))
        kind = series / SP_COUNT(cycles[0]) % SP_COUNT(named_dashes);
    pen->dash_count = named_dashes[kind].count;
    for (size_t i = 0; i < pen->dash_count; i++)
        pen->dashes[i] = named_dashes[kind].lengths[i] * fmax(pen->width, canvas->page.look);
}

static unsigned parts_of(const sp_object *object, sp_options style) {
    if (object->type == SP_NURBS)
        return sp_option_is(style, "style", "fill") ? SP_PART_AREA : SP_PART_LINE;
    if (object->type == SP_POLYGONS)
        return sp_option_is(object->style, "style", "errorbars") ? SP_PART_BARS
               : sp_option_is(object->style, "style", "arrows") ||
                       sp_option_is(style, "style", "wireframe")
                   ? SP_PART_LINE
                   : SP_PART_AREA;
    return object->type == SP_POINTS ? SP_PART_MARKERS : object->type == SP_TEXT ? 0 : SP_PART_AREA;
}

sp_pen sp_pen_of(const sp_canvas *canvas, const sp_job *job, const sp_object *object) {
    const sp_page *page = &canvas->page;
    sp_pen pen = {.style = sp_options_merge(canvas->cx->pool, object->style, job->given),
                  .color = canvas->ink};
    if (sp_is_band(object) && !sp_option_is(pen.style, "style", "wireframe"))
        sp_options_set(canvas->cx->pool, &pen.style, "style", sp_str("fill"));
    pen.parts = parts_of(object, pen.style);
    if (sp_option_given(pen.style, "color"))
        sp_parse_color(sp_option_text(pen.style, "color"), &pen.color);
    else if (object->type != SP_TEXT)
        sp_parse_color(cycles[canvas->dark][object->series % SP_COUNT(cycles[0])], &pen.color);
    pen.color.alpha *= sp_option_number(pen.style, "opacity");
    pen.width = sp_option_number(pen.style, "thickness");
    if (isnan(pen.width))
        pen.width = (object->type == SP_POLYGONS ? 1.25 : 1.7) * page->look;
    if (pen.width == 0)
        pen.width = page->pixel;
    pen.symbol = sp_option_choice(pen.style, "symbol");
    pen.marker_size = sp_option_number(pen.style, "symbol_size");
    if (isnan(pen.marker_size))
        pen.marker_size = 6.5 * page->look;
    choose_dashes(canvas, object->series, &pen);
    return pen;
}
