/* Interpolating splines with shape controls: one tridiagonal system for the derivatives (Sarfraz
 * 2008, equation 4.7), of which the named splines are presets. */
#include "server/fit/curve/shape/controls.h"
#include "server/fit/method.h"
#include "server/numeric/solve/design.h"

#include <string.h>

static const char *const PRESETS[][2] = {
    {"tension", "tension"}, {"biased", "tension|end_tension"}, {"weighted", "omega"},
    {"nu", "nu"},           {"weighted-nu", "omega|nu"},       {"sigma", SP_CONTROL_OPTIONS}};

/* The unknowns are the derivatives on the left of the samples. */
typedef struct {
    sp_chain chain;
    sp_joint *joints;
    sp_band matrix;
    double *rhs;
} equations;

static size_t unknown(const equations *e, size_t index) {
    return e->chain.samples->closed ? sp_ring_column(index, e->chain.pieces) : index;
}

/* Adds a piece's second derivative at one of its ends to the equation of the joint there. */
static void add_piece(equations *e, size_t piece, bool at_end) {
    const sp_samples *samples = e->chain.samples;
    size_t start = unknown(e, piece), end = unknown(e, piece + 1), row = at_end ? end : start;
    double v = e->chain.v[piece], w = e->chain.w[piece];
    double factor = (at_end ? e->joints[piece + 1].sigma3 : 1) / sp_gap(samples, piece);
    *sp_band_at(&e->matrix, row, start) += factor * e->joints[piece].sigma1 * (at_end ? 1 : v - 1);
    *sp_band_at(&e->matrix, row, end) += factor * (at_end ? w - 1 : 1);
    for (size_t c = 0; c < samples->width; c++)
        e->rhs[row * samples->width + c] += factor * (at_end ? v : w) * sp_chord(samples, piece, c);
}

static void clamp_end(equations *e, size_t end, size_t neighbour, const double *tangent) {
    size_t width = e->chain.samples->width;
    *sp_band_at(&e->matrix, end, end) = 1;
    *sp_band_at(&e->matrix, end, neighbour) = 0;
    memcpy(e->rhs + end * width, tangent, width * sizeof *tangent);
}

static bool solve(sp_context *cx, equations *e, const double *tangents) {
    const sp_samples *samples = e->chain.samples;
    size_t pieces = e->chain.pieces, width = samples->width, size = pieces + !samples->closed;
    size_t bandwidth = samples->closed ? 2 : 1;
    e->matrix = sp_band_new(cx->pool, size, bandwidth, bandwidth);
    e->rhs = SP_NEW(cx->pool, double, size *width);
    for (size_t i = 0; i < size; i++)
        *sp_band_at(&e->matrix, unknown(e, i), unknown(e, i)) = e->joints[i].sigma2 / 2;
    for (size_t i = 0; i < pieces; i++) {
        add_piece(e, i, false);
        add_piece(e, i, true);
    }
    if (tangents) {
        clamp_end(e, 0, 1, tangents);
        clamp_end(e, pieces, pieces - 1, tangents + width);
    }
    if (!sp_band_solve(cx->pool, &e->matrix, e->rhs, width))
        return sp_fail(cx, SP_FIT_FAILED,
                       "no curve meets these conditions at its joints; bring the controls nearer "
                       "their defaults");
    for (size_t i = 0; i < pieces; i++)
        for (size_t c = 0; c < width; c++) {
            e->chain.leaving[i * width + c] =
                e->joints[i].sigma1 * e->rhs[unknown(e, i) * width + c];
            e->chain.arriving[i * width + c] = e->rhs[unknown(e, i + 1) * width + c];
        }
    return true;
}

static bool check_ends(sp_context *cx, const sp_samples *samples, sp_options options,
                       size_t given) {
    const char *ends = sp_option_text(options, "ends");
    ends = ends ? ends : given ? "clamped" : "natural";
    if (sp_word_index("natural|clamped|closed", ends) < 0)
        return sp_fail(cx, SP_USAGE, "this method's --ends are natural, clamped or closed, not %s",
                       ends);
    return given == (sp_same(ends, "clamped") ? 2 * samples->width : 0) ||
           sp_fail(
               cx, SP_USAGE,
               "--ends clamped goes with --tangents of %zu numbers: the derivative at the start, "
               "then at the end",
               2 * samples->width);
}

static bool fit_tension(sp_context *cx, const sp_samples *samples, sp_options options,
                        sp_fit *fit) {
    equations e = {.chain = sp_chain_new(cx->pool, samples)};
    sp_numbers tangents = sp_option_numbers(cx->pool, options, "tangents");
    if (!check_ends(cx, samples, options, tangents.count) ||
        !sp_read_tensions(cx, options, 2, &e.chain) ||
        !sp_read_joints(cx, options, samples, &e.joints) ||
        !solve(cx, &e, tangents.count ? tangents.items : NULL))
        return false;
    fit->method = sp_preset_name(cx->pool, options, PRESETS, SP_COUNT(PRESETS));
    fit->curve = sp_chain_curve(cx->pool, &e.chain);
    return true;
}

const sp_fit_method sp_tension_method = {
    .about = {.names = "tension|biased|weighted|nu|weighted-nu|sigma",
              .kind = SP_THROUGH_ROWS,
              .options = SP_CONTROL_OPTIONS "|ends|tangents",
              .implied_by = "tension|end_tension|nu|omega|sigma1|sigma2|sigma3"},
    .fit = fit_tension};
