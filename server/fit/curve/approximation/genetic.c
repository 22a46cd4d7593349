#include "server/fit/curve/approximation/genetic.h"

#include "server/fit/curve/approximation/sites.h"
#include "server/numeric/solve/random.h"

#include <math.h>
#include <string.h>

enum {
    POPULATION = 30,
    USUAL_GENES = 101,
    MOST_GENES = 255,
    MOST_ROWS = 1024
};
static const double KNOT_RATIO = 0.3, CROSSOVER_RATE = 0.7, BUDGET = 1e7;

typedef struct {
    bool genes[MOST_GENES]; /* whether each candidate is a knot */
    double aic;
} individual;

typedef struct {
    sp_samples samples;
    sp_approximation how;
    sp_numbers forced;
    double candidates[MOST_GENES];
    size_t gene_count, most_knots;
    double least_error; /* without a floor, the criterion would chase rounding */
    sp_random random;
} breeding;

/* Many rows as the means of runs of them. Their noise falls as their number does, so the criterion
 * weighs a knot about as it would on the rows themselves. The end rows keep the domain. */
static sp_samples compressed(sp_pool *pool, const sp_samples *samples) {
    if (samples->count <= MOST_ROWS)
        return *samples;
    size_t width = samples->width, last = samples->count - 1;
    sp_samples means = {.count = MOST_ROWS,
                        .width = width,
                        .graph = samples->graph,
                        .closed = samples->closed,
                        .u = SP_NEW(pool, double, MOST_ROWS),
                        .values = sp_alloc(pool, MOST_ROWS, width * sizeof(double)),
                        .weights = SP_NEW(pool, double, MOST_ROWS)};
    for (size_t i = 0; i <= last; i++) {
        size_t run = i == 0 ? 0 : 1 + (i - 1) * (MOST_ROWS - 2) / (last - 1);
        double weight = samples->weights ? samples->weights[i] : 1;
        double share = weight / (means.weights[run] += weight), *mean = means.values + run * width;
        means.u[run] = fmin(means.u[run] + share * (samples->u[i] - means.u[run]), samples->u[i]);
        for (size_t c = 0; c < width; c++)
            mean[c] += share * (samples->values[i * width + c] - mean[c]);
    }
    return means;
}

static void place_candidates(sp_pool *pool, breeding *b) {
    sp_sites sites = sp_sites_of(pool, &b->samples, b->how.degree);
    size_t wanted = SP_MIN(sites.slots, SP_MAX(USUAL_GENES, SP_MIN(sites.count / 4, MOST_GENES)));
    sp_even_places(&sites, wanted, b->candidates);
    size_t count = sp_knots_at(&sites, b->samples.u, b->candidates, wanted, b->candidates);
    for (size_t i = 0, f = 0; i < count; i++) {
        while (f < b->forced.count && b->forced.items[f] < b->candidates[i])
            f++;
        if (f == b->forced.count || b->forced.items[f] != b->candidates[i])
            b->candidates[b->gene_count++] = b->candidates[i];
    }
    /* The criterion falls without bound as a fit nears interpolation. */
    size_t most = SP_MAX(SP_MIN(sites.count, sites.slots + 1) / 2, b->samples.closed ? 2 : 0);
    if (sp_option_given(b->how.options, "segments"))
        most = SP_MIN(most, sp_option_count(b->how.options, "segments") - 1);
    b->most_knots = SP_MIN(most - SP_MIN(most, b->forced.count), b->gene_count);
}

static sp_spline_space space_of(sp_pool *pool, const breeding *b, const sp_samples *samples,
                                const individual *one) {
    double *knots = SP_NEW(pool, double, b->gene_count + b->forced.count);
    size_t count = 0;
    for (size_t i = 0, f = 0; i <= b->gene_count; i++) {
        while (f < b->forced.count && (i == b->gene_count || b->forced.items[f] < b->candidates[i]))
            knots[count++] = b->forced.items[f++];
        if (i < b->gene_count && one->genes[i])
            knots[count++] = b->candidates[i];
    }
    return sp_space_on(pool, samples, b->how.degree, knots, count);
}

/* N ln Q + 2 (2 n + m) but for a constant. In L1 the mean error stands for the root of Q. */
static bool judge(sp_context *cx, const breeding *b, individual *one) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_spline_space space = space_of(cx->pool, b, &b->samples, one);
    sp_approximant fitted;
    bool solved = sp_approximate(cx, &b->samples, &space, &b->how, &fitted);
    one->aic = INFINITY;
    if (solved && !fitted.bridged && (!space.closed || space.columns >= 3)) {
        double error =
            sp_mean_error(&b->samples, sp_approximant_errors(cx->pool, &b->samples, &fitted),
                          sp_norm_power(b->how.norm));
        one->aic = 2 * (double)sp_data_count(&b->samples) * log(fmax(error, b->least_error)) +
                   4 * (double)space.curve.count;
    }
    sp_scratch_end(cx, outer);
    return solved || sp_forgive_failed_fit(cx);
}

