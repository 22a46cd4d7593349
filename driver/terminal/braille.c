#include "driver/terminal/braille.h"

#include "driver/picture/figure.h"
#include "driver/picture/picture.h"
#include "driver/scene/marks.h"
#include "driver/scene/polar_grid.h"
#include "driver/scene/references.h"
#include "driver/scene/ticks.h"
#include "driver/terminal/cells.h"
#include "protocol/options/size.h"
#include "protocol/plot/polar.h"

#include <math.h>

enum {
    LEAST_COLUMNS = 20,
    LEAST_ROWS = 8,
    MOST_CELLS_A_SIDE = 500
};

typedef struct {
    sp_context *cx;
    sp_pool *pool;
    const sp_job *job;
    sp_cells cells;
    sp_scale scale[3];
    sp_ticks ticks[2];
    sp_job y2; /* for the right-hand axis; without a plot if there is none */
    sp_scale y2_scale;
    sp_ticks y2_ticks;
    int left, top, right, bottom; /* of the dots, in cells; the last two lie just outside */
    sp_page page;
    sp_drawn drawn;
} layout;

static const char *as_text(const layout *s, const char *markup) {
    return sp_terminal_label(s->cx, s->job->options, markup);
}

static const char *option_text(const layout *s, const char *name) {
    return as_text(s, sp_option_text(s->job->options, name));
}

static void write_centred(layout *s, int row, const char *text) {
    sp_cells_write(&s->cells, SP_MAX(0, (s->left + s->right - sp_cell_width(text)) / 2), row, text,
                   0);
}

/* An axis's label, with the factor that its ticks leave out. */
static const char *caption(const layout *s, size_t axis) {
    const char *label = option_text(s, axis ? "ylabel" : "xlabel"),
               *note = sp_terminal_text(s->pool, s->ticks[axis].note);
    return sp_format(s->pool, "%s%s%s", label, *label && *note ? "  " : "", note);
}

static const char *label_of(const layout *s, const sp_object *object) {
    sp_options style = sp_options_merge(s->pool, object->style, s->job->given);
    bool listed = object->type != SP_TEXT && !sp_option_is(s->job->options, "legend", "none");
    return as_text(s, listed ? sp_option_text(style, "label") : NULL);
}

static bool has_legend(const layout *s) {
    for (size_t i = 0; i < s->job->plot->count; i++)
        if (*label_of(s, &s->job->plot->objects[i]))
            return true;
    return false;
}

/* Returns the columns that the right-hand axis takes. */
static int lay_out_y2(layout *s, double intervals) {
    int widest = 0;
    if (!sp_has_y2(s->job->plot, 0))
        return 0;
    s->y2 = sp_axis_job(s->pool, s->job, true);
    s->y2_scale = sp_scale_of(&s->y2, &s->y2.plot->view, 1);
    s->y2_ticks =
        sp_scale_ticks(s->pool, &s->y2_scale, sp_get(s->y2.options.map, "yticks"), intervals);
    for (size_t i = 0; i < s->y2_ticks.count; i++)
        widest = SP_MAX(widest, sp_cell_width(as_text(s, s->y2_ticks.items[i].label)));
    return SP_MIN(widest + 1, s->cells.columns / 5);
}

static void lay_out(layout *s) {
    sp_box view = sp_job_view(s->job);
    const double intervals[] = {s->cells.columns / 14.0, fmax(5, s->cells.rows / 3.5)};
    for (size_t axis = 0; axis < 3; axis++)
        s->scale[axis] = sp_scale_of(s->job, &view, axis);
    for (size_t axis = 0; axis < 2; axis++)
        s->ticks[axis] = sp_paired_ticks(s->pool, &s->scale[axis], &s->scale[1 - axis],
                                         sp_get(s->job->options.map, axis ? "yticks" : "xticks"),
                                         intervals[axis]);
    for (size_t i = 0; i < s->ticks[1].count; i++)
        s->left = SP_MAX(s->left, sp_cell_width(as_text(s, s->ticks[1].items[i].label)));
    s->left = SP_MIN(s->left, s->cells.columns / 2) + 2;
    s->right = s->cells.columns - 1 - lay_out_y2(s, intervals[1]);
    s->top = (*option_text(s, "title") != '\0') + (*caption(s, 1) != '\0' || s->y2.plot);
    s->bottom = s->cells.rows - 2 - (*caption(s, 0) != '\0') - has_legend(s);
    s->top += sp_is_polar(s->job->options);
}

