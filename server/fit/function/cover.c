#include "server/fit/function/cover.h"

#include "server/fit/function/sketch.h"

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
/* Where doubles have lost the function, a proof that misses by this factor is given up. Values
 * alone then vouch for a panel, on at most the second share of the domain, or the third in a
 * survey. */
static const double HOPELESS = 1e9, WIDEST_UNPROVEN = 1.0 / 128, WIDEST_SURVEYED = 1.0 / 32;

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

static bool is_straight(const sp_cover *cover, const sp_panel *line, const double *bends) {
    for (size_t c = 0; c < cover->f->width; c++)
        if (!(bends[c] <= fmax(cover->goal->unit[c] / 2, line->error[c])))
            return false;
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
    double bends[SP_COMPONENTS];
    unsigned hazards = sp_function_series(f, range, 2, series);
    for (size_t c = 0; c < f->width; c++)
        bends[c] =
            fmin(sp_width(bounds[c]), hazards ? INFINITY : sp_magnitude(sp_term(&series[c], 2)));
    if (!is_straight(cover, panel, bends) && !sp_is_narrow(f, range) &&
        (cover->trusting || sp_function_is_opaque(f, split))) {
        panel->proven = false;
        if (!sp_function_value(f, split, bends))
            return last_chance ? OUTSIDE : ROUGH;
        for (size_t c = 0; c < f->width; c++)
            bends[c] = 2 * fabs(bends[c] - panel->terms[c][0]);
    }
    bool fits = is_straight(cover, panel, bends);
    for (size_t c = 0; c < f->width; c++) {
        if (!isfinite(bends[c]))
            return last_chance ? OUTSIDE : ROUGH;
        panel->error[c] += bends[c];
    }
    return fits || last_chance ? FITS : NOT_STRAIGHT;
}

/* Interpolation at the nodes misses by at most 2^(1 - degree) times the next Taylor term. */
static void bound_remainders(const sp_cover *cover, sp_range range, double *remainders) {
    sp_taylor series[SP_COMPONENTS];
    bool bounded = !cover->trusting && !sp_function_series(cover->f, range, SP_PANEL_NODES, series);
    for (size_t c = 0; c < cover->f->width; c++) {
        double term = bounded ? sp_magnitude(sp_term(&series[c], SP_PANEL_NODES)) : NAN;
        remainders[c] = isnan(term) ? INFINITY : ldexp(1.001 * term, 1 - SP_PANEL_DEGREE);
    }
}

/* A polynomial through probes at the nodes, and what is known of each component. */
typedef struct {
    sp_probe probes[SP_PANEL_NODES];
    sp_interval seen[SP_COMPONENTS];
    double noise[SP_COMPONENTS], allowed[SP_COMPONENTS], tail[SP_COMPONENTS];
    double remainders[SP_COMPONENTS];
    bool guessed; /* the inner values are those of plain doubles */
} trial;

/* Takes the values. If doubles do at the ends, they are quickly used in between too, with a
 * generous guess at their noise. Rounding may decide a step anywhere, so no guess holds for one. */
