#include "driver/scene/svg_text.h"

#include "driver/scene/markup.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const cairo_user_data_key_t collector;

/* A stand-in is a stroke whose mitre limit is this much more than the offset of its element. */
static const double STAND_IN = 1000;

void sp_svg_text_collect(cairo_surface_t *surface, sp_buffer *elements) {
    cairo_surface_set_user_data(surface, &collector, elements, NULL);
}

static void add_escaped(sp_buffer *out, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (text[i] == '<' || text[i] == '>' || text[i] == '&')
            sp_buffer_printf(out, "&%s;", text[i] == '<' ? "lt" : text[i] == '>' ? "gt" : "amp");
        else
            sp_buffer_add(out, text[i] == '\n' ? " " : text + i, 1);
}

/* Keeps only what can be part of a family's name. */
static void add_font(sp_buffer *out, const char *font) {
    sp_buffer_printf(out, " font-family=\"");
    for (; *font; font++)
        if (isalnum((unsigned char)*font) || (unsigned char)*font > 127 || strchr(" ,-", *font))
            sp_buffer_add(out, font, 1);
    sp_buffer_printf(out, ", Verdana, sans-serif\"");
}

static void open_group(const sp_canvas *canvas, double size, bool bold, sp_buffer *out) {
    cairo_matrix_t m;
    sp_color color = canvas->ink;
    cairo_get_matrix(canvas->cairo, &m);
    cairo_pattern_get_rgba(cairo_get_source(canvas->cairo), &color.red, &color.green, &color.blue,
                           &color.alpha);
    sp_buffer_printf(out,
                     "<g transform=\"matrix(%.5f %.5f %.5f %.5f %.2f %.2f)\" font-size=\"%.4g\" "
                     "fill=\"#%02lx%02lx%02lx\"",
                     m.xx, m.yx, m.xy, m.yy, m.x0, m.y0, size, lround(255 * color.red),
                     lround(255 * color.green), lround(255 * color.blue));
    if (color.alpha < 1)
        sp_buffer_printf(out, " fill-opacity=\"%.3f\"", color.alpha);
    if (bold)
        sp_buffer_printf(out, " font-weight=\"bold\"");
    add_font(out, canvas->font);
    sp_buffer_printf(out, ">");
}

static void add_line(sp_buffer *out, const sp_marked_text *text, const PangoLayoutLine *line,
                     const double *kerns, double size) {
    size_t first = (size_t)line->start_index, last = first + (size_t)line->length;
    double rise = 0;
    while (last > first && text->plain[last - 1] == ' ' && text->plain[last])
        last--;
    for (size_t i = 0; i < text->count; i++) {
        const sp_run_of_text *run = &text->runs[i];
        size_t start = SP_MAX(run->start, first), end = SP_MIN(run->end, last);
        if (start >= end)
            continue;
        bool shifted = run->size != 1 || run->rise != rise;
        if (shifted) {
            sp_buffer_printf(out, "<tspan");
            if (kerns && kerns[i] != 0 && start == run->start)
                sp_buffer_printf(out, " dx=\"%.2f\"", kerns[i] * size / SP_TYPESET_SIZE);
            sp_buffer_printf(out, " dy=\"%.2f\" font-size=\"%.4g\">", (rise - run->rise) * size,
                             run->size * size);
        }
        add_escaped(out, text->plain + start, end - start);
        if (shifted)
            sp_buffer_printf(out, "</tspan>");
        rise = run->rise;
    }
}

static void add_stand_in(cairo_t *cairo, sp_xy size, size_t offset) {
    cairo_new_path(cairo);
    cairo_rectangle(cairo, 0, 0, size.x + 1, size.y + 1);
    cairo_set_line_width(cairo, 1);
    cairo_set_miter_limit(cairo, STAND_IN + (double)offset);
    cairo_stroke(cairo);
}

/* Cairo writes an element a line, with the limit as a style or, since 1.18, as an attribute. */
void sp_svg_text_insert(const sp_buffer *elements, sp_buffer *document) {
    static const char key[] = "stroke-miterlimit";
    sp_buffer out = {.pool = document->pool};
    const char *copied = document->data;
    for (const char *at = copied; (at = strstr(at, key)); at++) {
        double offset =
            strtod(at + strlen(key) + strspn(at + strlen(key), ":=\""), NULL) - STAND_IN;
        if (offset < 0 || offset >= (double)elements->size)
            continue;
        const char *element = elements->data + (size_t)offset, *start = at;
        while (start > copied && *start != '<')
            start--;
        sp_buffer_add(&out, copied, (size_t)(start - copied));
        sp_buffer_add(&out, element, strcspn(element, "\n"));
        copied = at + strcspn(at, "\n");
    }
    sp_buffer_add(&out, copied, strlen(copied));
    *document = out;
}

/* A reader is unlikely to have the mathematics font, and no character names a grown glyph. So such
 * text is drawn as outlines, under an invisible reading of it that can be searched. */
static void add_reading(const sp_canvas *canvas, const sp_typeset *set, double size,
                        sp_buffer *out) {
    const char *text = sp_parse_markup(canvas->cx->pool, set->source, SP_FORMULAS_UNICODE).plain;
    double scale = size / SP_TYPESET_SIZE;
    sp_buffer_printf(out, "<text y=\"%.2f\" textLength=\"%.2f\" fill-opacity=\"0\">",
                     set->baseline * scale, sp_rect_width(set->box) * scale);
    add_escaped(out, text, strlen(text));
    sp_buffer_printf(out, "</text></g>\n");
}

bool sp_svg_text_add(const sp_canvas *canvas, const sp_typeset *set, double size, double anchor) {
    sp_buffer *out = cairo_surface_get_user_data(cairo_get_target(canvas->cairo), &collector);
    if (!out)
        return false;
    sp_marked_text text = sp_parse_markup(canvas->cx->pool, set->source, set->formulas);
    double scale = size / SP_TYPESET_SIZE;
    int lines = pango_layout_get_line_count(set->layout),
        side = lines > 1 ? pango_layout_get_alignment(set->layout) == PANGO_ALIGN_CENTER
                         : (int)lround(2 * anchor);
    add_stand_in(canvas->cairo,
                 (sp_xy){sp_rect_width(set->box) * scale, sp_rect_height(set->box) * scale},
                 out->size);
    open_group(canvas, size, set->bold, out);
    if (set->has_formulas) {
        add_reading(canvas, set, size, out);
        return false;
    }
    for (int i = 0; i < lines; i++) {
        const PangoLayoutLine *line = pango_layout_get_line_readonly(set->layout, i);
        sp_buffer_printf(out,
                         "<text x=\"%.2f\" y=\"%.2f\" text-anchor=\"%s\" xml:space=\"preserve\">",
                         side * sp_rect_width(set->box) * scale / 2,
                         (set->baseline + i * sp_rect_height(set->box) / lines) * scale,
                         side <= 0   ? "start"
                         : side == 1 ? "middle"
                                     : "end");
        add_line(out, &text, line, set->kerns, size);
        sp_buffer_printf(out, "</text>");
    }
    sp_buffer_printf(out, "</g>\n");
    return true;
}
