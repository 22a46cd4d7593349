/*
 * The table of objects that a client may send to be fitted. Each file in sources/ defines
 * `const sp_source_type sp_FILE_source` and is thereby a row.
 */
#ifndef SP_SERVER_FIT_SOURCE_H
#define SP_SERVER_FIT_SOURCE_H

#include "protocol/plot/plot.h"

/* An expression is followed only so far beside a pole. If the plot's other objects then make the
 * view wider than that, it is fitted again for that view. Both boxes are in stored coordinates. */
typedef struct {
    sp_box followed; /* set by the source, on the axes where it left something out */
    sp_box view;     /* on the second fit, the view on the axes where it fell short; else NaN */
} sp_reach;

/* One such object of a request, with its common keys read. */
typedef struct {
    sp_value map; /* the object as it was sent; its keys are known ones */
    sp_options fit, style;
    size_t series;
    sp_plot *plot; /* being built; its options are set */
    sp_pool *plot_pool;
    sp_reach *reach;
    sp_range data; /* for an expression without a range: the x values of the data beside it, if low
                      < high */
} sp_source;

typedef struct {
    const char *words; /* of "type", separated by `|` */
    const char *keys;  /* its own, besides type, series, fit and style */
    /* Fits the source and hands each resulting primitive to sp_source_add(). */
    bool (*fit)(sp_context *cx, sp_source *source);
} sp_source_type;

/* Adds a primitive to the plot in the source's series and style; the object's own style, if any,
 * goes on top. Its geometry must not be in a scratch pool. A graph of degree 1 needs no knots,
 * so those in a plot that is being built may have none. */
void sp_source_add(const sp_source *source, sp_object object);

/* The start of an object's "fit": the keys that every method reports. */
sp_value sp_fit_report(sp_pool *pool, const char *method, size_t control_points, double max_error,
                       double rms_error);

#endif
