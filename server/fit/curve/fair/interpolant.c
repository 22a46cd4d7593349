#include "server/fit/curve/fair/fair.h"
#include "server/fit/curve/interpolation/sites.h"

#include <math.h>

typedef struct {
    size_t count;
    double *sites;  /* of the samples and the added points */
    size_t *places; /* each sample's among them */
} layout;

/* Steps 2 to 4: an interval gets as many parts as it is times longer than the mean. */
static layout lay_out(sp_pool *pool, const sp_samples *samples) {
    size_t steps = samples->count - 1;
    const double *u = samples->u;
    double total = u[steps] - u[0];
    layout l = {0, SP_NEW(pool, double, 3 * samples->count), SP_NEW(pool, size_t, samples->count)};
    for (size_t i = 0; i < steps; i++) {
        /* The nudge rounds a tie the same way wherever it stands, whatever its last bits. */
        double run = u[i + 1] - u[i], parts = fmax(1, round(run / total * (double)steps + 1e-9));
        if (u[i] + run / parts / 4 == u[i] || u[i + 1] - run / parts / 4 == u[i + 1])
            parts = 1;
        l.places[i] = l.count;
        for (size_t k = 0; k < (size_t)parts; k++)
            l.sites[l.count++] = u[i] + run * (double)k / parts;
    }
    l.places[steps] = l.count;
    l.sites[l.count++] = u[steps];
    for (size_t i = 1; !samples->fixed_u && !samples->graph && i + 1 < l.count; i++)
        l.sites[i] = u[0] + total * (double)i / (double)(l.count - 1);
    return l;
}

static bool solve(sp_context *cx, sp_pool *outer, const sp_samples *samples, size_t degree,
                  sp_stiffness stiffness, sp_fair_curve *fair) {
    layout l = lay_out(cx->pool, samples);
    size_t width = samples->width, period = samples->closed ? l.count - 1 : 0;
    sp_curve curve = period ? sp_periodic_curve_on_sites(cx->pool, degree, width, l.sites, l.count)
                            : sp_curve_on_sites(cx->pool, degree, width, l.sites, l.count, 0);
    sp_fair_system system = sp_fair_system_new(cx->pool, curve, period, 2);
    double unit = (l.sites[l.count - 1] - l.sites[0]) / (double)(l.count - 1);
    for (size_t i = 0; i < sp_fair_spans(&system); i++) {
        sp_fair_add_energy(&system, degree + i, stiffness, unit, 0);
        if (i % 4096 == 0 && !sp_may_continue(cx))
            return false;
    }
    for (size_t i = 0; i < samples->count - samples->closed; i++) {
        size_t site = l.places[i], point = site + degree / 2;
        sp_fair_constrain(&system, SP_MIN(site + degree, curve.count - 1), l.sites[site], 0, point,
                          1);
        for (size_t c = 0; c < width; c++)
            sp_fair_side(&system, point, 1)[c] =
                samples->values[i * width + c] - samples->values[c];
    }
    fair->added = l.count - samples->count;
    double *u = samples->fixed_u || samples->graph ? NULL : SP_NEW(outer, double, samples->count);
    for (size_t i = 0; u && i < samples->count; i++)
        u[i] = l.sites[l.places[i]];
    fair->u = u;
    return sp_fair_solve(cx, outer, &system, samples, &fair->curve);
}

bool sp_fair_interpolant(sp_context *cx, const sp_samples *samples, size_t degree,
                         sp_stiffness stiffness, sp_fair_curve *fair) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool solved = solve(cx, outer, samples, degree, stiffness, fair);
    sp_scratch_end(cx, outer);
    return solved;
}
