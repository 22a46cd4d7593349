#include "driver/scene/math/stack.h"

typedef struct {
    int width;
    PangoGlyphGeometry *last; /* NULL unless it ends on this line and runs from left to right */
} script;

static script find_script(const PangoLayoutLine *line, size_t start, size_t end) {
    script found = {0};
    for (const GSList *link = line->runs; link; link = link->next) {
        PangoGlyphItem *run = link->data;
        size_t offset = (size_t)run->item->offset;
        if (offset < start || offset >= end || run->glyphs->num_glyphs == 0)
            continue;
        found.width += pango_glyph_string_get_width(run->glyphs);
        if (offset + (size_t)run->item->length == end && run->item->analysis.level % 2 == 0)
            found.last = &run->glyphs->glyphs[run->glyphs->num_glyphs - 1].geometry;
    }
    return found;
}

static void kern(const sp_marked_text *text, size_t at, PangoGlyphGeometry *before, int distance,
                 double *kerns) {
    before->width += distance;
    for (size_t i = 0; i < text->count; i++)
        if (text->runs[i].start == at)
            kerns[i] += pango_units_to_double(distance);
}

void sp_stack_scripts(PangoLayout *layout, const sp_marked_text *text, double *kerns) {
    for (const sp_script_pair *pair = text->pairs; pair < text->pairs + text->pair_count; pair++) {
        int index;
        pango_layout_index_to_line_x(layout, (int)pair->first, FALSE, &index, NULL);
        /* Asking for a line that can be changed makes Pango measure it afresh. */
        const PangoLayoutLine *line = pango_layout_get_line(layout, index);
        if (!line)
            continue;
        script first = find_script(line, pair->first, pair->second),
               second = find_script(line, pair->second, pair->end);
        if (!first.last || !second.last)
            continue;
        kern(text, pair->second, first.last, -first.width, kerns);
        kern(text, pair->end, second.last, SP_MAX(0, first.width - second.width), kerns);
    }
}