static void drop_excess(breeding *b, individual *one) {
    size_t count = 0;
    for (size_t i = 0; i < b->gene_count; i++)
        count += one->genes[i];
    while (count > b->most_knots) {
        bool *gene = &one->genes[sp_random_below(&b->random, b->gene_count)];
        count -= *gene;
        *gene = false;
    }
}

/* The first few have 2, 4, 8... even spans, so that the search does no worse than those. */
static bool found_population(sp_context *cx, breeding *b, individual *population) {
    double ratio = fmin(KNOT_RATIO, (double)b->most_knots / (double)(b->gene_count + 1));
    for (size_t k = 0, spans = b->samples.closed ? 3 : 1; k < POPULATION; k++, spans *= 2) {
        bool even = k == 0 || spans / 2 <= b->most_knots;
        size_t knots = even ? SP_MIN(spans - 1, b->most_knots) : 0;
        for (size_t i = 1; i <= knots; i++)
            population[k].genes[i * (b->gene_count + 1) / (knots + 1) - 1] = true;
        for (size_t i = 0; !even && i < b->gene_count; i++)
            population[k].genes[i] = sp_random_next(&b->random) < ratio;
        drop_excess(b, &population[k]);
        if (!judge(cx, b, &population[k]))
            return false;
    }
    return true;
}

static const individual *fittest(const individual *population) {
    const individual *best = population;
    for (size_t k = 1; k < POPULATION; k++)
        best = population[k].aic < best->aic ? &population[k] : best;
    return best;
}

static const individual *tournament(breeding *b, const individual *population) {
    const individual *one = &population[sp_random_below(&b->random, POPULATION)];
    const individual *other = &population[sp_random_below(&b->random, POPULATION)];
    return other->aic < one->aic ? other : one;
}

/* Besides flipping a gene, a mutation may swap two neighbours. That moves a knot, which by flips
 * would take two steps with a worse fit between them. */
static void mutate(breeding *b, individual *one) {
    double flip = 1 / (double)b->gene_count, edges = 0;
    for (size_t i = 1; i < b->gene_count; i++)
        edges += one->genes[i] != one->genes[i - 1];
    for (size_t i = 1; i < b->gene_count; i++)
        if (one->genes[i] != one->genes[i - 1] && sp_random_next(&b->random) * edges < 1) {
            one->genes[i - 1] = one->genes[i];
            one->genes[i] = !one->genes[i];
        }
    for (size_t i = 0; i < b->gene_count; i++)
        if (sp_random_next(&b->random) < flip)
            one->genes[i] = !one->genes[i];
    /* Knots are far fewer than gaps, so flips alone would mostly add them. */
    for (size_t i = 0; i < b->gene_count; i++)
        if (one->genes[i] && sp_random_next(&b->random) * edges < 1)
            one->genes[i] = false;
}

static bool breed(sp_context *cx, breeding *b, const individual *parents, individual *child) {
    const individual *mother = tournament(b, parents), *father = tournament(b, parents);
    *child = *mother;
    if (sp_random_next(&b->random) < CROSSOVER_RATE) {
        size_t one = sp_random_below(&b->random, b->gene_count + 1);
        size_t other = sp_random_below(&b->random, b->gene_count + 1), first = SP_MIN(one, other);
        memcpy(child->genes + first, father->genes + first,
               (SP_MAX(one, other) - first) * sizeof(bool));
    }
    mutate(b, child);
    drop_excess(b, child);
    return memcmp(child->genes, mother->genes, sizeof child->genes) == 0 || judge(cx, b, child);
}

static double least_error(const sp_samples *samples) {
    double spread = 0, size = 1e-280;
    for (size_t i = 0; i < samples->count * samples->width; i++) {
        spread = fmax(spread, fabs(samples->values[i] - samples->values[i % samples->width]));
        size = fmax(size, fabs(samples->values[i]));
    }
    return fmax(1e-7 * spread, 1e-14 * size);
}

bool sp_genetic_space(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                      sp_numbers forced, sp_spline_space *space) {
    breeding b = {.samples = compressed(cx->pool, samples),
                  .how = {.degree = how->degree,
                          .norm = how->norm == SP_L1 ? SP_L1 : SP_L2,
                          .pinned = how->pinned,
                          .rough = true,
                          .options = how->options},
                  .forced = forced,
                  .least_error = least_error(samples),
                  .random = sp_random_of(how->options)};
    place_candidates(cx->pool, &b);
    individual *parents = SP_NEW(cx->pool, individual, POPULATION);
    individual *children = SP_NEW(cx->pool, individual, POPULATION);
    if (!found_population(cx, &b, parents))
        return false;
    *space = space_of(cx->pool, &b, samples, fittest(parents));
    size_t generations = sp_search_iterations(
        how->options, BUDGET / POPULATION / sp_approximation_work(&b.samples, space, &b.how));
    for (size_t generation = 0; generation < generations && b.most_knots; generation++) {
        children[0] = *fittest(parents);
        for (size_t k = 1; k < POPULATION; k++)
            if (!sp_may_continue(cx) || !breed(cx, &b, parents, &children[k]))
                return false;
        memcpy(parents, children, POPULATION * sizeof *parents);
        sp_report_progress(cx, (double)generation / (double)generations);
    }
    *space = space_of(cx->pool, &b, samples, fittest(parents));
    return true;
}