static bool take_values(const sp_cover *cover, sp_range range, unsigned hazards, trial *t) {
    const sp_function *f = cover->f;
    sp_probe *first = t->probes, *last = first + SP_PANEL_DEGREE;
    size_t before = f->evaluator->ball_work;
    if (!sp_function_probe(f, range.low, first) || !sp_function_probe(f, range.high, last))
        return false;
    t->guessed = f->evaluator->ball_work == before && !(hazards & SP_MAY_JUMP);
    for (size_t c = 0; c < f->width; c++)
        t->seen[c] = sp_hull(sp_exactly(first->value[c]), sp_exactly(last->value[c]));
    for (size_t i = 1; i < SP_PANEL_DEGREE; i++) {
        sp_probe *probe = &t->probes[i];
        probe->x = sp_node_in(cover->tables, range, i);
        if (!(t->guessed && sp_function_guess(f, probe->x, probe->value)) &&
            !sp_function_probe(f, probe->x, probe))
            return false;
        for (size_t c = 0; c < f->width; c++) {
            t->seen[c] = sp_hull(t->seen[c], sp_exactly(probe->value[c]));
            probe->noise[c] =
                t->guessed ? 16 * SP_MAX(first->noise[c], last->noise[c]) : probe->noise[c];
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
        if (!isfinite(panel->error[c]) || t->tail[c] > 16 * t->allowed[c])
            return false;
    }
    return true;
}

/* The rounding of x counts as noise, and among waves that are a few doubles long it would excuse
 * any polynomial at all. */
static bool is_visibly_off(const sp_cover *cover, const trial *t, const sp_panel *panel) {
    const sp_goal *goal = cover->goal;
    for (size_t c = 0; c < cover->f->width; c++) {
        double allowed = fmax(fmax(SP_VISIBLE * goal->scale[c], 4 * goal->unit[c]),
                              1024 * sp_spacing(t->seen[c]));
        if (panel->error[c] > allowed + (goal->survey ? sp_width(t->seen[c]) / 2 : 0))
            return true;
    }
    return false;
}

static bool may_go_unproven(const sp_cover *cover, sp_range range, size_t ball_work) {
    const sp_function *f = cover->f;
    double widest = cover->goal->survey ? WIDEST_SURVEYED : WIDEST_UNPROVEN;
    return cover->trusting ||
           (sp_width(range) <= widest * sp_width(f->domain) &&
            (f->evaluator->ball_work > ball_work || sp_function_is_opaque(f, sp_middle(range))));
}

/* The proof holds if this is at most 1. */
static double excess_of(const trial *t, size_t width) {
    double excess = 0;
    for (size_t c = 0; c < width; c++)
        excess = fmax(excess, t->remainders[c] / t->allowed[c]);
    return excess;
}

static bool confirm_guesses(const sp_cover *cover, trial *t, sp_panel *panel) {
    for (size_t i = 1; i < SP_PANEL_DEGREE; i++)
        if (!sp_function_probe(cover->f, t->probes[i].x, &t->probes[i]))
            return false;
    return converges(cover, t, panel);
}

static verdict try_polynomial(sp_cover *cover, sp_range range, unsigned hazards, bool in_cell,
                              sp_panel *panel) {
    const sp_function *f = cover->f;
    size_t before = f->evaluator->ball_work;
    trial t;
    if (!take_values(cover, range, hazards, &t))
        return ROUGH;
    if (is_outside(cover, t.seen))
        return may_go_unproven(cover, range, before) ? OUTSIDE : OUTSIDE_UNPROVEN;
    if (strays(cover, t.seen) || !converges(cover, &t, panel))
        return ROUGH;
    bound_remainders(cover, range, t.remainders);
    double excess = excess_of(&t, f->width);
    bool given_up = excess > HOPELESS && may_go_unproven(cover, range, before);
    if ((excess > 1 && !given_up && !in_cell) || (t.guessed && !confirm_guesses(cover, &t, panel)))
        return ROUGH;
    excess = excess_of(&t, f->width);
    panel->proven = excess <= 1;
    for (size_t c = 0; c < f->width; c++) {
        panel->error[c] += panel->proven ? t.remainders[c] : 2 * t.tail[c];
        t.noise[c] /= 4;
    }
    if (!panel->proven && is_visibly_off(cover, &t, panel))
        return ROUGH;
    sp_panel_trim(panel, f->width, t.noise);
    panel->bridge = given_up;
    return panel->proven || panel->bridge ? FITS : FITS_UNPROVEN;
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
    verdict found = try_polynomial(cover, range, hazards, in_cell, panel);
    bool steep = found == FITS && in_cell && doubles < FEW_DOUBLES * FEW_DOUBLES &&
                 sp_length_in(panel->error, cover->goal->unit, cover->f->width) > 0.5;
    return steep && cover->care == SP_GENEROUS ? try_line(cover, range, bounds, panel) : found;
}

/* Whether the range is to be halved. A cell that has had its share of halvings does without
 * proofs, and then is given up as `crowded`. */
static bool wants_halving(sp_cover *cover, verdict found, size_t depth, bool *crowded) {
    unsigned crowd = cover->crowd;
    if (found == FITS || found == OUTSIDE)
        return false;
    if (depth == 0 ||
        (found == NOT_STRAIGHT && crowd == CROWDS[SP_GENEROUS] && cover->bends++ < MOST_BENDS))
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
    size_t before = cover->f->evaluator->ball_work;
    verdict found = try_range(cover, range, depth > 0, &panel);
    cover->effort += depth > 0 ? cover->f->evaluator->ball_work - before : 0;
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

static bool is_level_from(const sp_cover *cover, size_t first) {
    for (size_t i = first; i < cover->trace.count; i++)
        for (size_t c = 0; c < cover->f->width; c++)
            if (cover->trace.panels[i].error[c] > 0)
                return false;
    return first < cover->trace.count;
}

static bool cover_cell(sp_cover *cover, sp_range range) {
    size_t count = cover->trace.count;
    int smoothness = cover->next_smoothness;
    bool crowded = false;
    memset(cover->rough, 0, (cover->deepest + 1) * sizeof *cover->rough);
    memset(cover->doubtful, 0, (cover->deepest + 1) * sizeof *cover->doubtful);
    cover->deepest = cover->bends = 0;
    bool busy = sp_ranges_hold(cover->goal->busy, sp_middle(range)) ||
                sp_ranges_hold(cover->trace.sketched, range.low);
    cover->crowd = CROWDS[busy ? SP_MAX(cover->care, (sp_care)SP_FRUGAL) : cover->care];
    if (!cover_part(cover, range, 1, &crowded))
        return false;
    if (!crowded)
        return true;
    cover->trace.count = count;
    cover->next_smoothness = smoothness;
    sp_ranges before = cover->trace.sketched;
    double end = before.count ? before.items[before.count - 1].high : NAN;
    if (!sp_sketch(cover, range))
        return false;
    /* Samples that all lie on one level show no detail, only that the formula is hard to bound. */
    if (is_level_from(cover, count)) {
        cover->trace.sketched.count = before.count;
        if (before.count)
            cover->trace.sketched.items[before.count - 1].high = end;
    }
    return true;
}

bool sp_cover_range(sp_cover *cover, sp_range range) {
    bool crowded = false;
    return range.low >= range.high || cover_part(cover, range, 0, &crowded);
}
