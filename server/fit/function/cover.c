#include "server/fit/function/cover.h"

#include <string.h>

/* How many ranges of one size a cell may halve, by sp_care. A spike or cusp needs few of each. */
static const unsigned CROWDS[] = {48, 3, 0};

enum {
    PROVING_EFFORT = 3,
    MOST_BENDS = 3000 /* of the lines that follow a cusp through its last few doubles */
};

/* On fewer doubles than this, rounding the nodes would spoil a polynomial. */
static const double FEW_DOUBLES = 4096;
static const double SHORTEST = 1e-290;

typedef enum {
    FITS,
    OUTSIDE, /* of the window, or undefined */
    ROUGH,
    NOT_STRAIGHT,
    FITS_UNPROVEN,
    OUTSIDE_UNPROVEN
} verdict;

void sp_cover_add(sp_cover *cover, const sp_panel *panel) {
    sp_trace *trace = &cover->trace;
    if (trace->count == cover->capacity) {
        cover->capacity = 2 * cover->capacity + 16;
        trace->panels =
            sp_resize(cover->f->cx->pool, trace->panels, cover->capacity, sizeof *panel);
    }
    sp_panel *added = &trace->panels[trace->count++];
    *added = *panel;
    added->smoothness = trace->count > 1 && added[-1].range.high == added->range.low
                            ? cover->next_smoothness
                            : SP_BROKEN;
    cover->next_smoothness = SP_SEAMLESS;
}

void sp_cover_note_cut(sp_cover *cover, const double *value) {
    for (size_t c = 0; c < cover->f->width; c++) {
        sp_range *reach = &cover->trace.reach[c], view = cover->goal->view[c];
        if (cover->f->width > 1 && sp_holds(view, value[c]))
            continue;
        if (value[c] > sp_middle(view))
            reach->high = fmin(reach->high, value[c]);
        else
            reach->low = fmax(reach->low, value[c]);
    }
}

static bool is_outside(sp_cover *cover, const sp_interval *bounds) {
    for (size_t c = 0; c < SP_MIN(cover->f->width, SP_COMPONENTS); c++) {
        sp_range window = cover->goal->window[c], *reach = &cover->trace.reach[c];
        if (bounds[c].low > window.high)
            reach->high = fmin(reach->high, window.high);
        else if (bounds[c].high < window.low)
            reach->low = fmax(reach->low, window.low);
        else
            continue;
        return true;
    }
    return false;
}

/* A panel may leave the window, so that the search for the crossing ends, but not by far. */
static bool strays(const sp_cover *cover, const sp_interval *bounds) {
    for (size_t c = 0; c < cover->f->width; c++) {
        sp_range window = cover->goal->window[c];
        double room = sp_width(window) / 8;
        if (bounds[c].high > window.high + room || bounds[c].low < window.low - room)
            return true;
    }
    return false;
}

static bool line_across(const sp_function *f, sp_range range, sp_panel *panel) {
    sp_probe from, to;
    if (!sp_function_probe(f, range.low, &from) || !sp_function_probe(f, range.high, &to))
        return false;
    *panel = sp_panel_line(&from, &to, f->width);
    panel->proven = true;
    for (size_t c = 0; c < f->width; c++)
        if (!isfinite(panel->error[c]))
            return false;
    return true;
}

/* Where the function hardly moves, any line within its bounds will do, whatever its derivatives. */
static bool is_flat(const sp_cover *cover, sp_range range, const sp_interval *bounds,
                    unsigned hazards, sp_panel *panel) {
    const sp_function *f = cover->f;
    for (size_t c = 0; c < f->width && !hazards; c++)
        if (sp_width(bounds[c]) > sp_panel_budget(cover->goal, c))
            return false;
    if (!line_across(f, range, panel))
        return false;
    for (size_t c = 0; c < f->width; c++) {
        if (!(sp_width(bounds[c]) <= sp_panel_budget(cover->goal, c) + 2 * panel->error[c]))
            return false;
        panel->error[c] += sp_width(bounds[c]);
    }
    return true;
}

