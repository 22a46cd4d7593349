/*
 * Knots counted in rows. The samples' different parameter values are sites 0, 1, 2..., and a place
 * such as 3.5 lies half way between two of them. Knots whose places are at least 1 apart and keep
 * a margin from the ends have rows enough to settle their spline.
 */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_SITES_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_SITES_H

#include "server/fit/curve/approximation/spline_space.h"

typedef struct {
    size_t count;
    size_t *rows;  /* the first sample of each; NULL if no value repeats */
    double margin; /* the first place for a knot */
    size_t slots;  /* the most knots: those of an interpolant */
} sp_sites;

/* The sites of samples, for knots of this degree. */
sp_sites sp_sites_of(sp_pool *pool, const sp_samples *samples, size_t degree);

/* The number of different parameter values, but no more than `most`: for that it is quick. */
size_t sp_distinct_up_to(const sp_samples *samples, size_t most);

/* Pushes up to `slots` sorted places apart, and in from the ends, as far as they must be. */
void sp_spread_places(const sp_sites *sites, double *places, size_t count);

/* Up to `slots` places with as many sites between each two. */
void sp_even_places(const sp_sites *sites, size_t count, double *places);

/* Writes the knots at these places among the parameter values `u`, and returns their number, which
 * is less where some coincide. The two arrays may be the same. */
size_t sp_knots_at(const sp_sites *sites, const double *u, const double *places, size_t count,
                   double *knots);

/* Drops the knots that are not above the one before and within the domain; returns how many stay.
 */
size_t sp_keep_rising(double *knots, size_t count, sp_range domain);

#endif
