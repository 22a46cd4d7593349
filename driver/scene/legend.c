#include "driver/scene/legend.h"

#include "driver/scene/clutter.h"

#include <math.h>

/* In units of the font size. */
static const double PADDING = 0.5, INSET = 0.6, SAMPLE_LENGTH = 2, ROW_GAP = 0.2;

enum {
    MOST_ENTRIES = 60
};

/* Inside the frame, in order of preference, as shares of the room to the right and down. */
static const struct {
    const char *name;
    sp_xy share;
} places[] = {{"top-right", {1, 0}},   {"top-left", {0, 0}}, {"bottom-right", {1, 1}},
              {"bottom-left", {0, 1}}, {"right", {1, 0.5}},  {"left", {0, 0.5}},
              {"top", {0.5, 0}},       {"bottom", {0.5, 1}}};

typedef struct sp_legend_entry {
    size_t series;
    const char *label;
    sp_text text;
    const sp_mark *area, *line, *bars, *markers; /* its first mark that has each */
    double size;                                 /* in the key of sizes: the width of its marker */
    sp_xy at;                                    /* its top left, from that of the first */
} entry;

static entry *entry_of(const sp_legend *legend, size_t series) {
    for (size_t i = 0; i < legend->count; i++)
        if (legend->entries[i].series == series)
            return &legend->entries[i];
    return NULL;
}

static void take_sample(const sp_mark **sample, const sp_mark *mark, sp_part part) {
    if (!*sample && mark->pen.parts & part)
        *sample = mark;
}

static void gather(const sp_canvas *canvas, const sp_marks *marks, sp_legend *legend) {
    for (size_t i = 0; i < marks->count; i++) {
        const sp_mark *mark = &marks->items[i];
        entry added = {.series = mark->object->series,
                       .label = sp_option_text(mark->pen.style, "label")};
        if (!added.label || !*added.label || !mark->pen.parts || entry_of(legend, added.series))
            continue;
        if (legend->count == MOST_ENTRIES) {
            sp_warn(canvas->cx,
                    "the legend lists only the first %d series; --legend none leaves it out",
                    MOST_ENTRIES);
            break;
        }
        SP_APPEND(canvas->cx->pool, legend->entries, legend->count, added);
    }
    for (size_t i = 0; i < marks->count; i++) {
        const sp_mark *mark = &marks->items[i];
        entry *row = entry_of(legend, mark->object->series);
        if (!row)
            continue;
        take_sample(&row->area, mark, SP_PART_AREA);
        take_sample(&row->line, mark, SP_PART_LINE);
        take_sample(&row->bars, mark, SP_PART_BARS);
        take_sample(&row->markers, mark, SP_PART_MARKERS);
    }
}

/* The greatest of 1, 2 and 5 times a power of ten that does not exceed a value. */
static double round_down(double value) {
    double unit = pow(10, floor(log10(value))), lead = value / unit * (1 + 1e-9);
    return unit * (lead >= 5 ? 5 : lead >= 2 ? 2 : 1);
}

static void gather_sizes(const sp_canvas *canvas, const sp_marks *marks, sp_legend *legend) {
    sp_pool *pool = canvas->cx->pool;
    const sp_mark *mark = NULL;
    for (size_t i = 0; i < marks->count && !mark; i++)
        mark = marks->items[i].largest_size > 0 ? &marks->items[i] : NULL;
    double value = mark ? round_down(mark->largest_size) : 0;
    for (int i = 0; mark && i < 3 && value > 0; i++) {
        const char *name = mark->object->size_label;
        entry added = {.label = name ? sp_format(pool, "%s = %g", name, value)
                                     : sp_format(pool, "%g", value),
                       .markers = mark,
                       .size = mark->pen.marker_size * sqrt(value / mark->largest_size)};
        SP_APPEND(pool, legend->entries, legend->count, added);
        value = round_down(value / 2);
    }
}

static double height_of(const entry *row) {
    return fmax(row->text.height, row->size);
}

