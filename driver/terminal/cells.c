#include "driver/terminal/cells.h"

#include "driver/scene/markup.h"
#include "driver/scene/math/unicode.h"
#include "protocol/mesh/vector.h"

#include <glib.h>
#include <math.h>
#include <string.h>

enum {
    BRAILLE = 0x2800
};

sp_cells sp_cells_new(sp_pool *pool, int columns, int rows) {
    sp_cells cells = {columns, rows,
                      SP_NEW(pool, sp_character_cell, (size_t)columns * (size_t)rows)};
    for (int i = 0; i < columns * rows; i++)
        cells.cells[i].character = ' ';
    return cells;
}

int sp_terminal_color(sp_color color) {
    const double parts[] = {color.red, color.green, color.blue};
    int cube = 0;
    if (fmax(parts[0], fmax(parts[1], parts[2])) - fmin(parts[0], fmin(parts[1], parts[2])) < 0.1)
        return 0;
    /* The cube's levels are 0, and 95 to 255 in steps of 40. */
    for (size_t c = 0; c < 3; c++)
        cube = 6 * cube +
               (parts[c] < 48.0 / 255 ? 0 : (int)fmax(1, round((255 * parts[c] - 55) / 40)));
    return 16 + cube;
}

/* Letters stay as they are, since a word would be raised only in part. */
static gunichar in_script(gunichar character, double rise) {
    gunichar small =
        rise == 0 || g_unichar_isalpha(character) ? 0 : sp_script_character(character, rise > 0);
    return small ? small : character;
}

/* It takes no cell of its own. */
static bool is_accent(gunichar character) {
    return (character >= 0x300 && character <= 0x338) || character == 0x20d7;
}

static const char *printable(sp_pool *pool, sp_marked_text marked) {
    sp_buffer out = {.pool = pool};
    for (const sp_run_of_text *run = marked.runs; run < marked.runs + marked.count; run++)
        for (const char *at = marked.plain + run->start; at < marked.plain + run->end;
             at = g_utf8_next_char(at)) {
            gunichar character = in_script(g_utf8_get_char(at), run->rise);
            char bytes[6];
            if (!g_unichar_iszerowidth(character) || (is_accent(character) && out.size))
                sp_buffer_add(&out, bytes,
                              (size_t)g_unichar_to_utf8(
                                  g_unichar_isprint(character) ? character : ' ', bytes));
        }
    return sp_buffer_bytes(&out).data;
}

const char *sp_terminal_text(sp_pool *pool, const char *text) {
    return printable(pool, sp_parse_markup(pool, text ? text : "", SP_FORMULAS_UNICODE));
}

const char *sp_terminal_label(sp_context *cx, sp_options options, const char *text) {
    sp_marked_text marked =
        sp_parse_markup(cx->pool, text ? text : "",
                        sp_option_on(options, "math") ? SP_FORMULAS_UNICODE : SP_FORMULAS_OFF);
    if (marked.note)
        sp_warn(cx, "%s", marked.note);
    return printable(cx->pool, marked);
}

int sp_cell_width(const char *text) {
    int width = 0;
    for (; *text; text = g_utf8_next_char(text))
        width += is_accent(g_utf8_get_char(text))          ? 0
                 : g_unichar_iswide(g_utf8_get_char(text)) ? 2
                                                           : 1;
    return width;
}

static void set_cell(sp_cells *cells, int column, int row, sp_character_cell cell) {
    if (column >= 0 && column < cells->columns && row >= 0 && row < cells->rows)
        cells->cells[row * cells->columns + column] = cell;
}

void sp_cells_write(sp_cells *cells, int column, int row, const char *text, int color) {
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);
        if (is_accent(character))
            continue;
        gunichar next = g_utf8_get_char(g_utf8_next_char(text));
        set_cell(cells, column++, row,
                 (sp_character_cell){character, color, is_accent(next) ? next : 0});
        if (g_unichar_iswide(character))
            set_cell(cells, column++, row, (sp_character_cell){0, color, 0});
    }
}

typedef struct {
    double darkness; /* the mean of its pixels', from 0 to 1 */
    double deepest;  /* that of its darkest pixel, */
    sp_color color;  /* whose colour this is */
    bool solid;      /* no paper shows */
} dot;

