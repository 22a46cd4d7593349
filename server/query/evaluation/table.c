#include "server/query/evaluation/table.h"

#include <math.h>

enum {
    MOST_ROWS = 2000000 /* more would not fit a message */
};

bool sp_value_table_add(sp_context *cx, sp_value_table *table, const sp_series_part *subject,
                        const double *cells, size_t count) {
    if (sp_length(table->rows) == MOST_ROWS)
        return sp_fail(
            cx, SP_LIMIT,
            "the table would have more than %d rows; ask for fewer places or one --series",
            MOST_ROWS);
    sp_value row = sp_list_sized(cx->pool, (size_t)table->by_series + table->by_part + count);
    sp_value *cell = sp_list_items(row);
    if (table->by_series)
        *cell++ = sp_count(subject->series);
    if (table->by_part)
        *cell++ = sp_count(subject->part);
    for (size_t i = 0; i < count; i++)
        cell[i] = sp_real(cells[i] + 0.0); /* never -0 */
    sp_list_add(cx->pool, &table->rows, row);
    return sp_length(table->rows) % 256 != 0 || sp_may_continue(cx);
}

bool sp_is_patch(const sp_object *object) {
    return object->type == SP_TP_NURBS && sp_is_true(sp_get(object->report, "patch"));
}

bool sp_parameter_is_log(const sp_object *object, size_t direction) {
    return (object->graph || sp_is_patch(object)) && object->log[direction];
}

double sp_stored_place(const sp_object *object, size_t direction, double place) {
    return sp_parameter_is_log(object, direction) ? log10(place) : place;
}

double sp_data_place(const sp_object *object, size_t direction, double u) {
    return sp_parameter_is_log(object, direction) ? pow(10, u) : u;
}
