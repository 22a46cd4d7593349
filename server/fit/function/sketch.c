#include "server/fit/function/sketch.h"

enum {
    SAMPLES = 48,       /* in a column */
    COSTLY_SAMPLES = 8, /* in one that needs ball arithmetic */
    LEAST_COLUMNS = 8
};

/* A value beyond the window stands on its edge, so that the line leaves the picture towards it. */
static bool take_sample(sp_cover *cover, const sp_function *f, double x, sp_probe *sample) {
    if (!sp_function_probe(f, x, sample))
        return false;
    for (size_t c = 0; c < f->width; c++) {
        sp_range window = cover->goal->window[c];
        sample->value[c] = fmax(window.low, fmin(sample->value[c], window.high));
        sample->noise[c] = 0;
    }
    return true;
}

static size_t take_samples(sp_cover *cover, const sp_function *f, sp_range column,
                           sp_probe *samples) {
    size_t before = f->evaluator->ball_work;
    size_t count = take_sample(cover, f, column.low, samples);
    size_t wanted = f->evaluator->ball_work > before ? COSTLY_SAMPLES : SAMPLES;
    for (size_t i = 1; i < wanted; i++) {
        double share = ((double)i - 0.5 + sp_jitter(i)) / (double)(wanted - 1);
        double x = i + 1 == wanted ? column.high : column.low + share * sp_width(column);
        if (count == 0 || x > samples[count - 1].x)
            count += take_sample(cover, f, x, &samples[count]);
    }
    return count;
}

static void sketch_column(sp_cover *cover, const sp_function *f, sp_range column) {
    sp_probe samples[SAMPLES];
    size_t count = take_samples(cover, f, column, samples);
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
        sp_panel panel = sp_panel_line(&samples[from], &samples[to], f->width);
        for (size_t c = 0; c < f->width; c++)
            panel.error[c] = samples[highest[c]].value[c] - samples[lowest[c]].value[c];
        panel.straight = panel.sketched = true;
        sp_cover_add(cover, &panel);
        from = to;
    }
}

bool sp_sketch(sp_cover *cover, sp_range range) {
    sp_function f = *cover->f;
    for (size_t c = 0; c < f.width; c++)
        f.accuracy.absolute[c] = fmax(f.accuracy.absolute[c], SP_VISIBLE * cover->goal->scale[c]);
    f.accuracy.relative = fmax(f.accuracy.relative, 1e-9);
    bool busy = sp_ranges_hold(cover->goal->busy, sp_middle(range));
    double cells = ceil(sp_width(range) / sp_width(f.domain) * SP_CELLS * 0.99);
    size_t columns = (size_t)fmax(cells, cover->care == SP_GENEROUS && !busy ? LEAST_COLUMNS : 1);
    double from = range.low;
    for (size_t i = 1; i <= columns && sp_may_continue(f.cx); i++) {
        double to =
            i == columns ? range.high : range.low + sp_width(range) * ((double)i / (double)columns);
        sketch_column(cover, &f, (sp_range){from, to});
        from = to;
    }
    sp_append_range(f.cx->pool, &cover->trace.sketched, range);
    return sp_may_continue(f.cx);
}

/* Keeps the parts of the panels from `next` on that lie in a range, and moves past those that end.
 */
static void keep_panels(sp_cover *cover, const sp_trace *trace, size_t *next, sp_range range) {
    for (; *next < trace->count && trace->panels[*next].range.low < range.high; ++*next) {
        const sp_panel *panel = &trace->panels[*next];
        sp_range part = sp_overlap(panel->range, range);
        if (part.low < part.high) {
            sp_panel kept = sp_panel_part(cover->tables, panel, cover->f->width, part);
            cover->next_smoothness = part.low > panel->range.low ? 0 : panel->smoothness;
            sp_cover_add(cover, &kept);
        }
        if (panel->range.high > range.high)
            return;
    }
}

bool sp_replace_by_sketches(const sp_function *f, const sp_goal *goal, const sp_chebyshev *tables,
                            sp_ranges ranges, sp_trace *trace) {
    sp_cover *cover = SP_NEW(f->cx->pool, sp_cover, 1);
    *cover = (sp_cover){.f = f, .goal = goal, .tables = tables, .care = SP_FRUGAL};
    double done = -INFINITY;
    size_t next = 0;
    for (size_t i = 0; i < ranges.count; done = ranges.items[i++].high) {
        keep_panels(cover, trace, &next, (sp_range){done, ranges.items[i].low});
        cover->next_smoothness = 0;
        if (!sp_sketch(cover, ranges.items[i]))
            return false;
    }
    keep_panels(cover, trace, &next, (sp_range){done, INFINITY});
    trace->panels = cover->trace.panels;
    trace->count = cover->trace.count;
    trace->sketched = sp_ranges_union(f->cx->pool, trace->sketched, ranges);
    return true;
}
