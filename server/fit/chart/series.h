/* A chart's rows, and the primitives that are made of them. */
#ifndef SP_SERVER_FIT_CHART_SERIES_H
#define SP_SERVER_FIT_CHART_SERIES_H

#include "server/fit/series/spread.h"

/* A place says where a bar or a bin stands, and a height how far it reaches. */
typedef struct {
    const sp_source *source;
    size_t frame;
    size_t count; /* of complete rows */
    double *x;    /* NULL if none were sent */
    double *y;
    double *weights;     /* NULL for all 1 */
    double *vectors[2];  /* u and v, or NULL */
    sp_intervals errors; /* of y */
    bool horizontal;     /* places lie along y */
    bool log_places, log_heights;
} sp_chart_series;

typedef struct {
    sp_chart_series *series; /* those of one frame together */
    size_t count;
    size_t culprit; /* after a failure, the series at fault */
} sp_chart;

/* Each makes the primitives of all of a chart's series. */
typedef bool sp_chart_maker(sp_context *cx, sp_chart *chart);
sp_chart_maker sp_make_bars, sp_make_stems, sp_make_stack, sp_make_histograms, sp_make_densities,
    sp_make_ecdfs, sp_make_boxes, sp_make_violins, sp_make_histograms2d, sp_make_arrows;

/* Appends a polygon, or a line of two points, given as pairs of a place and a height. */
void sp_add_shape(sp_pool *pool, const sp_chart_series *series, sp_polygons *shapes,
                  const double *pairs, size_t count);

/* The same for a rectangle. */
void sp_add_rectangle(sp_pool *pool, const sp_chart_series *series, sp_polygons *shapes,
                      sp_range places, sp_range heights);

/* An object of these shapes in a style such as fill, with an opacity unless the series has its own.
 */
sp_object sp_shapes_object(const sp_chart_series *series, sp_polygons shapes, const char *style,
                           double opacity);

/* An object of markers at the first point of each shape. */
sp_object sp_markers_object(const sp_chart_series *series, sp_polygons shapes);

/* The start of a chart's "fit". */
sp_value sp_chart_report(sp_pool *pool, const char *method, size_t rows);

#endif
