#include "server/fit/surface/trim.h"

#include "protocol/mesh/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A loop that encloses less than this share of the domain is a line or a point. */
static const double LEAST_AREA = 1e-11;
/* The four sides of a node, each a left turn from the one before. */
static const ptrdiff_t STEPS[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

/* A node, and one of its sides. */
typedef struct {
    ptrdiff_t i, j;
    size_t side;
} border;

typedef struct {
    sp_pool *pool;
    const sp_grid *grid;
    sp_edge_finder *find;
    void *data;
    unsigned char *traced; /* of each node, a bit for each side */
} tracer;

static border moved(border b, size_t side) {
    return (border){b.i + STEPS[side][0], b.j + STEPS[side][1], b.side};
}

static bool on_grid(const sp_grid *grid, border b) {
    return b.i >= 0 && b.j >= 0 && (size_t)b.i < grid->count[0] && (size_t)b.j < grid->count[1];
}

static bool exists(const sp_grid *grid, border b) {
    return on_grid(grid, b) && !isnan(*sp_grid_node(grid, 0, (size_t)b.i, (size_t)b.j));
}

static border next_border(const sp_grid *grid, border b) {
    size_t ahead = (b.side + 1) % 4;
    border beside = moved(b, ahead), across = moved(beside, b.side);
    if (!exists(grid, beside))
        return (border){b.i, b.j, ahead};
    return exists(grid, across) ? (border){across.i, across.j, (ahead + 2) % 4} : beside;
}

/* Appends a corner to a loop with room for it, in place of any that it makes needless. */
static void add_corner(sp_trim_loop *loop, const double corner[2]) {
    while (loop->count >= 2 && sp_orientation(loop->points + 2 * loop->count - 4,
                                              loop->points + 2 * loop->count - 2, corner) == 0)
        loop->count--;
    memcpy(loop->points + 2 * loop->count++, corner, 2 * sizeof *corner);
}

static sp_trim_loop trace(const tracer *t, border start) {
    const sp_grid *grid = t->grid;
    size_t length = 0;
    for (border b = start; !(t->traced[(size_t)b.i * grid->count[1] + (size_t)b.j] >> b.side & 1);
         b = next_border(grid, b), length++)
        t->traced[(size_t)b.i * grid->count[1] + (size_t)b.j] |= (unsigned char)(1U << b.side);
    sp_trim_loop loop = {0, SP_NEW(t->pool, double, 2 * length)};
    for (border b = start; length > 0; b = next_border(grid, b), length--) {
        border outside = moved(b, b.side);
        double corner[2] = {grid->at[0][b.i], grid->at[1][b.j]};
        if (t->find && on_grid(grid, outside))
            t->find(t->data, corner, (double[]){grid->at[0][outside.i], grid->at[1][outside.j]});
        add_corner(&loop, corner);
    }
    return loop;
}

static bool has_area(const sp_trim_loop *loop, double width, double height) {
    double twice = 0;
    for (size_t i = 2; i < loop->count; i++)
        twice += sp_orientation(loop->points, loop->points + 2 * i - 2, loop->points + 2 * i);
    return fabs(twice) > LEAST_AREA * width * height;
}

sp_trim_loops sp_trim_around_nodes(sp_pool *pool, const sp_grid *grid, sp_edge_finder *find,
                                   void *data) {
    size_t rows = grid->count[0], columns = grid->count[1];
    tracer t = {pool, grid, find, data, SP_NEW(pool, unsigned char, rows *columns)};
    sp_trim_loops trim = {0};
    /* Every loop passes some node on its side 0. */
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++) {
            border b = {(ptrdiff_t)i, (ptrdiff_t)j, 0};
            if (t.traced[i * columns + j] & 1 || !exists(grid, b) || exists(grid, moved(b, 0)))
                continue;
            sp_trim_loop loop = trace(&t, b);
            if (has_area(&loop, grid->at[0][rows - 1] - grid->at[0][0],
                         grid->at[1][columns - 1] - grid->at[1][0]))
                SP_APPEND(pool, trim.loops, trim.count, loop);
        }
    return trim;
}

static int compare_places(const void *first, const void *second) {
    const double *a = first, *b = second;
    size_t c = a[0] == b[0];
    return (a[c] > b[c]) - (a[c] < b[c]);
}

/* Andrew's monotone chain. */
sp_trim_loops sp_trim_to_hull(sp_pool *pool, const double *u, const double *v, size_t count) {
    sp_pool *scratch = sp_pool_child(pool);
    double *places = SP_NEW(scratch, double, 2 * count), *hull = SP_NEW(scratch, double, 4 * count);
    sp_range heights = sp_range_of(v, count, 1);
    for (size_t i = 0; i < count; i++) {
        places[2 * i] = u[i];
        places[2 * i + 1] = v[i];
    }
    qsort(places, count, 2 * sizeof *places, compare_places);
    size_t size = 0;
    for (size_t half = 0; half < 2; half++, size--)
        for (size_t i = 0, start = size; i < count; i++) {
            const double *place = places + 2 * (half ? count - 1 - i : i);
            while (size >= start + 2 &&
                   sp_orientation(hull + 2 * size - 4, hull + 2 * size - 2, place) <= 0)
                size--;
            memcpy(hull + 2 * size++, place, 2 * sizeof *place);
        }
    sp_trim_loop loop = {size, sp_copy(pool, hull, 2 * size, sizeof *hull)};
    sp_trim_loops trim = {0};
    if (has_area(&loop, places[2 * count - 2] - places[0], sp_width(heights)))
        SP_APPEND(pool, trim.loops, trim.count, loop);
    sp_pool_free(scratch);
    return trim;
}
