#include "client/read/table/header.h"

#include "client/read/table/units.h"

#include <string.h>

/* Loggers write names, units and one more line of how each value was taken. */
enum {
    MOST_HEADER_LINES = 3
};

static bool is_bracketed(sp_bytes cell) {
    return sp_unbracketed(cell).size < cell.size;
}

static void add_name(sp_pool *pool, sp_record *names, sp_bytes name) {
    SP_APPEND(pool, names->cells, names->count, name);
    names->filled = names->count;
    names->kind = SP_RECORD_CELLS;
}

/* Between columns apart by blanks, `Time (s)` is one name. */
static sp_record with_units_joined(sp_pool *pool, const sp_record *words) {
    sp_record names = {0};
    for (size_t i = 0; i < words->count; i++) {
        sp_bytes word = words->cells[i], *last = names.count ? &names.cells[names.count - 1] : NULL;
        if (last && is_bracketed(word) && !is_bracketed(*last))
            *last = sp_between(last->data, word.data + word.size);
        else
            add_name(pool, &names, word);
    }
    return names;
}

/* And so is `Air temperature`, if wider gaps part the names. */
static sp_record cut_at_wide_gaps(sp_pool *pool, sp_bytes text) {
    sp_record names = {0};
    for (text = sp_trim(text); text.size;) {
        size_t size = 1;
        while (size < text.size && text.data[size] != '\t' &&
               !(text.data[size] == ' ' && sp_is_blank(text.data[size + 1])))
            size++;
        add_name(pool, &names, (sp_bytes){text.data, size});
        text = sp_trim((sp_bytes){text.data + size, text.size - size});
    }
    return names;
}

static bool fits(const sp_record *names, size_t width) {
    return names->count >= width && names->filled <= width;
}

static sp_record names_in(sp_pool *pool, const sp_sample *sample, sp_bytes text) {
    sp_record plain = sp_split_record(pool, text, sample->separator);
    if (sample->separator != ' ')
        return plain;
    sp_record ways[] = {sp_split_record(pool, text, ','), with_units_joined(pool, &plain),
                        cut_at_wide_gaps(pool, text)};
    for (size_t i = 0; i < SP_COUNT(ways); i++)
        if (fits(&ways[i], sample->width))
            return ways[i];
    return fits(&plain, sample->width) ? plain : ways[1];
}

static bool looks_like_units(const sp_record *line) {
    size_t units = 0, others = 0;
    for (size_t c = 0; c < line->filled; c++) {
        sp_bytes cell = line->cells[c];
        if (!sp_says_no_unit(cell))
            ++*(is_bracketed(cell) || sp_is_unit(cell) ||
                        sp_match_word("Avg|Smp|Tot|yyyy-mm-dd|hh:mm:ss|mo|dy|mn|degT", cell) >= 0
                    ? &units
                    : &others);
    }
    return units >= others;
}

/* Whether each column of values has a name of its own; the first may be an index without. */
static bool names_all(const sp_heading *h, const sp_record *line) {
    if (!fits(line, h->sample->width))
        return false;
    for (size_t c = 1; c < h->sample->width; c++)
        if (sp_is_datum(h->kinds[c]) &&
            (!line->cells[c].size || sp_same_bytes(line->cells[c], line->cells[c - 1])))
            return false;
    return true;
}

/* The nearest line names the columns, unless it holds units below a line that does. */
static size_t find_names_line(sp_pool *pool, const sp_heading *h) {
    const sp_sampled_line *lines = h->sample->lines;
    size_t chosen = h->first - 1;
    for (size_t i = chosen; i > 0 && h->first - i < MOST_HEADER_LINES && !lines[i].after_blank;
         i--) {
        sp_record here = names_in(pool, h->sample, lines[i].text),
                  above = names_in(pool, h->sample, lines[i - 1].text);
        /* Channels may be named by number, but `Gain,2` is a setting. */
        bool units = looks_like_units(&here);
        if (lines[i - 1].data ? !units || h->sample->width < 3 : !units && names_all(h, &here))
            break;
        if (names_all(h, &above) && h->sample->width > 1)
            chosen = i - 1;
    }
    return chosen;
}

static bool counts_rows(sp_pool *pool, const sp_heading *h) {
    double last = -1;
    for (size_t i = h->first; i < SP_MIN(h->sample->count, h->first + 20); i++) {
        if (h->sample->lines[i].count != h->sample->width ||
            (i > h->first && h->sample->lines[i].after_blank))
            break;
        sp_record row = sp_split_record(pool, h->sample->lines[i].text, h->sample->separator);
        double value = row.count ? sp_read_cell(row.cells[0], h->sample->spelling).value : -1;
        bool quoted = h->sample->lines[i].text.data[0] == '"';
        if (!quoted && !(last < 0 ? value == 0 || value == 1 : value == last + 1))
            return false;
        last = value;
    }
    return true;
}