/* Between neighbouring doubles there is no x at which a line could be wrong. */
static verdict try_line(sp_cover *cover, sp_range range, const sp_interval *bounds,
                        sp_panel *panel) {
    const sp_function *f = cover->f;
    double split = sp_split_point(range);
    bool neighbours = split == range.low || split == range.high;
    bool last_chance = neighbours || sp_width(range) < SHORTEST;
    if (!line_across(f, range, panel))
        return last_chance ? OUTSIDE : ROUGH;
    sp_interval ends[SP_COMPONENTS] = {0};
    for (size_t c = 0; c < f->width; c++)
        ends[c] = sp_hull(sp_exactly(panel->ends[0][c]), sp_exactly(panel->ends[1][c]));
    if (is_outside(cover, ends))
        return OUTSIDE;
    panel->straight = true;
    if (neighbours)
        return FITS;
    sp_taylor series[SP_COMPONENTS];
    unsigned hazards = sp_function_series(f, range, 2, series);
    bool fits = true;
    for (size_t c = 0; c < f->width; c++) {
        double bend =
            fmin(sp_width(bounds[c]), hazards ? INFINITY : sp_magnitude(sp_term(&series[c], 2)));
        if (!isfinite(bend))
            return last_chance ? OUTSIDE : ROUGH;
        fits &= bend <= fmax(cover->goal->unit[c] / 2, panel->error[c]);
        panel->error[c] += bend;
    }
    return fits || last_chance ? FITS : NOT_STRAIGHT;
}

/* Interpolation at the nodes misses by at most 2^(1 - degree) times the next Taylor term. */
static bool prove(const sp_cover *cover, const double *allowed, sp_panel *panel) {
    sp_taylor series[SP_COMPONENTS];
    double remainders[SP_COMPONENTS];
    if (sp_function_series(cover->f, panel->range, SP_PANEL_NODES, series))
        return false;
    for (size_t c = 0; c < cover->f->width; c++) {
        remainders[c] =
            ldexp(1.001 * sp_magnitude(sp_term(&series[c], SP_PANEL_NODES)), 1 - SP_PANEL_DEGREE);
        if (!(remainders[c] <= allowed[c]))
            return false;
    }
    for (size_t c = 0; c < cover->f->width; c++)
        panel->error[c] += remainders[c];
    return true;
}

/* A polynomial through probes at the nodes, and what is known of each component. */
typedef struct {
    sp_probe probes[SP_PANEL_NODES];
    sp_interval seen[SP_COMPONENTS];
    double noise[SP_COMPONENTS], allowed[SP_COMPONENTS], tail[SP_COMPONENTS];
} trial;

/* Takes the values, and for now a generous guess at their noise from that at the ends. */
static bool take_values(const sp_cover *cover, sp_range range, trial *t) {
    const sp_function *f = cover->f;
    sp_probe *first = t->probes, *last = first + SP_PANEL_DEGREE;
    if (!sp_function_probe(f, range.low, first) || !sp_function_probe(f, range.high, last))
        return false;
    for (size_t c = 0; c < f->width; c++)
        t->seen[c] = sp_hull(sp_exactly(first->value[c]), sp_exactly(last->value[c]));
    for (size_t i = 1; i < SP_PANEL_DEGREE; i++) {
        sp_probe *probe = &t->probes[i];
        probe->x = sp_node_in(cover->tables, range, i);
        if (!sp_function_value(f, probe->x, probe->value))
            return false;
        for (size_t c = 0; c < f->width; c++) {
            t->seen[c] = sp_hull(t->seen[c], sp_exactly(probe->value[c]));
            probe->noise[c] = 16 * SP_MAX(first->noise[c], last->noise[c]);
        }
    }
    return true;
}

