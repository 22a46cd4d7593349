/* Which of a table's columns plays which part, as the options say or as the table suggests. */
#ifndef SP_CLIENT_READ_SERIES_CHOICE_H
#define SP_CLIENT_READ_SERIES_CHOICE_H

#include "client/read/columns.h"
#include "protocol/options/charts.h"

/* A column that goes whole to a key of the "samples" object. */
typedef struct {
    const char *key;
    const sp_column *column;
    bool in_fit; /* the key is one of its "fit" */
} sp_passed_column;

/* How far values may be off: one column for both sides, or the lower and the upper. */
typedef struct {
    const sp_column *low, *high; /* both NULL for none */
} sp_spread;

typedef struct {
    const sp_column *x;          /* NULL for the row numbers */
    const sp_column *categories; /* text that names the rows, if there is no x */
    const sp_column *by, *facet, *z;
    sp_columns y;
    const sp_column **own_x; /* NULL, or for each y the x of its own pair of columns or NULL */
    sp_spread xerr;
    sp_spread *yerr, *band; /* one of each for each y */
    sp_passed_column *passed;
    size_t passed_count;
} sp_choice;

/* Chooses at least one y, and checks every column that is to be plotted. `plot` holds the plot's
 * options so far. */
bool sp_choose_columns(sp_context *cx, const sp_table *table, sp_options options, sp_value plot,
                       sp_choice *choice);

/* Whether the style is among these, which are separated by `|`. */
static inline bool sp_has_style(sp_options options, const char *styles) {
    return sp_word_index(styles, sp_option_text(options, "style")) >= 0;
}

#endif
