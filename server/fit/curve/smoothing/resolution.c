#include "server/fit/curve/smoothing/resolution.h"

#include "server/fit/curve/approximation/sites.h"
#include "server/fit/curve/smoothing/folds.h"
#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/solve/median.h"
#include "server/numeric/values.h"

#include <math.h>

enum {
    GROWTH = 4,
    MOST_GROWTHS = 3,
    /* More spans than this within the distance over which the curve averages change nothing. */
    SPANS_A_SMOOTHNESS = 2
};

/* Neighbouring residuals of white noise correlate by about 1 / sqrt(rows). So many times that is a
 * signal. */
static const double SIGNIFICANT = 5;
/* A signal matters only if it is as strong as one that is VISIBLE, as a share of the values' range,
 * on the share FEW_ROWS of the rows. */
static const double VISIBLE = 3e-3, FEW_ROWS = 1e-3;

static bool is_plain(const sp_approximation *how) {
    return how->norm == SP_L2 && !how->shapes;
}

size_t sp_usual_spans(const sp_approximation *how) {
    return is_plain(how) ? 2000 : 600;
}

/* Spans far shorter than the usual one would add nothing but stiffness to the equations. */
static sp_spline_space on_the_sites(sp_pool *pool, const sp_samples *samples,
                                    const sp_approximation *how, size_t most) {
    sp_sites sites = sp_sites_of(pool, samples, 1);
    sp_range domain = sp_samples_domain(samples);
    size_t count = SP_MIN(sites.slots, most - 1), kept = 0;
    double *knots = SP_NEW(pool, double, count), *gaps = SP_NEW(pool, double, count + 1);
    sp_even_places(&sites, count, knots);
    count = sp_knots_at(&sites, samples->u, knots, count, knots);
    for (size_t i = 0; i <= count; i++)
        gaps[i] = (i < count ? knots[i] : domain.high) - (i ? knots[i - 1] : domain.low);
    double least = sp_median(gaps, count + 1) / (is_plain(how) ? 1000 : 10);
    /* Where most rows all but repeat an x, the usual span is itself too short to compute with. */
    least = fmax(least, 1e-6 * sp_width(domain));
    for (size_t i = 0; i < count; i++)
        if (knots[i] - (kept ? knots[kept - 1] : domain.low) >= least &&
            domain.high - knots[i] >= least)
            knots[kept++] = knots[i];
    return sp_space_on(pool, samples, how->degree, knots, kept);
}

sp_samples sp_without_spikes(sp_pool *pool, const sp_samples *samples) {
    enum {
        WINDOW = 5
    };
    static const double SPIKE = 4; /* times the noise */
    size_t width = samples->width, count = samples->count;
    double limit = SPIKE * sp_noise_of(pool, samples), window[WINDOW];
    sp_samples tamed = *samples;
    tamed.values = sp_copy(pool, samples->values, count * width, sizeof(double));
    for (size_t at = 0; at < count * width && count >= WINDOW; at++) {
        size_t first = SP_MIN(SP_MAX(at / width, (size_t)WINDOW / 2) - WINDOW / 2, count - WINDOW);
        for (size_t k = 0; k < WINDOW; k++)
            window[k] = samples->values[(first + k) * width + at % width];
        double median = sp_median(window, WINDOW);
        tamed.values[at] = fabs(tamed.values[at] - median) > limit ? median : tamed.values[at];
    }
    return tamed;
}

static bool are_correlated(const sp_samples *samples, const sp_curve *curve) {
    size_t width = samples->width, count = sp_data_count(samples), span = curve->degree;
    sp_range range = sp_range_of(samples->values, count * width, 1);
    double unit = sp_width(range), last[3] = {0}, products = 0, squares = 0;
    for (size_t i = 0; i < count && unit > 0; i++) {
        double point[3];
        span = sp_next_span(curve->knots, curve->degree, curve->count, samples->u[i], span);
        sp_curve_point_on(curve, span, samples->u[i], point);
        for (size_t c = 0; c < width; c++) {
            double residual = (samples->values[i * width + c] - point[c]) / unit;
            /* A row that is repeated would correlate with itself. */
            products += i > 0 && samples->u[i] > samples->u[i - 1] ? residual * last[c] : 0;
            squares += residual * residual;
            last[c] = residual;
        }
    }
    return products > SIGNIFICANT * squares / sqrt((double)count) &&
           products > VISIBLE * VISIBLE * FEW_ROWS * (double)count;
}

/* Whether even the closest fit in the space leaves a signal in its residuals. */
static bool leaves_signal(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                          bool *leaves) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_approximant closest;
    bool fitted = sp_approximate(cx, samples, space,
                                 &(sp_approximation){.degree = space->curve.degree}, &closest);
    *leaves = fitted && are_correlated(samples, &closest.curve);
    sp_scratch_end(cx, outer);
    return fitted || sp_forgive_failed_fit(cx);
}

bool sp_resolving_space(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                        double smoothness, sp_spline_space *space) {
    size_t spans = sp_usual_spans(how), distinct = sp_samples_distinct(samples);
    *space = on_the_sites(cx->pool, samples, how, spans);
    /* The rows of a grid are no series, and the errors along a sliding path always correlate. */
    if (distinct <= spans + 1 || samples->width > 3 || sp_rows_slide(samples))
        return true;
    sp_samples tamed = how->norm == SP_L1 ? sp_without_spikes(cx->pool, samples) : *samples;
    for (size_t growths = 0; spans < distinct && !((double)spans * smoothness > SPANS_A_SMOOTHNESS);
         growths++) {
        bool leaves;
        if (!leaves_signal(cx, &tamed, space, &leaves))
            return false;
        if (leaves && growths == MOST_GROWTHS)
            sp_warn(
                cx,
                "the rows hold detail that is finer than %zu spans, and is smoothed away; plot a "
                "part of them, or give --segments",
                spans);
        if (!leaves || growths == MOST_GROWTHS)
            break;
        *space = on_the_sites(cx->pool, samples, how, spans *= GROWTH);
    }
    return true;
}
