/*
 * A span's error grows with the power degree + 1 of its length, which tells how many spans it
 * should become. The first rounds spread that many lines so that the error is even, which keeps the
 * net small. Later rounds only split, which closes in on a corner or a steep edge.
 */
#include "server/fit/formula/bivariate/adaptive.h"

#include "server/fit/surface/separable_fit.h"
#include "server/numeric/equidistribute.h"

#include <float.h>
#include <math.h>

enum {
    FIRST_LINES = 11,
    SPREADING_ROUNDS = 3,
    MOST_ROUNDS = 28,
    MOST_STALLS = 8
};
/* The excess that new spans aim at, and the one that passes: checks may miss the very worst. */
static const double AIMED_EXCESS = 0.5, PASSING_EXCESS = 0.9;
static const double MOST_PARTS = 4;
/* Values are true to this margin beyond a clipped end. Further out they level off. */
static const double TRUE_MARGIN = 0.75;

static double levelled(double beyond, double scale) {
    return scale * tanh(beyond / scale);
}

/* Makes the values fit to be interpolated: no poles, and none missing. */
static void tame(sp_pool *pool, const sp_value_window *window, sp_grid *grid) {
    size_t size = grid->count[0] * grid->count[1] * grid->width;
    for (size_t c = 0; c < grid->width; c++) {
        double scale = sp_width(window->view[c]), low = window->view[c].low - TRUE_MARGIN * scale,
               high = window->view[c].high + TRUE_MARGIN * scale;
        for (double *value = grid->values + c; value < grid->values + size; value += grid->width)
            if (window->clipped[c][0] && *value < low)
                *value = low + levelled(*value - low, scale);
            else if (window->clipped[c][1] && *value > high)
                *value = high + levelled(*value - high, scale);
    }
    if (sp_grid_mark_missing(grid))
        sp_grid_fill(pool, grid, 4);
}

static bool interpolate(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                        const sp_lattice *lattice, sp_net *net) {
    sp_grid grid = sp_bivariate_grid(cx->pool, bivariate, lattice->at, lattice->count);
    sp_options options[2] = {0};
    for (size_t d = 0; d < 2; d++)
        sp_options_set(cx->pool, &options[d], "degree", sp_count(aim->degree[d]));
    tame(cx->pool, &aim->window, &grid);
    return sp_interpolate_grid(cx, &grid, options, net);
}

/* Turns each span's blame into the number of spans that it should become, and sums those. */
static double count_parts(const double *at, size_t spans, size_t degree, bool spreading,
                          double *blame) {
    double shortest =
        fmax(1e-11 * (at[spans] - at[0]), 64 * DBL_EPSILON * fmax(fabs(at[0]), fabs(at[spans])));
    double total = 0;
    for (size_t i = 0; i < spans; i++) {
        double parts = fmin(pow(blame[i] / AIMED_EXCESS, 1 / (double)(degree + 1)), MOST_PARTS);
        if (at[i + 1] - at[i] < shortest)
            parts = 1;
        else if (spreading)
            parts = fmax(parts, 0.6);
        else
            parts = blame[i] > PASSING_EXCESS * 0.9 ? ceil(parts) : 1;
        total += blame[i] = parts;
    }
    return total;
}

/* False if there is no room for more lines. */
static bool refine(sp_pool *pool, const sp_aim *aim, const sp_surface_error *measure,
                   bool spreading, sp_lattice *lattice) {
    size_t before = lattice->count[0] * lattice->count[1];
    double totals[2];
    for (size_t d = 0; d < 2; d++)
        totals[d] = count_parts(lattice->at[d], lattice->count[d] - 1, aim->degree[d], spreading,
                                measure->blame[d]);
    double shrink = fmin(1, sqrt((double)aim->most_points / ((totals[0] + 1) * (totals[1] + 1))));
    if (shrink < 1 && 1.2 * (double)before > (double)aim->most_points)
        return false;
    for (size_t d = 0; d < 2; d++) {
        size_t count = SP_MAX((size_t)ceil(shrink * totals[d]), aim->degree[d] + 1) + 1;
        double *lines = SP_NEW(pool, double, count), *old = lattice->at[d];
        lines[0] = old[0];
        lines[count - 1] = old[lattice->count[d] - 1];
        sp_equidistribute(old, measure->blame[d], lattice->count[d] - 1, count - 1, lines + 1);
        lattice->at[d] = lines;
        lattice->count[d] = count;
    }
    return spreading || lattice->count[0] * lattice->count[1] != before;
}

/* The true error: on several lines in each span, and on the trim, which is made here. */
static bool measure_closely(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                            const sp_lattice *lattice, sp_bivariate_fit *fit) {
    size_t checks[2];
    for (size_t d = 0; d < 2; d++)
        checks[d] = SP_MAX(lattice->count[d] > 200 ? 2U : 3U,
                           aim->least_checks / SP_MAX(lattice->count[d] - 1, 1U));
    bool discarded = aim->tentative && fit->measure.excess > 1;
    if (!discarded &&
        !sp_measure_net(cx, bivariate, aim, &fit->surface.net, lattice, checks, &fit->measure))
        return false;
    fit->surface.trim = (sp_trim_loops){0};
    fit->empty = fit->measure.cut && !sp_trim_to_bivariate(cx->pool, bivariate, aim, lattice,
                                                           &fit->surface, &fit->measure);
    return true;
}

/* One line in each span shows most fits to be wanting; only the others are measured closely. */
static bool try_lattice(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                        const sp_lattice *lattice, sp_bivariate_fit *fit, bool *closely) {
    if (!interpolate(cx, bivariate, aim, lattice, &fit->surface.net) ||
        !sp_measure_net(cx, bivariate, aim, &fit->surface.net, lattice, (size_t[]){1, 1},
                        &fit->measure))
        return false;
    *closely = fit->measure.excess <= PASSING_EXCESS;
    return !*closely || measure_closely(cx, bivariate, aim, lattice, fit);
}

bool sp_fit_bivariate(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                      sp_bivariate_fit *fit) {
    *fit = (sp_bivariate_fit){.surface.method = "continuous"};
    sp_lattice lattice = {{FIRST_LINES, FIRST_LINES},
                          {sp_even_values(cx->pool, bivariate->domain[0], FIRST_LINES),
                           sp_even_values(cx->pool, bivariate->domain[1], FIRST_LINES)}};
    double best = INFINITY;
    bool closely;
    for (int round = 0, stalls = 0;; round++) {
        if (!try_lattice(cx, bivariate, aim, &lattice, fit, &closely))
            return false;
        stalls = fit->measure.excess > fmax(0.8 * best, 10) ? stalls + 1 : 0;
        bool stuck = closely && best <= 1 && fit->measure.excess <= 1;
        best = closely ? fit->measure.excess : fmin(best, fit->measure.excess);
        sp_lattice next = lattice;
        if (fit->measure.excess <= PASSING_EXCESS || stuck || round == MOST_ROUNDS ||
            stalls == MOST_STALLS ||
            !refine(cx->pool, aim, &fit->measure, round < SPREADING_ROUNDS, &next))
            break;
        lattice = next;
    }
    if (!closely && !measure_closely(cx, bivariate, aim, &lattice, fit))
        return false;
    fit->surface.errors = fit->measure.errors;
    return true;
}
