/*
 * Each loop is walked through the grid and broken into chains, one for each passage of a cell.
 * What remains of a cell is bounded by its chains and by stretches of its border. A crossing is
 * one vertex for the cells on both sides, and lies on the surface itself.
 */
#include "protocol/mesh/trim.h"

#include "protocol/base/number.h"
#include "protocol/mesh/polygon.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NO_DIRECTION = 2,
    MOST_ADDED_RULINGS = 500
};
#define NO_VERTEX UINT32_MAX

/* A corner of a loop, or its crossing of a grid line. */
typedef struct {
    double at[2];     /* as fractions of the grid */
    size_t direction; /* of the grid line that it lies on */
    size_t ruling;
    size_t passed[2]; /* how many grid lines lie below the cell that the loop goes on into */
    uint32_t vertex;
} node;

typedef struct {
    node *items;
    size_t count;
} ring;

typedef struct {
    size_t cell, order;
    ring loop;
    size_t first, steps;
} chain;

/* A corner of a cell or the end of a chain, on the cell's border. */
typedef struct {
    double around; /* anticlockwise from the first corner, one for each side */
    sp_plane_corner corner;
    const chain *chain;
    bool is_start;
    size_t name, partner;
    bool remains, walked; /* of the border from here to the next station */
} station;

typedef struct {
    sp_context *cx;
    const sp_sampler *sampler;
    const sp_grid_lines *grid_lines;
    double *lines[2]; /* the grid lines as fractions */
    sp_mesh *mesh;
    bool *inside; /* for each vertex of the grid */
    chain *chains;
    size_t chain_count;
} cutter;

static double fraction_of(const sp_grid_lines *grid_lines, double at) {
    double low = grid_lines->items[0].at;
    return (at - low) / (grid_lines->items[grid_lines->count - 1].at - low);
}

/* Loops often run along grid lines or through their meetings. Growing them a little, about an odd
 * centre, leaves no such ties, and puts a loop along the domain's edge just outside. */
static double loosened(const sp_grid_lines *grid_lines, size_t direction, double at) {
    static const double centre[2] = {0.4871393, 0.5310627}, growth[2] = {1.0e-7, 1.618e-7};
    double fraction = fmax(-1e9, fmin(fraction_of(grid_lines, at), 1e9));
    return fraction + (fraction - centre[direction]) * growth[direction];
}

static size_t rulings_up_to(const sp_grid_lines *grid_lines, double at) {
    size_t count = 0;
    while (count < grid_lines->count && grid_lines->items[count].at <= at)
        count++;
    return count;
}

void sp_rule_small_loops(sp_pool *pool, const sp_surface *surface, sp_grid_lines grid_lines[2]) {
    for (size_t i = 0, added = 0; i < surface->trim_count && added < MOST_ADDED_RULINGS; i++) {
        sp_box box = sp_box_empty(), everything = sp_box_everything();
        sp_points_extend_bounds(surface->trim[i].points, surface->trim[i].count, 2, &everything,
                                &box);
        size_t place[2];
        double middle[2];
        bool missed = true;
        for (size_t d = 0; d < 2; d++) {
            double quarter = sp_width(box.axis[d]) / 4;
            middle[d] = box.axis[d].low + 2 * quarter;
            place[d] = rulings_up_to(&grid_lines[d], middle[d] - quarter);
            missed = missed && quarter > 0 && place[d] > 0 && place[d] < grid_lines[d].count &&
                     grid_lines[d].items[place[d]].at > middle[d] + quarter;
        }
        if (!missed)
            continue;
        size_t d = added++ % 2;
        sp_grid_lines *list = &grid_lines[d];
        list->items = sp_grow(pool, list->items, list->count, sizeof *list->items);
        memmove(list->items + place[d] + 1, list->items + place[d],
                (list->count++ - place[d]) * sizeof *list->items);
        list->items[place[d]] = (sp_ruling){.at = middle[d]};
    }
}

static node corner_node(const cutter *c, const double *point) {
    node corner = {.direction = NO_DIRECTION, .vertex = NO_VERTEX};
    for (size_t d = 0; d < 2; d++) {
        corner.at[d] = loosened(&c->grid_lines[d], d, point[d]);
        corner.passed[d] = sp_count_up_to(c->lines[d], c->grid_lines[d].count, corner.at[d]);
    }
    return corner;
}

