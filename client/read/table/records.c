#include "client/read/table/records.h"

#include <string.h>

/* Besides #. The last three are those of Grace and LTspice. */
#define COMMENT_MARKS "%|//|!|@ |@TYPE|Step Information:"

enum {
    LONGEST_QUOTED_CELL = 1 << 16
};

static bool separates(const sp_records *r, char c) {
    return r->separator == ' ' ? sp_is_blank(c) : c == r->separator;
}

static bool ends_cell(const sp_records *r, const char *at) {
    return at == r->end || sp_is_line_end(*at) || separates(r, *at);
}

static const char *skip_padding(const sp_records *r, const char *at) {
    while (at < r->end && sp_is_blank(*at) && (*at != '\t' || r->separator != '\t'))
        at++;
    return at;
}

static bool closes_cell(const sp_records *r, const char *quote) {
    return ends_cell(r, quote + 1) ||
           (r->separator != ' ' && ends_cell(r, skip_padding(r, quote + 1)));
}

/* NULL if the quote at `open` does not enclose a whole cell, and so is a character like any. */
static const char *closing_quote(const sp_records *r, const char *open) {
    const char *limit = open + SP_MIN(r->end - open, LONGEST_QUOTED_CELL);
    for (const char *at = open + 1; at < limit; at++) {
        if (*at != '"')
            continue;
        if (at[-1] == '\\' && !closes_cell(r, at))
            continue;
        if (at + 1 < limit && at[1] == '"')
            at++;
        else
            return closes_cell(r, at) ? at : NULL;
    }
    return NULL;
}

/* A spreadsheet's error values start with # too, and Excel fills a narrow cell with them. */
static bool starts_comment(const sp_records *r, const char *at) {
    sp_bytes rest = sp_between(at, r->end);
    return at < r->end && *at == '#' &&
           !(sp_take_prefix(&rest, "#N/A|#NV|#DIV/0!|#VALUE!|#WERT!|#NUM!|#REF!|#NAME?|#NULL!") ||
             (sp_take_prefix(&rest, "#####") && r->separator != ' ' && r->separator != '\n' &&
              memchr(at, r->separator, (size_t)(sp_line_end(at, r->end) - at))));
}

static const char *bare_cell_end(const sp_records *r, const char *start) {
    const char *at = start;
    for (; !ends_cell(r, at); at++)
        if (*at == '#' && at - start > 1 && at[-1] == ' ' && sp_is_digit(start[*start == '-']) &&
            starts_comment(r, at))
            return at;
    if (r->separator != ' ' || !memchr(start, ':', (size_t)(at - start)))
        return at;
    sp_bytes rest = sp_between(at, r->end);
    return sp_take_prefix(&rest, " AM| PM") && ends_cell(r, rest.data) ? rest.data : at;
}

/* Returns where the cell's separator, or whatever ends the record, stands. */
static const char *read_cell(sp_records *r, const char *start, sp_bytes *cell) {
    const char *close = start < r->end && *start == '"' ? closing_quote(r, start) : NULL;
    const char *stop = close ? close : bare_cell_end(r, start);
    *cell = sp_trim(sp_between(close ? start + 1 : start, stop));
    if (!close)
        return stop;
    r->line += sp_count_lines(sp_between(start, close));
    return r->separator == ' ' ? close + 1 : skip_padding(r, close + 1);
}

static const char *read_cells(sp_records *r, const char *at, sp_record *record) {
    at += r->separator == '|' && at < r->end && *at == '|';
    for (;; at++) {
        at = skip_padding(r, at);
        if (r->separator == ' ' && (ends_cell(r, at) || starts_comment(r, at)))
            return at;
        sp_bytes cell;
        at = read_cell(r, at, &cell);
        if (record->count < record->capacity)
            record->cells[record->count] = cell;
        record->count++;
        if (cell.size)
            record->filled = record->count;
        if (at == r->end || sp_is_line_end(*at) || !separates(r, *at))
            return at;
    }
}

static bool is_ruled(const sp_records *r, const char *at) {
    size_t strokes = 0;
    for (; at < r->end && !sp_is_line_end(*at); at++) {
        strokes += *at == '-' || *at == '=' || *at == '_';
        if (!strchr("-=_+|: \t", *at))
            return false;
    }
    return strokes >= 4;
}

static sp_record_kind kind_at(const sp_records *r, const char *at) {
    if (at == r->end || sp_is_digit(*at) || *at == '"')
        return SP_RECORD_CELLS;
    sp_bytes rest = sp_between(at, r->end);
    if (starts_comment(r, at) || sp_take_prefix(&rest, COMMENT_MARKS))
        return SP_RECORD_COMMENT;
    return sp_take_prefix(&rest, "```") || is_ruled(r, at) ? SP_RECORD_BLANK : SP_RECORD_CELLS;
}

bool sp_next_record(sp_records *records, sp_record *record) {
    if (records->at == records->end)
        return false;
    const char *start = records->at, *first = skip_padding(records, start), *at = first;
    record->line = records->line;
    record->count = record->filled = 0;
    record->kind = kind_at(records, first);
    if (record->kind == SP_RECORD_COMMENT) {
        /* Grace's commands are never the columns' names, so they keep their @. */
        while (at < records->end && *at == *first && *first != '@')
            at++;
        start = at;
    } else if (record->kind == SP_RECORD_CELLS) {
        at = read_cells(records, first, record);
        /* A lone "" is how a table of one column has a missing value. */
        if (record->filled == 0 && !(record->count == 1 && first < at && *first == '"'))
            record->kind = SP_RECORD_BLANK;
    }
    for (size_t i = record->count; i < record->capacity && record->kind == SP_RECORD_CELLS; i++)
        record->cells[i] = (sp_bytes){"", 0};
    record->text = sp_between(start, sp_line_end(at, records->end));
    records->at = sp_next_line(at, records->end);
    records->line++;
    return true;
}

sp_record sp_split_record(sp_pool *pool, sp_bytes text, char separator) {
    sp_records counting = {text.data, text.data + text.size, 1, separator}, reading = counting;
    sp_record counted = {0};
    sp_next_record(&counting, &counted);
    sp_record record = {.cells = SP_NEW(pool, sp_bytes, counted.count), .capacity = counted.count};
    sp_next_record(&reading, &record);
    return record;
}
