#include "server/fit/formula/function/subdivide.h"

#include "server/fit/formula/function/sketch.h"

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
/* A proof that misses by this factor is given up, where doubles have lost the function. */
static const double HOPELESS = 1e9;
/* A polynomial without a proof rests on its values alone, so it may cover only this share of the
 * domain. A first look for the view allows more. */
static const double WIDEST_UNPROVEN = 1.0 / 128, WIDEST_SURVEYED = 1.0 / 32;

typedef enum {
    FITS,
    OUTSIDE, /* of the window, or undefined */
    ROUGH,
    NOT_STRAIGHT,
    FITS_UNPROVEN,
    OUTSIDE_UNPROVEN
} verdict;

void sp_subdivision_add(sp_subdivision *division, const sp_polynomial *poly) {
    sp_piecewise *piecewise = &division->piecewise;
    if (piecewise->count == division->capacity) {
        division->capacity = 2 * division->capacity + 16;
        piecewise->polys =
            sp_resize(division->f->cx->pool, piecewise->polys, division->capacity, sizeof *poly);
    }
    sp_polynomial *added = &piecewise->polys[piecewise->count++];
    *added = *poly;
    added->smoothness = piecewise->count > 1 && added[-1].range.high == added->range.low
                            ? division->next_smoothness
                            : SP_BROKEN;
    division->next_smoothness = SP_SEAMLESS;
}

void sp_subdivision_note_cut(sp_subdivision *division, const double *value) {
    for (size_t c = 0; c < division->f->width; c++) {
        sp_range *reach = &division->piecewise.reach[c], view = division->goal->view[c];
        if (division->f->width > 1 && sp_holds(view, value[c]))
            continue;
        if (value[c] > sp_middle(view))
            reach->high = fmin(reach->high, value[c]);
        else
            reach->low = fmax(reach->low, value[c]);
    }
}

