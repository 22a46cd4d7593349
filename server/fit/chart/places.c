#include "server/fit/chart/places.h"

#include "protocol/base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The share of the spacing that the bars at one place take. */
static const double FILLED = 0.8;

enum {
    MOST_PLACES = 20000
};

size_t sp_place_index(const sp_chart_places *places, double x) {
    const double *found = bsearch(&x, places->at, places->count, sizeof x, sp_compare_numbers);
    return (size_t)(found - places->at);
}

static bool any_shared(sp_pool *pool, const sp_chart *chart, const sp_chart_places *places) {
    const sp_chart_series **holders = SP_NEW(pool, const sp_chart_series *, places->count);
    for (const sp_chart_series *s = chart->series; s < chart->series + chart->count; s++)
        for (size_t row = 0; row < s->count; row++) {
            const sp_chart_series **holder = &holders[sp_place_index(places, s->x[row])];
            if (*holder && *holder != s && (*holder)->frame == s->frame)
                return true;
            *holder = s;
        }
    return false;
}

bool sp_find_places(sp_context *cx, const sp_chart *chart, sp_chart_places *places) {
    size_t total = 0;
    for (size_t i = 0; i < chart->count; i++)
        total += chart->series[i].count;
    *places = (sp_chart_places){SP_NEW(cx->pool, double, total), .spacing = INFINITY};
    double *at = places->at;
    for (size_t i = 0, end = 0; i < chart->count; end += chart->series[i++].count)
        memcpy(at + end, chart->series[i].x, chart->series[i].count * sizeof *at);
    sp_sort_numbers(at, total);
    for (size_t i = 0; i < total; i++)
        if (i == 0 || at[i] > at[places->count - 1])
            at[places->count++] = at[i];
    if (places->count > MOST_PLACES)
        return sp_fail(cx, SP_LIMIT,
                       "x has %zu different values, and at most %d can stand side by side; use "
                       "--style fill or histogram",
                       places->count, MOST_PLACES);
    for (size_t i = 1; i < places->count; i++)
        places->spacing = fmin(places->spacing, chart->series->log_places ? log10(at[i] / at[i - 1])
                                                                          : at[i] - at[i - 1]);
    places->spacing = places->count > 1 ? places->spacing : 1;
    places->shared = any_shared(cx->pool, chart, places);
    return true;
}

sp_range sp_slot_at(const sp_chart *chart, const sp_chart_places *places, size_t series, double x,
                    bool apart) {
    const sp_chart_series *own = &chart->series[series];
    double before = 0, all = 1;
    for (size_t i = 0; apart && places->shared && i < chart->count; i++)
        if (i != series && chart->series[i].frame == own->frame) {
            before += own->horizontal ? i > series : i < series;
            all++;
        }
    double width = FILLED * places->spacing / all, start = (before - all / 2) * width;
    return own->log_places ? (sp_range){x * pow(10, start), x * pow(10, start + width)}
                           : (sp_range){x + start, x + start + width};
}

double sp_across_slot(const sp_chart_series *series, sp_range slot, double share) {
    return series->log_places ? slot.low * pow(slot.high / slot.low, share)
                              : slot.low + share * sp_width(slot);
}
