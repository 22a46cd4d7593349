#include "client/read/series/guess.h"

#include "client/read/series/calendar.h"
#include "client/read/series/omissions.h"

#include <string.h>

static bool is_constant(const sp_column *column, size_t rows) {
    for (size_t row = 1; row < rows; row++)
        if (column->values[row] != column->values[0])
            return false;
    return rows > 2;
}

/* An oscilloscope writes its settings beside the first few of its rows. */
static bool holds_settings(const sp_table *table, const sp_column *column) {
    const size_t most_settings = 30;
    size_t filled = column->numbers + column->words;
    return column > table->columns && column[-1].kind == SP_CELL_TEXT && !sp_is_temporal(column) &&
           column[-1].words <= most_settings && filled <= column[-1].words &&
           2 * filled < table->rows;
}

/* The first column, except that dates go before a mere counter or the only column of numbers. A
 * lone column is plotted against its row numbers. */
static const sp_column *default_x(const sp_chooser *c, sp_columns spare, bool has_y) {
    const sp_column *first = c->table->columns, *dates = NULL;
    if (sp_names_periods(c->cx->pool, c->table, first) && !sp_is_taken(c, first))
        return first;
    /* A station's number or latitude, the same in every row, is neither x nor y. */
    while (spare.count > (has_y ? 1U : 2U) && is_constant(spare.items[0], c->table->rows) &&
           !sp_starts_calendar(c->table, spare.items[0])) {
        sp_warn(c->cx, "%s: not plotted, being the same in every row: %s", c->table->source,
                sp_column_title(c->cx->pool, c->table, spare.items[0]));
        sp_mark_taken(c, spare.items[0]);
        spare = (sp_columns){spare.items + 1, spare.count - 1};
    }
    size_t numbers = 0;
    for (size_t i = spare.count; i-- > 0;) {
        dates = sp_is_temporal(spare.items[i]) ? spare.items[i] : dates;
        numbers += !sp_is_temporal(spare.items[i]);
    }
    if (spare.count <= (has_y ? 0U : 1U))
        return first->index && !sp_is_taken(c, first) ? first : NULL;
    if (dates && numbers == 1 && !has_y)
        return dates;
    if (!dates || !sp_is_counter(spare.items[0], c->table->rows))
        return spare.items[0];
    sp_mark_taken(c, spare.items[0]);
    return dates;
}

/* x, x.1 and x2 are all x. */
static size_t stem_length(const char *name) {
    size_t length = strlen(name);
    while (length > 0 && (sp_is_digit(name[length - 1]) || strchr("._ ", name[length - 1])))
        length--;
    return length;
}

static bool is_another_x(const sp_column *column, const sp_column *x) {
    size_t length = stem_length(x->name);
    return length && length == stem_length(column->name) &&
           !memcmp(x->name, column->name, length) && column->kind == x->kind;
}

/* Instruments and spreadsheets put curves side by side, each with an x of its own: x1 y1 x2 y2. */
static void find_pairs(const sp_chooser *c, sp_choice *choice) {
    sp_columns *y = &choice->y, kept = {0}, own = {0};
    const sp_column *x = choice->x;
    if (!x || y->count < 3 || sp_option_given(c->options, "x") || is_another_x(y->items[0], x))
        return;
    size_t period = 2;
    while (period <= y->count && !is_another_x(y->items[period - 1], x))
        period++;
    if (period > y->count || (y->count + 1) % period)
        return;
    for (size_t i = 0; i < y->count; i++) {
        bool starts_pair = (i + 1) % period == 0;
        if (starts_pair != is_another_x(y->items[i], choice->x))
            return;
        x = starts_pair ? y->items[i] : x;
        if (!starts_pair) {
            sp_add_column(c->cx->pool, &kept, y->items[i]);
            sp_add_column(c->cx->pool, &own, x == choice->x ? NULL : x);
        }
    }
    sp_warn(c->cx,
            "%s: x comes again in column %zu, so each curve takes the x before it; -x gives all "
            "the same",
            c->table->source, (size_t)(y->items[period - 1] - c->table->columns) + 1);
    *y = kept;
    choice->own_x = own.items;
}

