#include "protocol/mesh/plateaus.h"

#include "protocol/base/number.h"
#include "protocol/base/read.h"

#include <math.h>

/* Placed heights that differ by less than this differ only by the rounding of doubles. */
static const double TIE = 1e-10;
enum {
    /* Each sweep carries distances round one more bend of a winding plateau. */
    MOST_SWEEPS = 16,
    /* Enough to even out the stairs of a rim, which are a cell or two wide. */
    SMOOTHINGS = 4,
    LOWER = 0,
    HIGHER = 1
};

typedef struct {
    double height;
    float to_rim[2]; /* in cells, to the plateau's LOWER and HIGHER neighbours */
    float tilt;      /* from -1 at the lower rim to 1 at the higher */
    bool beside;     /* it is a corner of a cell that touches a plateau */
} node;

typedef struct {
    size_t index, level;
} member;

typedef struct {
    sp_numbers at[2];
    node *nodes;
    member *members; /* the nodes of plateaus */
    size_t member_count;
} table;

/* The first four share a side of a cell with the middle. */
static const int AROUND[8][2] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                 {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};

static node *neighbour(const table *t, size_t index, size_t way) {
    size_t width = SP_MAX(t->at[1].count, 1), i = index / width + (size_t)AROUND[way][0],
           j = index % width + (size_t)AROUND[way][1];
    return i < t->at[0].count && j < width ? &t->nodes[i * width + j] : NULL;
}

static bool ties(const node *a, const node *b) {
    return b && fabs(a->height - b->height) <= TIE;
}

static sp_numbers distinct_knots(sp_pool *pool, const sp_surface *surface, size_t direction) {
    const double *knots = surface->knots[direction];
    sp_numbers distinct = {0};
    for (size_t k = surface->degree[direction]; k <= surface->count[direction]; k++)
        if (k == surface->count[direction] || knots[k] < knots[k + 1])
            SP_APPEND(pool, distinct.items, distinct.count, knots[k]);
    return distinct;
}

static table table_of(sp_pool *pool, const sp_surface *surface, const sp_tessellation *how) {
    table t = {.at = {distinct_knots(pool, surface, 0), distinct_knots(pool, surface, 1)}};
    size_t count = t.at[0].count * t.at[1].count;
    double *points = SP_NEW(pool, double, 3 * count), stretch[3];
    sp_surface_grid(pool, surface, t.at[0].items, t.at[0].count, t.at[1].items, t.at[1].count,
                    points, NULL, NULL);
    t.nodes = SP_NEW(pool, node, count);
    for (size_t i = 0; i < count; i++) {
        if (how->place)
            how->place(how->view, points + 3 * i, stretch);
        t.nodes[i] = (node){points[3 * i + 2], .to_rim = {INFINITY, INFINITY}};
    }
    return t;
}

/* A lone value on a level is no plateau: the contour simply passes through it. */
static void find_plateaus(sp_pool *pool, table *t, const double *levels, size_t count) {
    for (size_t i = 0; i < t->at[0].count * t->at[1].count; i++) {
        const node *here = &t->nodes[i];
        size_t passed = sp_count_up_to(levels, count, here->height + TIE);
        if (passed == 0 || levels[passed - 1] < here->height - TIE)
            continue;
        bool level = false;
        for (size_t way = 0; way < 4; way++)
            level |= ties(here, neighbour(t, i, way));
        if (level)
            SP_APPEND(pool, t->members, t->member_count, ((member){i, passed - 1}));
    }
}

/* The heights in holes are the fit's own, and say nothing of how the table was rounded. */
static double smallest_step(const table *t, const sp_surface *surface) {
    double step = INFINITY;
    for (size_t i = 0, width = t->at[1].count; i < t->at[0].count; i++) {
        sp_trim_line line;
        sp_trim_line_at(surface, t->at[0].items[i], &line);
        for (size_t k = 0; k < 2 * width; k++) {
            const node *here = &t->nodes[i * width + k / 2],
                       *next = neighbour(t, i * width + k / 2, k % 2);
            if (next && !ties(here, next) && fabs(next->height - here->height) < step &&
                (!surface->trim_count ||
                 sp_trim_line_contains(surface, &line, t->at[1].items[k / 2])))
                step = fabs(next->height - here->height);
        }
    }
    return isfinite(step) ? step : 0;
}

/* One step of a chamfer distance transform. Returns whether a distance has shrunk. */
static bool approach_rims(const table *t, size_t index) {
    node *here = &t->nodes[index];
    bool shrunk = false;
    for (size_t way = 0; way < SP_COUNT(AROUND); way++) {
        const node *other = neighbour(t, index, way);
        float length = way < 4 ? 1 : (float)M_SQRT2;
        for (size_t rim = LOWER; other && rim <= HIGHER; rim++) {
            float distance = ties(here, other) ? other->to_rim[rim] + length
                             : (other->height > here->height) == (rim == HIGHER) ? length / 2
                                                                                 : INFINITY;
            shrunk |= distance < here->to_rim[rim];
            here->to_rim[rim] = SP_MIN(here->to_rim[rim], distance);
        }
    }
    return shrunk;
}

