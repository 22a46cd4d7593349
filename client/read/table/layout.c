#include "client/read/table/layout.h"

#include "client/read/table/header.h"
#include "client/read/table/spelling.h"
#include "client/read/table/units.h"

#include <string.h>

enum {
    MOST_FOOTER_LINES = 100
};

typedef struct {
    sp_pool *pool;
    sp_sample sample;
    sp_cell_kind *kinds; /* what each column mostly holds */
    size_t data_columns;
} survey;

static bool has_width(const sp_sampled_line *line, size_t width) {
    return line->count >= width && line->filled <= width;
}

static bool is_wordy(const survey *s, const sp_sampled_line *line) {
    return line->data == 0 && line->words > 0 && has_width(line, s->sample.width);
}

/* Where the sampled rows end, if a list of settings follows a clear run of them. */
static size_t end_of_rows(const sp_sample *sample) {
    const size_t clear_run = 10;
    size_t end = sample->count, run = 0;
    while (end > 0 && !sample->lines[end - 1].starts_with_datum)
        end--;
    while (run < end && sample->lines[end - 1 - run].starts_with_datum)
        run++;
    return run >= clear_run && run > sample->count - end ? end : sample->count;
}

/* From the last run of rows, since `name,value` lines above a header may outnumber a few rows. */
static void find_kinds(survey *s) {
    const sp_sample *sample = &s->sample;
    size_t(*counts)[SP_CELL_KINDS] = sp_alloc(s->pool, sample->width, sizeof *counts), rows = 0;
    for (size_t i = end_of_rows(sample);
         i-- > 0 && !(rows > 1 && is_wordy(s, &sample->lines[i]));) {
        if (!sample->lines[i].data || !has_width(&sample->lines[i], sample->width))
            continue;
        sp_record record = sp_split_record(s->pool, sample->lines[i].text, sample->separator);
        for (size_t c = 0; c < SP_MIN(sample->width, record.count); c++)
            counts[c][sp_read_cell(record.cells[c], sample->spelling).kind]++;
        rows++;
    }
    s->kinds = SP_NEW(s->pool, sp_cell_kind, sample->width);
    for (size_t c = 0; c < sample->width; c++) {
        counts[c][SP_CELL_MISSING] = 0;
        for (sp_cell_kind kind = SP_CELL_NUMBER; kind < SP_CELL_KINDS; kind++)
            s->kinds[c] = counts[c][kind] > counts[c][s->kinds[c]] ? kind : s->kinds[c];
        s->data_columns += sp_is_datum(s->kinds[c]);
    }
}

typedef struct {
    size_t fitting, alien;
} comparison;

/* How many of a line's cells in the columns of values hold such a value, or something else. */
static comparison compare(const survey *s, const sp_sampled_line *line) {
    sp_record record = sp_split_record(s->pool, line->text, s->sample.separator);
    comparison found = {0, 0};
    for (size_t c = 0; c < SP_MIN(record.count, s->sample.width); c++) {
        sp_cell_kind kind = sp_read_cell(record.cells[c], s->sample.spelling).kind;
        if (sp_is_datum(s->kinds[c]) && kind != SP_CELL_MISSING)
            ++*(kind == s->kinds[c] ? &found.fitting : &found.alien);
    }
    return found;
}

static bool is_row(const survey *s, const sp_sampled_line *line) {
    if (!line->data || !has_width(line, s->sample.width))
        return false;
    comparison found = compare(s, line);
    return found.alien == 0 && (found.fitting > 0 || s->data_columns == 0);
}

/* Settings such as `Rate,100` pass for rows if the first column is text; a header then follows. */
static size_t past_settings(const survey *s, size_t first) {
    const sp_sampled_line *lines = s->sample.lines;
    if (first > 0 && is_wordy(s, &lines[first - 1]) && lines[first - 1].words == s->sample.width)
        return first;
    for (size_t i = first; i + 1 < s->sample.count && !lines[i].starts_with_datum; i++)
        if (is_wordy(s, &lines[i]) && compare(s, &lines[i]).alien == s->data_columns &&
            is_row(s, &lines[i + 1]))
            return i + 1;
    return first;
}

/* Fortran leaves no blank before a minus that fills its field: 0.1E+01-0.2E+01. */
static bool has_glued_numbers(sp_bytes text) {
    size_t points = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!sp_is_digit(text.data[i]) && !(text.data[i] && strchr("+-.EeDd ", text.data[i])))
            return false;
        points += text.data[i] == '.';
    }
    return points > 1 && memchr(text.data, '-', text.size);
}

