#include "client/read/table/meaning.h"

#include "client/read/table/date.h"
#include "client/read/table/date_codes.h"
#include "client/read/table/units.h"
#include "protocol/base/number.h"
#include "protocol/options/types.h"

#include <math.h>
#include <string.h>

#define INDEX_NAMES "rownames|row.names|Unnamed: 0|Unnamed: 0.1|...1"

enum {
    LONGEST_NAME = 200,
    MOST_ROWS_TO_SEARCH = 200000
};

static void add_note(sp_pool *pool, sp_column *column, size_t line, const char *text) {
    if (text)
        SP_APPEND(pool, column->notes, column->note_count, ((sp_remark){line, text}));
}

static const char *label_of(sp_pool *pool, const char *name, sp_bytes unit) {
    unit = sp_unbracketed(unit);
    const char *text = sp_cell_text(pool, unit, LONGEST_NAME);
    if (sp_says_no_unit(unit) || strstr(name, sp_format(pool, "(%s)", text)))
        return name;
    return *name ? sp_format(pool, "%s (%s)", name, text) : text;
}

static sp_cell_kind commonest_kind(const sp_tally *tally) {
    sp_cell_kind best = SP_CELL_NUMBER;
    for (sp_cell_kind kind = best; kind < SP_CELL_KINDS; kind++)
        best = tally->kinds[kind].count > tally->kinds[best].count ? kind : best;
    return tally->kinds[best].count ? best : SP_CELL_MISSING;
}

static sp_remark find_fault(sp_pool *pool, const sp_tally *tally, sp_cell_kind kind) {
    static const char *const nouns[SP_CELL_KINDS] = {"number", "number", "date", "time", "number"};
    const sp_sightings *odd = NULL;
    for (sp_cell_kind other = SP_CELL_NUMBER; other < SP_CELL_KINDS; other++) {
        const sp_sightings *seen = &tally->kinds[other];
        bool belongs = other == (kind == SP_CELL_TEXT ? SP_CELL_NUMBER : kind);
        if (!belongs && seen->count && (!odd || seen->line < odd->line))
            odd = seen;
    }
    if (odd)
        return (sp_remark){
            odd->line,
            sp_format(
                pool,
                "'%s' is not a %s%s; correct it, leave the cell empty, or name it with --missing",
                sp_cell_text(pool, odd->text, 60), nouns[kind],
                odd->count > 1 ? sp_format(pool, ", like %zu more", odd->count - 1) : "")};
    if (tally->other_unit.count)
        return (sp_remark){
            tally->other_unit.line,
            sp_format(pool, "'%s' is not in %s like the cells above; write all in one unit",
                      sp_cell_text(pool, tally->other_unit.text, 60),
                      sp_cell_text(pool, tally->unit, 60))};
    return (sp_remark){0, NULL};
}

/* --missing -999 also means -999.0. */
static void blank_missing_numbers(sp_pool *pool, sp_options options, sp_column *column,
                                  size_t rows) {
    sp_value words = sp_split_text(pool, sp_get(options.map, "missing"), ",");
    for (size_t i = 0; i < sp_length(words); i++) {
        double marker;
        if (!sp_parse_number(sp_text_of(pool, sp_item(words, i)), &marker))
            continue;
        for (size_t row = 0; row < rows; row++)
            if (column->values[row] == marker) {
                column->values[row] = NAN;
                column->missing++;
            }
    }
}

/* Archives write -999 or the like for no value, far below the real ones. */
static const char *suspect_marker(sp_pool *pool, const sp_column *column, size_t rows) {
    static const double markers[] = {-99.9,   -99.99, -999,    -999.9, -999.25,
                                     -999.99, -9999,  -9999.9, -99999};
    double least = INFINITY, next = INFINITY;
    for (size_t row = 0; row < SP_MIN(rows, MOST_ROWS_TO_SEARCH); row++) {
        double value = column->values[row];
        next = value < least ? least : value > least && value < next ? value : next;
        least = value < least ? value : least;
    }
    for (size_t i = 0; i < SP_COUNT(markers); i++)
        if (least == markers[i] && next > least / 2)
            return sp_format(pool, "%g is plotted as a number; --missing %g makes it a gap", least,
                             least);
    return NULL;
}

/* A log that runs through the night steps from late in one day to early in the next. */
static void pass_midnights(sp_pool *pool, sp_column *column, size_t rows) {
    double last = NAN, days = 0;
    for (size_t row = 0; row < rows; row++) {
        double time = column->values[row];
        days += last < SP_DAY && last - time > 0.75 * SP_DAY;
        last = isnan(time) ? last : time;
        column->values[row] += days * SP_DAY;
    }
    if (days > 0)
        add_note(pool, column, 0,
                 "the times pass midnight and are carried into the next day; a "
                 "column of dates before them settles it");
}

