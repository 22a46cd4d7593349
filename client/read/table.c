#include "client/read/table.h"

#include "client/read/table/meaning.h"

enum {
    PREVIEW_BYTES = 1 << 13
};

/* A large table's spellings are taken from its start, so that it is seldom read twice. */
static sp_table_body read_settled(sp_pool *pool, const sp_input *input, sp_options options,
                                  const sp_layout *layout, sp_spelling *spellings) {
    sp_layout preview = *layout;
    if (layout->rows.end - layout->rows.at > 4 * PREVIEW_BYTES) {
        preview.rows.end = sp_next_line(layout->rows.at + PREVIEW_BYTES, layout->rows.end);
        sp_settle_spellings(layout, sp_read_body(pool, &preview, spellings, false).tallies, options,
                            spellings);
    }
    sp_pool *attempt = sp_pool_child(pool);
    sp_table_body body = sp_read_body(attempt, layout, spellings, input->mapped);
    if (!sp_settle_spellings(layout, body.tallies, options, spellings))
        return body;
    sp_pool_free(attempt);
    return sp_read_body(pool, layout, spellings, input->mapped);
}

static bool refuse_ragged(sp_context *cx, const sp_table *table, const sp_sightings *ragged) {
    const sp_layout *layout = &table->layout;
    size_t count = sp_split_record(cx->pool, ragged->text, layout->rows.separator).count;
    const char *remedy =
        ragged->line == layout->rows.line && !layout->header.size ? "pass over it with --skip"
        : count > layout->width         ? "put quotes round a cell that holds the separator"
        : layout->rows.separator == ' ' ? "write NA for a missing value"
                                        : "keep the separator of an empty cell";
    return sp_fail(cx, SP_INVALID,
                   "%s, line %zu has %zu cell%s where the table has %zu: '%s'; %s, or start the "
                   "line with # to skip it",
                   table->source, ragged->line, count, sp_plural(count), layout->width,
                   sp_cell_text(cx->pool, sp_trim(ragged->text), 60), remedy);
}

static void report_odd_lines(sp_context *cx, const sp_table *table, const sp_table_body *body) {
    static const char *const what[SP_ODDITIES] = {
        [SP_ODD_COMMENT] =
            "is taken for a comment and skipped; put quotes round its first cell if it is a row",
        [SP_ODD_HEADER] = "repeats the header and is skipped",
        [SP_ODD_RUNS_ON] =
            "has a quoted cell that runs on into the next line, which makes them one row"};
    for (sp_oddity odd = SP_ODD_COMMENT; odd < SP_ODDITIES; odd++) {
        const sp_sightings *seen = &body->odd[odd];
        /* Only text can start with a comment's mark by chance. */
        if (seen->count && (odd != SP_ODD_COMMENT || table->columns[0].kind == SP_CELL_TEXT))
            sp_warn(cx, "%s, line %zu%s %s", table->source, seen->line,
                    seen->count > 1 ? sp_format(cx->pool, " (like %zu more)", seen->count - 1) : "",
                    what[odd]);
    }
    sp_bytes footer = table->layout.footer;
    if (footer.size) {
        const char *end = footer.data + footer.size;
        sp_bytes first = sp_between(footer.data, sp_line_end(footer.data, end));
        sp_warn(cx, "%s, line %zu ('%s') is no row of the table and is skipped%s", table->source,
                body->next_line, sp_cell_text(cx->pool, first, 40),
                sp_next_line(footer.data, end) < end ? ", with all below it" : "");
    }
}

bool sp_read_table(sp_context *cx, const sp_input *input, sp_options options, sp_table *table) {
    *table = (sp_table){.source = input->name};
    const sp_layout *layout = &table->layout;
    if (!sp_find_layout(cx, input->text, input->name, options, &table->layout))
        return false;
    sp_spelling given = sp_given_spelling(cx->pool, options),
                *spellings = SP_NEW(cx->pool, sp_spelling, layout->width);
    for (size_t c = 0; c < layout->width; c++)
        spellings[c] = given;
    sp_table_body body = read_settled(cx->pool, input, options, layout, spellings);
    if (body.odd[SP_ODD_RAGGED].count)
        return refuse_ragged(cx, table, &body.odd[SP_ODD_RAGGED]);
    if (body.rows == 0)
        return sp_fail(cx, SP_INVALID, "%s has no rows below its header; give a table of numbers",
                       input->name);
    table->has_header = layout->header.size > 0;
    table->interrupted = body.odd[SP_ODD_BLANK].count || body.odd[SP_ODD_COMMENT].count ||
                         body.odd[SP_ODD_HEADER].count;
    table->rows = body.rows;
    table->count = layout->width;
    sp_make_columns(cx->pool, &body, spellings, options, table);
    report_odd_lines(cx, table, &body);
    return true;
}

sp_bytes *sp_column_cells(sp_pool *pool, const sp_table *table, const sp_column *column) {
    size_t place = (size_t)(column - table->columns);
    sp_bytes *cells = SP_NEW(pool, sp_bytes, table->rows);
    sp_records records = table->layout.rows;
    sp_record record = {.cells = SP_NEW(pool, sp_bytes, place + 1), .capacity = place + 1};
    for (size_t row = 0; row < table->rows && sp_next_record(&records, &record);)
        if (sp_is_body_row(&table->layout, &record))
            cells[row++] = record.cells[place];
    return cells;
}
