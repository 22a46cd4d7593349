/* {"type": "samples", "x": [...], "y": [...]}: columns of data. */
#include "server/fit/series/columns.h"
#include "server/fit/series/series.h"
#include "server/fit/series/valued_points.h"

static bool read_rows(sp_context *cx, sp_value map, sp_rows *rows) {
    sp_sent_columns columns = {.map = map};
    *rows = (sp_rows){0};
    if (!sp_read_sent_column(cx, &columns, "y", &rows->coordinate[1]) ||
        !sp_read_x_column(cx, &columns, &rows->coordinate[0]) ||
        !sp_read_optional_column(cx, &columns, "z", &rows->coordinate[2]) ||
        !sp_read_optional_column(cx, &columns, "t", &rows->t) ||
        !sp_read_optional_column(cx, &columns, "weights", &rows->weights))
        return false;
    rows->count = columns.count;
    rows->dimension = rows->coordinate[2] ? 3 : 2;
    return true;
}

/* "as" describes the columns, so it may stand beside them as well as in "fit". */
static bool read_arrangement(sp_context *cx, sp_source *source) {
    sp_value as = sp_get(source->map, "as");
    if (sp_is_nil(as))
        return true;
    if (!sp_option_read(cx, sp_option_find("as", SP_SCOPE_FIT, NULL), as, &as))
        return sp_fail_in(cx, "as");
    sp_options_set(cx->pool, &source->fit, "as", as);
    return true;
}

/* The columns go as soon as they are fitted, to make room for packing the result. */
static bool fit_samples(sp_context *cx, sp_source *source) {
    sp_rows rows;
    if (!read_arrangement(cx, source))
        return false;
    sp_pool *outer = sp_scratch_begin(cx), *columns = cx->pool;
    bool read = read_rows(cx, source->map, &rows);
    cx->pool = outer;
    bool valued = !sp_is_nil(sp_get(source->map, "color_values")) ||
                  !sp_is_nil(sp_get(source->map, "size_values"));
    bool fitted = read && (valued ? sp_add_valued_points(cx, source, rows)
                                  : sp_fit_rows(cx, source, rows, "confidence"));
    sp_pool_free(columns);
    return fitted;
}

const sp_source_type sp_samples_source = {
    .words = "samples",
    .keys = "x|y|z|t|weights|as|color_values|size_values|size_label",
    .fit = fit_samples};
