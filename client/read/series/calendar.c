#include "client/read/series/calendar.h"

#include "client/read/table/date.h"

#include <math.h>

enum {
    HOUR = 3,
    FIELDS = 6
};

/* The values of each field, from the year to the second; NULL for one that the table lacks. */
typedef struct {
    const double *fields[FIELDS];
    const double *days; /* in the place of the first three: the midnights, as seconds */
} calendar;

static bool row_seconds(const calendar *c, size_t row, double *seconds) {
    static const double least[FIELDS] = {1000, 1, 1, 0, 0, 0},
                        most[FIELDS] = {9999, 12, 31, 24, 59, 61};
    double field[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) {
        field[i] = c->fields[i] ? c->fields[i][row] : least[i];
        if (!(field[i] >= least[i] && field[i] <= most[i]) ||
            (i < HOUR && field[i] != floor(field[i])))
            return false;
    }
    if (c->days)
        *seconds = c->days[row];
    if (c->days ? fmod(*seconds, SP_DAY) != 0
                : !sp_day_seconds((int)field[0], (int)field[1], (int)field[2], seconds))
        return false;
    *seconds += 3600 * field[3] + 60 * field[4] + field[5];
    return true;
}

static bool is_field(const sp_column *column, size_t field) {
    static const char *const names[FIELDS] = {"year|yr|yy|yyyy|jahr", "month|mon|mo|mm|monat",
                                              "day|dy|dd|tag",        "hour|hr|hh|stunde",
                                              "minute|min|mn|mm",     "second|sec|ss"};
    return sp_match_word(names[field], sp_bytes_from(column->name)) >= 0;
}

bool sp_starts_calendar(const sp_table *table, const sp_column *first) {
    return first + 1 < table->columns + table->count &&
           (first->kind == SP_CELL_DATE
                ? is_field(first + 1, HOUR) && first[1].kind == SP_CELL_NUMBER
                : is_field(first, 0) && is_field(first + 1, 1));
}

/* 0 where a cell names none. */
static const double *month_numbers(sp_pool *pool, const sp_table *table, const sp_column *column) {
    const sp_bytes *cells = sp_column_cells(pool, table, column);
    double *months = SP_NEW(pool, double, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        months[row] = sp_month_named(cells[row]);
    return months;
}

/* Returns how many columns, from `first` on, make up the calendar. */
static size_t find_fields(const sp_chooser *chooser, const sp_column *first, calendar *c) {
    const sp_table *table = chooser->table;
    *c = (calendar){.days = first->kind == SP_CELL_DATE ? first->values : NULL};
    const sp_column *column = c->days ? first + 1 : first;
    for (size_t field = c->days ? HOUR : 0;
         field < FIELDS && column < table->columns + table->count &&
         !sp_is_taken(chooser, column) && is_field(column, field);
         field++, column++)
        c->fields[field] = field == 1 && column->kind == SP_CELL_TEXT
                               ? month_numbers(chooser->cx->pool, table, column)
                               : column->values;
    return (size_t)(column - first);
}

const sp_column *sp_join_calendar(const sp_chooser *chooser, const sp_column *first) {
    sp_context *cx = chooser->cx;
    const sp_table *table = chooser->table;
    calendar c;
    size_t count = first && sp_starts_calendar(table, first) ? find_fields(chooser, first, &c) : 0;
    /* Dates with a fault are left for the caller's check to refuse. */
    if (count < 2 || first->fault.text)
        return first;
    const char *columns = sp_format(cx->pool, "%s: the columns %s to %s", table->source,
                                    first->name, first[count - 1].name);
    sp_column dates = {.name = "",
                       .label = c.days ? first->label : "",
                       .word = "",
                       .kind = SP_CELL_DATE,
                       .values = SP_NEW(cx->pool, double, table->rows)};
    for (size_t row = 0; row < table->rows; row++)
        if (!row_seconds(&c, row, &dates.values[row])) {
            sp_warn(cx, "%s are not joined into dates, since row %zu makes none", columns, row + 1);
            return first;
        }
    for (size_t i = 0; i < count; i++)
        sp_mark_taken(chooser, first + i);
    sp_warn(cx, "%s are joined into dates; -x %s takes the first alone", columns, first->name);
    return sp_copy(cx->pool, &dates, 1, sizeof dates);
}

bool sp_names_periods(sp_pool *pool, const sp_table *table, const sp_column *column) {
    const size_t months = 12;
    if (column->kind != SP_CELL_TEXT || table->rows > months)
        return false;
    const sp_bytes *cells = sp_column_cells(pool, table, column);
    for (size_t row = 0; row < table->rows; row++) {
        if (!sp_month_named(cells[row]) && !sp_is_weekday(cells[row]) &&
            sp_match_word("Q1|Q2|Q3|Q4", cells[row]) < 0)
            return false;
        for (size_t earlier = 0; earlier < row; earlier++)
            if (sp_same_bytes(cells[earlier], cells[row]))
                return false;
    }
    return true;
}
