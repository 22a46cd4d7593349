#include "server/fit/series/columns.h"

bool sp_read_sent_column(sp_context *cx, sp_sent_columns *columns, const char *key,
                         double **column) {
    sp_numbers numbers;
    if (!sp_read_numbers(cx, sp_get(columns->map, key), SP_MAY_BE_MISSING, &numbers))
        return sp_fail_in(cx, "%s", key);
    if (!columns->first) {
        columns->first = key;
        columns->count = numbers.count;
    }
    *column = numbers.items;
    if (numbers.count == columns->count)
        return true;
    sp_set_error(cx, SP_INVALID, "%s has %zu value%s but %s has %zu; give one for each row", key,
                 numbers.count, sp_plural(numbers.count), columns->first, columns->count);
    return sp_fail_in(cx, "%s", key);
}

bool sp_read_optional_column(sp_context *cx, sp_sent_columns *columns, const char *key,
                             double **column) {
    *column = NULL;
    return sp_is_nil(sp_get(columns->map, key)) || sp_read_sent_column(cx, columns, key, column);
}

bool sp_read_x_column(sp_context *cx, sp_sent_columns *columns, double **x) {
    if (!sp_is_nil(sp_get(columns->map, "x")))
        return sp_read_sent_column(cx, columns, "x", x);
    *x = SP_NEW(cx->pool, double, columns->count);
    for (size_t i = 0; i < columns->count; i++)
        (*x)[i] = (double)(i + 1);
    return true;
}
