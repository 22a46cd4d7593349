/* How the user has changed the view, and those changes as options of a render. */
#ifndef SP_DRIVER_VIEW_NAVIGATION_H
#define SP_DRIVER_VIEW_NAVIGATION_H

#include "driver/scene/scale.h"

/* Zeroed, it changes nothing. */
typedef struct {
    bool moved[3]; /* the axis shows `ranges` rather than what the plot asks for */
    sp_range ranges[3];
    bool turned;
    double theta, phi;
    size_t samples;            /* chords to a span; 0 follows the quality */
    bool control_points, grid; /* switched from how the plot has them */
    const char
        *legend; /* its place in the last picture, which it keeps once the view has changed */
} sp_navigation;

/* The job with the changes among its options. */
sp_job sp_navigated_job(sp_pool *pool, const sp_job *job, const sp_navigation *navigation);

/* Scales an axis, which now has the scale `shown`, by `factor` about the place at `fixed` of its
 * length, and then shifts it by this share of its length. Does nothing where doubles cannot hold
 * the result. */
void sp_navigate_axis(sp_navigation *navigation, size_t axis, const sp_scale *shown, double fixed,
                      double factor, double shift);

/* Moves the eye of a navigated job by these angles in degrees. */
void sp_navigate_eye(sp_pool *pool, sp_navigation *navigation, const sp_job *navigated,
                     double theta, double phi);

/* Takes one step between one chord to a span and as many as the quality needs. */
void sp_navigate_density(sp_navigation *navigation, bool finer);

#endif
