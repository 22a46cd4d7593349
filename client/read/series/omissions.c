#include "client/read/series/omissions.h"

#include "client/read/table/date.h"
#include "protocol/base/number.h"

#include <math.h>
#include <string.h>

bool sp_is_counter(const sp_column *column, size_t rows) {
    for (size_t row = 1; row < rows; row++)
        if (column->values[row] != column->values[row - 1] + 1)
            return false;
    return sp_match_word(
               "#|id|_id|index|idx|no|no.|nr|nr.|num|number|obs|row|record|sample|scan|entry_id",
               sp_bytes_from(column->name)) >= 0;
}

static sp_range range_of(const sp_column *column, size_t rows) {
    sp_range range = {INFINITY, -INFINITY};
    for (size_t row = 0; row < rows; row++) {
        double value = column->values[row];
        range.low = value < range.low ? value : range.low;
        range.high = value > range.high ? value : range.high;
    }
    return range;
}

/* The same dates as years with a fraction. */
static bool restates_dates(const sp_column *column, const sp_column *x, size_t rows) {
    const double year = 365.2425 * SP_DAY;
    for (size_t row = 0; row < rows && x && x->kind == SP_CELL_DATE; row++)
        if (!(fabs(1970 + x->values[row] / year - column->values[row]) < 1.01))
            return false;
    return x && x->kind == SP_CELL_DATE;
}

/* A long, wide table mostly holds several quantities, such as prices and volumes. If together they
 * would squeeze one into a straight line, marks those whose values lie far from the first's. */
static void mark_other_scales(sp_pool *pool, sp_columns y, size_t rows, bool *far) {
    const size_t fewest_rows = 50, fewest_columns = 4;
    const double flat = 0.005;
    if (rows < fewest_rows || y.count < fewest_columns)
        return;
    sp_range *ranges = SP_NEW(pool, sp_range, y.count), all = {INFINITY, -INFINITY};
    double narrowest = INFINITY;
    for (size_t i = 0; i < y.count; i++) {
        ranges[i] = range_of(y.items[i], rows);
        all = (sp_range){fmin(all.low, ranges[i].low), fmax(all.high, ranges[i].high)};
        if (ranges[i].high > ranges[i].low)
            narrowest = fmin(narrowest, sp_width(ranges[i]));
    }
    double size = fmax(fabs(ranges[0].low), fabs(ranges[0].high));
    for (size_t i = 1; i < y.count && narrowest < flat * sp_width(all); i++) {
        double own = fmax(fabs(ranges[i].low), fabs(ranges[i].high));
        bool apart = ranges[i].low > ranges[0].high || ranges[i].high < ranges[0].low;
        far[i] = apart && (own > 10 * size || size > 10 * own);
    }
}

static void leave_out(const sp_chooser *c, const bool *marked, const char *reason, sp_columns *y) {
    sp_buffer names = {.pool = c->cx->pool};
    sp_columns kept = {0};
    for (size_t i = 0; i < y->count; i++) {
        if (!marked[i])
            sp_add_column(c->cx->pool, &kept, y->items[i]);
        else if (names.size < 400)
            sp_buffer_printf(&names, "%s%s", names.size ? ", " : "",
                             sp_column_title(c->cx->pool, c->table, y->items[i]));
    }
    if (kept.count == 0 || names.size == 0)
        return;
    sp_warn(c->cx, "%s: not plotted, %s: %s; -y chooses the columns", c->table->source, reason,
            names.data);
    *y = kept;
}

void sp_omit_misfits(const sp_chooser *c, const sp_column *x, bool any_scale, sp_columns *y) {
    sp_pool *pool = c->cx->pool;
    size_t rows = c->table->rows;
    bool *counters = SP_NEW(pool, bool, y->count), *dates = SP_NEW(pool, bool, y->count),
         *far = SP_NEW(pool, bool, y->count);
    for (size_t i = 0; i < y->count; i++)
        counters[i] = sp_is_counter(y->items[i], rows);
    leave_out(c, counters, "only counting the rows", y);
    for (size_t i = 0; i < y->count; i++)
        dates[i] = sp_is_temporal(y->items[i]) || restates_dates(y->items[i], x, rows);
    leave_out(c, dates, "being dates or times", y);
    if (!any_scale)
        mark_other_scales(pool, *y, rows, far);
    leave_out(c, far, "being on another scale", y);
}

static bool is_run_of_years(const sp_columns *y) {
    double first = NAN, year = NAN;
    for (size_t i = 0; i < y->count; i++) {
        double before = year;
        if (!sp_parse_number(y->items[i]->name, &year) || year <= before)
            return false;
        first = i ? first : year;
    }
    return y->count >= 3 && first > 1700 && year < 2200;
}

/* Text such as 1.2 ± 0.1 was meant as a value, and so was any that leaves a column on its own. */
static bool report_text(const sp_chooser *c, const sp_choice *choice, const sp_column *column) {
    bool alone = !choice->x && choice->y.count == 1 && column > choice->y.items[0];
    const char *start = column->word + strspn(column->word, "+-.(<>~ ");
    if (!alone && (!sp_is_digit(*start) || column->words < c->table->rows / 2))
        return true;
    if (alone && sp_is_digit(*start))
        return sp_check_column(c->cx, c->table, column);
    sp_warn(c->cx, "%s: not plotted, being text such as '%s': %s", c->table->source, column->word,
            sp_column_title(c->cx->pool, c->table, column));
    return true;
}

bool sp_report_omissions(const sp_chooser *c, const sp_choice *choice) {
    const sp_table *table = c->table;
    if (is_run_of_years(&choice->y))
        sp_warn(
            c->cx,
            "%s has a column for each year; to plot its lines against the years, add --transpose",
            table->source);
    if (!table->has_header && table->count > 3 + table->rows && table->rows < 4)
        sp_warn(c->cx, "%s is much wider than long; if its lines are the series, add --transpose",
                table->source);
    for (size_t i = 0; i < table->count; i++) {
        const sp_column *column = &table->columns[i];
        if (column->kind == SP_CELL_MISSING && *column->name)
            sp_warn(c->cx, "%s: not plotted, having no values: %s", table->source, column->name);
        if (column->kind != SP_CELL_TEXT || c->taken[i] || column == choice->x)
            continue;
        if (10 * column->numbers <= table->rows) {
            if (!report_text(c, choice, column))
                return false;
            continue;
        }
        /* Without it, what was meant as x would be drawn alone. */
        if (!choice->x && i > 0)
            return sp_check_column(c->cx, table, column);
        sp_warn(c->cx,
                "%s: not plotted, being more text than numbers (as in %s): %s; --missing "
                "names words for no value",
                table->source, sp_table_place(c->cx->pool, table, column->fault.line),
                sp_column_title(c->cx->pool, table, column));
    }
    return true;
}
