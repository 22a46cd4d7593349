#include "client/read/json_table.h"

#include "client/read/table/cell.h"
#include "protocol/base/number.h"

enum {
    MOST_NAMES = 1000,
    DIGITS_OF_MILLISECONDS = 13 /* since 1970, in which pandas writes dates */
};

typedef struct {
    sp_buffer text;
    size_t cells;   /* in the present line */
    sp_value index; /* names the rows: a list by its items, a map by its keys; or nil */
    bool headed;
} writer;

static bool is_nested(sp_value value) {
    return sp_is_list(value) || sp_is_map(value);
}

static sp_value part_at(sp_value whole, size_t place) {
    return sp_is_map(whole) && place < sp_length(whole) ? sp_value_at(whole, place)
                                                        : sp_item(whole, place);
}

static void add_cell(writer *w, sp_value value) {
    sp_buffer *csv = &w->text;
    sp_buffer_add(csv, ",", w->cells++ > 0);
    if (sp_is_number(value)) {
        sp_buffer_printf(csv, "%s", sp_number_text(sp_number_of(value)).text);
        return;
    }
    sp_bytes text = sp_bytes_of(sp_is_bool(value)  ? sp_str(sp_is_true(value) ? "true" : "false")
                                : sp_is_nil(value) ? sp_str("NA")
                                                   : value);
    sp_buffer_add(csv, "\"", 1);
    for (size_t i = 0; i < text.size; i++) {
        sp_buffer_add(csv, "\"", text.data[i] == '"');
        sp_buffer_add(csv, sp_is_line_end(text.data[i]) ? " " : &text.data[i], 1);
    }
    sp_buffer_add(csv, "\"", 1);
}

/* A list's item, or a map's key. */
static sp_value name_at(sp_value names, size_t place) {
    return sp_is_map(names) ? sp_key_at(names, place) : sp_item(names, place);
}

static bool is_milliseconds(sp_value name) {
    sp_bytes text = sp_bytes_of(name);
    double number = sp_number_of(name);
    return sp_is_number(name) ? number >= 1e12 && number < 1e13
                              : text.size == DIGITS_OF_MILLISECONDS &&
                                    sp_scan_number(text.data, text.data + text.size, &number) ==
                                        text.data + text.size &&
                                    number >= 1e12;
}

/* The index has no name, as in a CSV file of pandas, unless it needs one to be read as dates. */
static void add_header(writer *w, sp_value names) {
    if (!sp_is_nil(w->index))
        add_cell(w, sp_str(is_milliseconds(name_at(w->index, 0)) ? "timestamp" : ""));
    for (size_t c = 0; c < sp_length(names); c++)
        add_cell(w, name_at(names, c));
    w->headed = true;
}

static void start_row(writer *w, size_t row) {
    sp_buffer_add(&w->text, "\n", w->text.size > 0);
    w->cells = 0;
    if (!sp_is_nil(w->index))
        add_cell(w, name_at(w->index, row));
}

static bool has_name(sp_value names, sp_value name) {
    for (size_t i = 0; i < sp_length(names); i++)
        if (sp_same_bytes(sp_bytes_of(sp_item(names, i)), sp_bytes_of(name)))
            return true;
    return false;
}

/* A record may leave out what it lacks, so the names are gathered from all. */
static bool add_records(writer *w, sp_value records) {
    sp_value names = sp_list();
    for (size_t row = 0; row < sp_length(records); row++) {
        sp_value record = part_at(records, row);
        for (size_t c = 0;
             sp_is_map(record) && c < sp_length(record) && sp_length(names) <= MOST_NAMES; c++)
            if (!has_name(names, sp_key_at(record, c)))
                sp_list_add(w->text.pool, &names, sp_key_at(record, c));
        if (!sp_is_map(record) || sp_length(names) > MOST_NAMES)
            return false;
    }
    add_header(w, names);
    for (size_t row = 0; row < sp_length(records); row++) {
        start_row(w, row);
        for (size_t c = 0; c < sp_length(names); c++)
            add_cell(w, sp_get(part_at(records, row), sp_bytes_of(sp_item(names, c)).data));
    }
    return true;
}

/* Each row is a list, or a single value. */
static void add_rows(writer *w, sp_value rows) {
    for (size_t row = 0; row < sp_length(rows); row++) {
        sp_value cells = part_at(rows, row);
        start_row(w, row);
        for (size_t c = 0; c < (sp_is_list(cells) ? sp_length(cells) : 1); c++)
            add_cell(w, sp_is_list(cells) ? sp_item(cells, c) : cells);
    }
}

