#include "server/fit/outline/polygon/optimal.h"

#include "server/numeric/solve/median.h"

/* In steps of the search's innermost loop, of which an edge's error costs some. */
static const double BUDGET = 1e9, STEPS_AN_EDGE = 12;

enum {
    MOST_SWEEPS = 30,
    ROUGH_STARTS = 3
};

/* Weighted sums over the points before a place, which give any edge's error in constant time. */
typedef struct {
    double weight;
    sp_vector first, squares, products; /* the products are yz, zx and xy */
} moments;

typedef struct {
    sp_context *cx;
    const sp_contour *contour;
    moments *before;
    size_t edges;
} search;

/* Rising places. For a closed contour they go on past its end, and the last is the first again. */
typedef struct {
    size_t *places;
    size_t count;
} chain;

static sp_vector squares_of(sp_vector p) {
    return (sp_vector){p.x * p.x, p.y * p.y, p.z * p.z};
}

static sp_vector products_of(sp_vector p) {
    return (sp_vector){p.y * p.z, p.z * p.x, p.x * p.y};
}

static moments combined(moments a, double factor, moments b) {
    return (moments){a.weight + factor * b.weight, sp_combine(1, a.first, factor, b.first),
                     sp_combine(1, a.squares, factor, b.squares),
                     sp_combine(1, a.products, factor, b.products)};
}

static moments *running_sums(sp_pool *pool, const sp_contour *contour, const double *weights) {
    moments *before = SP_NEW(pool, moments, contour->count + 1);
    for (size_t i = 0; i < contour->count; i++) {
        sp_vector p = contour->points[i];
        before[i + 1] = combined(before[i], weights ? weights[i] : 1,
                                 (moments){1, p, squares_of(p), products_of(p)});
    }
    return before;
}

/* The sum of (direction . (p - origin))^2. */
static double squares_along(const moments *m, sp_vector origin, sp_vector direction) {
    double offset = sp_dot(direction, origin);
    return sp_dot(m->squares, squares_of(direction)) +
           2 * sp_dot(m->products, products_of(direction)) -
           offset * (2 * sp_dot(direction, m->first) - m->weight * offset);
}

static double edge_error(const search *s, size_t from, size_t to) {
    const sp_contour *contour = s->contour;
    size_t first = sp_contour_place(contour, (ptrdiff_t)from),
           last = sp_contour_place(contour, (ptrdiff_t)to);
    moments m = combined(s->before[last], -1, s->before[first + 1]);
    if (last <= first)
        m = combined(m, 1, s->before[contour->count]);
    sp_vector origin = contour->points[first],
              chord = sp_combine(1, contour->points[last], -1, origin);
    if (contour->graph)
        return squares_along(&m, origin, (sp_vector){-chord.y / chord.x, 1, 0});
    double all = m.squares.x + m.squares.y + m.squares.z - 2 * sp_dot(origin, m.first) +
                 m.weight * sp_dot(origin, origin),
           square = sp_dot(chord, chord);
    return square > 0 ? all - squares_along(&m, origin, chord) / square : all;
}

static double chain_error(const search *s, chain c) {
    double sum = 0;
    for (size_t i = 1; i < c.count; i++)
        sum += edge_error(s, c.places[i - 1], c.places[i]);
    return sum;
}

/* Drops the places that matter least, a few at a time and never two neighbours, until `wanted`
 * are left. The ends stay. */
static bool thin(const search *s, chain *c, size_t wanted) {
    double *losses = SP_NEW(s->cx->pool, double, c->count),
           *ranked = SP_NEW(s->cx->pool, double, c->count);
    while (c->count > wanted && sp_may_continue(s->cx)) {
        size_t inner = c->count - 2, spare = c->count - wanted, kept = 1;
        for (size_t i = 0, *at = c->places; i < inner; i++, at++)
            ranked[i] = losses[i] = edge_error(s, at[0], at[2]) - edge_error(s, at[0], at[1]) -
                                    edge_error(s, at[1], at[2]);
        double limit = sp_select(ranked, inner, SP_MIN(inner / 3, spare - 1));
        bool dropped = false;
        for (size_t i = 0; i < inner; i++) {
            dropped = !dropped && spare && !(losses[i] > limit);
            spare -= dropped;
            if (!dropped)
                c->places[kept++] = c->places[i + 1];
        }
        c->places[kept] = c->places[inner + 1];
        c->count = kept + 1;
    }
    return sp_may_continue(s->cx);
}

/* The least errors with each number of edges are tabulated place by place. No edge of a better
 * polygon than `best` can be worse than all of it. */