static bool join_clock(sp_column *date, sp_column *clock, size_t rows) {
    bool fitting = date->kind == SP_CELL_DATE && !clock->fault.text;
    /* The time may as well be a duration, such as a runner's, if its name says so. */
    fitting &= !*clock->name || sp_match_word("time|hour|clock|zeit|uhrzeit|heure|hora|utc|time "
                                              "(utc)|time_utc|local time|hh:mm|hh:mm:ss",
                                              sp_bytes_from(clock->name)) >= 0;
    for (size_t row = 0; row < rows && fitting; row++)
        fitting = !(fabs(fmod(date->values[row], SP_DAY)) > 0 || clock->values[row] > SP_DAY);
    for (size_t row = 0; row < rows && fitting; row++)
        date->values[row] += clock->values[row];
    if (fitting && clock->missing > date->missing) {
        date->missing = clock->missing;
        date->missing_line = clock->missing_line;
    }
    return clock->joined = fitting;
}

/* Row numbers stay whole when rows are filtered or sorted. Years, and even steps of more than one,
 * are an index that somebody set, and so the x that is meant. */
static bool is_index(const sp_table *table, const sp_column *column) {
    const double *values = column->values;
    if (!table->has_header || column->kind != SP_CELL_NUMBER ||
        sp_match_word(column == table->columns ? "|" INDEX_NAMES : INDEX_NAMES,
                      sp_bytes_from(column->name)) < 0)
        return false;
    bool even = table->rows > 2;
    for (size_t row = 0; row < table->rows; row++) {
        if (isnan(values[row]) ? !*column->name
                               : values[row] < 0 || values[row] != floor(values[row]))
            return false;
        even &= row < 2 || values[row] - values[row - 1] == values[1] - values[0];
    }
    bool years =
        table->rows > 1 && values[0] > 1700 && values[0] < 2100 && values[1] == values[0] + 1;
    return !years && (!even || fabs(values[1] - values[0]) == 1);
}

static void study_numbers(sp_pool *pool, const sp_table *table, const sp_tally *tally,
                          sp_options options, sp_column *column) {
    if (sp_option_given(options, "missing"))
        blank_missing_numbers(pool, options, column, table->rows);
    add_note(pool, column, 0, suspect_marker(pool, column, table->rows));
    if (tally->with_unit.count && tally->with_unit.count < column->numbers)
        add_note(pool, column, tally->with_unit.line,
                 sp_format(pool,
                           "'%s' has a unit and other cells have none; all are read as they stand",
                           sp_cell_text(pool, tally->with_unit.text, 60)));
    const char *code =
        sp_option_is(options, "dates", "numbers") ? NULL : sp_decode_dates(column, table->rows);
    if (code)
        add_note(pool, column, 0,
                 sp_format(pool, "its numbers are read as dates (%s); --dates numbers leaves them",
                           code));
}

static void note_zones(sp_pool *pool, const sp_tally *tally, sp_column *column) {
    const sp_sightings *unknown = &tally->clues[SP_CLUE_UNKNOWN_ZONE];
    if (tally->clues[SP_CLUE_ZONE].count)
        add_note(pool, column, 0, "the times have a zone, and are shown in UTC");
    if (unknown->count)
        add_note(pool, column, unknown->line,
                 sp_format(pool,
                           "the zone of '%s' is not known, so such times are shown as written; an "
                           "offset such as +05:30 settles it",
                           sp_cell_text(pool, unknown->text, 60)));
}

static sp_column start_column(sp_pool *pool, sp_bytes name, sp_bytes unit, const sp_tally *tally) {
    sp_column column = {.name = sp_cell_text(pool, name, LONGEST_NAME),
                        .kind = commonest_kind(tally),
                        .numbers = tally->kinds[SP_CELL_NUMBER].count,
                        .words = tally->kinds[SP_CELL_TEXT].count,
                        .word = sp_cell_text(pool, tally->kinds[SP_CELL_TEXT].text, 40),
                        .missing = tally->kinds[SP_CELL_MISSING].count,
                        .missing_line = tally->kinds[SP_CELL_MISSING].line};
    column.label = column.kind == SP_CELL_NUMBER
                       ? label_of(pool, column.name, unit.size ? unit : tally->unit)
                       : column.name;
    column.fault = find_fault(pool, tally, column.kind);
    return column;
}

void sp_make_columns(sp_pool *pool, const sp_table_body *body, const sp_spelling *spellings,
                     sp_options options, sp_table *table) {
    const sp_layout *layout = &table->layout;
    table->columns = SP_NEW(pool, sp_column, table->count);
    for (size_t c = 0; c < table->count; c++) {
        const sp_tally *tally = &body->tallies[c];
        sp_column *column = &table->columns[c];
        *column = start_column(pool, layout->names[c], layout->units[c], tally);
        column->values = body->values[c];
        if (!column->fault.text)
            column->fault = sp_doubt_dates(pool, tally, options);
        sp_remark doubt = sp_doubt_decimals(pool, layout, tally, spellings[c], options);
        add_note(pool, column, doubt.line, doubt.text);
        note_zones(pool, tally, column);
        if (column->kind == SP_CELL_NUMBER)
            study_numbers(pool, table, tally, options, column);
        if (column->kind == SP_CELL_CLOCK &&
            !(c > 0 && join_clock(column - 1, column, table->rows)))
            pass_midnights(pool, column, table->rows);
        column->index = is_index(table, column);
    }
}
