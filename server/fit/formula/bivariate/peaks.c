/*
 * Bounds on a box stick out beyond the samples in it for two reasons: intervals overestimate, and
 * samples miss a peak. Halving the box shrinks the first and not the second. So from each box of a
 * coarse grid the search descends into the quarter that sticks out most, until none does.
 */
#include "server/fit/formula/bivariate/peaks.h"

#include "protocol/nurbs/bounds.h"

enum {
    BOXES = 12, /* in each direction */
    DEEPEST = 24,
    SIDE_TRIPS = 24 /* from one box of the grid, into quarters other than the most suspect */
};

/* As a share of the scale: the least height that is sought. */
static const double LEAST_HEIGHT = 0.01;
/* A quarter that keeps this share of its box's excess is suspect in its own right. */
static const double PERSISTENT = 0.8;
/* Boxes are cut off centre, where no symmetry puts a pole or a 0/0. */
static const double CUT = 0.49;

typedef struct {
    sp_pool *pool;
    const sp_bivariate *bivariate;
    size_t coordinate;
    double least;
    size_t side_trips;
    sp_value_window *window;
} search;

typedef struct {
    sp_range sides[2];
    sp_range seen; /* at its corners */
    double excess; /* of its bounds over that */
} box;

static void bound(const search *s, box *b) {
    sp_range bounds = s->bivariate->enclose(s->bivariate, b->sides, s->coordinate);
    bool known = bounds.low <= bounds.high && b->seen.low <= b->seen.high;
    b->excess = known ? fmax(bounds.high - b->seen.high, b->seen.low - bounds.low) : 0;
}

static double height_at(const search *s, const sp_grid *grid, size_t i, size_t j) {
    double height = sp_grid_node(grid, 0, i, j)[s->coordinate];
    return isfinite(height) ? height : NAN;
}

static box box_of(const search *s, const sp_grid *grid, size_t i, size_t j) {
    box b = {.sides = {{grid->at[0][i], grid->at[0][i + 1]}, {grid->at[1][j], grid->at[1][j + 1]}},
             .seen = {INFINITY, -INFINITY}};
    for (size_t corner = 0; corner < 4; corner++)
        sp_range_include(&b.seen, height_at(s, grid, i + corner / 2, j + corner % 2));
    bound(s, &b);
    return b;
}

/* Keeps the node that stands out most from the corners of the box that the grid divides. */
static void note_witness(const search *s, const sp_grid *grid, sp_range seen) {
    double most = s->least;
    sp_place best = {{NAN, NAN}};
    for (size_t node = 0; node < 9; node++) {
        double height = height_at(s, grid, node / 3, node % 3);
        double beyond = fmax(height - seen.high, seen.low - height);
        if (beyond > most) {
            most = beyond;
            best = (sp_place){{grid->at[0][node / 3], grid->at[1][node % 3]}};
        }
    }
    if (most > s->least)
        SP_APPEND(s->pool, s->window->witnesses, s->window->witness_count, best);
}

static void descend(search *s, const box *b, size_t depth) {
    if (!(b->excess > s->least) || depth == DEEPEST)
        return;
    double at[2][3], u[9], v[9], values[9 * 3];
    for (size_t d = 0; d < 2; d++)
        for (size_t k = 0; k < 3; k++)
            at[d][k] = sp_partway(b->sides[d], k == 1 ? CUT : (double)k / 2);
    for (size_t node = 0; node < 9; node++) {
        u[node] = at[0][node / 3];
        v[node] = at[1][node % 3];
    }
    s->bivariate->sample(s->bivariate, u, v, 9, values);
    sp_grid grid = {
        .count = {3, 3}, .width = s->bivariate->width, .at = {at[0], at[1]}, .values = values};
    note_witness(s, &grid, b->seen);
    box quarters[4], *worst = quarters;
    for (size_t k = 0; k < 4; k++) {
        quarters[k] = box_of(s, &grid, k / 2, k % 2);
        worst = quarters[k].excess > worst->excess ? &quarters[k] : worst;
    }
    descend(s, worst, depth + 1);
    for (const box *other = quarters; other < quarters + 4 && s->side_trips > 0; other++)
        if (other != worst && isfinite(other->excess) && other->excess > PERSISTENT * b->excess) {
            s->side_trips--;
            descend(s, other, depth + 1);
        }
}

void sp_find_hidden_peaks(sp_pool *pool, const sp_bivariate *bivariate, const sp_range domain[2],
                          size_t coordinate, double scale, sp_value_window *window) {
    search s = {pool, bivariate, coordinate, LEAST_HEIGHT * scale, 0, window};
    double *at[2] = {sp_uneven_values(pool, domain[0], BOXES + 1),
                     sp_uneven_values(pool, domain[1], BOXES + 1)};
    sp_grid grid = sp_bivariate_grid(pool, bivariate, at, (size_t[]){BOXES + 1, BOXES + 1});
    for (size_t i = 0; i < BOXES; i++)
        for (size_t j = 0; j < BOXES; j++) {
            box b = box_of(&s, &grid, i, j);
            s.side_trips = SIDE_TRIPS;
            descend(&s, &b, 0);
        }
}