static void arrange(sp_legend *legend, size_t columns) {
    size_t rows = (legend->count + columns - 1) / columns;
    double em = legend->font_size;
    double head = legend->title.layout ? legend->title.height + ROW_GAP * em : 0;
    sp_xy at = {0, head}, extent = {0, 0};
    for (size_t i = 0; i < legend->count; i++) {
        entry *row = &legend->entries[i];
        if (i > 0 && i % rows == 0)
            at = (sp_xy){extent.x + 2 * PADDING * em, head};
        row->at = at;
        extent = (sp_xy){fmax(extent.x, at.x + (SAMPLE_LENGTH + PADDING) * em + row->text.width),
                         fmax(extent.y, at.y + height_of(row))};
        at.y += height_of(row) + ROW_GAP * em;
    }
    legend->size = (sp_xy){fmax(extent.x, legend->title.width) + 2 * PADDING * em,
                           extent.y + 1.6 * PADDING * em};
}

static bool fit_in(const sp_canvas *canvas, sp_legend *legend, sp_xy room) {
    double em = legend->font_size;
    for (size_t i = 0; i < legend->count; i++)
        legend->entries[i].text =
            sp_text_flush_left(canvas, legend->entries[i].label, em,
                               fmax(8 * em, room.x - (SAMPLE_LENGTH + 3 * PADDING) * em));
    legend->title = sp_text_new(canvas, sp_option_text(canvas->options, "legend_title"), em,
                                fmax(8 * em, room.x - 2 * PADDING * em));
    size_t given = sp_option_count(canvas->options, "legend_columns"),
           columns = SP_MAX(given, (size_t)1);
    for (arrange(legend, columns); !given && legend->size.y > room.y && columns < legend->count;)
        arrange(legend, ++columns);
    return legend->size.x <= room.x + 1e-6 && legend->size.y <= room.y;
}

sp_legend sp_legend_measure(const sp_canvas *canvas, const sp_marks *marks, sp_xy room) {
    const double smallest_type = 0.5;
    sp_legend legend = {.font_size = canvas->font_size};
    if (!sp_option_is(canvas->options, "legend", "none")) {
        gather(canvas, marks, &legend);
        gather_sizes(canvas, marks, &legend);
    }
    while (legend.count && !fit_in(canvas, &legend, room) && legend.font_size > smallest_type)
        legend.font_size *= 0.9;
    return legend;
}

void sp_legend_spread(sp_legend *legend, double width) {
    size_t columns = legend->count;
    for (arrange(legend, columns); legend->size.x > width && columns > 1;)
        arrange(legend, --columns);
}

static sp_rect rect_at(const sp_canvas *canvas, sp_xy corner, sp_xy size) {
    return sp_canvas_align(canvas,
                           (sp_rect){corner.x, corner.y, corner.x + size.x, corner.y + size.y});
}

void sp_legend_put_at(const sp_canvas *canvas, sp_xy corner, sp_legend *legend) {
    legend->rect = rect_at(canvas, corner, legend->size);
    legend->place = "outside";
}

bool sp_legend_put_inside(const sp_canvas *canvas, sp_rect within, const sp_marks *marks,
                          sp_legend *legend) {
    const char *wish = sp_option_text(canvas->options, "legend");
    bool free_to_choose = sp_word_index("auto|inside", wish) >= 0;
    double em = legend->font_size, least = INFINITY;
    within = sp_rect_grown(within, -INSET * em);
    sp_xy slack = {within.right - within.left - legend->size.x,
                   within.bottom - within.top - legend->size.y};
    for (size_t i = 0; i < SP_COUNT(places) && least > 0 && legend->count; i++) {
        if (!free_to_choose && !sp_same(wish, places[i].name))
            continue;
        sp_xy corner = {within.left + places[i].share.x * slack.x,
                        within.top + places[i].share.y * slack.y};
        sp_rect rect = rect_at(canvas, corner, legend->size);
        double hidden = sp_hidden_under(canvas->cx->pool, sp_rect_grown(rect, em / 4), marks);
        for (size_t k = 0; k < SP_COUNT(legend->avoided); k++)
            hidden += sp_rects_overlap(rect, legend->avoided[k])
                          ? legend->size.x * (k == 2 ? 100 : 1)
                          : 0;
        if (hidden < least) {
            least = hidden;
            legend->rect = rect;
            legend->place = places[i].name;
        }
    }
    return legend->count == 0 || least < em;
}