static bool improve_among(const search *s, chain among, chain *best) {
    size_t width = s->edges + 1;
    double bound = chain_error(s, *best);
    sp_pool *scratch = sp_pool_child(s->cx->pool);
    double *least = SP_NEW(scratch, double, (among.count * width));
    for (size_t k = 1; k < among.count * width; k++)
        least[k] = INFINITY;
    for (size_t j = 1; j < among.count && sp_may_continue(s->cx); j++)
        for (size_t i = 0; i < j; i++) {
            double error = edge_error(s, among.places[i], among.places[j]);
            double *to = least + j * width + 1, *from = least + i * width;
            for (size_t m = 0; error <= bound && m < SP_MIN(s->edges, i + 1); m++)
                to[m] = SP_MIN(to[m], from[m] + error);
        }
    bool better = least[among.count * width - 1] < bound;
    for (size_t m = s->edges, j = among.count - 1; better; m--) {
        best->places[m] = among.places[j];
        if (m == 0)
            break;
        size_t i = 0;
        while (i + 1 < j &&
               least[i * width + m - 1] + edge_error(s, among.places[i], among.places[j]) >
                   least[j * width + m])
            i++;
        j = i;
    }
    sp_pool_free(scratch);
    return sp_may_continue(s->cx);
}

/* A closed chain that starts at another of its places. */
static chain restarted(const search *s, chain c, size_t start) {
    chain turned = {SP_NEW(s->cx->pool, size_t, c.count), c.count};
    size_t steps = SP_MAX(c.count - 1, (size_t)1), round = s->contour->count;
    for (size_t i = 0; i <= steps; i++)
        turned.places[i] = c.places[(start + i) % steps] + (start + i) / steps * round -
                           c.places[start] / round * round;
    return turned;
}

/* Whether an edge no worse than `bound` can pass over place 0 and end at `start`. */
static bool may_start_at(const search *s, size_t start, double bound) {
    size_t round = s->contour->count;
    for (size_t from = start + 1; from < round; from++)
        if (edge_error(s, from, start + round) <= bound)
            return true;
    return false;
}

static double work_of(const search *s, size_t places) {
    return (double)places * (double)places / 2 * ((double)s->edges + STEPS_AN_EDGE);
}

/* Some edge of a closed polygon passes place 0 or starts there, which limits the starts to try. */
static bool search_all(const search *s, chain all, chain *best, bool *proven) {
    double work = work_of(s, all.count), spent = work;
    *proven = work <= BUDGET;
    if (!*proven || !improve_among(s, all, best))
        return sp_may_continue(s->cx);
    for (size_t start = 1; s->contour->closed && start + 1 < all.count; start++) {
        if (!may_start_at(s, start, chain_error(s, *best)))
            continue;
        *proven = (spent += work) <= 2 * BUDGET;
        if (!*proven || !improve_among(s, restarted(s, all, start), best))
            break;
    }
    return sp_may_continue(s->cx);
}

static bool search_some(const search *s, chain some, chain *best) {
    for (size_t round = 0; round < (s->contour->closed ? ROUGH_STARTS : 1); round++) {
        size_t start = 0, middle = best->places[s->edges / 2] % s->contour->count;
        while (round && some.places[start] != middle)
            start++;
        if (!improve_among(s, start ? restarted(s, some, start) : some, best))
            return false;
    }
    return true;
}

/* Moves each vertex to its best place between its neighbours, until none moves. */
static bool polish(const search *s, chain *c) {
    bool moved = true;
    for (size_t sweep = 0; moved && sweep < MOST_SWEEPS && sp_may_continue(s->cx); sweep++) {
        moved = false;
        if (s->contour->closed)
            *c = restarted(s, *c, 1);
        for (size_t *at = c->places + 1; at < c->places + s->edges; at++) {
            double least = edge_error(s, at[-1], *at) + edge_error(s, *at, at[1]);
            for (size_t place = at[-1] + 1; place < at[1]; place++) {
                double error = edge_error(s, at[-1], place) + edge_error(s, place, at[1]);
                moved |= error < least;
                *at = error < least ? place : *at;
                least = fmin(least, error);
            }
        }
    }
    return sp_may_continue(s->cx);
}

static chain copy_of(sp_pool *pool, chain c) {
    return (chain){sp_copy(pool, c.places, c.count, sizeof(size_t)), c.count};
}

bool sp_optimal_polygon(sp_context *cx, const sp_contour *contour, const double *weights,
                        size_t edges, bool *marks, bool *proven) {
    search s = {cx, contour, running_sums(cx->pool, contour, weights), edges};
    chain all = {.count = contour->count + contour->closed};
    all.places = SP_NEW(cx->pool, size_t, all.count);
    for (size_t i = 0; i < all.count; i++)
        all.places[i] = i;
    size_t affordable = (size_t)sqrt(BUDGET / 8 / work_of(&s, 1));
    chain some = copy_of(cx->pool, all);
    if (!thin(&s, &some, SP_MAX(affordable, edges + 1)))
        return false;
    chain best = copy_of(cx->pool, some);
    if (!thin(&s, &best, edges + 1) || (some.count > best.count && !search_some(&s, some, &best)) ||
        !polish(&s, &best) || !search_all(&s, all, &best, proven))
        return false;
    for (size_t i = 0; i < best.count; i++)
        marks[best.places[i] % contour->count] = true;
    return true;
}
