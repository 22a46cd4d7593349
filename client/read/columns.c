#include "client/read/columns.h"

#include "protocol/base/number.h"
#include "protocol/options/types.h"

#include <locale.h>
#include <math.h>
#include <string.h>
#include <wctype.h>

const char *sp_column_title(sp_pool *pool, const sp_table *table, const sp_column *column) {
    return *column->label ? column->label
                          : sp_format(pool, "column %zu", (size_t)(column - table->columns) + 1);
}

bool sp_is_temporal(const sp_column *column) {
    return column->kind == SP_CELL_DATE || column->kind == SP_CELL_CLOCK;
}

static bool no_such_column(sp_context *cx, const sp_table *table, const char *wanted) {
    const size_t longest_list = 600;
    sp_buffer names = {.pool = cx->pool};
    sp_buffer_printf(&names, "%s", table->has_header ? "" : ", since it has no header");
    for (size_t i = 0; i < table->count && names.size < longest_list; i++)
        if (*table->columns[i].name)
            sp_buffer_printf(&names, "%s%s",
                             names.size ? ", " : ", or a name: ", table->columns[i].name);
    return sp_fail(cx, SP_INVALID, "%s has no column '%s'; use a number from 1 to %zu%s%s",
                   table->source, wanted, table->count, names.data,
                   names.size < longest_list ? "" : ", …");
}

static wint_t take_character(const char **text) {
    size_t length = sp_utf8_length(*text, strnlen(*text, 4));
    wint_t code = (unsigned char)*(*text)++ & (length > 1 ? 0x7FU >> length : 0xFFU);
    for (; length > 1; length--)
        code = code << 6 | ((unsigned char)*(*text)++ & 0x3FU);
    return code;
}

/* Letters past ASCII need a locale, which is loaded only if two of them differ. */
static bool same_letter(wint_t a, wint_t b) {
    if (a == b || a < 0x80 || b < 0x80)
        return a == b || (a < 0x80 && sp_is_letter((char)a) && (a ^ 0x20) == b);
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    if (!unicode)
        return false;
    bool same = towupper_l(a, unicode) == towupper_l(b, unicode);
    freelocale(unicode);
    return same;
}

/* What is left of `name` after `start` in any letter case, or NULL if it does not start so. */
static const char *after_start(const char *name, const char *start) {
    while (*start)
        if (!*name || !same_letter(take_character(&name), take_character(&start)))
            return NULL;
    return name;
}

typedef enum {
    EXACTLY,
    IN_ANY_CASE,
    WITHOUT_UNIT
} likeness;

static bool is_called(const sp_column *column, const char *name, likeness how) {
    if (how == EXACTLY)
        return sp_same(column->name, name) || sp_same(column->label, name);
    const char *rest = after_start(column->name, name);
    if (!rest || how == IN_ANY_CASE)
        return rest && !*rest;
    rest += *rest == ' ';
    return sp_take_prefix(&(sp_bytes){rest, strlen(rest)}, "(|[|（");
}

const sp_column *sp_column_named(sp_context *cx, const sp_table *table, const char *name) {
    const sp_column *found = NULL;
    for (likeness how = EXACTLY; how <= WITHOUT_UNIT && !found && *name; how++) {
        for (const sp_column *column = table->columns; column < table->columns + table->count;
             column++) {
            if (!is_called(column, name, how))
                continue;
            if (found) {
                sp_warn(cx,
                        "%s has more than one column '%s', and the first is taken; the next is "
                        "number %zu",
                        table->source, name, (size_t)(column - table->columns) + 1);
                break;
            }
            found = column;
        }
    }
    return found;
}

static const sp_column *column_numbered(const sp_table *table, const char *text) {
    double number;
    bool valid = sp_parse_number(text, &number) && number == floor(number) && number >= 1 &&
                 number <= (double)table->count;
    return valid ? &table->columns[(size_t)number - 1] : NULL;
}

/* A number is a place first, even where the names are numbers too: pandas' start from 0. */
bool sp_find_column(sp_context *cx, const sp_table *table, const char *wanted,
                    const sp_column **column) {
    *column = wanted ? column_numbered(table, wanted) : NULL;
    if (wanted && !*column)
        *column = sp_column_named(cx, table,
                                  sp_cell_text(cx->pool, sp_trim(sp_bytes_from(wanted)), SIZE_MAX));
    return !wanted || *column || no_such_column(cx, table, wanted);
}

