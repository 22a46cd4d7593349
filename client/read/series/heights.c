#include "client/read/series/heights.h"

#include "client/read/columns.h"
#include "client/read/series/groups.h"
#include "protocol/base/number.h"
#include "protocol/version.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const char *const AXES[3] = {"x", "y", "z"};

static bool is_taken(const sp_column *const chosen[4], const sp_column *column) {
    return column == chosen[0] || column == chosen[1] || column == chosen[2] || column == chosen[3];
}

/* The first column that is not taken and, unless `name` is NULL, is called so. */
static const sp_column *first_free(sp_columns numbers, const sp_column *const chosen[4],
                                   const char *name) {
    for (size_t i = 0; i < numbers.count; i++)
        if (!is_taken(chosen, numbers.items[i]) &&
            (!name || strcasecmp(numbers.items[i]->name, name) == 0))
            return numbers.items[i];
    return NULL;
}

static bool find_asked_columns(sp_context *cx, const sp_table *table, sp_options options,
                               const sp_column *chosen[4]) {
    sp_value y = sp_get(options.map, "y");
    if (sp_length(y) > 1)
        return sp_fail(cx, SP_USAGE,
                       "rows in space take one -y; start another group with + for more");
    return sp_find_column(cx, table, sp_option_text(options, "x"), &chosen[0]) &&
           sp_find_column(cx, table, sp_length(y) ? sp_text_of(cx->pool, sp_item(y, 0)) : NULL,
                          &chosen[1]) &&
           sp_find_column(cx, table, sp_option_text(options, "z"), &chosen[2]) &&
           sp_find_column(cx, table, sp_option_text(options, "t"), &chosen[3]);
}

/* Sets x, y, z and perhaps t: as asked, else by those names, else in the table's order. */
static bool choose_columns(sp_context *cx, const sp_table *table, sp_options options,
                           const sp_column *facet, const sp_column *chosen[4]) {
    sp_columns all = sp_number_columns(cx->pool, table), numbers = {0};
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i] != facet)
            sp_add_column(cx->pool, &numbers, all.items[i]);
    if (!find_asked_columns(cx, table, options, chosen))
        return false;
    for (size_t axis = 0; axis < 3; axis++)
        chosen[axis] = chosen[axis] ? chosen[axis] : first_free(numbers, chosen, AXES[axis]);
    bool guessed = !chosen[2];
    for (size_t axis = 0; axis < 3; axis++) {
        chosen[axis] = chosen[axis] ? chosen[axis] : first_free(numbers, chosen, NULL);
        if (!chosen[axis])
            return sp_fail(cx, SP_INVALID,
                           "%s has %zu column%s of numbers, too few for x, y and z; --as matrix "
                           "takes them as heights, and `splineplot plot` draws them in the plane",
                           table->source, numbers.count, sp_plural(numbers.count));
    }
    if (guessed && first_free(numbers, chosen, NULL))
        sp_warn(cx,
                "column %zu of %s is taken as z; -z chooses another, and --as matrix takes all as "
                "heights",
                (size_t)(chosen[2] - table->columns) + 1, table->source);
    return true;
}

static const char *label_of(const sp_column *column) {
    return *column->label ? column->label : NULL;
}

/* All facets get one scale of colours, so that they can be compared. */
static void suggest_color_range(sp_pool *pool, const sp_column *z, size_t rows,
                                sp_reading *reading) {
    double low = INFINITY, high = -INFINITY;
    for (size_t row = 0; row < rows; row++)
        if (isfinite(z->values[row])) {
            low = fmin(low, z->values[row]);
            high = fmax(high, z->values[row]);
        }
    if (low < high)
        sp_suggest_key(pool, reading, "color_range", SP_LIST(pool, sp_real(low), sp_real(high)));
}

static bool add_rows(sp_context *cx, const sp_table *table, sp_options options, const char *type,
                     sp_reading *reading) {
    const sp_column *chosen[4] = {0}, *facet;
    sp_row_groups facets;
    if (!sp_find_column(cx, table, sp_option_text(options, "facet"), &facet) ||
        !sp_group_by_flag(cx, table, facet, "--facet", SP_MAX_PANELS, &facets) ||
        !choose_columns(cx, table, options, facet, chosen))
        return false;
    for (size_t k = 0; k < 4 && chosen[k]; k++) {
        if (!sp_check_column(cx, table, chosen[k]))
            return false;
        if (k < 2 && sp_is_temporal(chosen[k]))
            sp_suggest_key(cx->pool, reading, k ? "ydate" : "xdate", sp_bool(true));
    }
    sp_note_missing(cx, table, (sp_columns){chosen, SP_COUNT(chosen)});
    if (label_of(chosen[2]))
        sp_suggest_key(cx->pool, reading, "zlabel", sp_str(label_of(chosen[2])));
    if (facets.count > 1)
        suggest_color_range(cx->pool, chosen[2], table->rows, reading);
    for (const sp_row_group *rows = facets.items; rows < facets.items + facets.count; rows++) {
        sp_read_object read = {.source = table->source,
                               .argument = label_of(chosen[0]),
                               .quantity = label_of(chosen[1]),
                               .facet = sp_group_label(cx->pool, facet, rows)};
        sp_map_set(cx->pool, &read.map, "type", sp_str(type));
        for (size_t k = 0; k < 4 && chosen[k]; k++)
            sp_map_set(cx->pool, &read.map, k < 3 ? AXES[k] : "t",
                       sp_group_values(cx->pool, rows, chosen[k]->values));
        SP_APPEND(cx->pool, reading->objects, reading->count, read);
    }
    return true;
}