static dot read_dot(cairo_surface_t *image, int x, int y) {
    const uint32_t *pixels = (const void *)cairo_image_surface_get_data(image);
    int stride = cairo_image_surface_get_stride(image) / 4;
    dot found = {.solid = true};
    for (int k = 0; k < SP_DOT_PIXELS * SP_DOT_PIXELS; k++) {
        uint32_t pixel = pixels[(y * SP_DOT_PIXELS + k / SP_DOT_PIXELS) * stride +
                                x * SP_DOT_PIXELS + k % SP_DOT_PIXELS];
        sp_color color = {(pixel >> 16 & 255) / 255.0, (pixel >> 8 & 255) / 255.0,
                          (pixel & 255) / 255.0, 1};
        double ink = 1 - fmin(color.red, fmin(color.green, color.blue));
        found.darkness += (1 - 0.3 * color.red - 0.6 * color.green - 0.1 * color.blue) /
                          (SP_DOT_PIXELS * SP_DOT_PIXELS);
        found.solid &= ink > 0.05;
        if (ink > found.deepest) {
            found.deepest = ink;
            found.color = color;
        }
    }
    return found;
}

/* The pen whose ink, thinned, comes nearest. */
static sp_color nearest_pen(sp_color color, const sp_color *pens, size_t count) {
    const double ink[] = {1 - color.red, 1 - color.green, 1 - color.blue};
    double best = 0;
    for (size_t i = 0; i < count; i++) {
        const double pen[] = {1 - pens[i].red, 1 - pens[i].green, 1 - pens[i].blue};
        double likeness = sp_dot(sp_vector_at(ink), sp_unit(sp_vector_at(pen)));
        color = likeness > best ? pens[i] : color;
        best = fmax(best, likeness);
    }
    return color;
}

/* A line raises the dots that it crosses; an area gets as many as it is dark. */
static uint32_t read_cell(cairo_surface_t *image, int column, int row, sp_color *color) {
    static const unsigned bits[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    static const double thresholds[4][2] = {{0.05, 0.42}, {0.6, 0.24}, {0.15, 0.51}, {0.69, 0.33}};
    uint32_t character = BRAILLE;
    double deepest = 0;
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 2; x++) {
            dot here = read_dot(image, 2 * column + x, 4 * row + y);
            if (here.solid ? here.darkness < thresholds[y][x]
                           : here.deepest < 0.55 || here.darkness < 0.06)
                continue;
            character |= bits[y][x];
            *color = here.deepest > deepest ? here.color : *color;
            deepest = fmax(deepest, here.deepest);
        }
    return character;
}

void sp_cells_stipple(sp_cells *cells, int column, int row, cairo_surface_t *image,
                      const sp_color *pens, size_t pen_count) {
    cairo_surface_flush(image);
    for (int y = 0; y < cairo_image_surface_get_height(image) / (4 * SP_DOT_PIXELS); y++)
        for (int x = 0; x < cairo_image_surface_get_width(image) / (2 * SP_DOT_PIXELS); x++) {
            sp_color color = {0};
            uint32_t character = read_cell(image, x, y, &color);
            if (character != BRAILLE)
                set_cell(cells, column + x, row + y,
                         (sp_character_cell){
                             character, sp_terminal_color(nearest_pen(color, pens, pen_count)), 0});
        }
}

static void print_row(const sp_character_cell *row, int columns, bool colored, sp_buffer *out) {
    int color = 0;
    while (columns > 0 && row[columns - 1].character == ' ')
        columns--;
    for (const sp_character_cell *cell = row; cell < row + columns; cell++) {
        char bytes[6];
        if (colored && cell->character != ' ' && cell->color != color) {
            color = cell->color;
            sp_buffer_printf(out, color ? "\033[38;5;%dm" : "\033[%dm", color);
        }
        if (cell->character)
            sp_buffer_add(out, bytes, (size_t)g_unichar_to_utf8(cell->character, bytes));
        if (cell->accent)
            sp_buffer_add(out, bytes, (size_t)g_unichar_to_utf8(cell->accent, bytes));
    }
    sp_buffer_printf(out, "%s\n", color ? "\033[0m" : "");
}

void sp_cells_print(const sp_cells *cells, bool colored, sp_buffer *out) {
    for (int row = 0; row < cells->rows; row++)
        print_row(cells->cells + (size_t)row * (size_t)cells->columns, cells->columns, colored,
                  out);
}