/* The scene draws the data alone; all type is the terminal's. */
static sp_job bare_job(sp_pool *pool, const sp_job *job, const char *size) {
    static const char *const words[][2] = {
        {"axes", "none"}, {"legend", "none"}, {"margin", "0"}, {"background", "white"}};
    static const char *const dropped[] = {"title",    "xlabel",    "ylabel",       "zlabel",
                                          "annotate", "gridlines", "figure_title", "panel_labels"};
    sp_job bare = *job;
    sp_plot *plot = sp_copy(pool, job->plot, 1, sizeof *plot);
    plot->objects = SP_NEW(pool, sp_object, plot->count);
    plot->count = 0;
    for (size_t i = 0; i < job->plot->count; i++)
        if (job->plot->objects[i].type != SP_TEXT)
            plot->objects[plot->count++] = job->plot->objects[i];
    bare.plot = plot;
    bare.wordless = true;
    for (size_t i = 0; i < SP_COUNT(words); i++)
        sp_options_set(pool, &bare.options, words[i][0], sp_str(words[i][1]));
    for (size_t i = 0; i < SP_COUNT(dropped); i++)
        sp_options_set(pool, &bare.options, dropped[i], sp_nil());
    /* Rings and spokes in dots could not be told from the data, so only the rim is drawn. */
    if (sp_is_polar(job->options)) {
        sp_options_set(pool, &bare.options, "axes", sp_str("polar"));
        sp_options_set(pool, &bare.options, "gridlines", sp_bool(false));
    }
    sp_options_set(pool, &bare.options, "colorbar", sp_bool(false));
    sp_options_set(pool, &bare.options, "size", sp_str(size));
    sp_options_set(pool, &bare.options, "dpi", sp_real(100));
    return bare;
}

static int cell_along(const layout *s, size_t axis, double value, bool stored_as_log) {
    double pixels =
        sp_viewport_along(&s->drawn.viewport, axis, value, stored_as_log) / s->page.pixel;
    double last = axis ? s->page.rows - 1 : s->page.columns - 1;
    return (axis ? s->top : s->left) +
           (int)fmax(0, fmin(pixels, last)) / ((axis ? 4 : 2) * SP_DOT_PIXELS);
}

static void write_y_axis(layout *s) {
    for (int row = s->top; row < s->bottom; row++)
        sp_cells_write(&s->cells, s->left - 1, row, "│", 0);
    for (size_t i = 0; i < s->ticks[1].count; i++) {
        const char *label = sp_format(s->pool, "%s ┤", as_text(s, s->ticks[1].items[i].label));
        int row = cell_along(s, 1, s->ticks[1].items[i].value, false);
        sp_cells_write(&s->cells, 0, row, sp_format(s->pool, "%*s", s->left, ""), 0);
        sp_cells_write(&s->cells, s->left - sp_cell_width(label), row, label, 0);
    }
    sp_cells_write(&s->cells, 0, s->top - 1, caption(s, 1), 0);
}

static void write_y2_axis(layout *s) {
    const char *title = sp_format(s->pool, "%s  %s", sp_terminal_text(s->pool, s->y2_ticks.note),
                                  option_text(s, "y2label"));
    for (int row = s->top; row < s->bottom; row++)
        sp_cells_write(&s->cells, s->right, row, "│", 0);
    for (size_t i = 0; i < s->y2_ticks.count; i++) {
        double down = (1 - sp_scale_fraction(&s->y2_scale, s->y2_ticks.items[i].value, false)) *
                      (s->bottom - s->top);
        sp_cells_write(&s->cells, s->right,
                       s->top + (int)fmax(0, fmin(down, s->bottom - s->top - 1)),
                       sp_format(s->pool, "├ %s", as_text(s, s->y2_ticks.items[i].label)), 0);
    }
    sp_cells_write(&s->cells, SP_MAX(0, s->cells.columns - sp_cell_width(title)), s->top - 1, title,
                   0);
}

static void write_x_axis(layout *s) {
    const sp_ticks *ticks = &s->ticks[0];
    bool reversed = s->scale[0].range.low > s->scale[0].range.high;
    int free_from = 0;
    for (int column = s->left - 1; column < s->right; column++)
        sp_cells_write(&s->cells, column, s->bottom, column < s->left ? "└" : "─", 0);
    for (size_t i = 0; i < ticks->count; i++) {
        sp_tick tick = ticks->items[reversed ? ticks->count - 1 - i : i];
        const char *label = as_text(s, tick.label);
        int column = cell_along(s, 0, tick.value, false), width = sp_cell_width(label);
        int start = SP_MAX(0, SP_MIN(column - width / 2, s->cells.columns - width));
        sp_cells_write(&s->cells, column, s->bottom, "┬", 0);
        if (start < free_from)
            continue;
        sp_cells_write(&s->cells, start, s->bottom + 1, label, 0);
        free_from = start + width + 1;
    }
    write_centred(s, s->bottom + 2, caption(s, 0));
}

