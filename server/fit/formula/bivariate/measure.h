/* How far a spline is from a function, and which of its spans are to blame. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_MEASURE_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_MEASURE_H

#include "server/fit/formula/bivariate/bivariate.h"
#include "server/fit/surface/result.h"

/* What a fit of a function aims at. */
typedef struct {
    sp_value_window window;
    double allowed[3]; /* the error in each coordinate */
    size_t degree[2];
    size_t most_points;  /* control points */
    size_t least_checks; /* lines in each direction on which the error is measured */
    bool tentative;      /* a fit that misses will not be kept, so its error need not be exact */
} sp_aim;

/* The ends of the spans in each direction. */
typedef struct {
    size_t count[2];
    double *at[2];
} sp_lattice;

/* An excess is an error as a multiple of the one allowed. */
typedef struct {
    sp_errors errors; /* in data units, with the mean taken over the parameters' area */
    double excess, worst_at[2];
    double *blame[2]; /* the excess that each span would lessen by being shorter */
    bool cut;         /* some places lie off the surface, or beyond the window */
} sp_surface_error;

/* Compares the two on the lattice and on `checks` more lines in each span. */
bool sp_measure_net(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                    const sp_net *net, const sp_lattice *lattice, const size_t checks[2],
                    sp_surface_error *measure);

/* Trims a fit to where the function exists within the window, and counts the error on those edges.
 * False if that leaves nothing. */
bool sp_trim_to_bivariate(sp_pool *pool, const sp_bivariate *bivariate, const sp_aim *aim,
                          const sp_lattice *lattice, sp_surface_fit *fit,
                          sp_surface_error *measure);

#endif
