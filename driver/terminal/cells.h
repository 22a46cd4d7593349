/* A page of a terminal's character cells. */
#ifndef SP_DRIVER_TERMINAL_CELLS_H
#define SP_DRIVER_TERMINAL_CELLS_H

#include "protocol/options/color.h"
#include "protocol/options/options.h"

#include <cairo.h>

enum {
    /* Pixels along the side of a braille dot, of which a cell has two across and four down. */
    SP_DOT_PIXELS = 4
};

typedef struct {
    uint32_t character; /* 0 for the second half of a wide one */
    int color;          /* of the 256, or 0 for the terminal's own */
    uint32_t accent;    /* a combining character, or 0 */
} sp_character_cell;

typedef struct {
    int columns, rows;
    sp_character_cell *cells;
} sp_cells;

/* A blank page. */
sp_cells sp_cells_new(sp_pool *pool, int columns, int rows);

/* The nearest of a terminal's colours; 0 for greys, which must suit a dark ground and a light one.
 */
int sp_terminal_color(sp_color color);

/* Text with its scripts and formulas in Unicode, on one line and with
 * nothing that a terminal would obey. NULL gives "". */
const char *sp_terminal_text(sp_pool *pool, const char *text);

/* The same for the user's own text: it heeds the option `math`, and notes a faulty formula. */
const char *sp_terminal_label(sp_context *cx, sp_options options, const char *text);

/* How many columns such text takes. */
int sp_cell_width(const char *text);

/* Writes such text from a cell on, as far as it is on the page. */
void sp_cells_write(sp_cells *cells, int column, int row, const char *text, int color);

/* Copies an RGB24 image of ink on white as braille, with its corner in that cell. If there are
 * `pens`, each cell takes the nearest of their colours, since the edges of thin lines are pale. */
void sp_cells_stipple(sp_cells *cells, int column, int row, cairo_surface_t *image,
                      const sp_color *pens, size_t pen_count);

/* Appends the page as lines of UTF-8, with escape sequences for the colours if `colored`. */
void sp_cells_print(const sp_cells *cells, bool colored, sp_buffer *out);

#endif