/* Whether the polynomial's last terms are small enough for a proof to be worth trying. */
static bool converges(const sp_cover *cover, trial *t, sp_panel *panel) {
    *panel = sp_panel_through(cover->tables, t->probes, cover->f->width, t->noise);
    for (size_t c = 0; c < cover->f->width; c++) {
        t->allowed[c] = fmax(sp_panel_budget(cover->goal, c), t->noise[c]);
        if (cover->goal->survey)
            t->allowed[c] = fmax(t->allowed[c], 1e-2 * sp_width(t->seen[c]));
        t->tail[c] =
            fabs(panel->terms[c][SP_PANEL_DEGREE]) + fabs(panel->terms[c][SP_PANEL_DEGREE - 1]);
        /* Noise is taken as given only where halving would not spare one half of it. */
        double first = t->probes[0].noise[c], last = t->probes[SP_PANEL_DEGREE].noise[c];
        bool lopsided =
            fmax(first, last) >
            fmax(cover->goal->unit[c], 1e3 * (fmin(first, last) + sp_spacing(t->seen[c])));
        if (!isfinite(panel->error[c]) || t->tail[c] > 16 * t->allowed[c] || lopsided)
            return false;
    }
    return true;
}

static verdict try_polynomial(sp_cover *cover, sp_range range, sp_panel *panel) {
    const sp_function *f = cover->f;
    trial t;
    if (!take_values(cover, range, &t))
        return ROUGH;
    if (is_outside(cover, t.seen))
        return OUTSIDE_UNPROVEN;
    if (strays(cover, t.seen) || !converges(cover, &t, panel))
        return ROUGH;
    for (size_t i = 1; i < SP_PANEL_DEGREE; i++)
        sp_function_probe(f, t.probes[i].x, &t.probes[i]);
    if (!converges(cover, &t, panel))
        return ROUGH;
    panel->proven = prove(cover, t.allowed, panel);
    for (size_t c = 0; c < f->width; c++) {
        panel->error[c] += panel->proven ? 0 : 2 * t.tail[c];
        t.noise[c] /= 4;
    }
    sp_panel_trim(panel, f->width, t.noise);
    return panel->proven ? FITS : FITS_UNPROVEN;
}

static verdict try_range(sp_cover *cover, sp_range range, bool in_cell, sp_panel *panel) {
    sp_interval bounds[SP_COMPONENTS];
    unsigned hazards = sp_function_bounds(cover->f, range, bounds);
    if ((hazards & SP_NOWHERE_REAL) || is_outside(cover, bounds))
        return OUTSIDE;
    if (is_flat(cover, range, bounds, hazards, panel))
        return FITS;
    double doubles = sp_width(range) / sp_spacing(range);
    if (doubles < FEW_DOUBLES || sp_width(range) < SHORTEST)
        return try_line(cover, range, bounds, panel);
    verdict found = try_polynomial(cover, range, panel);
    bool steep = found == FITS && in_cell && doubles < FEW_DOUBLES * FEW_DOUBLES &&
                 sp_length_in(panel->error, cover->goal->unit, cover->f->width) > 0.5;
    return steep && cover->care == SP_GENEROUS ? try_line(cover, range, bounds, panel) : found;
}

/* Whether the range is to be halved. A cell that has had its share of halvings does without
 * proofs, and then is given up as `crowded`. */
static bool wants_halving(sp_cover *cover, verdict found, size_t depth, bool *crowded) {
    unsigned crowd = CROWDS[cover->care];
    if (found == FITS || found == OUTSIDE)
        return false;
    if (depth == 0 ||
        (found == NOT_STRAIGHT && cover->care == SP_GENEROUS && cover->bends++ < MOST_BENDS))
        return true;
    cover->deepest = SP_MAX(cover->deepest, depth);
    if (found == FITS_UNPROVEN || found == OUTSIDE_UNPROVEN)
        return cover->doubtful[depth]++ < crowd / 2;
    *crowded = cover->rough[depth]++ >= crowd;
    return true;
}

static bool cover_cell(sp_cover *cover, sp_range range);

