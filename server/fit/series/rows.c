#include "server/fit/series/rows.h"

#include <math.h>

bool sp_row_complete(const sp_rows *rows, size_t row) {
    for (size_t c = 0; c < rows->dimension; c++)
        if (isnan(rows->coordinate[c][row]))
            return false;
    return !(rows->t && isnan(rows->t[row])) && !(rows->weights && isnan(rows->weights[row]));
}

static double *select_column(sp_pool *pool, const double *column, const size_t *places,
                             size_t count) {
    if (!column)
        return NULL;
    double *selected = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        selected[i] = column[places[i]];
    return selected;
}

sp_rows sp_rows_select(sp_pool *pool, const sp_rows *rows, const size_t *places, size_t count) {
    sp_rows selected = {.count = count,
                        .dimension = rows->dimension,
                        .t = select_column(pool, rows->t, places, count),
                        .weights = select_column(pool, rows->weights, places, count),
                        .origin = SP_NEW(pool, size_t, count)};
    for (size_t c = 0; c < rows->dimension; c++)
        selected.coordinate[c] = select_column(pool, rows->coordinate[c], places, count);
    for (size_t i = 0; i < count; i++)
        selected.origin[i] = rows->origin ? rows->origin[places[i]] : places[i];
    return selected;
}

void sp_rows_survey(sp_rows *rows) {
    const double *x = rows->coordinate[0], *y = rows->coordinate[1];
    if (rows->dimension != 2 || rows->t || rows->weights || rows->count < 2)
        return;
    size_t i = 1;
    while (i < rows->count && x[i] > x[i - 1] && !isnan(y[i]))
        i++;
    rows->tidy = i == rows->count && !isnan(y[0]);
}

static bool has_missing(const double *column, size_t count) {
    for (size_t i = 0; column && i < count; i++)
        if (isnan(column[i]))
            return true;
    return false;
}

sp_rows sp_rows_complete(sp_pool *pool, const sp_rows *rows) {
    if (rows->tidy)
        return *rows;
    bool missing = has_missing(rows->t, rows->count) || has_missing(rows->weights, rows->count);
    for (size_t c = 0; c < rows->dimension; c++)
        missing = missing || has_missing(rows->coordinate[c], rows->count);
    if (!missing)
        return *rows;
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++)
        count += sp_row_complete(rows, i);
    size_t *places = SP_NEW(pool, size_t, count);
    for (size_t i = 0, kept = 0; i < rows->count; i++)
        if (sp_row_complete(rows, i))
            places[kept++] = i;
    return sp_rows_select(pool, rows, places, count);
}

size_t sp_rows_take_logarithms(sp_pool *pool, sp_rows *rows, const bool log[3]) {
    sp_rows original = *rows;
    for (size_t c = 0; c < rows->dimension; c++)
        if (log[c])
            rows->coordinate[c] = sp_resize(pool, NULL, rows->count, sizeof(double));
    size_t lost = 0;
    for (size_t i = 0; (log[0] || log[1] || log[2]) && i < rows->count; i++) {
        for (size_t c = 0; c < rows->dimension; c++)
            if (log[c])
                rows->coordinate[c][i] =
                    original.coordinate[c][i] > 0 ? log10(original.coordinate[c][i]) : NAN;
        lost += !sp_row_complete(rows, i) && sp_row_complete(&original, i);
    }
    return lost;
}

bool sp_rows_drop_weightless(sp_context *cx, sp_rows *rows) {
    size_t count = 0;
    for (size_t i = 0; rows->weights && i < rows->count; i++) {
        if (rows->weights[i] < 0) {
            sp_set_error(
                cx, SP_INVALID,
                "row %zu has the weight %g; give 0 to leave a row out, and more for the others",
                i + 1, rows->weights[i]);
            return sp_fail_in(cx, "weights[%zu]", i);
        }
        count += rows->weights[i] != 0;
    }
    if (!rows->weights || count == rows->count)
        return true;
    if (count == 0)
        return sp_fail(cx, SP_INVALID, "every weight is 0; give some rows a positive one") ||
               sp_fail_in(cx, "weights");
    size_t *places = SP_NEW(cx->pool, size_t, count);
    for (size_t i = 0, kept = 0; i < rows->count; i++)
        if (rows->weights[i] != 0)
            places[kept++] = i;
    *rows = sp_rows_select(cx->pool, rows, places, count);
    return true;
}

double *sp_rows_points(sp_pool *pool, const sp_rows *rows, size_t first, size_t count) {
    double *points = SP_NEW(pool, double, count * rows->dimension);
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < rows->dimension; c++)
            points[i * rows->dimension + c] = rows->coordinate[c][first + i];
    return points;
}
