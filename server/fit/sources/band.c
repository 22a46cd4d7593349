/* {"type": "band", "x": [...], "low": [...], "high": [...]}: the area between two columns. */
#include "server/fit/curve/shape/monotone.h"
#include "server/fit/series/arrangement.h"
#include "server/fit/series/polar.h"
#include "server/fit/series/shading.h"
#include "server/fit/series/spread.h"

/* Beyond this there are several rows to a pixel, and rounding would only add to their size. */
enum {
    MOST_ROUNDED_ROWS = 2000
};

static bool read_edges(sp_context *cx, sp_sent_columns *columns, sp_intervals *edges) {
    double *y;
    sp_intervals errors = {0};
    *edges = (sp_intervals){0};
    if (!sp_read_optional_column(cx, columns, "y", &y) ||
        !sp_read_optional_column(cx, columns, "low", &edges->low) ||
        !sp_read_optional_column(cx, columns, "high", &edges->high) ||
        (y && !sp_read_errors(cx, columns, 1, y, &errors)))
        return false;
    edges->count = columns->count;
    if (y && !edges->low && !edges->high)
        *edges = errors;
    else if (y)
        edges->low = NULL;
    if (!edges->low || !edges->high || edges->count == 0)
        return sp_fail(cx, SP_INVALID,
                       "a band needs rows of either \"low\" and \"high\", or \"y\" and \"yerr\"");
    return true;
}

static bool can_round(const double *x, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (x[i] <= x[i - 1])
            return false;
    return count > 2;
}

/* An edge is rounded as the default curve through the rows is, so that the curve keeps inside. */
static sp_object rounded_band(sp_pool *pool, sp_object model, const sp_rows *rows, size_t first,
                              size_t count) {
    sp_curve edges[2];
    for (size_t i = 0; i < 2; i++) {
        sp_samples edge = {.count = count,
                           .width = 1,
                           .graph = true,
                           .u = rows->coordinate[0] + first,
                           .values = rows->coordinate[1 + i] + first};
        edges[i] = sp_monotone_curve(pool, &edge, (sp_options){0});
    }
    return sp_band_between(pool, model, edges[0], edges[1]);
}

/* Each run of complete rows gets an outline. Straight ones are exact as polygons. */
static void add_runs(sp_pool *pool, const sp_source *source, sp_object band, const sp_rows *rows) {
    bool round = !sp_option_is(source->fit, "method", "linear") && rows->count <= MOST_ROUNDED_ROWS;
    for (size_t first = 0, end; first < rows->count; first = end + 1) {
        for (end = first; end < rows->count && sp_row_complete(rows, end);)
            end++;
        if (round && can_round(rows->coordinate[0] + first, end - first))
            sp_source_add(source, rounded_band(pool, band, rows, first, end - first));
        else if (end > first)
            SP_APPEND(pool, band.polygons.outlines, band.polygons.count,
                      sp_band_polygon(pool, rows, first, end - first));
    }
    if (band.polygons.count)
        sp_source_add(source, band);
}

static bool fit_band(sp_context *cx, sp_source *source) {
    sp_sent_columns columns = {.map = source->map};
    sp_intervals edges;
    double *x;
    if (!read_edges(cx, &columns, &edges) || !sp_read_x_column(cx, &columns, &x))
        return false;
    sp_object band = sp_spread_object(source);
    sp_scale_values(&band, 0, x, edges.count);
    sp_scale_intervals(&band, 1, edges, NULL);
    sp_rows rows = {.count = edges.count, .dimension = 3, .coordinate = {x, edges.low, edges.high}};
    size_t lacking = rows.count - sp_rows_complete(cx->pool, &rows).count;
    if (lacking)
        sp_warn(cx, "the band breaks at %zu row%s with a value that is missing or not on the axis",
                lacking, sp_plural(lacking));
    rows = sp_rows_sorted(cx->pool, &rows, x);
    if (!sp_option_given(source->style, "opacity"))
        sp_options_set(cx->pool, &band.style, "opacity", sp_real(SP_BAND_OPACITY));
    size_t first_object = source->plot->count;
    add_runs(cx->pool, source, band, &rows);
    return sp_map_rows(cx, source, first_object);
}

const sp_source_type sp_band_source = {
    .words = "band", .keys = "x|low|high|y|yerr|yminus|yplus", .fit = fit_band};
