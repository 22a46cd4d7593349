#include "server/fit/formula/function/chebyshev_piece.h"

void sp_chebyshev_init(sp_chebyshev *tables) {
    enum {
        TURN = 4 * SP_CHEBYSHEV_DEGREE
    };
    double cosines[TURN];
    for (size_t i = 0; i < TURN; i++) {
        double folded = (double)SP_MIN(i, TURN - i);
        cosines[i] = sin(M_PI * (SP_CHEBYSHEV_DEGREE - folded) / (2 * SP_CHEBYSHEV_DEGREE));
    }
    for (size_t k = 0; k < SP_CHEBYSHEV_NODES; k++)
        for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++) {
            size_t angle = 2 * (SP_CHEBYSHEV_DEGREE - i);
            tables->at_nodes[k][i] = cosines[k * angle % TURN];
            if (i < SP_CHEBYSHEV_DEGREE)
                tables->at_halves[k][i] = cosines[k * (angle - 1) % TURN];
        }
    for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++)
        tables->nodes[i] = tables->at_nodes[1][i];
}

/* Even polynomials see the sum of the values at mirrored nodes, and odd ones their difference. */
void sp_chebyshev_terms(const sp_chebyshev *tables, const double *values, double *terms) {
    enum {
        MIDDLE = SP_CHEBYSHEV_DEGREE / 2
    };
    double folded[2][MIDDLE + 1];
    for (size_t i = 0; i <= MIDDLE; i++) {
        double share = (i == 0 || i == MIDDLE ? 1.0 : 2.0) / SP_CHEBYSHEV_DEGREE;
        folded[0][i] = share * (values[i] + values[SP_CHEBYSHEV_DEGREE - i]);
        folded[1][i] = share * (values[i] - values[SP_CHEBYSHEV_DEGREE - i]);
    }
    for (size_t k = 0; k < SP_CHEBYSHEV_NODES; k++) {
        double sum = 0;
        for (size_t i = 0; i <= MIDDLE; i++)
            sum += tables->at_nodes[k][i] * folded[k % 2][i];
        terms[k] = k == 0 || k == SP_CHEBYSHEV_DEGREE ? sum / 2 : sum;
    }
}

/* Clenshaw's recurrence, on a few points in step so that it runs in vector registers. */
void sp_chebyshev_values(const double *terms, size_t degree, const double *t, size_t count,
                         double *values) {
    enum {
        LANES = 8
    };
    for (size_t first = 0; first < count; first += LANES) {
        double twice[LANES], last[LANES] = {0}, before[LANES] = {0};
        for (size_t i = 0; i < LANES; i++)
            twice[i] = 2 * t[SP_MIN(first + i, count - 1)];
        for (size_t k = degree; k > 0; k--) {
#pragma GCC unroll 8
            for (size_t i = 0; i < LANES; i++) {
                double next = terms[k] - before[i] + twice[i] * last[i];
                before[i] = last[i];
                last[i] = next;
            }
        }
        for (size_t i = 0; i < LANES && first + i < count; i++)
            values[first + i] = terms[0] + (twice[i] / 2 * last[i] - before[i]);
    }
}

void sp_chebyshev_differentiate(double *terms, size_t degree) {
    double above = 0, here = 0;
    for (size_t k = degree; k > 0; k--) {
        double below = above + 2 * (double)k * terms[k];
        terms[k] = above = here;
        here = below;
    }
    terms[0] = here / 2;
}

double sp_node_in(const sp_chebyshev *tables, sp_range range, size_t node) {
    double half = sp_width(range) / 2, t = tables->nodes[node];
    return t < 0 ? range.low + half * (1 + t) : range.high - half * (1 - t);
}

/* What evaluating a spline of this size may lose. */
static double rounding_of(double size) {
    return 6 * DBL_EPSILON * size;
}