/* Moves `here` to the next crossing on the way between two corners. */
static void cross_next_ruling(const cutter *c, const node *from, const node *to, node *here) {
    double when[2];
    size_t ruling[2];
    for (size_t d = 0; d < 2; d++) {
        ruling[d] = here->passed[d] - (to->passed[d] < here->passed[d]);
        when[d] = to->passed[d] == here->passed[d]
                      ? INFINITY
                      : (c->lines[d][ruling[d]] - from->at[d]) / (to->at[d] - from->at[d]);
    }
    size_t d = when[1] < when[0], other = 1 - d;
    here->direction = d;
    here->ruling = ruling[d];
    here->at[d] = c->lines[d][ruling[d]];
    here->at[other] = from->at[other] + when[d] * (to->at[other] - from->at[other]);
    here->passed[d] = ruling[d] + (to->passed[d] > here->passed[d]);
}

static ring walk_loop(cutter *c, const sp_trim_loop *loop) {
    ring nodes = {0};
    size_t width = c->grid_lines[1].count;
    for (size_t i = 0; i < loop->count; i++) {
        node from = corner_node(c, loop->points + 2 * i), here = from,
             to = corner_node(c, loop->points + 2 * ((i + 1) % loop->count));
        SP_APPEND(c->cx->pool, nodes.items, nodes.count, from);
        while (here.passed[0] != to.passed[0] || here.passed[1] != to.passed[1]) {
            cross_next_ruling(c, &from, &to, &here);
            SP_APPEND(c->cx->pool, nodes.items, nodes.count, here);
            if (here.direction == 0 && here.passed[1] < width)
                c->inside[here.ruling * width + here.passed[1]] ^= true;
        }
    }
    return nodes;
}

static bool is_cell(const cutter *c, const size_t passed[2]) {
    for (size_t d = 0; d < 2; d++)
        if (passed[d] == 0 || passed[d] == c->grid_lines[d].count ||
            c->lines[d][passed[d] - 1] == c->lines[d][passed[d]])
            return false;
    return true;
}

static void break_into_chains(cutter *c, ring loop) {
    for (size_t first = 0; first < loop.count; first++) {
        const node *start = &loop.items[first];
        if (start->direction == NO_DIRECTION || !is_cell(c, start->passed))
            continue;
        chain passage = {(start->passed[0] - 1) * c->grid_lines[1].count + start->passed[1] - 1,
                         c->chain_count, loop, first, 1};
        while (loop.items[(first + passage.steps) % loop.count].direction == NO_DIRECTION)
            passage.steps++;
        SP_APPEND(c->cx->pool, c->chains, c->chain_count, passage);
    }
}

static node *node_of(const chain *passage, size_t step) {
    return &passage->loop.items[(passage->first + step) % passage->loop.count];
}

static sp_plane_corner corner_at(const cutter *c, node *point) {
    if (point->vertex == NO_VERTEX) {
        sp_ruling on[2];
        for (size_t d = 0; d < 2; d++) {
            const sp_ruling *all = c->grid_lines[d].items;
            double at = all[0].at + point->at[d] * (all[c->grid_lines[d].count - 1].at - all[0].at);
            on[d] = d == point->direction ? all[point->ruling] : (sp_ruling){.at = at};
        }
        point->vertex = sp_mesh_add_vertex(c->mesh, sp_sample_vertex(c->sampler, on[0], on[1]));
    }
    return (sp_plane_corner){{point->at[0], point->at[1]}, point->vertex};
}

static double way_around(const cutter *c, const size_t cell[2], const node *end) {
    size_t along = 1 - end->direction;
    const double *ends = c->lines[along] + cell[along];
    double t = fmax(1e-12, fmin((end->at[along] - ends[0]) / (ends[1] - ends[0]), 1 - 1e-12));
    bool far = end->ruling != cell[end->direction];
    return along == 0 ? (far ? 3 - t : t) : (far ? 1 + t : 4 - t);
}

static int by_way_around(const void *first, const void *second) {
    const station *a = first, *b = second;
    return a->around != b->around ? (a->around < b->around ? -1 : 1) : (a->name < b->name ? -1 : 1);
}