static bool has_only_dashes(const survey *s, const sp_sampled_line *line) {
    sp_record record = sp_split_record(s->pool, line->text, s->sample.separator);
    for (size_t c = 0; c < record.filled; c++)
        if (!sp_says_no_unit(record.cells[c]))
            return false;
    return true;
}

/* A row that is ragged, has a bad cell or lacks its values must be reported, not skipped. */
static bool is_faulty_row(const survey *s, size_t index) {
    const sp_sampled_line *line = &s->sample.lines[index];
    /* Right below the names, a dash for each column says that none has a unit. */
    if (line->words == 0)
        return line->data > 0 || index == 0 || line[-1].data > 0 || line[-1].words < 2 ||
               !has_only_dashes(s, line);
    if (has_glued_numbers(line->text))
        return true;
    if (line->starts_with_datum && sp_is_datum(s->kinds[0]))
        return has_width(line, s->sample.width) || line->data >= line->words;
    comparison found = compare(s, line);
    if (index == 0 || line[-1].words < SP_MAX(2, line[-1].filled - (line[-1].filled > 2)))
        return false;
    return (found.fitting > 0 && line[-1].filled >= line->filled && !line->after_blank) ||
           (found.alien == 0 && s->data_columns > 0 && has_width(line, s->sample.width));
}

/* Numbers name columns beside an empty corner, as pandas writes, or as a run of years. */
static bool is_header_of_numbers(const survey *s, const sp_sampled_line *line) {
    sp_record record = sp_split_record(s->pool, line->text, s->sample.separator);
    if (record.count > 1 && record.cells[0].size == 0)
        return s->kinds[0] != SP_CELL_MISSING && line->data + 1 == record.filled;
    size_t years = 0;
    for (size_t c = 1; c < record.count; c++) {
        double year = sp_read_cell(record.cells[c], s->sample.spelling).value;
        years += year > 1800 && year < 2200 &&
                 year == sp_read_cell(record.cells[c - 1], s->sample.spelling).value + 1;
    }
    return line->words > 0 && years > 0 && years + 1 == line->data;
}

static size_t find_first_row(const survey *s) {
    const sp_sampled_line *lines = s->sample.lines;
    size_t first = 0;
    while (first < s->sample.count && !is_row(s, &lines[first]))
        first++;
    if (first == s->sample.count)
        return lines[0].data == 0;
    first = past_settings(s, first);
    while (first > 0 && is_faulty_row(s, first - 1))
        first--;
    bool named = first > 0 && lines[first - 1].filled > 1 && !lines[first].after_blank;
    return first +
           (!named && first + 1 < s->sample.count && is_header_of_numbers(s, &lines[first]));
}

static bool is_total(const sp_record *record) {
    for (size_t c = 0; c < record->filled; c++) {
        sp_bytes cell = record->cells[c];
        sp_take_suffix(&cell, ":");
        if (sp_match_word(
                "total|totals|grand total|sum|summe|gesamt|mean|average|avg|median|std|stdev",
                cell) >= 0)
            return true;
    }
    return false;
}

static bool is_footer(const survey *s, const sp_record *record) {
    sp_sampled_line line = sp_sample_line(record, s->sample.spelling);
    size_t quotes = 0;
    for (size_t i = 0; i < line.text.size; i++)
        quotes += line.text.data[i] == '"';
    if (line.words == 0 || quotes % 2)
        return false;
    bool fits = has_width(&line, s->sample.width);
    if (!sp_is_datum(s->kinds[0]))
        return (line.data == 0 && (!fits || line.filled == 1)) ||
               is_total(&(sp_record){.cells = record->cells, .filled = 1});
    return !line.starts_with_datum &&
           (is_total(record) || (record->cells[0].size && (!fits || line.data == 0)));
}

static bool follows_blank_line(const char *start, const char *line) {
    const char *at = line;
    while (at > start && (sp_is_line_end(at[-1]) || sp_is_blank(at[-1])))
        at--;
    return sp_count_lines(sp_between(at, line)) > 1;
}

/* `Speed,400` has a row's shape, but not its first cell. */
static bool is_setting(const survey *s, const sp_record *record) {
    return sp_is_datum(s->kinds[0]) &&
           sp_read_cell(record->cells[0], s->sample.spelling).kind == SP_CELL_TEXT;
}

