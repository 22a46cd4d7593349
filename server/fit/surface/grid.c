#include "server/fit/surface/grid.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    /* Polynomials run wild if they are continued for long. */
    CONTINUED_LAYERS = 3
};
static const uint32_t UNREACHED = UINT32_MAX;

sp_grid sp_grid_select(sp_pool *pool, const sp_grid *grid, size_t direction, const size_t *lines,
                       size_t count) {
    sp_grid chosen = *grid;
    chosen.count[direction] = count;
    chosen.at[direction] = NULL;
    chosen.values = SP_NEW(pool, double, chosen.count[0] * chosen.count[1] * grid->width);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < grid->count[1 - direction]; k++)
            memcpy(sp_grid_node(&chosen, direction, i, k),
                   sp_grid_node(grid, direction, lines[i], k), grid->width * sizeof(double));
    return chosen;
}

size_t sp_grid_mark_missing(sp_grid *grid) {
    size_t missing = 0, width = grid->width, size = grid->count[0] * grid->count[1] * width;
    for (size_t i = 0; i < size; i++) {
        if (isfinite(grid->values[i]))
            continue;
        i -= i % width;
        for (size_t c = 0; c < width; c++)
            grid->values[i + c] = NAN;
        i += width - 1;
        missing++;
    }
    return missing;
}

typedef struct {
    sp_grid *grid;
    uint32_t *layer; /* of each node: how many steps it is from the nearest known one */
    size_t *queue, queued;
} filling;

/* The node `steps` away on one of four sides, or SIZE_MAX off the grid. Sides 0 and 1 lie along u.
 */
static size_t neighbour(const sp_grid *grid, size_t node, size_t side, size_t steps) {
    size_t place[2] = {node / grid->count[1], node % grid->count[1]}, d = side / 2;
    if (side % 2 ? place[d] + steps >= grid->count[d] : place[d] < steps)
        return SIZE_MAX;
    place[d] = side % 2 ? place[d] + steps : place[d] - steps;
    return place[0] * grid->count[1] + place[1];
}

static double position(const sp_grid *grid, size_t node, size_t side) {
    return side / 2 ? grid->at[1][node % grid->count[1]] : grid->at[0][node / grid->count[1]];
}

/* How many nodes in a row on one side have their values already, up to `most`. */
static size_t run_beside(const filling *f, size_t node, size_t side, size_t most) {
    for (size_t run = 0; run < most; run++) {
        size_t other = neighbour(f->grid, node, side, run + 1);
        if (other == SIZE_MAX || f->layer[other] >= f->layer[node])
            return run;
    }
    return most;
}

static void add_continuation(sp_grid *grid, size_t node, size_t side, size_t run, double share) {
    for (size_t k = 1; k <= run; k++) {
        size_t from = neighbour(grid, node, side, k);
        double factor = share;
        for (size_t m = 1; m <= run; m++) {
            double other = position(grid, neighbour(grid, node, side, m), side);
            if (m != k)
                factor *=
                    (position(grid, node, side) - other) / (position(grid, from, side) - other);
        }
        for (size_t c = 0; c < grid->width; c++)
            grid->values[node * grid->width + c] += factor * grid->values[from * grid->width + c];
    }
}

/* The mean of the continuations from the sides that have the most to go by. */
static void fill_node(const filling *f, size_t node, size_t order) {
    size_t runs[4], longest = 0, sides = 0;
    for (size_t side = 0; side < 4; side++) {
        runs[side] = run_beside(f, node, side, f->layer[node] <= CONTINUED_LAYERS ? order : 1);
        longest = SP_MAX(longest, runs[side]);
    }
    for (size_t side = 0; side < 4; side++)
        sides += runs[side] == longest;
    for (size_t side = 0; side < 4; side++)
        if (runs[side] == longest)
            add_continuation(f->grid, node, side, longest, 1 / (double)sides);
}

void sp_grid_fill(sp_pool *pool, sp_grid *grid, size_t order) {
    sp_pool *scratch = sp_pool_child(pool);
    size_t nodes = grid->count[0] * grid->count[1];
    filling f = {grid, SP_NEW(scratch, uint32_t, nodes), SP_NEW(scratch, size_t, nodes), 0};
    for (size_t node = 0; node < nodes; node++) {
        if (isnan(grid->values[node * grid->width])) {
            f.layer[node] = UNREACHED;
            memset(grid->values + node * grid->width, 0, grid->width * sizeof(double));
        } else {
            f.queue[f.queued++] = node;
        }
    }
    for (size_t next = 0; next < f.queued && f.queued < nodes; next++)
        for (size_t side = 0; side < 4; side++) {
            size_t other = neighbour(grid, f.queue[next], side, 1);
            if (other == SIZE_MAX || f.layer[other] != UNREACHED)
                continue;
            f.layer[other] = f.layer[f.queue[next]] + 1;
            f.queue[f.queued++] = other;
            fill_node(&f, other, order);
        }
    sp_pool_free(scratch);
}

sp_grid sp_grid_filled(sp_pool *pool, const sp_grid *grid, size_t order) {
    sp_grid filled = *grid;
    filled.values =
        sp_copy(pool, grid->values, grid->count[0] * grid->count[1] * grid->width, sizeof(double));
    sp_grid_fill(pool, &filled, order);
    return filled;
}
