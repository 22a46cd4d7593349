#include "client/read/series/groups.h"

#include "client/read/columns.h"
#include <math.h>

/* Numbers are compared as numbers, so that 1 and 1.0 are one value. */
static bool same_value(const sp_column *column, const sp_bytes *cells, size_t a, size_t b) {
    const double *values = column->values;
    return isnan(values[a]) || isnan(values[b]) || column->kind == SP_CELL_TEXT
               ? sp_same_bytes(cells[a], cells[b])
               : values[a] == values[b];
}

bool sp_group_rows(sp_pool *pool, const sp_table *table, const sp_column *column, size_t most,
                   sp_row_groups *groups) {
    *groups = (sp_row_groups){0};
    if (!column) {
        SP_APPEND(pool, groups->items, groups->count, (sp_row_group){.count = table->rows});
        return true;
    }
    const sp_bytes *cells = sp_column_cells(pool, table, column);
    /* The search starts at the last row's group, since values come in runs or in turn. */
    for (size_t row = 0, g = 0; row < table->rows; row++) {
        size_t tried = 0;
        for (; tried < groups->count && !same_value(column, cells, row, groups->items[g].rows[0]);
             tried++)
            g = g + 1 < groups->count ? g + 1 : 0;
        if (tried == groups->count) {
            if (groups->count == most)
                return false;
            g = groups->count;
            sp_row_group added = {.name = cells[row].size ? sp_cell_text(pool, cells[row], 100)
                                                          : "(none)"};
            SP_APPEND(pool, groups->items, groups->count, added);
        }
        SP_APPEND(pool, groups->items[g].rows, groups->items[g].count, row);
    }
    return true;
}

bool sp_group_blocks(sp_pool *pool, const sp_table *table, size_t most, sp_row_groups *groups) {
    sp_records records = table->layout.rows;
    sp_record record = {0};
    bool starts = true;
    *groups = (sp_row_groups){0};
    for (size_t row = 0; row < table->rows && sp_next_record(&records, &record);) {
        if (!sp_is_body_row(&table->layout, &record)) {
            starts = true;
            continue;
        }
        if (starts && groups->count == most)
            return false;
        if (starts) {
            sp_row_group added = {.name = sp_format(pool, "block %zu", groups->count + 1)};
            SP_APPEND(pool, groups->items, groups->count, added);
        }
        sp_row_group *last = &groups->items[groups->count - 1];
        SP_APPEND(pool, last->rows, last->count, row++);
        starts = false;
    }
    return true;
}

bool sp_groups_repeat(const sp_row_groups *groups, const double *x) {
    for (const sp_row_group *g = groups->items; g < groups->items + groups->count; g++) {
        if (g->count < 2 ||
            (g > groups->items && !(x[g->rows[0]] <= x[g[-1].rows[(g[-1].count - 1) / 2]])))
            return false;
        for (size_t i = 1; i < g->count; i++)
            if (!(x[g->rows[i]] > x[g->rows[i - 1]]))
                return false;
    }
    return groups->count > 1;
}

sp_row_group sp_common_rows(sp_pool *pool, const sp_row_group *group, const sp_row_group *other) {
    if (!group->rows || !other->rows)
        return other->rows ? (sp_row_group){group->name, other->rows, other->count} : *group;
    sp_row_group common = {.name = group->name};
    for (size_t i = 0, k = 0; i < group->count; i++) {
        while (k < other->count && other->rows[k] < group->rows[i])
            k++;
        if (k < other->count && other->rows[k] == group->rows[i])
            SP_APPEND(pool, common.rows, common.count, group->rows[i]);
    }
    return common;
}

bool sp_group_by_flag(sp_context *cx, const sp_table *table, const sp_column *column,
                      const char *flag, size_t most, sp_row_groups *groups) {
    return sp_group_rows(cx->pool, table, column, most, groups) ||
           sp_fail(cx, SP_INVALID,
                   "%s: %s has more than %zu different values; %s takes a column with fewer",
                   table->source, sp_column_title(cx->pool, table, column), most, flag);
}

sp_value sp_group_values(sp_pool *pool, const sp_row_group *group, const double *values) {
    if (!group->rows)
        return sp_numbers_value(pool, values, group->count, true);
    double *share = SP_NEW(pool, double, group->count);
    for (size_t i = 0; i < group->count; i++)
        share[i] = values[group->rows[i]];
    return sp_numbers_value(pool, share, group->count, true);
}

const char *sp_group_label(sp_pool *pool, const sp_column *column, const sp_row_group *group) {
    return column && column->kind == SP_CELL_NUMBER && *column->name
               ? sp_format(pool, "%s = %s", column->name, group->name)
               : group->name;
}
