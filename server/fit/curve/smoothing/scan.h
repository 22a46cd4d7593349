/* The search for the smoothness with the best score under cross-validation. */
#ifndef SP_SERVER_FIT_CURVE_SMOOTHING_SCAN_H
#define SP_SERVER_FIT_CURVE_SMOOTHING_SCAN_H

#include "protocol/base/context.h"

/* At this smoothness the spline is a straight line to the eye. */
#define SP_SMOOTHEST 4.0

/* A way of cross-validation. */
typedef struct {
    /* Sets the score of a smoothness, where less is better, and `last` if there is no use in trying
     * less smoothness. What it allocates is freed after each call. */
    bool (*score)(sp_context *cx, const void *data, double smoothness, double *score, bool *last);
    const void *data;
    double step;       /* the ratio of one smoothness in the scan to the next */
    int refinements;   /* halvings of that step around the best */
    double preference; /* a rougher minimum must be better than a smoother one by this share */
} sp_validation;

/* The smoothness with the least score, which is at most SP_SMOOTHEST. */
bool sp_best_smoothness(sp_context *cx, const sp_validation *v, double *best);

#endif
