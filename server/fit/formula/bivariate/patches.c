#include "server/fit/formula/bivariate/patches.h"

#include "protocol/nurbs/bounds.h"
#include "server/fit/formula/bivariate/slabs.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PATCHES = 400,
    OUTLINE_COLUMNS = 9,
    PATCH_CHECKS = 32
};

/* One stretch of a slab, as a function of points over the unit square. */
typedef struct {
    const sp_bivariate *graph;
    const sp_value_window *window;
    const sp_slab *slab;
    size_t stretch;
    bool steep[2][2]; /* by direction and end */
    double x;         /* of the latest column, and its stretch */
    sp_range y;
} cell;

/* Slows to a halt at a steep end, which makes a square root there as smooth as a sine. */
static double eased(double t, const bool steep[2]) {
    if (t <= 0 || t >= 1 || (!steep[0] && !steep[1]))
        return t;
    return steep[0] && steep[1] ? (1 - cos(M_PI * t)) / 2
           : steep[0]           ? 1 - cos(M_PI_2 * t)
                                : sin(M_PI_2 * t);
}

static void move_to(cell *c, double u) {
    double x = sp_partway(c->slab->x, eased(u, c->steep[0]));
    if (x == c->x)
        return;
    const sp_slab_column *after = c->slab->columns + 1;
    while (after->x < x)
        after++;
    const sp_stretches *near[2] = {&after[-1].stretches, &after->stretches};
    c->x = x;
    if (sp_follow_stretch(c->graph, c->window, x, near[0]->ranges[c->stretch],
                          near[1]->ranges[c->stretch], &c->y))
        return;
    sp_stretches found;
    bool expected =
        sp_find_stretches(c->graph, c->window, 1, x, near, &found) && found.count == near[0]->count;
    c->y = expected ? found.ranges[c->stretch] : (sp_range){NAN, NAN};
}

static void sample_cell(const sp_bivariate *bivariate, const double *u, const double *v,
                        size_t count, double *values) {
    enum {
        BATCH = 128
    };
    cell *c = bivariate->data;
    for (size_t first = 0; first < count; first += BATCH) {
        double x[BATCH], y[BATCH], z[BATCH];
        size_t size = SP_MIN(count - first, (size_t)BATCH);
        for (size_t k = 0, i = first; k < size; k++, i++) {
            if (i == 0 || u[i] != u[i - 1])
                move_to(c, u[i]);
            x[k] = c->x;
            y[k] = sp_partway(c->y, eased(v[i], c->steep[1]));
        }
        c->graph->sample(c->graph, x, y, size, z);
        for (size_t k = 0; k < size; k++, values += 3) {
            values[0] = x[k];
            values[1] = y[k];
            values[2] = isnan(y[k]) ? NAN : z[k];
        }
    }
}

/* Whether a side leaves like a square root: four times the step goes only twice as far. */
static bool is_steep(const sp_bivariate *bivariate, const double allowed[3], size_t d, size_t end) {
    static const double steps[3] = {0, 1e-5, 4e-5},
                        lines[2][3] = {{0, 0.47, 1}, {0.13, 0.47, 0.89}};
    for (size_t line = 0; line < 3; line++) {
        double points[3][3], distances[3] = {0};
        for (size_t k = 0; k < 3; k++) {
            double at[2] = {lines[d][line], lines[d][line]};
            at[d] = end ? 1 - steps[k] : steps[k];
            sp_bivariate_at(bivariate, at[0], at[1], points[k]);
            for (size_t c = 0; c < 3; c++)
                distances[k] = hypot(distances[k], (points[k][c] - points[0][c]) / allowed[c]);
        }
        if (distances[2] < 3 * distances[1])
            return true;
    }
    return false;
}

/* Sets the patch's shares. Returns whether the cell is a rectangle, and the `y` that it all has. */
static bool outline(cell *c, sp_patch *patch, sp_range *y) {
    sp_range lows = {INFINITY, -INFINITY}, highs = lows;
    double height = sp_width(c->graph->domain[1]);
    patch->shares[0] = sp_width(c->slab->x) / sp_width(c->graph->domain[0]);
    for (size_t i = 0; i < OUTLINE_COLUMNS; i++) {
        move_to(c, pow((double)i / (OUTLINE_COLUMNS - 1), 1.1));
        sp_range_include(&lows, c->y.low);
        sp_range_include(&highs, c->y.high);
        patch->shares[1] = fmax(patch->shares[1], sp_width(c->y) / height);
    }
    *y = (sp_range){lows.high, highs.low};
    return y->low < y->high && isfinite(y->low) &&
           fmax(sp_width(lows), sp_width(highs)) < 1e-10 * height;
}

