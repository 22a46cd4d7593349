/* What error bars and bands share: columns that say how far each row's value may be off. */
#ifndef SP_SERVER_FIT_SERIES_SPREAD_H
#define SP_SERVER_FIT_SERIES_SPREAD_H

#include "server/fit/series/columns.h"
#include "server/fit/source.h"

/* Intervals along one axis, in data units until sp_scale_intervals(). NaN marks a missing end. */
typedef struct {
    double *low, *high; /* both NULL for none */
    size_t count;
} sp_intervals;

/* The intervals round `centres` that the keys "yerr", or "yminus" and "yplus", give; for axis 0,
 * those with an x. Each key is a column or one number for all rows. */
bool sp_read_errors(sp_context *cx, sp_sent_columns *columns, size_t axis, const double *centres,
                    sp_intervals *intervals);

/* Makes a polygons object in the plane, with the plot's logarithmic axes marked. */
sp_object sp_spread_object(const sp_source *source);

/* On a logarithmic axis, replaces values by their log10, or by NaN if they have none. */
void sp_scale_values(const sp_object *object, size_t axis, double *values, size_t count);

/* The same for intervals. One that reaches down to zero runs off the plot: its low end is put far
 * below all others, and the object's view on that axis keeps to those and to `others`. */
void sp_scale_intervals(sp_object *object, size_t axis, sp_intervals intervals,
                        const double *others);

#endif