/* The cell's four corners and the ends of its chains, in order around it. */
static station *list_stations(const cutter *c, sp_pool *pool, const chain *chains, size_t count) {
    size_t width = c->grid_lines[1].count, cell[2] = {chains->cell / width, chains->cell % width};
    station *stations = SP_NEW(pool, station, count);
    for (size_t k = 0; k < 4; k++) {
        size_t i = cell[0] + (k == 1 || k == 2), j = cell[1] + (k >= 2);
        stations[k] =
            (station){.around = (double)k,
                      .corner = {{c->lines[0][i], c->lines[1][j]}, (uint32_t)(i * width + j)},
                      .name = k};
    }
    for (size_t k = 4; k < count; k++) {
        const chain *passage = &chains[(k - 4) / 2];
        node *end = node_of(passage, k % 2 ? passage->steps : 0);
        stations[k] =
            (station){way_around(c, cell, end), corner_at(c, end), passage, k % 2 == 0, .name = k};
    }
    qsort(stations, count, sizeof *stations, by_way_around);
    size_t *places = SP_NEW(pool, size_t, count);
    for (size_t k = 0; k < count; k++)
        places[stations[k].name] = k;
    bool inside = c->inside[chains->cell];
    for (size_t k = 0; k < count; k++) {
        inside ^= stations[k].chain != NULL;
        stations[k].remains = inside;
        stations[k].partner = stations[k].chain ? places[stations[k].name ^ 1] : k;
    }
    return stations;
}

static bool fill_cell(const cutter *c, sp_pool *pool, const chain *chains, size_t chain_count) {
    size_t count = 4 + 2 * chain_count;
    station *stations = list_stations(c, pool, chains, count);
    for (size_t start = 0; start < count; start++) {
        sp_plane_corner *corners = NULL;
        size_t corner_count = 0;
        for (station *at = &stations[start]; at->remains && !at->walked;) {
            const station *next = &stations[(size_t)(at - stations + 1) % count];
            at->walked = true;
            SP_APPEND(pool, corners, corner_count, at->corner);
            for (size_t step = 0; next->chain && step < next->chain->steps; step++)
                SP_APPEND(pool, corners, corner_count,
                          corner_at(c, node_of(next->chain,
                                               next->is_start ? step : next->chain->steps - step)));
            at = &stations[next->partner];
        }
        if (!sp_mesh_fill(c->cx, c->mesh, corners, corner_count))
            return false;
    }
    return true;
}

static int by_cell(const void *first, const void *second) {
    const chain *a = first, *b = second;
    return a->cell != b->cell ? (a->cell < b->cell ? -1 : 1) : (a->order < b->order ? -1 : 1);
}

static bool fill_cells(cutter *c) {
    if (!c->chains)
        return true;
    qsort(c->chains, c->chain_count, sizeof *c->chains, by_cell);
    for (size_t first = 0, end = 0; first < c->chain_count; first = end) {
        while (end < c->chain_count && c->chains[end].cell == c->chains[first].cell)
            end++;
        sp_pool *scratch = sp_pool_child(c->cx->pool);
        if (!fill_cell(c, scratch, c->chains + first, end - first) || !sp_may_continue(c->cx))
            return false;
        sp_pool_free(scratch);
        c->inside[c->chains[first].cell] = false;
    }
    return true;
}

bool sp_trim_cells(sp_context *cx, const sp_sampler *sampler, const sp_grid_lines grid_lines[2],
                   sp_mesh *mesh, const bool **whole) {
    size_t width = grid_lines[1].count, size = grid_lines[0].count * width;
    cutter c = {cx, sampler, grid_lines, .mesh = mesh};
    *whole = c.inside = SP_NEW(cx->pool, bool, size);
    for (size_t d = 0; d < 2; d++) {
        c.lines[d] = SP_NEW(cx->pool, double, grid_lines[d].count);
        for (size_t k = 0; k < grid_lines[d].count; k++)
            c.lines[d][k] = fraction_of(&grid_lines[d], grid_lines[d].items[k].at);
    }
    for (size_t i = 0; i < sampler->surface->trim_count; i++) {
        break_into_chains(&c, walk_loop(&c, &sampler->surface->trim[i]));
        if (!sp_may_continue(cx))
            return false;
    }
    /* So far each flag says whether a loop passes just before the vertex in its row. */
    for (size_t k = 0; k < size; k++)
        c.inside[k] ^= k % width > 0 && c.inside[k - 1];
    return fill_cells(&c);
}