/* A ring's label is left out if it would run into the one before. */
static void write_polar_axes(layout *s) {
    double cell = 2 * SP_DOT_PIXELS * s->page.pixel;
    size_t count;
    int free_from = 0;
    sp_polar_label *labels =
        sp_polar_labels(s->pool, s->job->options, &s->drawn.viewport, cell, &count);
    for (const sp_polar_label *it = labels; it < labels + count; it++) {
        const char *text = as_text(s, it->text);
        int width = sp_cell_width(text),
            column = s->left + (int)lround(it->at.x / cell - it->anchor.x * width);
        if (!it->angle && it->anchor.x > 0) {
            if (column < free_from)
                continue;
            free_from = column + width + 1;
        }
        sp_cells_write(&s->cells, SP_MAX(0, column),
                       s->top + (int)floor(it->at.y / (2 * cell) + 1e-6), text, 0);
    }
    sp_cells_write(&s->cells, 0, s->top - 2, option_text(s, "ylabel"), 0);
    write_centred(s, s->bottom + 2, option_text(s, "xlabel"));
}

static void write_ranges(layout *s) {
    sp_buffer line = {.pool = s->pool};
    for (size_t axis = 0; axis < 3; axis++)
        sp_buffer_printf(&line, "%s%s: %.4g to %.4g", axis ? "   " : "", sp_axis_name(axis),
                         s->scale[axis].range.low, s->scale[axis].range.high);
    write_centred(s, s->bottom + 1, line.data);
}

static void write_text_object(layout *s, const sp_object *object, int color) {
    const double *at = object->label.position;
    const char *text = as_text(s, object->label.text);
    for (size_t axis = 0; axis < 2; axis++)
        if (fabs(sp_scale_fraction(&s->scale[axis], at[axis], object->log[axis]) - 0.5) > 0.5)
            return;
    sp_cells_write(&s->cells, cell_along(s, 0, at[0], object->log[0]) - sp_cell_width(text) / 2,
                   cell_along(s, 1, at[1], object->log[1]), text, color);
}

/* Text objects and annotations. */
static void write_texts(layout *s, const sp_canvas *canvas) {
    sp_marks marks = sp_marks_of(canvas, s->job);
    for (size_t i = 0; i < marks.count; i++)
        if (marks.items[i].object->type == SP_TEXT)
            write_text_object(s, marks.items[i].object,
                              sp_terminal_color(marks.items[i].pen.color));
    sp_viewport sides[] = {s->drawn.viewport, s->drawn.viewport};
    if (s->y2.plot)
        sides[1].scale[1] = s->y2_scale;
    marks = sp_with_references(canvas, s->job, sides, &(sp_marks){0});
    for (const sp_mark *mark = marks.items; mark < marks.items + marks.count; mark++) {
        const sp_caption *words = &mark->caption;
        const char *text = as_text(s, words->words);
        double cell = SP_DOT_PIXELS * s->page.pixel,
               x = words->box.left + words->side * sp_rect_width(words->box);
        sp_cells_write(&s->cells,
                       s->left +
                           SP_MAX(0, (int)(x / (2 * cell) - words->side * sp_cell_width(text))),
                       s->top + (int)((words->box.top + words->box.bottom) / (8 * cell)), text,
                       sp_terminal_color(mark->pen.color));
    }
}

static void write_legend(layout *s, const sp_canvas *canvas) {
    const sp_plot *plot = s->job->plot;
    size_t listed = SIZE_MAX;
    int column = s->left;
    for (const sp_object *object = plot->objects; object < plot->objects + plot->count; object++) {
        const char *label = object->series == listed ? "" : label_of(s, object);
        if (!*label)
            continue;
        if (column + 3 + sp_cell_width(label) > s->cells.columns)
            sp_warn(canvas->cx, "the legend is cut short; it takes a wider terminal or --size");
        if (column > s->cells.columns)
            return;
        listed = object->series;
        sp_cells_write(&s->cells, column, s->cells.rows - 1,
                       object->type == SP_POINTS ? " •" : "──",
                       sp_terminal_color(sp_pen_of(canvas, s->job, object).color));
        sp_cells_write(&s->cells, column + 3, s->cells.rows - 1, label, 0);
        column += sp_cell_width(label) + 6;
    }
}

/* In space the colours come from light and height, not from the pens. */
static void stipple(layout *s, const sp_canvas *canvas, cairo_surface_t *image) {
    const sp_plot *plot = s->job->plot;
    sp_color pens[32];
    size_t count = 0;
    for (size_t i = 0; plot->dimension == 2 && i < plot->count && count < SP_COUNT(pens); i++) {
        pens[count] = sp_pen_of(canvas, s->job, &plot->objects[i]).color;
        count += count == 0 || sp_terminal_color(pens[count]) != sp_terminal_color(pens[count - 1]);
    }
    sp_cells_stipple(&s->cells, s->left, s->top, image, pens, count);
}

