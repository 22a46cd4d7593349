#include "server/query/evaluation/evaluate.h"

#include "protocol/plot/band.h"
#include "server/query/evaluation/table.h"

#include <stdlib.h>

/* By series, and within one as they stand in the plot. */
static int compare_objects(const void *a, const void *b) {
    const sp_object *first = *(const sp_object *const *)a, *second = *(const sp_object *const *)b;
    if (first->series != second->series)
        return first->series < second->series ? -1 : 1;
    return (first > second) - (first < second);
}

static bool continues(const sp_object *before, const sp_object *object) {
    if (sp_is_patch(before) && sp_is_patch(object))
        return before->series == object->series;
    return object->type == SP_NURBS && before->series == object->series &&
           sp_parameter_is_log(before, 0) == sp_parameter_is_log(object, 0) &&
           sp_curve_domain(&before->curve).high <= sp_curve_domain(&object->curve).low;
}

static void list_subjects(sp_pool *pool, const sp_plot *plot, sp_primitive type,
                          sp_value_table *table) {
    const sp_object **objects = SP_NEW(pool, const sp_object *, plot->count);
    size_t count = 0, wanted = sp_option_count(table->options, "series");
    bool all = !sp_option_given(table->options, "series");
    for (size_t i = 0; i < plot->count; i++)
        if (plot->objects[i].type == type && !sp_is_band(&plot->objects[i]) &&
            (all || plot->objects[i].series == wanted))
            objects[count++] = &plot->objects[i];
    qsort((void *)objects, count, sizeof(void *), compare_objects);
    for (size_t i = 0, part = 0; i < count; i++) {
        table->graphs &= objects[i]->graph || sp_is_patch(objects[i]);
        table->dimension = SP_MAX(table->dimension, objects[i]->dimension);
        if (i > 0 && continues(objects[i - 1], objects[i])) {
            table->subjects[table->count - 1].count++;
            continue;
        }
        part = i > 0 && objects[i - 1]->series == objects[i]->series ? part + 1 : 0;
        table->by_part |= part > 0;
        table->by_series |= objects[i]->series != objects[0]->series;
        SP_APPEND(pool, table->subjects, table->count,
                  ((sp_series_part){objects[i]->series, part, objects + i, 1}));
    }
}

static bool check_places(sp_context *cx, sp_options options) {
    bool listed = sp_length(sp_get(options.map, "at")) > 0;
    if (listed && (sp_option_given(options, "count") || sp_option_given(options, "over")))
        return sp_fail(cx, SP_USAGE, "--at names the places, so leave out --count and --over");
    return listed || sp_option_given(options, "count") ||
           sp_fail(cx, SP_USAGE,
                   "say where to evaluate, as in --at 0.5,1, or on an even grid with --count 101");
}

bool sp_evaluate_plot(sp_context *cx, const sp_plot *plot, sp_options options, sp_value *result) {
    sp_value_table table = {
        .options = options, .graphs = true, .columns = sp_list(), .rows = sp_list()};
    if (!check_places(cx, options))
        return false;
    list_subjects(cx->pool, plot, SP_TP_NURBS, &table);
    bool surfaces = table.count > 0;
    if (!surfaces)
        list_subjects(cx->pool, plot, SP_NURBS, &table);
    if (table.count == 0)
        return sp_fail(
            cx, SP_INVALID,
            "the plot has no curve or surface to evaluate%s; `splineplot show` lists its objects",
            sp_option_given(options, "series") ? " in that series" : "");
    if (table.by_series)
        sp_list_add(cx->pool, &table.columns, sp_str("series"));
    if (table.by_part)
        sp_list_add(cx->pool, &table.columns, sp_str("part"));
    if (!(surfaces ? sp_tabulate_surfaces : sp_tabulate_curves)(cx, &table))
        return false;
    *result = sp_map();
    sp_map_set(cx->pool, result, "columns", table.columns);
    sp_map_set(cx->pool, result, "rows", table.rows);
    return true;
}
