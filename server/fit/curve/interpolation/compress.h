/* Compression: a small spline that can stand in for very many rows. */
#ifndef SP_SERVER_FIT_CURVE_INTERPOLATION_COMPRESS_H
#define SP_SERVER_FIT_CURVE_INTERPOLATION_COMPRESS_H

#include "server/fit/samples.h"

typedef struct {
    sp_curve curve;   /* without points if the samples are too rough for a spline to save much */
    double tolerance; /* the largest distance allowed */
    sp_errors errors; /* in the first coordinate */
} sp_compressed;

/* A cubic within 1e-6 of each coordinate's range at every sample, which between two neighbours
 * leaves the range of their values by no more. It is C2 where the samples are smooth, and their
 * polyline where not. */
bool sp_compress(sp_context *cx, const sp_samples *samples, sp_compressed *compressed);

#endif