static void default_y(const sp_chooser *c, sp_columns spare, sp_value plot, sp_choice *choice) {
    sp_columns *y = &choice->y;
    for (size_t i = 0; i < spare.count; i++)
        if (spare.items[i] != choice->x && !sp_is_taken(c, spare.items[i]))
            sp_add_column(c->cx->pool, y, spare.items[i]);
    find_pairs(c, choice);
    if (choice->own_x || sp_has_style(c->options, "arrows"))
        return;
    sp_omit_misfits(c, choice->x,
                    sp_is_true(sp_get(plot, "logy")) || sp_option_on(c->options, "subplots"), y);
    if (y->count == 1 && y->items[0]->kind == SP_CELL_DATE && !choice->x)
        y->count = 0;
}

static sp_columns spare_columns(const sp_chooser *c) {
    sp_columns all = sp_number_columns(c->cx->pool, c->table), spare = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (sp_is_taken(c, all.items[i]))
            continue;
        if (i == 0 && all.count > 2 && holds_settings(c->table, all.items[i]))
            sp_warn(c->cx, "%s: not plotted, holding only a few settings: %s", c->table->source,
                    sp_column_title(c->cx->pool, c->table, all.items[i]));
        else
            sp_add_column(c->cx->pool, &spare, all.items[i]);
    }
    return spare;
}

/* A distribution has values alone. A histogram's lie along x, so -x may name them. */
static void choose_values(const sp_chooser *c, sp_columns spare, sp_value plot, sp_choice *choice) {
    if (sp_has_style(c->options, SP_FREQUENCY_STYLES) && choice->x && choice->y.count == 0) {
        sp_add_column(c->cx->pool, &choice->y, choice->x);
        choice->x = NULL;
    }
    if (choice->y.count == 0)
        default_y(c, spare, plot, choice);
}

bool sp_guess_columns(const sp_chooser *c, sp_value plot, sp_choice *choice) {
    const sp_column *first = c->table->columns;
    sp_columns spare = spare_columns(c);
    if (sp_has_style(c->options, SP_FREQUENCY_STYLES) && choice->x && choice->y.count)
        return sp_fail(c->cx, SP_USAGE,
                       "--style %s takes its values from -y; leave out -x, or use --by for groups",
                       sp_option_text(c->options, "style"));
    bool distribution = sp_has_style(c->options, SP_FREQUENCY_STYLES "|" SP_SUMMARY_STYLES);
    if (distribution)
        choose_values(c, spare, plot, choice);
    if (distribution && choice->y.count && choice->y.items[0]->kind == SP_CELL_TEXT &&
        !choice->y.items[0]->numbers)
        return sp_fail(
            c->cx, SP_INVALID,
            "--style %s needs numbers, and %s has names; those can part the rows with --by",
            sp_option_text(c->options, "style"),
            sp_column_title(c->cx->pool, c->table, choice->y.items[0]));
    bool named = first->kind == SP_CELL_TEXT && !sp_is_taken(c, first) && !first->numbers;
    if (!choice->x && !distribution && !(named && sp_has_style(c->options, "bars|stems")))
        choice->x = sp_join_calendar(c, default_x(c, spare, choice->y.count > 0));
    if (!choice->x && !distribution && named)
        choice->x = first;
    if (choice->y.count == 0 && !distribution) {
        default_y(c, spare, plot, choice);
        if (!sp_report_omissions(c, choice))
            return false;
    }
    if (choice->x && choice->x->kind == SP_CELL_TEXT && choice->x->numbers == 0) {
        choice->categories = choice->x;
        choice->x = NULL;
    }
    return true;
}