/* `depth` counts from 1 within a cell, and is 0 above. */
static bool cover_part(sp_cover *cover, sp_range range, size_t depth, bool *crowded) {
    double split = sp_split_point(range);
    if (depth == 0 && sp_width(range) <= sp_width(cover->f->domain) / SP_CELLS)
        return cover_cell(cover, range);
    if (cover->effort > cover->most_effort)
        return false;
    sp_panel panel;
    verdict found = try_range(cover, range, depth > 0, &panel);
    if (depth > 0 && !(found == FITS && panel.straight))
        cover->effort += found == FITS || found == FITS_UNPROVEN ? PROVING_EFFORT : 1;
    if (!wants_halving(cover, found, depth, crowded)) {
        if (found == FITS || found == FITS_UNPROVEN)
            sp_cover_add(cover, &panel);
        return true;
    }
    *crowded |= depth + 1 == SP_COVER_DEPTH;
    depth += depth > 0;
    return *crowded ||
           (sp_may_continue(cover->f->cx) &&
            cover_part(cover, (sp_range){range.low, split}, depth, crowded) &&
            (*crowded || cover_part(cover, (sp_range){split, range.high}, depth, crowded)));
}

static bool cover_cell(sp_cover *cover, sp_range range) {
    size_t count = cover->trace.count;
    int smoothness = cover->next_smoothness;
    bool crowded = false;
    memset(cover->rough, 0, (cover->deepest + 1) * sizeof *cover->rough);
    memset(cover->doubtful, 0, (cover->deepest + 1) * sizeof *cover->doubtful);
    cover->deepest = cover->bends = 0;
    if (!cover_part(cover, range, 1, &crowded))
        return false;
    if (!crowded)
        return true;
    cover->trace.count = count;
    cover->next_smoothness = smoothness;
    return sp_cover_densely(cover, range);
}

bool sp_cover_range(sp_cover *cover, sp_range range) {
    bool crowded = false;
    return range.low >= range.high || cover_part(cover, range, 0, &crowded);
}

enum {
    SKETCH_SAMPLES = 48
};

/* Joins the first sample, the extremes and the last, of those that are in the window. */
static void sketch(sp_cover *cover, sp_range range) {
    const sp_function *f = cover->f;
    sp_probe samples[SKETCH_SAMPLES];
    size_t count = 0, lowest[SP_COMPONENTS] = {0}, highest[SP_COMPONENTS] = {0};
    for (size_t i = 0; i < SKETCH_SAMPLES; i++) {
        double share = i == 0 ? 0 : ((double)i - 0.5 + sp_jitter(i)) / (SKETCH_SAMPLES - 1);
        sp_probe *sample = &samples[count];
        *sample = (sp_probe){.x = i + 1 == SKETCH_SAMPLES ? range.high
                                                          : range.low + share * sp_width(range)};
        bool usable = (count == 0 || sample->x > sample[-1].x) &&
                      sp_function_value(f, sample->x, sample->value);
        usable = usable && !is_outside(cover, (sp_interval[]){sp_exactly(sample->value[0]),
                                                              sp_exactly(sample->value[1]),
                                                              sp_exactly(sample->value[2])});
        for (size_t c = 0; c < f->width && usable; c++) {
            lowest[c] = sample->value[c] < samples[lowest[c]].value[c] ? count : lowest[c];
            highest[c] = sample->value[c] > samples[highest[c]].value[c] ? count : highest[c];
        }
        count += usable;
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
        panel.straight = true;
        sp_cover_add(cover, &panel);
        cover->trace.dense = sp_hull(cover->trace.dense, range);
        from = to;
    }
}

bool sp_cover_densely(sp_cover *cover, sp_range range) {
    double cells = ceil(sp_width(range) / sp_width(cover->f->domain) * SP_CELLS * 0.99);
    size_t parts = (size_t)fmax(cells, cover->care == SP_GENEROUS ? 8 : 1);
    double from = range.low;
    for (size_t i = 1; i <= parts && sp_may_continue(cover->f->cx); i++) {
        double to =
            i == parts ? range.high : range.low + sp_width(range) * ((double)i / (double)parts);
        sketch(cover, (sp_range){from, to});
        from = to;
    }
    return sp_may_continue(cover->f->cx);
}
