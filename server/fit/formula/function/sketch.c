#include "server/fit/formula/function/sketch.h"

enum {
    SAMPLES = 48,       /* in a column */
    COSTLY_SAMPLES = 8, /* in one that needs ball arithmetic */
    LEAST_COLUMNS = 8
};

/* A value beyond the window stands on its edge, so that the line leaves the picture towards it. */
static bool take_sample(sp_subdivision *division, const sp_function *f, double x,
                        sp_probe *sample) {
    if (!sp_function_probe(f, x, sample))
        return false;
    for (size_t c = 0; c < f->width; c++) {
        sp_range window = division->goal->window[c];
        sample->value[c] = fmax(window.low, fmin(sample->value[c], window.high));
        sample->noise[c] = 0;
    }
    return true;
}

static size_t take_samples(sp_subdivision *division, const sp_function *f, sp_range column,
                           sp_probe *samples) {
    size_t before = f->evaluator->ball_work;
    size_t count = take_sample(division, f, column.low, samples);
    size_t wanted = f->evaluator->ball_work > before ? COSTLY_SAMPLES : SAMPLES;
    for (size_t i = 1; i < wanted; i++) {
        double share = ((double)i - 0.5 + sp_jitter(i)) / (double)(wanted - 1);
        double x = i + 1 == wanted ? column.high : column.low + share * sp_width(column);
        if (count == 0 || x > samples[count - 1].x)
            count += take_sample(division, f, x, &samples[count]);
    }
    return count;
}

static void sketch_column(sp_subdivision *division, const sp_function *f, sp_range column) {
    sp_probe samples[SAMPLES];
    size_t count = take_samples(division, f, column, samples);
    size_t lowest[SP_COMPONENTS] = {0}, highest[SP_COMPONENTS] = {0};
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < f->width; c++) {
            lowest[c] = samples[i].value[c] < samples[lowest[c]].value[c] ? i : lowest[c];
            highest[c] = samples[i].value[c] > samples[highest[c]].value[c] ? i : highest[c];
        }
    for (size_t from = 0, to = 1; to < count; to++) {
        bool chosen = to + 1 == count;
        for (size_t c = 0; c < f->width; c++)
            chosen |= to == lowest[c] || to == highest[c];
        if (!chosen)
            continue;
        sp_polynomial poly = sp_chebyshev_line(&samples[from], &samples[to], f->width);
        for (size_t c = 0; c < f->width; c++)
            poly.error[c] = samples[highest[c]].value[c] - samples[lowest[c]].value[c];
        poly.straight = poly.sketched = true;
        sp_subdivision_add(division, &poly);
        from = to;
    }
}

bool sp_sketch(sp_subdivision *division, sp_range range) {
    sp_function f = *division->f;
    for (size_t c = 0; c < f.width; c++)
        f.accuracy.absolute[c] =
            fmax(f.accuracy.absolute[c], SP_VISIBLE * division->goal->scale[c]);
    f.accuracy.relative = fmax(f.accuracy.relative, 1e-9);
    bool busy = sp_ranges_hold(division->goal->busy, sp_middle(range));
    double cells = ceil(sp_width(range) / sp_width(f.domain) * SP_CELLS * 0.99);
    size_t columns =
        (size_t)fmax(cells, division->care == SP_GENEROUS && !busy ? LEAST_COLUMNS : 1);
    double from = range.low;
    for (size_t i = 1; i <= columns && sp_may_continue(f.cx); i++) {
        double to =
            i == columns ? range.high : range.low + sp_width(range) * ((double)i / (double)columns);
        sketch_column(division, &f, (sp_range){from, to});
        from = to;
    }
    sp_append_range(f.cx->pool, &division->piecewise.sketched, range);
    return sp_may_continue(f.cx);
}

/* Keeps the parts of the polynomials from `next` on that lie in a range, and moves past those that
 * end.
 */
static void keep_polys(sp_subdivision *division, const sp_piecewise *piecewise, size_t *next,
                       sp_range range) {
    for (; *next < piecewise->count && piecewise->polys[*next].range.low < range.high; ++*next) {
        const sp_polynomial *poly = &piecewise->polys[*next];
        sp_range part = sp_overlap(poly->range, range);
        if (part.low < part.high) {
            sp_polynomial kept =
                sp_chebyshev_part(division->tables, poly, division->f->width, part);
            division->next_smoothness = part.low > poly->range.low ? 0 : poly->smoothness;
            sp_subdivision_add(division, &kept);
        }
        if (poly->range.high > range.high)
            return;
    }
}

bool sp_replace_by_sketches(const sp_function *f, const sp_tolerances *goal,
                            const sp_chebyshev *tables, sp_ranges ranges, sp_piecewise *piecewise) {
    sp_subdivision *division = SP_NEW(f->cx->pool, sp_subdivision, 1);
    *division = (sp_subdivision){.f = f, .goal = goal, .tables = tables, .care = SP_FRUGAL};
    double done = -INFINITY;
    size_t next = 0;
    for (size_t i = 0; i < ranges.count; done = ranges.items[i++].high) {
        keep_polys(division, piecewise, &next, (sp_range){done, ranges.items[i].low});
        division->next_smoothness = 0;
        if (!sp_sketch(division, ranges.items[i]))
            return false;
    }
    keep_polys(division, piecewise, &next, (sp_range){done, INFINITY});
    piecewise->polys = division->piecewise.polys;
    piecewise->count = division->piecewise.count;
    piecewise->sketched = sp_ranges_union(f->cx->pool, piecewise->sketched, ranges);
    return true;
}
