/* A Chebyshev interpolant that stands in for a function on a short range. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_CHEBYSHEV_PIECE_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_CHEBYSHEV_PIECE_H

#include "server/fit/formula/function/function.h"

/* One less than the order of the derivative that bounds its error. */
#define SP_CHEBYSHEV_DEGREE (SP_MAX_ORDER - 1)
#define SP_CHEBYSHEV_NODES (SP_CHEBYSHEV_DEGREE + 1)

/* Values of `smoothness`, besides a number of continuous derivatives. */
enum {
    SP_BROKEN = -1,
    SP_SEAMLESS = 99
};

typedef struct {
    sp_range range;
    size_t degree;
    double terms[SP_COMPONENTS][SP_CHEBYSHEV_NODES]; /* of the Chebyshev polynomials on the range */
    double ends[2][SP_COMPONENTS];                   /* the function's own values there */
    double error[SP_COMPONENTS];                     /* against the function, rounding included */
    int smoothness;   /* of its joint with the polynomial before it */
    bool proven;      /* `error` is a bound and no estimate */
    bool straight;    /* a line too short or too rough to be worth approximating */
    bool sketched;    /* one of the lines between samples that stand for more detail */
    double looseness; /* the spline may miss it by so many tolerances more */
    bool bridge;      /* the formula's derivatives are not to be trusted on it */
} sp_polynomial;

/* The nodes, which are the extremes of the last Chebyshev polynomial, rise from -1 to 1. */
typedef struct {
    double nodes[SP_CHEBYSHEV_NODES];
    double at_nodes[SP_CHEBYSHEV_NODES][SP_CHEBYSHEV_NODES];   /* [polynomial][node] */
    double at_halves[SP_CHEBYSHEV_NODES][SP_CHEBYSHEV_DEGREE]; /* midway between nodes, by angle */
} sp_chebyshev;

/* Fills in the tables. */
void sp_chebyshev_init(sp_chebyshev *tables);

/* The terms of the polynomial with these values at the nodes. */
void sp_chebyshev_terms(const sp_chebyshev *tables, const double *values, double *terms);

/* A polynomial at `count` points of [-1, 1]. */
void sp_chebyshev_values(const double *terms, size_t degree, const double *t, size_t count,
                         double *values);

/* Replaces the terms by those of the derivative. */
void sp_chebyshev_differentiate(double *terms, size_t degree);

/* Where a node lies in a range. */
double sp_node_in(const sp_chebyshev *tables, sp_range range, size_t node);

/* The line between two points, with their noise as its error. */
sp_polynomial sp_chebyshev_line(const sp_probe *from, const sp_probe *to, size_t width);

/* The polynomial through a probe at each node. Its error holds the effect of their noise, and
 * `noise` gets the size below which its terms mean nothing. */
sp_polynomial sp_chebyshev_through(const sp_chebyshev *tables, const sp_probe *probes, size_t width,
                                   double *noise);

/* The same polynomial on a part of its range. */
sp_polynomial sp_chebyshev_part(const sp_chebyshev *tables, const sp_polynomial *poly, size_t width,
                                sp_range part);

/* Drops the last terms while they are negligible, and adds them to the error. */
void sp_chebyshev_trim(sp_polynomial *poly, size_t width, const double *negligible);

/* The length of a vector whose components are measured in these units. */
double sp_length_in(const double *vector, const double *units, size_t width);

#endif