static bool new_cells(sp_context *cx, sp_options options, sp_cells *cells) {
    sp_page_length width = {.value = 80}, height = {.value = 24};
    if (sp_option_given(options, "size"))
        sp_parse_size(sp_option_text(options, "size"), &width, &height);
    if (width.physical || width.value < LEAST_COLUMNS || height.value < LEAST_ROWS ||
        fmax(width.value, height.value) > MOST_CELLS_A_SIDE)
        return sp_fail(cx, SP_USAGE, "in braille --size counts characters, from %dx%d to %d a side",
                       LEAST_COLUMNS, LEAST_ROWS, MOST_CELLS_A_SIDE);
    *cells = sp_cells_new(cx->pool, (int)width.value, (int)height.value);
    return true;
}

/* Draws a plot without panels on all of the cells. */
static bool draw_plot(sp_context *cx, const sp_job *job, sp_cells cells) {
    layout s = {.cx = cx, .pool = cx->pool, .job = job, .cells = cells};
    lay_out(&s);
    sp_job bare = bare_job(cx->pool, job,
                           sp_format(cx->pool, "%dx%d", 2 * SP_DOT_PIXELS * (s.right - s.left),
                                     4 * SP_DOT_PIXELS * (s.bottom - s.top)));
    if (!sp_page_from_options(cx, bare.options, &s.page))
        return false;
    s.page.look = 0.7;
    cairo_surface_t *image;
    if (!sp_picture_rasterize(cx, &bare, &s.page, &image, &s.drawn))
        return false;
    sp_canvas canvas =
        sp_canvas_open(cx, image, &(cairo_matrix_t){.xx = 1, .yy = 1}, &s.page, bare.options);
    stipple(&s, &canvas, image);
    write_centred(&s, 0, option_text(&s, "title"));
    if (sp_is_polar(job->options)) {
        write_polar_axes(&s);
        write_texts(&s, &canvas);
    } else if (s.drawn.flat) {
        write_y_axis(&s);
        write_x_axis(&s);
        if (s.y2.plot)
            write_y2_axis(&s);
        write_texts(&s, &canvas);
    } else {
        write_ranges(&s);
    }
    write_legend(&s, &canvas);
    return true;
}

/* Cells are too coarse to lay one panel over another, so an inset gets a place of its own. Panels
 * that would be too small make the page taller. */
static bool draw_figure(sp_context *cx, const sp_job *job, sp_cells *page) {
    const int least_rows = LEAST_ROWS + 3;
    sp_tiles tiles = sp_tiles_of(cx->pool, job);
    const char *title =
        sp_terminal_label(cx, job->options, sp_option_text(job->options, "figure_title"));
    int across =
            SP_MIN((int)tiles.shape.columns, SP_MAX(1, page->columns / (3 * LEAST_COLUMNS / 2))),
        head = *title != '\0';
    int down = ((int)tiles.count + across - 1) / across, width = page->columns / across,
        height = SP_MAX((page->rows - head) / down, least_rows);
    *page = sp_cells_new(cx->pool, page->columns, head + down * height);
    sp_cells_write(page, SP_MAX(0, (page->columns - sp_cell_width(title)) / 2), 0, title, 0);
    for (int i = 0; i < (int)tiles.count; i++) {
        sp_tile *tile = &tiles.items[i];
        sp_cells part = sp_cells_new(cx->pool, width, height);
        const char *own = sp_option_text(tile->job.options, "title");
        if (sp_option_on(job->options, "panel_labels") && !tile->host)
            sp_tile_set(
                cx->pool, tile, "title",
                sp_str(sp_format(cx->pool, "(%c) %s",
                                 'a' + (int)(tile->row * tiles.shape.columns + tile->column) % 26,
                                 own ? own : "")));
        if (!draw_plot(cx, &tile->job, part))
            return false;
        for (ptrdiff_t at = 0; at < (ptrdiff_t)width * height; at++)
            page->cells[(head + i / across * height + at / width) * page->columns +
                        i % across * width + at % width] = part.cells[at];
    }
    return true;
}

bool sp_draw_braille(sp_context *cx, sp_job *job, bool colored) {
    sp_cells cells;
    if (!new_cells(cx, job->options, &cells) ||
        !(sp_needs_figure(job) ? draw_figure(cx, job, &cells) : draw_plot(cx, job, cells)))
        return false;
    sp_cells_print(&cells, colored, &job->output);
    return true;
}
