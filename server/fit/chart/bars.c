/* Bars, stems and stacked fills: one height for each row. */
#include "protocol/base/number.h"
#include "server/fit/chart/places.h"

#include <math.h>
#include <string.h>

/* A series' heights at all places, with NaN where it has none. */
static bool spread_out(sp_context *cx, const sp_chart_places *places, const sp_chart_series *s,
                       double *heights) {
    for (size_t i = 0; i < places->count; i++)
        heights[i] = NAN;
    for (size_t row = 0; row < s->count; row++) {
        double *height = &heights[sp_place_index(places, s->x[row])];
        if (!isnan(*height))
            return sp_fail(cx, SP_INVALID,
                           "several rows have the x of row %zu, and one would hide the others; "
                           "part them with --by, or use --style box",
                           row + 1);
        *height = s->y[row];
    }
    return true;
}

/* The tops of the piles at each place, those above zero and then those below, are cleared for a new
 * frame. */
static bool start_series(sp_context *cx, sp_chart *chart, const sp_chart_places *places,
                         size_t index, double *piles, double *heights) {
    const sp_chart_series *s = &chart->series[chart->culprit = index];
    if (index > 0 && s->frame != s[-1].frame)
        memset(piles, 0, 2 * places->count * sizeof *piles);
    return sp_may_continue(cx) && spread_out(cx, places, s, heights);
}

static void add_series(sp_pool *pool, const sp_chart *chart, const sp_chart_places *places,
                       size_t index, double *piles, bool stems) {
    const sp_chart_series *s = &chart->series[index];
    bool stacked = sp_option_on(s->source->fit, "stacked");
    sp_polygons shapes = {0}, errors = {0};
    for (size_t row = 0; row < s->count; row++) {
        sp_range slot = sp_slot_at(chart, places, index, s->x[row], !stacked && !stems);
        double *pile =
            &piles[sp_place_index(places, s->x[row]) + (s->y[row] < 0 ? places->count : 0)];
        double base = stacked ? *pile : 0, top = base + s->y[row],
               middle = stems ? s->x[row] : sp_across_slot(s, slot, 0.5);
        *pile = stacked ? top : *pile;
        if (stems)
            sp_add_shape(pool, s, &shapes, (double[]){middle, top, middle, 0}, 2);
        else
            sp_add_rectangle(pool, s, &shapes, slot, (sp_range){base, top});
        if (s->errors.low && s->errors.low[row] < s->errors.high[row])
            sp_add_shape(
                pool, s, &errors,
                (double[]){middle, base + s->errors.low[row], middle, base + s->errors.high[row]},
                2);
    }
    sp_object object = sp_shapes_object(s, shapes, stems ? "wireframe" : "fill", 1);
    object.report = sp_chart_report(pool, stems ? "stems" : "bars", s->count);
    sp_source_add(s->source, object);
    if (stems)
        sp_source_add(s->source, sp_markers_object(s, shapes));
    if (errors.count)
        sp_source_add(s->source, sp_shapes_object(s, errors, "errorbars", 1));
}

static bool make(sp_context *cx, sp_chart *chart, bool stems) {
    sp_chart_places places;
    if (!sp_find_places(cx, chart, &places))
        return false;
    double *piles = SP_NEW(cx->pool, double, 2 * places.count),
           *heights = SP_NEW(cx->pool, double, places.count);
    for (size_t i = 0; i < chart->count; i++) {
        if (!stems && !start_series(cx, chart, &places, i, piles, heights))
            return false;
        add_series(cx->pool, chart, &places, i, piles, stems);
    }
    return true;
}

bool sp_make_bars(sp_context *cx, sp_chart *chart) {
    return make(cx, chart, false);
}

bool sp_make_stems(sp_context *cx, sp_chart *chart) {
    return make(cx, chart, true);
}

/* A series runs straight across the places that it lacks, and is zero beyond its ends. */
static void bridge(const sp_chart_places *places, double *heights) {
    const double *x = places->at;
    for (size_t i = 0, last = SIZE_MAX; i < places->count; i++) {
        if (isnan(heights[i])) {
            heights[i] = 0;
            continue;
        }
        for (size_t k = last + 1; last != SIZE_MAX && k < i; k++)
            heights[k] =
                heights[last] + (heights[i] - heights[last]) * (x[k] - x[last]) / (x[i] - x[last]);
        last = i;
    }
}

bool sp_make_stack(sp_context *cx, sp_chart *chart) {
    sp_chart_places places;
    if (!sp_find_places(cx, chart, &places))
        return false;
    size_t count = places.count;
    double *piles = SP_NEW(cx->pool, double, 2 * count), *heights = SP_NEW(cx->pool, double, count),
           *outline = SP_NEW(cx->pool, double, 4 * count);
    for (size_t i = 0; i < chart->count; i++) {
        const sp_chart_series *s = &chart->series[i];
        sp_polygons layer = {0};
        if (!start_series(cx, chart, &places, i, piles, heights))
            return false;
        bridge(&places, heights);
        for (size_t k = 0; k < count; k++) {
            double *upper = outline + 2 * k, *lower = outline + 2 * (2 * count - 1 - k);
            if (heights[k] < 0)
                return sp_fail(cx, SP_INVALID,
                               "a stack of fills cannot hold the negative height %s; --style bars "
                               "--stacked can",
                               sp_number_text(heights[k]).text);
            upper[0] = lower[0] = places.at[k];
            lower[1] = piles[k];
            upper[1] = piles[k] += heights[k];
        }
        sp_add_shape(cx->pool, s, &layer, outline, 2 * count);
        sp_object object = sp_shapes_object(s, layer, "fill", 1);
        object.report = sp_chart_report(cx->pool, "stack", s->count);
        sp_source_add(s->source, object);
    }
    return true;
}
