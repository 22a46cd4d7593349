/* Where bars and boxes stand: at the values of x, with the series of one frame side by side. */
#ifndef SP_SERVER_FIT_CHART_PLACES_H
#define SP_SERVER_FIT_CHART_PLACES_H

#include "server/fit/chart/series.h"

typedef struct {
    double *at; /* the different values of x, rising */
    size_t count;
    double spacing; /* the least between two, along the axis */
    bool shared;    /* some frame has several series at one place */
} sp_chart_places;

/* Those of all series, which must have x. Fails if there are too many to draw. */
bool sp_find_places(sp_context *cx, const sp_chart *chart, sp_chart_places *places);

/* The index of a value that is among them. */
size_t sp_place_index(const sp_chart_places *places, double x);

/* The room of a series at x. Unless the series stand `apart`, each has all of it. */
sp_range sp_slot_at(const sp_chart *chart, const sp_chart_places *places, size_t series, double x,
                    bool apart);

/* The point at a share of a slot's width. */
double sp_across_slot(const sp_chart_series *series, sp_range slot, double share);

#endif