/* The inverse of eased(). */
static double uneased(double share, const bool steep[2]) {
    return steep[0] && steep[1] ? acos(1 - 2 * share) / M_PI
           : steep[0]           ? acos(1 - share) / M_PI_2
           : steep[1]           ? asin(share) / M_PI_2
                                : share;
}

/* A window that clips nothing, with the witnesses in the cell at their parameters. */
static sp_value_window window_of(sp_pool *pool, cell *c) {
    sp_value_window window = {0};
    for (size_t i = 0; i < c->window->witness_count; i++) {
        const double *at = c->window->witnesses[i].at;
        if (!sp_holds(c->slab->x, at[0]))
            continue;
        sp_place place = {{uneased((at[0] - c->slab->x.low) / sp_width(c->slab->x), c->steep[0])}};
        move_to(c, place.at[0]);
        place.at[1] = uneased((at[1] - c->y.low) / sp_width(c->y), c->steep[1]);
        if (sp_holds(c->y, at[1]) && !isnan(place.at[1]))
            SP_APPEND(pool, window.witnesses, window.witness_count, place);
    }
    return window;
}

static bool fit_curved(sp_context *cx, cell *c, sp_aim aim, const double allowed[3],
                       sp_patch *patch) {
    sp_bivariate bivariate = {
        .width = 3, .domain = {{0, 1}, {0, 1}}, .sample = sample_cell, .data = c};
    bool steep[2][2];
    for (size_t side = 0; side < 4; side++)
        steep[side / 2][side % 2] = is_steep(&bivariate, allowed, side / 2, side % 2);
    memcpy(c->steep, steep, sizeof steep);
    aim.window = window_of(cx->pool, c);
    memcpy(aim.allowed, allowed, sizeof aim.allowed);
    if (!sp_fit_bivariate(cx, &bivariate, &aim, &patch->fit))
        return false;
    double worst[3];
    sp_bivariate_at(&bivariate, patch->fit.measure.worst_at[0], patch->fit.measure.worst_at[1],
                    worst);
    memcpy(patch->worst_at, worst, sizeof patch->worst_at);
    patch->tolerance = fmax(fmax(allowed[0], allowed[1]), allowed[2]);
    return true;
}

static bool fit_cell(sp_context *cx, cell *c, const sp_aim *aim, const double allowed[3],
                     sp_patch *patch) {
    sp_bivariate rectangle = *c->graph;
    rectangle.domain[0] = c->slab->x;
    if (!outline(c, patch, &rectangle.domain[1]))
        return fit_curved(cx, c, *aim, allowed, patch);
    if (!sp_fit_bivariate(cx, &rectangle, aim, &patch->fit))
        return false;
    memcpy(patch->worst_at, patch->fit.measure.worst_at, sizeof patch->worst_at);
    patch->tolerance = aim->allowed[0];
    return true;
}

static bool is_unbroken(const sp_bivariate *bivariate, const sp_slabs *slabs) {
    const sp_slab *slab = slabs->items;
    bool whole = slabs->count == 1 && sp_width(slab->x) == sp_width(bivariate->domain[0]);
    return whole &&
           sp_width(slab->columns[0].stretches.ranges[0]) == sp_width(bivariate->domain[1]);
}

bool sp_fit_patches(sp_context *cx, const sp_bivariate *bivariate, const sp_aim *aim,
                    const double allowed[3], sp_patches *patches) {
    sp_slabs slabs;
    *patches = (sp_patches){0};
    if (!sp_find_slabs(cx, bivariate, &aim->window, &slabs))
        return false;
    size_t total = 0;
    for (size_t i = 0; i < slabs.count; i++)
        total += slabs.items[i].columns[0].stretches.count;
    if (total == 0 || total > MOST_PATCHES || is_unbroken(bivariate, &slabs))
        return true;
    sp_aim each = *aim;
    each.most_points = aim->most_points / (4 + total / 2);
    each.least_checks = SP_MAX((size_t)PATCH_CHECKS, aim->least_checks / total);
    for (const sp_slab *slab = slabs.items; slab < slabs.items + slabs.count; slab++)
        for (size_t k = 0; k < slab->columns[0].stretches.count; k++) {
            cell c = {
                .graph = bivariate, .window = &aim->window, .slab = slab, .stretch = k, .x = NAN};
            sp_patch patch = {0};
            if (!fit_cell(cx, &c, &each, allowed, &patch))
                return false;
            sp_map_set(cx->pool, &patch.fit.surface.report, "patch", sp_bool(true));
            if (!patch.fit.empty)
                SP_APPEND(cx->pool, patches->items, patches->count, patch);
        }
    return true;
}
