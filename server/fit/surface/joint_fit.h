/*
 * Approximation with all control points in one system. It is slower than two passes, but the sites
 * need not form a grid, the weights are free (Heidrich 1995, section 6.4), and it reaches the true
 * optimum in L1 and Linf.
 */
#ifndef SP_SERVER_FIT_SURFACE_JOINT_FIT_H
#define SP_SERVER_FIT_SURFACE_JOINT_FIT_H

#include "protocol/options/options.h"
#include "server/fit/surface/net.h"

/* Values at places (u, v). */
typedef struct {
    size_t count, width;
    double *at[2];
    double *values;
} sp_scatter;

/* The nodes of a grid that are not missing, without the repeated line of a closed direction. */
sp_scatter sp_scatter_of(sp_pool *pool, const sp_grid *grid);

/* Whether that many sites and control points can be fitted as the options ask within seconds. */
bool sp_joint_fit_feasible(sp_options options, size_t sites, size_t control_points);

/* The same, with an error that states the limits. */
bool sp_check_joint_fit(sp_context *cx, sp_options options, size_t sites, size_t control_points);

typedef struct {
    bool closed[2];
    bool smooth; /* trade closeness against bending */
    /* How far smoothing averages, as a share of the domain's side. If NaN, it is chosen by
     * generalised cross-validation and set. */
    double smoothness;
} sp_joint_fit;

/* Sets the points of a net whose knots are set, heeding "norm" and the options of rational fits.
 * Where the sites leave it open, the surface bends least. */
bool sp_fit_jointly(sp_context *cx, const sp_scatter *sites, sp_options options, sp_joint_fit *how,
                    sp_net *net);

#endif
