#include "server/fit/curve/approximation/sites.h"

#include <math.h>

size_t sp_distinct_up_to(const sp_samples *samples, size_t most) {
    size_t distinct = 1;
    for (size_t i = 1; i < samples->count && distinct < most; i++)
        distinct += samples->u[i] != samples->u[i - 1];
    return distinct;
}

sp_sites sp_sites_of(sp_pool *pool, const sp_samples *samples, size_t degree) {
    /* An interpolant has its knots at the sites for an odd degree, and between them for an even. */
    size_t count = sp_samples_distinct(samples),
           fixed = (samples->closed ? degree % 2 : degree) + 1;
    sp_sites sites = {
        .count = count, .margin = (double)fixed / 2, .slots = count - SP_MIN(count, fixed)};
    if (count == samples->count)
        return sites;
    sites.rows = SP_NEW(pool, size_t, count);
    for (size_t i = 1, site = 1; i < samples->count; i++)
        if (samples->u[i] != samples->u[i - 1])
            sites.rows[site++] = i;
    return sites;
}

void sp_spread_places(const sp_sites *sites, double *places, size_t count) {
    for (size_t i = 0; i < count; i++)
        places[i] = fmax(places[i], i ? places[i - 1] + 1 : sites->margin);
    for (size_t i = count; i-- > 0;)
        places[i] = fmin(places[i], i + 1 < count ? places[i + 1] - 1
                                                  : (double)(sites->count - 1) - sites->margin);
}

/* The end spans get the margin besides their share, so that the most knots are an interpolant's. */
void sp_even_places(const sp_sites *sites, size_t count, double *places) {
    double step = (double)(sites->slots + 1) / (double)(count + 1);
    for (size_t i = 0; i < count; i++)
        places[i] = sites->margin - 1 + step * (double)(i + 1);
}

static double site_value(const sp_sites *sites, const double *u, size_t site) {
    return u[sites->rows ? sites->rows[site] : site];
}

size_t sp_knots_at(const sp_sites *sites, const double *u, const double *places, size_t count,
                   double *knots) {
    for (size_t i = 0; i < count; i++) {
        size_t site = SP_MIN((size_t)places[i], sites->count - 2);
        double low = site_value(sites, u, site), high = site_value(sites, u, site + 1);
        knots[i] = low + (high - low) * (places[i] - (double)site);
    }
    return sp_keep_rising(knots, count, (sp_range){u[0], site_value(sites, u, sites->count - 1)});
}

size_t sp_keep_rising(double *knots, size_t count, sp_range domain) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (knots[i] > (kept ? knots[kept - 1] : domain.low) && knots[i] < domain.high)
            knots[kept++] = knots[i];
    return kept;
}