static size_t indent_of(sp_bytes text) {
    size_t size = 0;
    while (size < text.size && text.data[size] == ' ')
        size++;
    return size;
}

/* R and pandas print a table with nothing above its row names. */
static bool is_blank_above_first_column(sp_pool *pool, const sp_heading *h) {
    sp_bytes row = h->sample->lines[h->first].text;
    return h->sample->separator == ' ' &&
           indent_of(h->sample->lines[h->first - 1].text) >
               indent_of(row) + sp_split_record(pool, row, ' ').cells[0].size;
}

/* The column that a header one name short leaves out: the time beside a date, R's row names, or
 * for all we know the last. */
static size_t unnamed_column(sp_pool *pool, const sp_heading *h) {
    size_t width = h->sample->width;
    if (h->kinds[width - 1] == SP_CELL_MISSING)
        return width - 1;
    for (size_t c = 1; c < width && h->sample->separator == ' '; c++)
        if (h->kinds[c - 1] == SP_CELL_DATE && h->kinds[c] == SP_CELL_CLOCK)
            return c;
    return h->kinds[0] == SP_CELL_TEXT || counts_rows(pool, h) ||
                   is_blank_above_first_column(pool, h)
               ? 0
               : width - 1;
}

static bool some_row_has_width(const sp_heading *h, size_t width) {
    for (size_t i = h->first; i < h->sample->count; i++)
        if (h->sample->lines[i].count == width && h->sample->lines[i].data)
            return true;
    return false;
}

static bool is_title(sp_pool *pool, const sp_heading *h, const sp_sampled_line *line,
                     const sp_record *names) {
    const sp_sample *sample = h->sample;
    const sp_bytes *row = &sample->lines[h->first].text;
    if (sp_option_given(h->options, "header"))
        return false;
    sp_bytes key = names->cells[0];
    bool apart = sample->lines[h->first].after_blank;
    if (sp_take_suffix(&key, ":|=") &&
        (apart || line->data > 0 ||
         !sp_take_suffix(&(sp_bytes){line->text.data, line->text.size}, ":")))
        return true;
    if (sample->separator == ' ')
        return (line->data > 0 && sample->width == 2) ||
               !(fits(names, sample->width) ||
                 (names->count + 1 == sample->width && (names->count > 1 || counts_rows(pool, h))));
    if (names->filled == 1 && sample->width > 1 && (sample->width > 2 || names->count > 1) &&
        h->kinds[1] != SP_CELL_MISSING)
        return true;
    bool prose =
        memmem(line->text.data, line->text.size, ", ", 2) && !memmem(row->data, row->size, ", ", 2);
    return !fits(names, sample->width) &&
           (names->count == 1 ? h->kinds[1] != SP_CELL_MISSING : prose || line->data > 0);
}

static sp_bytes *spread(sp_pool *pool, const sp_record *line, size_t width, size_t gap) {
    sp_bytes *cells = SP_NEW(pool, sp_bytes, width);
    for (size_t c = 0; c < width; c++) {
        size_t from = c - (c > gap);
        cells[c] = c != gap && from < line->count ? line->cells[from] : (sp_bytes){"", 0};
        if (cells[c].size > 1 && cells[c].data[cells[c].size - 1] == '\'' &&
            sp_take_prefix(&cells[c], "'"))
            cells[c].size--;
    }
    return cells;
}

/* Below several lines of names, pandas gives the index's name a line of its own. */
static void take_index_name(sp_pool *pool, const sp_heading *h, sp_layout *layout) {
    const sp_sampled_line *last = &h->sample->lines[h->first - 1];
    sp_record line = sp_split_record(pool, last->text, h->sample->separator);
    if (line.filled != 1 || line.count != layout->width || line.count < 2 ||
        looks_like_units(&line))
        return;
    layout->names[0] = line.cells[0];
    if (layout->units)
        layout->units[0].size = 0;
}

