#include "server/fit/formula/bivariate/autoscale.h"

#include "protocol/base/number.h"
#include "protocol/plot/autoscale.h"
#include "server/fit/formula/bivariate/peaks.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_LINES = 36,
    MOST_LINES = 576,
    ENOUGH_VALUES = 150,
    CLIMB_MOVES = 120
};
/* Values that pass the user's view by more than this many times its size are not worth fitting. */
static const double FAR = 10;

/* One end of one coordinate. */
typedef struct {
    const sp_bivariate *bivariate;
    size_t coordinate;
    double sign;
    double robust;   /* the size of most values' range */
    double top, *at; /* the highest value found, times the sign, and its (u, v) */
} summit;

static double signed_value(const summit *s, const double *values) {
    for (size_t c = 0; c < s->bivariate->width; c++)
        if (isnan(values[c]))
            return -INFINITY;
    return s->sign * values[s->coordinate];
}

/* On the very edge a function may have values that it has nowhere near, as x^y has for y = 1. */
static sp_range inset(sp_range domain) {
    return (sp_range){sp_partway(domain, 1e-11), sp_partway(domain, 1 - 1e-11)};
}

/* The highest of eight places around `at`, at this share of the domain; `at` moves there. Places
 * past the edge are moved onto it if `sliding`, else left out. None lies along an axis or a
 * diagonal, as a pole's line often does. */
static double highest_around(const summit *s, double at[2], double radius, bool sliding) {
    static const double ring[8] = {0.97, 0.53, -0.22, -0.85, -0.97, -0.53, 0.22, 0.85};
    double places[2][8], values[8 * 3], best = -INFINITY;
    bool moved[8] = {0};
    for (size_t d = 0; d < 2; d++) {
        sp_range domain = inset(s->bivariate->domain[d]);
        for (size_t k = 0; k < 8; k++) {
            double place = at[d] + ring[(k + 6 * d) % 8] * radius * sp_width(domain);
            places[d][k] = SP_MIN(SP_MAX(place, domain.low), domain.high);
            moved[k] |= places[d][k] != place;
        }
    }
    s->bivariate->sample(s->bivariate, places[0], places[1], 8, values);
    for (size_t k = 0; k < 8; k++) {
        double height = signed_value(s, values + k * s->bivariate->width);
        if (height > best && (sliding || !moved[k])) {
            best = height;
            at[0] = places[0][k];
            at[1] = places[1][k];
        }
    }
    return best;
}

/* A pole, even a logarithm's, gains as much on each step towards it; a peak gains ever less. */
static bool is_pole(const summit *s, const double at[2]) {
    double far = highest_around(s, (double[]){at[0], at[1]}, 2.5e-3, false);
    double near = highest_around(s, (double[]){at[0], at[1]}, 5e-5, false);
    double nearest = highest_around(s, (double[]){at[0], at[1]}, 1e-6, false);
    return near > far && nearest - near > fmax(0.7 * (near - far), 1e-3 * s->robust);
}

/* Climbs the hill that (u, v) stands on, and keeps its top if that is the highest so far. */
static void climb(summit *s, double u, double v) {
    double at[2] = {u, v}, values[3], radius = 0.5 / FIRST_LINES;
    sp_bivariate_at(s->bivariate, u, v, values);
    double height = signed_value(s, values);
    for (int moves = 0; moves < CLIMB_MOVES && radius > 1e-8; moves++) {
        double next[2] = {at[0], at[1]}, there = highest_around(s, next, radius, true);
        if (!(there > height + 1e-7 * s->robust))
            radius /= 3;
        if (there > height) {
            height = there;
            memcpy(at, next, sizeof at);
        }
    }
    height = is_pole(s, at) ? INFINITY : height;
    if (height > s->top) {
        s->top = height;
        memcpy(s->at, at, sizeof at);
    }
}

/* Climbs from the highest of the witnesses, if that is above the top so far. */
static void climb_witnesses(summit *s, const sp_value_window *window) {
    double highest = s->top, values[3];
    const sp_place *start = NULL;
    for (size_t i = 0; i < window->witness_count; i++) {
        const sp_place *place = &window->witnesses[i];
        sp_bivariate_at(s->bivariate, place->at[0], place->at[1], values);
        start = signed_value(s, values) > highest ? place : start;
        highest = fmax(highest, signed_value(s, values));
    }
    if (start)
        climb(s, start->at[0], start->at[1]);
}

/* How far a node stands out from the line between its neighbours in u and in v. */
static double prominence(const summit *s, const sp_grid *grid, size_t i, size_t j) {
    double sum = 0, own = signed_value(s, sp_grid_node(grid, 0, i, j));
    for (size_t d = 0; d < 2; d++) {
        size_t along = d ? j : i, line = d ? i : j;
        const double *at = grid->at[d] + along;
        double before = signed_value(s, sp_grid_node(grid, d, along - 1, line));
        double after = signed_value(s, sp_grid_node(grid, d, along + 1, line));
        sum += own - (before + (after - before) * (at[0] - at[-1]) / (at[1] - at[-1]));
    }
    return isfinite(sum) ? sum : 0;
}