static bool is_outside(sp_subdivision *division, const sp_interval *bounds) {
    for (size_t c = 0; c < SP_MIN(division->f->width, SP_COMPONENTS); c++) {
        sp_range window = division->goal->window[c], *reach = &division->piecewise.reach[c];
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

/* A polynomial may leave the window, so that the search for the crossing ends, but not by far. */
static bool strays(const sp_subdivision *division, const sp_interval *bounds) {
    for (size_t c = 0; c < division->f->width; c++) {
        sp_range window = division->goal->window[c];
        double room = sp_width(window) / 8;
        if (bounds[c].high > window.high + room || bounds[c].low < window.low - room)
            return true;
    }
    return false;
}

static bool line_across(const sp_function *f, sp_range range, sp_polynomial *poly) {
    sp_probe from, to;
    if (!sp_function_probe(f, range.low, &from) || !sp_function_probe(f, range.high, &to))
        return false;
    *poly = sp_chebyshev_line(&from, &to, f->width);
    poly->proven = true;
    return true;
}

/* Where the function hardly moves, any line within its bounds will do, whatever its derivatives. */
static bool is_flat(const sp_subdivision *division, sp_range range, const sp_interval *bounds,
                    unsigned hazards, sp_polynomial *poly) {
    const sp_function *f = division->f;
    for (size_t c = 0; c < f->width && !hazards; c++)
        if (sp_width(bounds[c]) > sp_chebyshev_budget(division->goal, c))
            return false;
    if (!line_across(f, range, poly))
        return false;
    for (size_t c = 0; c < f->width; c++) {
        if (!(sp_width(bounds[c]) <= sp_chebyshev_budget(division->goal, c) + 2 * poly->error[c]))
            return false;
        poly->error[c] += sp_width(bounds[c]);
    }
    return true;
}

static bool is_straight(const sp_subdivision *division, const sp_polynomial *line,
                        const double *bends) {
    for (size_t c = 0; c < division->f->width; c++)
        if (!(bends[c] <= fmax(division->goal->unit[c] / 2, line->error[c])))
            return false;
    return true;
}

/* Between neighbouring doubles there is no x at which a line could be wrong. */
static verdict try_line(sp_subdivision *division, sp_range range, const sp_interval *bounds,
                        sp_polynomial *poly) {
    const sp_function *f = division->f;
    double split = sp_split_point(range);
    bool neighbours = split == range.low || split == range.high;
    bool last_chance = neighbours || sp_width(range) < SHORTEST;
    if (!line_across(f, range, poly))
        return last_chance ? OUTSIDE : ROUGH;
    sp_interval ends[SP_COMPONENTS] = {0};
    for (size_t c = 0; c < f->width; c++)
        ends[c] = sp_hull(sp_exactly(poly->ends[0][c]), sp_exactly(poly->ends[1][c]));
    if (is_outside(division, ends))
        return OUTSIDE;
    poly->straight = true;
    if (neighbours)
        return FITS;
    sp_taylor series[SP_COMPONENTS];
    double bends[SP_COMPONENTS];
    unsigned hazards = sp_function_series(f, range, 2, series);
    for (size_t c = 0; c < f->width; c++)
        bends[c] =
            fmin(sp_width(bounds[c]), hazards ? INFINITY : sp_magnitude(sp_term(&series[c], 2)));
    if (!is_straight(division, poly, bends) && !sp_is_narrow(f, range) &&
        (division->trusting || sp_function_is_opaque(f, split))) {
        poly->proven = false;
        if (!sp_function_value(f, split, bends))
            return last_chance ? OUTSIDE : ROUGH;
        for (size_t c = 0; c < f->width; c++)
            bends[c] = 2 * fabs(bends[c] - poly->terms[c][0]);
    }
    bool fits = is_straight(division, poly, bends);
    for (size_t c = 0; c < f->width; c++) {
        if (!isfinite(bends[c]))
            return last_chance ? OUTSIDE : ROUGH;
        poly->error[c] += bends[c];
    }
    return fits || last_chance ? FITS : NOT_STRAIGHT;
}

/* Interpolation at the nodes misses by at most 2^(1 - degree) times the next Taylor term. */
static void bound_remainders(const sp_subdivision *division, sp_range range, double *remainders) {
    sp_taylor series[SP_COMPONENTS];
    bool bounded =
        !division->trusting && !sp_function_series(division->f, range, SP_CHEBYSHEV_NODES, series);
    for (size_t c = 0; c < division->f->width; c++) {
        double term = bounded ? sp_magnitude(sp_term(&series[c], SP_CHEBYSHEV_NODES)) : NAN;
        remainders[c] = isnan(term) ? INFINITY : ldexp(1.001 * term, 1 - SP_CHEBYSHEV_DEGREE);
    }
}

/* A polynomial through probes at the nodes, and what is known of each component. */
typedef struct {
    sp_probe probes[SP_CHEBYSHEV_NODES];
    sp_interval seen[SP_COMPONENTS];
    double noise[SP_COMPONENTS], allowed[SP_COMPONENTS], tail[SP_COMPONENTS];
    double remainders[SP_COMPONENTS];
    bool guessed; /* the inner values are those of plain doubles */
} trial;

/* Takes the values. If doubles do at the ends, they are quickly used in between too, with a
 * generous guess at their noise. Rounding may decide a step anywhere, so no guess holds for one. */
static bool take_values(const sp_subdivision *division, sp_range range, unsigned hazards,
                        trial *t) {
    const sp_function *f = division->f;
    sp_probe *first = t->probes, *last = first + SP_CHEBYSHEV_DEGREE;
    size_t before = f->evaluator->ball_work;
    if (!sp_function_probe(f, range.low, first) || !sp_function_probe(f, range.high, last))
        return false;
    t->guessed = f->evaluator->ball_work == before && !(hazards & SP_MAY_JUMP);
    for (size_t c = 0; c < f->width; c++)
        t->seen[c] = sp_hull(sp_exactly(first->value[c]), sp_exactly(last->value[c]));
    for (size_t i = 1; i < SP_CHEBYSHEV_DEGREE; i++) {
        sp_probe *probe = &t->probes[i];
        probe->x = sp_node_in(division->tables, range, i);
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
static bool converges(const sp_subdivision *division, trial *t, sp_polynomial *poly) {
    *poly = sp_chebyshev_through(division->tables, t->probes, division->f->width, t->noise);
    for (size_t c = 0; c < division->f->width; c++) {
        t->allowed[c] = fmax(sp_chebyshev_budget(division->goal, c), t->noise[c]);
        if (division->goal->survey)
            t->allowed[c] = fmax(t->allowed[c], 1e-2 * sp_width(t->seen[c]));
        t->tail[c] = fabs(poly->terms[c][SP_CHEBYSHEV_DEGREE]) +
                     fabs(poly->terms[c][SP_CHEBYSHEV_DEGREE - 1]);
        if (!isfinite(poly->error[c]) || t->tail[c] > 16 * t->allowed[c])
            return false;
    }
    return true;
}

/* The rounding of x counts as noise, and among waves that are a few doubles long it would excuse
 * any polynomial at all. */
static bool is_visibly_off(const sp_subdivision *division, const trial *t,
                           const sp_polynomial *poly) {
    const sp_tolerances *goal = division->goal;
    for (size_t c = 0; c < division->f->width; c++) {
        double allowed = fmax(fmax(SP_VISIBLE * goal->scale[c], 4 * goal->unit[c]),
                              1024 * sp_spacing(t->seen[c]));
        if (poly->error[c] > allowed + (goal->survey ? sp_width(t->seen[c]) / 2 : 0))
            return true;
    }
    return false;
}

static bool may_go_unproven(const sp_subdivision *division, sp_range range, size_t ball_work) {
    const sp_function *f = division->f;
    double widest = division->goal->survey ? WIDEST_SURVEYED : WIDEST_UNPROVEN;
    return division->trusting ||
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

static bool confirm_guesses(const sp_subdivision *division, trial *t, sp_polynomial *poly) {
    for (size_t i = 1; i < SP_CHEBYSHEV_DEGREE; i++)
        if (!sp_function_probe(division->f, t->probes[i].x, &t->probes[i]))
            return false;
    return converges(division, t, poly);
}

static verdict try_polynomial(sp_subdivision *division, sp_range range, unsigned hazards,
                              bool in_cell, sp_polynomial *poly) {
    const sp_function *f = division->f;
    size_t before = f->evaluator->ball_work;
    trial t;
    if (!take_values(division, range, hazards, &t))
        return ROUGH;
    if (is_outside(division, t.seen))
        return may_go_unproven(division, range, before) ? OUTSIDE : OUTSIDE_UNPROVEN;
    if (strays(division, t.seen) || !converges(division, &t, poly))
        return ROUGH;
    bound_remainders(division, range, t.remainders);
    double excess = excess_of(&t, f->width);
    bool given_up = excess > HOPELESS && may_go_unproven(division, range, before);
    if ((excess > 1 && !given_up && !in_cell) ||
        (t.guessed && !confirm_guesses(division, &t, poly)))
        return ROUGH;
    excess = excess_of(&t, f->width);
    poly->proven = excess <= 1;
    for (size_t c = 0; c < f->width; c++) {
        poly->error[c] += poly->proven ? t.remainders[c] : 2 * t.tail[c];
        t.noise[c] /= 4;
    }
    if (!poly->proven && is_visibly_off(division, &t, poly))
        return ROUGH;
    sp_chebyshev_trim(poly, f->width, t.noise);
    poly->bridge = given_up;
    return poly->proven || poly->bridge ? FITS : FITS_UNPROVEN;
}

static verdict try_range(sp_subdivision *division, sp_range range, bool in_cell,
                         sp_polynomial *poly) {
    sp_interval bounds[SP_COMPONENTS];
    unsigned hazards = sp_function_bounds(division->f, range, bounds);
    if ((hazards & SP_NOWHERE_REAL) || is_outside(division, bounds))
        return OUTSIDE;
    if (is_flat(division, range, bounds, hazards, poly))
        return FITS;
    double doubles = sp_width(range) / sp_spacing(range);
    if (doubles < FEW_DOUBLES || sp_width(range) < SHORTEST)
        return try_line(division, range, bounds, poly);
    verdict found = try_polynomial(division, range, hazards, in_cell, poly);
    bool steep = found == FITS && in_cell && doubles < FEW_DOUBLES * FEW_DOUBLES &&
                 sp_length_in(poly->error, division->goal->unit, division->f->width) > 0.5;
    return steep && division->care == SP_GENEROUS ? try_line(division, range, bounds, poly) : found;
}

/* Whether the range is to be halved. A cell that has had its share of halvings does without
 * proofs, and then is given up as `crowded`. */
static bool wants_halving(sp_subdivision *division, verdict found, size_t depth, bool *crowded) {
    unsigned crowd = division->crowd;
    if (found == FITS || found == OUTSIDE)
        return false;
    if (depth == 0 ||
        (found == NOT_STRAIGHT && crowd == CROWDS[SP_GENEROUS] && division->bends++ < MOST_BENDS))
        return true;
    division->deepest = SP_MAX(division->deepest, depth);
    if (found == FITS_UNPROVEN || found == OUTSIDE_UNPROVEN)
        return division->doubtful[depth]++ < crowd / 2;
    *crowded = division->rough[depth]++ >= crowd;
    return true;
}

static bool cover_cell(sp_subdivision *division, sp_range range);

/* `depth` counts from 1 within a cell, and is 0 above. */
static bool cover_part(sp_subdivision *division, sp_range range, size_t depth, bool *crowded) {
    double split = sp_split_point(range);
    if (depth == 0 && sp_width(range) <= sp_width(division->f->domain) / SP_CELLS)
        return cover_cell(division, range);
    if (division->effort > division->most_effort)
        return false;
    sp_polynomial poly;
    size_t before = division->f->evaluator->ball_work;
    verdict found = try_range(division, range, depth > 0, &poly);
    division->effort += depth > 0 ? division->f->evaluator->ball_work - before : 0;
    if (depth > 0 && !(found == FITS && poly.straight))
        division->effort += found == FITS || found == FITS_UNPROVEN ? PROVING_EFFORT : 1;
    if (!wants_halving(division, found, depth, crowded)) {
        if (found == FITS || found == FITS_UNPROVEN)
            sp_subdivision_add(division, &poly);
        return true;
    }
    *crowded |= depth + 1 == SP_SUBDIVISION_DEPTH;
    depth += depth > 0;
    return *crowded ||
           (sp_may_continue(division->f->cx) &&
            cover_part(division, (sp_range){range.low, split}, depth, crowded) &&
            (*crowded || cover_part(division, (sp_range){split, range.high}, depth, crowded)));
}

static bool is_level_from(const sp_subdivision *division, size_t first) {
    for (size_t i = first; i < division->piecewise.count; i++)
        for (size_t c = 0; c < division->f->width; c++)
            if (division->piecewise.polys[i].error[c] > 0)
                return false;
    return first < division->piecewise.count;
}

static bool cover_cell(sp_subdivision *division, sp_range range) {
    size_t count = division->piecewise.count;
    int smoothness = division->next_smoothness;
    bool crowded = false;
    memset(division->rough, 0, (division->deepest + 1) * sizeof *division->rough);
    memset(division->doubtful, 0, (division->deepest + 1) * sizeof *division->doubtful);
    division->deepest = division->bends = 0;
    bool busy = sp_ranges_hold(division->goal->busy, sp_middle(range)) ||
                sp_ranges_hold(division->piecewise.sketched, range.low);
    division->crowd = CROWDS[busy ? SP_MAX(division->care, (sp_care)SP_FRUGAL) : division->care];
    if (!cover_part(division, range, 1, &crowded))
        return false;
    if (!crowded)
        return true;
    division->piecewise.count = count;
    division->next_smoothness = smoothness;
    sp_ranges before = division->piecewise.sketched;
    double end = before.count ? before.items[before.count - 1].high : NAN;
    if (!sp_sketch(division, range))
        return false;
    /* Samples that all lie on one level show no detail, only that the formula is hard to bound. */
    if (is_level_from(division, count)) {
        division->piecewise.sketched.count = before.count;
        if (before.count)
            division->piecewise.sketched.items[before.count - 1].high = end;
    }
    return true;
}

bool sp_subdivide(sp_subdivision *division, sp_range range) {
    bool crowded = false;
    return range.low >= range.high || cover_part(division, range, 0, &crowded);
}
