/* The sum takes the place of the column that counts most in it, and is then held. */
#include "server/numeric/solve/pinning.h"

#include <string.h>

/* The replaced column is `factors` times the new columns at `places`. */
typedef struct {
    uint32_t column;
    size_t count;
    const uint32_t *places;
    double *factors;
} exchange;

/* A short ring of columns may stand in a row more than once. */
static double entry_of(const sp_design *design, size_t row, uint32_t column) {
    double sum = 0;
    for (size_t at = row * design->per_row; at < (row + 1) * design->per_row; at++)
        sum += design->places[at] == column ? design->entries[at] : 0;
    return sum;
}

static exchange exchange_for(sp_pool *pool, const sp_design *row) {
    size_t most = 0;
    for (size_t k = 1; k < row->per_row; k++)
        most = row->entries[k] > row->entries[most] ? k : most;
    exchange e = {row->places[most], row->per_row, row->places, SP_NEW(pool, double, row->per_row)};
    double share = entry_of(row, 0, e.column);
    for (size_t k = 0; k < e.count; k++)
        e.factors[k] = (k == most ? 1 : e.places[k] == e.column ? 0 : -row->entries[k]) / share;
    return e;
}

static sp_design exchanged(sp_pool *pool, const sp_design *design, const exchange *e) {
    size_t own = design->per_row;
    if (design->rows == 0)
        return *design;
    sp_design wider = sp_design_new(pool, design->rows, design->columns, own + e->count);
    for (size_t i = 0; i < design->rows; i++) {
        uint32_t *places = wider.places + i * wider.per_row;
        double *entries = wider.entries + i * wider.per_row, entry = entry_of(design, i, e->column);
        for (size_t k = 0; k < own; k++) {
            places[k] = design->places[i * own + k];
            entries[k] = places[k] == e->column ? 0 : design->entries[i * own + k];
        }
        for (size_t k = 0; k < e->count; k++) {
            places[own + k] = entry != 0 ? e->places[k] : places[0];
            entries[own + k] = entry * e->factors[k];
        }
    }
    return wider;
}

bool sp_solve_pinned(sp_context *cx, const sp_problem *problem, const sp_design *row,
                     const double *value, sp_solution *solution) {
    exchange e = exchange_for(cx->pool, row);
    size_t width = problem->width;
    bool *held = SP_NEW(cx->pool, bool, problem->design.columns);
    double *replaced = solution->points + e.column * width;
    sp_problem pinned = *problem;
    pinned.design = exchanged(cx->pool, &problem->design, &e);
    pinned.penalty = exchanged(cx->pool, &problem->penalty, &e);
    pinned.bounds.rows = exchanged(cx->pool, &problem->bounds.rows, &e);
    pinned.held = held;
    held[e.column] = true;
    memcpy(replaced, value, width * sizeof *value);
    if (!sp_solve(cx, &pinned, solution))
        return false;
    for (size_t c = 0; c < width; c++) {
        double shift = 0;
        for (size_t k = 0; k < e.count; k++)
            shift += e.factors[k] * (solution->points[e.places[k] * width + c] - value[c]);
        replaced[c] += shift;
    }
    return true;
}