/* Climbs from the highest node, and from the most prominent, where a weak pole may stand. */
static double extreme(summit *s, const sp_grid *grid, const sp_value_window *window) {
    size_t highest = 0, boldest = 0, lines = grid->count[0];
    double top = -INFINITY, most = 0;
    for (size_t node = 0; node < lines * lines; node++) {
        size_t i = node / lines, j = node % lines;
        double height = signed_value(s, grid->values + node * grid->width);
        double bold = i && j && i + 1 < lines && j + 1 < lines ? prominence(s, grid, i, j) : 0;
        highest = height > top ? node : highest;
        top = SP_MAX(top, height);
        boldest = bold > most ? node : boldest;
        most = SP_MAX(most, bold);
    }
    climb(s, grid->at[0][highest / lines], grid->at[1][highest % lines]);
    if (most > 0)
        climb(s, grid->at[0][boldest / lines], grid->at[1][boldest % lines]);
    climb_witnesses(s, window);
    return s->sign * s->top;
}

static size_t finite_values(const sp_grid *grid, size_t coordinate, double *values) {
    size_t count = 0;
    for (size_t i = 0; i < grid->count[0] * grid->count[1] * grid->width; i += grid->width)
        if (sp_window_holds(&(sp_value_window){0}, grid->width, grid->values + i, 0))
            values[count++] = grid->values[i + coordinate];
    return count;
}

static sp_range automatic_range(const summit ends[2], sp_range robust) {
    static const double distances[] = SP_FLANK_DISTANCES(true);
    sp_autoscale facts = {
        .robust = robust, .features = robust, .extent = {-ends[0].top, ends[1].top}};
    for (const summit *s = ends; s < ends + 2; s++) {
        double flank[SP_COUNT(distances)];
        facts.poles[s - ends] = isinf(s->top);
        if (!isinf(s->top))
            continue;
        for (size_t k = 0; k < SP_COUNT(distances); k++) {
            flank[k] =
                s->sign * highest_around(s, (double[]){s->at[0], s->at[1]}, distances[k], false);
            flank[k] = isfinite(flank[k]) ? flank[k] : NAN;
        }
        sp_include_flank(&facts, flank);
    }
    return sp_autoscale_range(&facts);
}

static void settle_view(sp_range whole, sp_range automatic, sp_range asked, sp_range *view,
                        bool clipped[2]) {
    *view = (sp_range){isnan(asked.low) ? automatic.low : asked.low,
                       isnan(asked.high) ? automatic.high : asked.high};
    if (view->low > view->high)
        *view = automatic;
    clipped[0] = whole.low < view->low - FAR * sp_width(*view);
    clipped[1] = whole.high > view->high + FAR * sp_width(*view);
}

/* The height against which a narrow peak would be seen: that of all samples but the few that may
 * stand on a pole. */
static double peak_scale(const double *values, size_t count, sp_range robust) {
    size_t tail = count / 200;
    double height = fmax(sp_width(robust), values[count - 1 - tail] - values[tail]);
    return height + 1e-9 * sp_magnitude(robust);
}

bool sp_autoscale_bivariate(sp_pool *pool, const sp_bivariate *bivariate, const sp_range *asked,
                            sp_value_window *window) {
    sp_pool *scratch = sp_pool_child(pool);
    sp_grid grid;
    double *values = NULL;
    size_t count = 0;
    for (size_t lines = FIRST_LINES; lines <= MOST_LINES && count < ENOUGH_VALUES; lines *= 4) {
        double *at[2] = {sp_uneven_values(scratch, inset(bivariate->domain[0]), lines),
                         sp_uneven_values(scratch, inset(bivariate->domain[1]), lines + 1)};
        at[1][lines - 1] = at[1][lines]; /* so that no node lies on a diagonal */
        grid = sp_bivariate_grid(scratch, bivariate, at, (size_t[]){lines, lines});
        values = SP_NEW(scratch, double, (lines * lines));
        count = finite_values(&grid, 0, values);
    }
    *window = (sp_value_window){0};
    for (size_t c = 0; c < bivariate->width && count > 0; c++) {
        sp_sort_numbers(values, finite_values(&grid, c, values));
        sp_range robust = sp_robust_range(values, count);
        double scale = sp_width(robust) + 1e-9 * fmax(fabs(robust.low), fabs(robust.high));
        const sp_range inner[2] = {inset(bivariate->domain[0]), inset(bivariate->domain[1])};
        if (bivariate->enclose)
            sp_find_hidden_peaks(pool, bivariate, inner, c, peak_scale(values, count, robust),
                                 window);
        sp_place tops[2] = {0};
        summit ends[2] = {{bivariate, c, -1, scale, -INFINITY, tops[0].at},
                          {bivariate, c, 1, scale, -INFINITY, tops[1].at}};
        sp_range whole = {extreme(&ends[0], &grid, window), extreme(&ends[1], &grid, window)};
        for (size_t end = 0; end < 2; end++)
            SP_APPEND(pool, window->witnesses, window->witness_count, tops[end]);
        settle_view(whole, automatic_range(ends, robust), asked[c], &window->view[c],
                    window->clipped[c]);
    }
    sp_pool_free(scratch);
    return count > 0;
}