/* The mark's pen, kept within a row's height. It is made opaque, for formats without transparency.
 */
static sp_pen sample_pen(const sp_canvas *canvas, const sp_mark *mark, sp_color color, double em) {
    sp_pen pen = mark->pen;
    pen.color = sp_color_over(color, canvas->paper);
    pen.width = fmin(pen.width, 0.6 * em);
    pen.marker_size = fmin(pen.marker_size, em);
    if (!sp_option_given(pen.style, "thickness"))
        pen.width = fmax(pen.width, 0.1 * em);
    if (!sp_option_given(pen.style, "symbol_size"))
        pen.marker_size = fmax(pen.marker_size, 0.4 * em);
    return pen;
}

static void draw_sample(const sp_canvas *canvas, const entry *row, sp_xy start, double em) {
    double half = 0.38 * em, end = start.x + SAMPLE_LENGTH * em, middle = (start.x + end) / 2;
    sp_xy swatch[] = {{start.x, start.y - half},
                      {end, start.y - half},
                      {end, start.y + half},
                      {start.x, start.y + half}};
    sp_xy level[] = {start, {end, start.y}},
          upright[] = {{middle, start.y - 1.3 * half}, {middle, start.y + 1.3 * half}};
    sp_pen pen;
    if (row->area) {
        const sp_mark *mark = row->area;
        pen = sample_pen(canvas, mark,
                         mark->area_color.alpha > 0 ? mark->area_color : mark->pen.color, em);
        sp_pen_fill(canvas, &pen, &(sp_path){&(sp_polyline){swatch, 4}, 1});
    }
    if (row->bars) {
        pen = sample_pen(canvas, row->bars, row->bars->pen.color, em);
        sp_pen_stroke(canvas, &pen, &(sp_path){&(sp_polyline){upright, 2}, 1}, false);
    }
    if (row->line) {
        pen = sample_pen(canvas, row->line, row->line->pen.color, em);
        sp_pen_stroke(canvas, &pen, &(sp_path){&(sp_polyline){level, 2}, 1}, false);
    }
    if (row->markers) {
        pen = sample_pen(canvas, row->markers, row->markers->pen.color, em);
        if (row->size > 0) {
            pen.marker_size = row->size;
            pen.color = (sp_color){0.5, 0.5, 0.5, 1};
        }
        sp_pen_mark(canvas, &pen, &(sp_xy){middle, start.y}, 1);
    }
}

void sp_legend_paint(const sp_canvas *canvas, const sp_legend *legend) {
    if (legend->count == 0)
        return;
    double em = legend->font_size;
    canvas->record->legend = legend->place;
    sp_canvas_rectangle(canvas, legend->rect);
    sp_canvas_color(canvas, canvas->paper);
    if (canvas->paper.alpha > 0)
        cairo_fill_preserve(canvas->cairo);
    sp_canvas_rules(canvas, canvas->faint);
    sp_canvas_color(canvas, canvas->ink);
    sp_text_draw(canvas, &legend->title,
                 (sp_xy){(legend->rect.left + legend->rect.right) / 2,
                         legend->rect.top + 0.8 * PADDING * em},
                 (sp_xy){0.5, 0}, 0);
    for (const entry *row = legend->entries; row < legend->entries + legend->count; row++) {
        sp_xy start = {legend->rect.left + PADDING * em + row->at.x,
                       legend->rect.top + 0.8 * PADDING * em + row->at.y + height_of(row) / 2};
        draw_sample(canvas, row, (sp_xy){start.x, sp_canvas_snap(canvas, start.y)}, em);
        sp_canvas_color(canvas, canvas->ink);
        sp_text_draw(canvas, &row->text, (sp_xy){start.x + (SAMPLE_LENGTH + PADDING) * em, start.y},
                     (sp_xy){0, 0.5}, 0);
    }
}