sp_polynomial sp_chebyshev_line(const sp_probe *from, const sp_probe *to, size_t width) {
    sp_polynomial poly = {.range = {from->x, to->x}, .degree = 1};
    for (size_t c = 0; c < width; c++) {
        double first = poly.ends[0][c] = from->value[c], last = poly.ends[1][c] = to->value[c];
        poly.terms[c][0] = (last + first) / 2;
        poly.terms[c][1] = (last - first) / 2;
        poly.error[c] =
            fmax(from->noise[c], to->noise[c]) + rounding_of(fmax(fabs(first), fabs(last)));
    }
    return poly;
}

sp_polynomial sp_chebyshev_through(const sp_chebyshev *tables, const sp_probe *probes, size_t width,
                                   double *noise) {
    /* The Lebesgue constant of the nodes: how much interpolation can magnify their errors. */
    static const double MAGNIFICATION = 2.6;
    sp_polynomial poly = {.range = {probes[0].x, probes[SP_CHEBYSHEV_DEGREE].x},
                          .degree = SP_CHEBYSHEV_DEGREE};
    double spacing = sp_spacing(poly.range) / (sp_width(poly.range) / 2);
    for (size_t c = 0; c < width; c++) {
        double base = probes[SP_CHEBYSHEV_DEGREE / 2].value[c], values[SP_CHEBYSHEV_NODES];
        double slope = 0, spread = 0;
        noise[c] = 0;
        for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++) {
            values[i] = probes[i].value[c] - base;
            spread = SP_MAX(spread, fabs(values[i]));
            noise[c] = SP_MAX(noise[c], probes[i].noise[c]);
            if (i > 0)
                slope = SP_MAX(slope, fabs(values[i] - values[i - 1]) /
                                          (tables->nodes[i] - tables->nodes[i - 1]));
        }
        /* The nodes are rounded too, and so are a graph's x coordinates. */
        double shift = slope * spacing;
        noise[c] += shift + 4 * DBL_EPSILON * spread;
        sp_chebyshev_terms(tables, values, poly.terms[c]);
        poly.terms[c][0] += base;
        poly.ends[0][c] = probes[0].value[c];
        poly.ends[1][c] = probes[SP_CHEBYSHEV_DEGREE].value[c];
        poly.error[c] = MAGNIFICATION * noise[c] + 2 * shift + rounding_of(fabs(base) + 4 * spread);
    }
    return poly;
}

sp_polynomial sp_chebyshev_part(const sp_chebyshev *tables, const sp_polynomial *poly, size_t width,
                                sp_range part) {
    sp_polynomial cut = *poly;
    double t[SP_CHEBYSHEV_NODES], values[SP_CHEBYSHEV_NODES];
    cut.range = part;
    for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++)
        t[i] = 2 * ((sp_node_in(tables, part, i) - poly->range.low) / sp_width(poly->range)) - 1;
    for (size_t c = 0; c < width && sp_width(part) < sp_width(poly->range); c++) {
        sp_chebyshev_values(poly->terms[c], poly->degree, t, SP_CHEBYSHEV_NODES, values);
        sp_chebyshev_terms(tables, values, cut.terms[c]);
        cut.ends[0][c] = values[0];
        cut.ends[1][c] = values[SP_CHEBYSHEV_DEGREE];
    }
    return cut;
}

void sp_chebyshev_trim(sp_polynomial *poly, size_t width, const double *negligible) {
    for (; poly->degree > 0; poly->degree--) {
        for (size_t c = 0; c < width; c++)
            if (fabs(poly->terms[c][poly->degree]) > negligible[c])
                return;
        for (size_t c = 0; c < width; c++) {
            poly->error[c] += fabs(poly->terms[c][poly->degree]);
            poly->terms[c][poly->degree] = 0;
        }
    }
}

double sp_length_in(const double *vector, const double *units, size_t width) {
    double length = fabs(vector[0] / units[0]);
    for (size_t c = 1; c < width; c++)
        length = hypot(length, vector[c] / units[c]);
    return length;
}