void sp_add_column(sp_pool *pool, sp_columns *columns, const sp_column *column) {
    SP_APPEND(pool, columns->items, columns->count, column);
}

static bool add_run(sp_pool *pool, const sp_table *table, const char *text, sp_columns *columns) {
    const char *dots = strstr(text, "..");
    const sp_column *first =
        dots ? column_numbered(table, sp_text_copy(pool, text, (size_t)(dots - text))) : NULL;
    const sp_column *last = !first    ? NULL
                            : dots[2] ? column_numbered(table, dots + 2)
                                      : &table->columns[table->count - 1];
    for (const sp_column *column = first; last && column <= last; column++)
        sp_add_column(pool, columns, column);
    return last && first <= last;
}

bool sp_find_columns(sp_context *cx, const sp_table *table, const char *wanted,
                     sp_columns *columns) {
    bool whole = !strchr(wanted, ',') || sp_column_named(cx, table, wanted);
    sp_value parts =
        whole ? SP_LIST(cx->pool, sp_str(wanted)) : sp_split_text(cx->pool, sp_str(wanted), ",");
    for (size_t i = 0; i < sp_length(parts); i++) {
        const char *part = sp_text_of(cx->pool, sp_item(parts, i));
        const sp_column *column;
        if (add_run(cx->pool, table, part, columns))
            continue;
        if (!sp_find_column(cx, table, part, &column))
            return false;
        sp_add_column(cx->pool, columns, column);
    }
    return true;
}

sp_columns sp_number_columns(sp_pool *pool, const sp_table *table) {
    sp_columns columns = {0};
    for (const sp_column *column = table->columns; column < table->columns + table->count; column++)
        if (sp_is_datum(column->kind) && !column->index && !column->joined)
            sp_add_column(pool, &columns, column);
    return columns;
}

const char *sp_table_place(sp_pool *pool, const sp_table *table, size_t line) {
    return table->rewritten ? sp_format(pool, "row %zu", line - table->layout.rows.line + 1)
                            : sp_format(pool, "line %zu", line);
}

static const char *name_or_number(sp_pool *pool, const sp_table *table, const sp_column *column) {
    return *column->name ? column->name
                         : sp_format(pool, "%zu", (size_t)(column - table->columns) + 1);
}

static const char *placed(sp_pool *pool, const sp_table *table, const sp_column *column,
                          sp_remark remark) {
    return sp_format(pool, "%s%s%s, column %s: %s", table->source, remark.line ? ", " : "",
                     remark.line ? sp_table_place(pool, table, remark.line) : "",
                     name_or_number(pool, table, column), remark.text);
}

bool sp_check_column(sp_context *cx, const sp_table *table, const sp_column *column) {
    if (!column)
        return true;
    sp_remark fault = column->fault;
    if (column->kind == SP_CELL_MISSING)
        fault = (sp_remark){0, "it has no values; choose another column"};
    if (fault.text)
        return sp_fail(cx, SP_INVALID, "%s", placed(cx->pool, table, column, fault));
    for (size_t i = 0; i < column->note_count; i++)
        sp_warn(cx, "%s", placed(cx->pool, table, column, column->notes[i]));
    return true;
}

static bool is_among(sp_columns columns, size_t count, const sp_column *column) {
    for (size_t i = 0; i < count; i++)
        if (columns.items[i] == column)
            return true;
    return false;
}

void sp_note_missing(sp_context *cx, const sp_table *table, sp_columns plotted) {
    const size_t longest_list = 400;
    sp_pool *pool = cx->pool;
    sp_buffer list = {.pool = pool};
    for (size_t i = 0; i < plotted.count && list.size < longest_list; i++) {
        const sp_column *column = plotted.items[i];
        if (!column || !column->missing || is_among(plotted, i, column))
            continue;
        sp_buffer_printf(&list, "%scolumn %s (", list.size ? ", " : "",
                         name_or_number(pool, table, column));
        if (!column->missing_line)
            sp_buffer_printf(&list, "%zu row%s)", column->missing, sp_plural(column->missing));
        else
            sp_buffer_printf(
                &list, "%s%s)", sp_table_place(pool, table, column->missing_line),
                column->missing > 1 ? sp_format(pool, " and %zu more", column->missing - 1) : "");
    }
    if (list.size)
        sp_warn(cx, "%s has no value in %s%s", table->source, list.data,
                list.size < longest_list ? "" : ", …");
}