static void measure_plateaus(const table *t) {
    bool shrunk = true;
    for (size_t sweep = 0; shrunk && sweep < MOST_SWEEPS; sweep++) {
        shrunk = false;
        for (size_t k = 0; k < t->member_count; k++)
            shrunk |= approach_rims(t, t->members[sweep % 2 ? t->member_count - 1 - k : k].index);
    }
}

static bool has_both_rims(const node *n) {
    return isfinite(n->to_rim[LOWER]) && isfinite(n->to_rim[HIGHER]);
}

/* A plateau with one rim, such as a sea or a summit, counts as below its level. */
static float first_tilt(const node *n) {
    float down = n->to_rim[LOWER], up = n->to_rim[HIGHER];
    return has_both_rims(n) ? (down - up) / (down + up) : -1;
}

static float smoothed_tilt(const table *t, size_t index) {
    const node *here = &t->nodes[index];
    float sum = here->tilt, count = 1;
    for (size_t way = 0; way < 4 && has_both_rims(here); way++) {
        const node *other = neighbour(t, index, way);
        /* The rim lies halfway to a neighbour beyond it, so the slope is continued that far. */
        sum += !other              ? here->tilt
               : ties(here, other) ? other->tilt
                                   : (other->height > here->height ? 2.0F : -2.0F) - here->tilt;
        count++;
    }
    return (here->tilt + sum / count) / 2;
}

static void choose_tilts(sp_pool *pool, const table *t) {
    float *tilts = SP_NEW(pool, float, t->member_count);
    for (size_t round = 0; round <= SMOOTHINGS; round++) {
        for (size_t k = 0; k < t->member_count; k++)
            tilts[k] = round ? smoothed_tilt(t, t->members[k].index)
                             : first_tilt(&t->nodes[t->members[k].index]);
        for (size_t k = 0; k < t->member_count; k++)
            t->nodes[t->members[k].index].tilt = tilts[k];
    }
}

static void apply_tilts(const table *t, double step, const double *levels, size_t count) {
    for (const member *m = t->members; m < t->members + t->member_count; m++) {
        double room = step;
        if (m->level > 0)
            room = fmin(room, levels[m->level] - levels[m->level - 1]);
        if (m->level + 1 < count)
            room = fmin(room, levels[m->level + 1] - levels[m->level]);
        t->nodes[m->index].height += t->nodes[m->index].tilt * room / 2;
        for (size_t way = 0; way < SP_COUNT(AROUND); way++) {
            node *other = neighbour(t, m->index, way);
            if (other)
                other->beside = true;
        }
    }
}

/* Bilinear in the cells that touch a plateau, since that has no ripples. Across the next cells it
 * gives way to the surface. */
static double height_at(const table *t, const sp_vertex *vertex) {
    size_t cell[2];
    double share[2], height = 0, weight = 0;
    for (size_t d = 0; d < 2; d++) {
        const double *at = t->at[d].items, parameter = vertex->at[SP_FIELD_U + d];
        cell[d] = SP_MAX(1, sp_count_up_to(at, t->at[d].count - 1, parameter)) - 1;
        share[d] = (parameter - at[cell[d]]) / (at[cell[d] + 1] - at[cell[d]]);
    }
    for (size_t k = 0; k < 4; k++) {
        const node *corner = &t->nodes[(cell[0] + k / 2) * t->at[1].count + cell[1] + k % 2];
        double part = (k / 2 ? share[0] : 1 - share[0]) * (k % 2 ? share[1] : 1 - share[1]);
        height += part * corner->height;
        weight += corner->beside ? part : 0;
    }
    return vertex->at[2] + weight * (height - vertex->at[2]);
}

const double *sp_tilt_plateaus(sp_pool *pool, const sp_surface *surface, const sp_tessellation *how,
                               const sp_mesh *mesh, const double *levels, size_t count) {
    sp_pool *scratch = sp_pool_child(pool);
    table t = table_of(scratch, surface, how);
    double *heights = NULL;
    find_plateaus(scratch, &t, levels, count);
    if (t.member_count) {
        measure_plateaus(&t);
        choose_tilts(scratch, &t);
        apply_tilts(&t, smallest_step(&t, surface), levels, count);
        heights = SP_NEW(pool, double, mesh->vertex_count);
        for (size_t i = 0; i < mesh->vertex_count; i++)
            heights[i] = height_at(&t, &mesh->vertices[i]);
    }
    sp_pool_free(scratch);
    return heights;
}