/* A header that some rows match, or that is far from all, sets the width: the others are ragged. */
static void take_names(sp_context *cx, const sp_heading *h, const sp_sampled_line *line,
                       const sp_record *names, sp_layout *layout) {
    size_t width = h->sample->width, gap = SIZE_MAX;
    if (!fits(names, width) && names->count + 1 == width &&
        (h->kinds[width - 1] == SP_CELL_MISSING || !some_row_has_width(h, names->count)))
        gap = unnamed_column(cx->pool, h);
    else if (!fits(names, width))
        layout->width = names->filled;
    if (layout->width > width && !some_row_has_width(h, layout->width) &&
        h->first + 1 < h->sample->count) {
        sp_warn(cx, "%s, line %zu has %zu names for %zu columns, which get the first ones",
                h->source, line->line, layout->width, width);
        layout->width = width;
    }
    if (gap == width - 1 && h->kinds[gap] == SP_CELL_NUMBER)
        sp_warn(cx,
                "%s, line %zu has %zu names for %zu columns, so the last column has none; -y %zu "
                "chooses it",
                h->source, line->line, names->count, width, width);
    if (line->data && !sp_option_given(h->options, "header") &&
        !(names->cells[0].size == 0 &&
          (line->data > 1 || (names->count == 2 && sp_match_word("0", names->cells[1]) == 0))))
        sp_warn(cx,
                "%s, line %zu is taken for the header though it holds numbers; --no-header makes "
                "it a row",
                h->source, line->line);
    layout->header = line->text;
    layout->names = spread(cx->pool, names, layout->width, gap);
    if (line + 1 < h->sample->lines + h->first) {
        sp_record units = sp_split_record(cx->pool, line[1].text, h->sample->separator);
        if (units.count == names->count)
            layout->units = spread(cx->pool, &units, layout->width, gap);
        take_index_name(cx->pool, h, layout);
    }
}

/* numpy and gnuplot keep the names in a comment. */
static void take_commented_names(sp_pool *pool, const sp_heading *h, sp_layout *layout) {
    sp_sample blanks = *h->sample;
    blanks.separator = ' ';
    sp_bytes comment = h->sample->lines[h->first].comment;
    /* `Source: lab` is a remark, and `Columns: t y` has the names. */
    sp_bytes rest = sp_trim(comment);
    if (sp_take_prefix(&rest, "columns:|fields:"))
        comment = rest;
    if (memmem(comment.data, comment.size, ": ", 2) || memchr(comment.data, '=', comment.size))
        return;
    sp_record names = names_in(pool, h->sample, comment);
    if (!fits(&names, layout->width))
        names = names_in(pool, &blanks, comment);
    if (names.kind != SP_RECORD_CELLS || !fits(&names, layout->width) ||
        sp_sample_line(&names, h->sample->spelling).data)
        return;
    layout->header = comment;
    layout->names = spread(pool, &names, layout->width, SIZE_MAX);
    /* It may be a line of units below the names; single letters are more likely names. */
    sp_record above = names_in(pool, h->sample, h->sample->lines[h->first].comment_above);
    if (above.kind == SP_RECORD_CELLS && layout->width > 1 && fits(&above, layout->width) &&
        comment.size > 2 * layout->width && looks_like_units(&names) && !looks_like_units(&above) &&
        !sp_sample_line(&above, h->sample->spelling).data) {
        layout->units = layout->names;
        layout->names = spread(pool, &above, layout->width, SIZE_MAX);
    }
}

static void report_skipped(sp_context *cx, const sp_heading *h, size_t count) {
    const sp_sampled_line *lines = h->sample->lines;
    const char *start = sp_cell_text(cx->pool, sp_trim(lines[0].text), 40);
    if (count == 1)
        sp_warn(cx, "%s, line %zu ('%s') stands above the table and is skipped", h->source,
                lines[0].line, start);
    else if (count > 1)
        sp_warn(cx,
                "%s, lines %zu to %zu ('%s' and on) stand above the table and are skipped; --skip "
                "N says where it starts",
                h->source, lines[0].line, lines[count - 1].line, start);
}

void sp_read_header(sp_context *cx, const sp_heading *heading, sp_layout *layout) {
    size_t skipped = heading->first;
    layout->width = heading->sample->width;
    if (heading->first > 0) {
        size_t place = find_names_line(cx->pool, heading);
        const sp_sampled_line *line = &heading->sample->lines[place];
        sp_bytes text = line->text;
        /* Tecplot's */
        sp_take_prefix(&text, "VARIABLES =|VARIABLES=");
        sp_record names = names_in(cx->pool, heading->sample, text);
        if (names.filled > 0 && !is_title(cx->pool, heading, line, &names)) {
            take_names(cx, heading, line, &names, layout);
            skipped = place;
        }
    }
    if (!layout->names &&
        (!sp_option_given(heading->options, "header") || sp_option_on(heading->options, "header")))
        take_commented_names(cx->pool, heading, layout);
    sp_bytes *none = spread(cx->pool, &(sp_record){0}, layout->width, SIZE_MAX);
    layout->names = layout->names ? layout->names : none;
    layout->units = layout->units ? layout->units : none;
    report_skipped(cx, heading, skipped);
}