/* These flags would otherwise be ignored. */
static bool check_flags(sp_context *cx, sp_options options) {
    static const char *const of_series[] = {"by", "subplots", "weights"}, *const of_plane[] = {
                                                                              "yerr", "xerr",
                                                                              "band"};
    for (size_t i = 0; i < SP_COUNT(of_series); i++)
        if (sp_option_given(options, of_series[i]))
            return sp_fail(cx, SP_USAGE,
                           "--%s is for curves and points, and not for a surface; leave it out, or "
                           "draw those with "
                           "`splineplot plot -z COLUMN --style line`",
                           of_series[i]);
    for (size_t i = 0; i < SP_COUNT(of_plane); i++)
        if (sp_option_given(options, of_plane[i]))
            return sp_fail(cx, SP_USAGE,
                           "error bars and bands are drawn in the plane; leave out --%s",
                           of_plane[i]);
    return !sp_option_is(options, "style", "errorbars") ||
           sp_fail(cx, SP_USAGE, "error bars are drawn in the plane; use --style points");
}

bool sp_table_space_rows(sp_context *cx, const sp_table *table, sp_options options,
                         sp_reading *reading) {
    return check_flags(cx, options) && add_rows(cx, table, options, "samples", reading);
}

/* Names such as V1, V2 or 0.5, 1.0 number the columns and do not tell them apart. */
static bool looks_like_matrix(const sp_table *table, sp_columns numbers) {
    const char *first = numbers.count ? numbers.items[numbers.count - 1]->name : "";
    size_t stem = strcspn(first, "0123456789-.");
    for (size_t i = 1; i < numbers.count && table->has_header; i++) {
        double number;
        if (strncmp(numbers.items[i]->name, first, stem) != 0 ||
            !sp_parse_number(numbers.items[i]->name + stem, &number))
            return false;
    }
    return numbers.count > 3;
}

/* The numbers across the top of all columns but the first, or NULL if there are other names. */
static double *numbers_across(sp_pool *pool, const sp_table *table) {
    double *across = SP_NEW(pool, double, table->count), corner;
    for (size_t c = 1; c < table->count; c++)
        if (!sp_parse_number(table->columns[c].name, &across[c - 1]))
            return NULL;
    return table->has_header && !sp_parse_number(table->columns[0].name, &corner) ? across : NULL;
}

static sp_value heights_of(sp_pool *pool, sp_columns columns, size_t rows, bool by_rows) {
    sp_value lines = sp_list();
    for (size_t c = 0; c < columns.count && !by_rows; c++)
        sp_list_add(pool, &lines, sp_numbers_value(pool, columns.items[c]->values, rows, true));
    for (size_t r = 0; r < rows && by_rows; r++) {
        double *line = SP_NEW(pool, double, columns.count);
        for (size_t c = 0; c < columns.count; c++)
            line[c] = columns.items[c]->values[r];
        sp_list_add(pool, &lines, sp_numbers_value(pool, line, columns.count, true));
    }
    return lines;
}

/* A bare matrix has x down its rows, as in Maple and R. One with coordinates on its edges has x
 * across the top, as it would be read. */
static bool add_matrix(sp_context *cx, const sp_table *table, sp_columns numbers,
                       sp_reading *reading) {
    const sp_column *first = table->columns;
    double *across = numbers_across(cx->pool, table);
    bool down = (across || sp_is_temporal(first)) &&
                (first->index || (numbers.count && numbers.items[0] == first));
    bool headed = down || numbers.count == 0 || numbers.items[0] != first;
    sp_columns columns = {SP_NEW(cx->pool, const sp_column *, table->count), 0};
    for (size_t c = headed && first->kind != SP_CELL_MISSING ? 1 : 0; c < table->count; c++) {
        const sp_column *column = &table->columns[c];
        if (column->kind != SP_CELL_MISSING && !sp_check_column(cx, table, column))
            return false;
        columns.items[columns.count++] = column;
    }
    sp_read_object read = {.source = table->source};
    sp_map_set(cx->pool, &read.map, "type", sp_str("matrix"));
    sp_map_set(cx->pool, &read.map, "z", heights_of(cx->pool, columns, table->rows, !across));
    if (across)
        sp_map_set(cx->pool, &read.map, "x",
                   sp_numbers_value(cx->pool, across, table->count - 1, true));
    if (down) {
        sp_map_set(cx->pool, &read.map, across ? "y" : "x",
                   sp_numbers_value(cx->pool, first->values, table->rows, true));
        *(across ? &read.quantity : &read.argument) = first->index ? NULL : label_of(first);
    }
    if (down && sp_is_temporal(first))
        sp_suggest_key(cx->pool, reading, across ? "ydate" : "xdate", sp_bool(true));
    SP_APPEND(cx->pool, reading->objects, reading->count, read);
    return !down || sp_check_column(cx, table, first);
}

bool sp_table_heights(sp_context *cx, const sp_table *table, sp_options options,
                      sp_reading *reading) {
    sp_columns numbers = sp_number_columns(cx->pool, table);
    bool chooses = sp_option_given(options, "x") || sp_option_given(options, "y") ||
                   sp_option_given(options, "z") || sp_option_given(options, "facet");
    if (!check_flags(cx, options))
        return false;
    if (sp_option_is(options, "as", "matrix"))
        return chooses ? sp_fail(cx, SP_USAGE,
                                 "a matrix takes all columns as heights; leave out --as matrix, or "
                                 "-x, -y, -z and --facet")
                       : add_matrix(cx, table, numbers, reading);
    if (chooses || sp_option_given(options, "as") || sp_option_given(options, "grid") ||
        !looks_like_matrix(table, numbers))
        return add_rows(cx, table, options, "surface_samples", reading);
    sp_warn(cx,
            "%s is taken as a matrix of heights; -x, -y and -z take three of its columns as rows",
            table->source);
    return add_matrix(cx, table, numbers, reading);
}