/* Totals, sources and the like below the rows, and several settings below a blank line. */
static void cut_footer(const survey *s, sp_layout *layout) {
    const char *start = layout->rows.at, *end = layout->rows.end, *at = end;
    for (size_t lines = 0, doubtful = 0; lines < MOST_FOOTER_LINES; lines++) {
        while (at > start && (sp_is_line_end(at[-1]) || sp_is_blank(at[-1])))
            at--;
        while (at > start && !sp_is_line_end(at[-1]))
            at--;
        sp_record record =
            sp_split_record(s->pool, sp_between(at, sp_line_end(at, end)), s->sample.separator);
        bool cells = record.kind == SP_RECORD_CELLS, sure = cells && is_footer(s, &record);
        if (at == start || (cells && !sure && !is_setting(s, &record)))
            break;
        doubtful += doubtful || (cells && !sure);
        if ((sure && !doubtful) || (doubtful > 1 && follows_blank_line(start, at))) {
            layout->rows.end = at;
            doubtful = 0;
        }
    }
    layout->footer = sp_between(layout->rows.end, end);
}

static size_t required_cells(const sp_sample *sample, size_t first, const sp_layout *layout) {
    size_t required = 1;
    for (size_t i = first; i < sample->count; i++)
        if (sample->lines[i].filled <= layout->width)
            required = SP_MAX(required, sample->lines[i].filled);
    for (size_t c = required; c < layout->width; c++)
        required = layout->names[c].size ? c + 1 : required;
    return required;
}

/* Applies --skip and --separator, and the `sep=;` line that Excel heeds. */
static sp_records first_records(sp_bytes text, sp_options options) {
    sp_records records = {text.data, text.data + text.size, 1, '\0'};
    for (size_t skip = sp_option_count(options, "skip");
         records.line <= skip && records.at < records.end; records.line++)
        records.at = sp_next_line(records.at, records.end);
    sp_bytes rest = sp_between(records.at, records.end);
    if (sp_take_prefix(&rest, "sep=|\"sep=") && rest.size > 1 && rest.data[0] &&
        strchr(",;\t| ", rest.data[0])) {
        records.separator = rest.data[0];
        records.at = sp_next_line(records.at, records.end);
        records.line++;
    }
    if (sp_option_given(options, "separator"))
        records.separator = sp_option_text(options, "separator")[0];
    return records;
}

static bool lay_out(sp_context *cx, survey *s, const char *source, sp_options options,
                    sp_layout *layout) {
    const sp_sample *sample = &s->sample;
    bool told = sp_option_given(options, "header"), headed = sp_option_on(options, "header");
    if (sample->count == 0)
        return sp_fail(
            cx, SP_INVALID,
            "%s has no rows, only blank lines, comments or skipped ones; give a table of numbers",
            source);
    if (sample->width == 0)
        return sp_fail(cx, SP_INVALID,
                       "%s has no rows of numbers (line %zu is '%s'); give a table of numbers, or "
                       "say how to read this one with --separator or --skip",
                       source, sample->lines[0].line,
                       sp_cell_text(cx->pool, sample->lines[0].text, 60));
    find_kinds(s);
    size_t first = told && !headed ? 0 : SP_MAX(find_first_row(s), told);
    if (first == sample->count)
        return sp_fail(cx, SP_INVALID, "%s has no rows below its header; give a table of numbers",
                       source);
    layout->rows.at = sample->lines[first].text.data;
    layout->rows.line = sample->lines[first].line;
    layout->rows.separator = sample->separator;
    sp_read_header(cx, &(sp_heading){source, sample, s->kinds, first, options}, layout);
    layout->required = required_cells(sample, first, layout);
    cut_footer(s, layout);
    return true;
}

bool sp_find_layout(sp_context *cx, sp_bytes text, const char *source, sp_options options,
                    sp_layout *layout) {
    sp_spelling spelling = sp_given_spelling(cx->pool, options);
    *layout = (sp_layout){.rows = first_records(text, options)};
    survey s = {.pool = sp_pool_child(cx->pool)};
    s.sample = sp_sample_table(s.pool, layout->rows, &spelling);
    bool found = lay_out(cx, &s, source, options, layout);
    sp_pool_free(s.pool);
    return found;
}