static void add_columns(writer *w, sp_value columns, size_t rows) {
    add_header(w, columns);
    for (size_t row = 0; row < rows; row++) {
        start_row(w, row);
        for (size_t c = 0; c < sp_length(columns); c++)
            add_cell(w, part_at(sp_value_at(columns, c), row));
    }
}

static sp_cell_kind kind_of(sp_value text) {
    return sp_read_cell(sp_bytes_of(text), &(sp_spelling){.decimal = '.'}).kind;
}

/* Whether a map's keys are numbers or dates, and so stand for rows rather than for columns. */
static bool is_indexed(sp_value map) {
    for (size_t i = 0; sp_is_map(map) && i < sp_length(map); i++)
        if (!sp_is_datum(kind_of(sp_key_at(map, i))))
            return false;
    return sp_is_map(map) && sp_length(map) > 0;
}

/* Whether such keys lead to a value each, or to a record. Words would be a list of codes. */
static bool is_map_of_rows(sp_value map) {
    sp_value first = part_at(map, 0);
    return !sp_is_list(first) && !is_nested(part_at(first, 0)) && kind_of(first) != SP_CELL_TEXT &&
           is_indexed(map) && !is_indexed(first);
}

static bool are_aligned(sp_value column, sp_value first) {
    bool aligned =
        is_nested(column) && column.type == first.type && sp_length(column) == sp_length(first);
    for (size_t row = 0; aligned && sp_is_map(column) && row < sp_length(column); row++)
        aligned =
            sp_same_bytes(sp_bytes_of(sp_key_at(column, row)), sp_bytes_of(sp_key_at(first, row)));
    return aligned && !is_nested(part_at(column, 0));
}

/* How many rows the value has as a table; 0 if it is none. */
static size_t rows_of(sp_value table) {
    if (!sp_is_map(table) || is_map_of_rows(table))
        return sp_length(table);
    for (size_t c = 0; c < sp_length(table); c++)
        if (!are_aligned(sp_value_at(table, c), sp_value_at(table, 0)))
            return 0;
    return sp_length(part_at(table, 0));
}

typedef struct {
    sp_value table;
    sp_value names, index; /* lists that stand beside the rows, or nil */
    const char *place;
    size_t rows;
} finding;

/* Web services wrap their table in maps, and pandas may give "columns" beside "data". */
static finding find_table(sp_pool *pool, sp_value value, const char *place) {
    finding best = {.table = value, .place = place, .rows = rows_of(value)};
    sp_value names = sp_get(value, "columns"), data = sp_get(value, "data"),
             index = sp_get(value, "index");
    if (sp_is_list(names) && sp_is_list(data) && sp_is_list(sp_item(data, 0)))
        return (finding){data, names, sp_length(index) == sp_length(data) ? index : sp_nil(), place,
                         sp_length(data)};
    if (best.rows || !sp_is_map(value))
        return best;
    for (size_t i = 0; i < sp_length(value); i++) {
        finding inner = find_table(pool, sp_value_at(value, i),
                                   sp_format(pool, "%.200s%s%s", place, *place ? "." : "",
                                             sp_text_of(pool, sp_key_at(value, i))));
        best = inner.rows > SP_MAX(best.rows, 1) ? inner : best;
    }
    return best;
}

static bool add_table(writer *w, const finding *found) {
    sp_value table = found->table, first = part_at(table, 0);
    if (sp_is_map(table) && !is_map_of_rows(table)) {
        w->index = sp_is_map(first) ? first : sp_nil();
        add_columns(w, table, found->rows);
        return true;
    }
    w->index = sp_is_map(table) ? table : found->index;
    if (sp_is_map(first))
        return add_records(w, table);
    if (sp_is_map(table) || sp_length(found->names))
        add_header(w, sp_is_map(table) ? SP_LIST(w->text.pool, sp_str("value")) : found->names);
    add_rows(w, table);
    return true;
}

bool sp_json_as_csv(sp_context *cx, sp_value document, const char *name, sp_bytes *csv,
                    bool *headed) {
    writer w = {.text.pool = cx->pool};
    finding found = find_table(cx->pool, document, "");
    /* A lone list in a map is more likely a column of another length than the rest. */
    bool lone_list = *found.place && sp_is_list(found.table) && !is_nested(sp_item(found.table, 0));
    if (found.rows == 0 || lone_list || !add_table(&w, &found))
        return false;
    if (*found.place)
        sp_warn(cx, "%s: the table under %s is plotted, and the rest is skipped", name,
                sp_describe(cx->pool, sp_str(found.place)));
    *csv = sp_buffer_bytes(&w.text);
    *headed = w.headed;
    return csv->size > 0;
}
