#include "server/fit/outline/tracing/route.h"

#include "server/fit/outline/contour.h"
#include "server/fit/outline/tracing/cubic.h"

enum {
    FITTING_ROUNDS = 6,
    STRIDES = 12,
    /* After so many pieces from one start that miss the tolerance, no longer one is tried. */
    MOST_MISSES = 2
};

/* Joints are sought among the vertices of a polygon within this share of the tolerance. */
static const double CANDIDATE_TOLERANCE = 0.25;
/* A curve whose handles cross imitates a corner, with a bump where two pieces would have none. */
static const double CROSSING_COST = 1, MISS_COST = 2;
/* The costs of a squared tolerance in a raster: of what its pixels do not explain, of their own
 * noise, and where shades of grey leave no such noise. They were tuned on letters. */
static const double EXCESS_COST = 6, NOISE_COST = 0.04, GREY_COST = 2;

static double cost_of(const sp_stroke *stroke, const sp_stroke_piece *cubic,
                      sp_cubic_misfit misfit) {
    double squares = !stroke->raster     ? misfit.squares / (double)(cubic->last - cubic->first)
                     : stroke->noise > 0 ? EXCESS_COST * misfit.excess + NOISE_COST * misfit.squares
                                         : GREY_COST * misfit.excess;
    const sp_complex *p = cubic->point;
    bool crossing = stroke->raster && sp_complex_dot(p[2] - p[1], p[3] - p[0]) < 0;
    return (cubic->straight ? SP_LINE_COST
            : crossing      ? 1 + CROSSING_COST
                            : 1) +
           squares / stroke->tolerance / stroke->tolerance;
}

double sp_cubics_cost(const sp_stroke *stroke, const sp_stroke_piece *run, size_t count) {
    double cost = 0;
    for (size_t c = 0; c < count; c++) {
        sp_cubic_misfit misfit = sp_cubic_measure(stroke, &run[c], true);
        cost += cost_of(stroke, &run[c], misfit) + (misfit.worst > stroke->tolerance);
    }
    return cost;
}

static bool find_candidates(sp_context *cx, const sp_stroke *stroke, sp_places *candidates) {
    sp_contour line = {stroke->last + 1, SP_NEW(cx->pool, sp_vector, stroke->last + 1), false,
                       false};
    bool *marks = sp_copy(cx->pool, stroke->corner, line.count, sizeof(bool));
    for (size_t i = 0; i < line.count; i++)
        line.points[i] = (sp_vector){creal(stroke->clean[i]), cimag(stroke->clean[i]), 0};
    marks[0] = marks[stroke->last] = true;
    for (ptrdiff_t from = 0, to = 1; to <= (ptrdiff_t)stroke->last; to++)
        if (marks[to]) {
            if (!sp_contour_split(cx, &line, from, to, CANDIDATE_TOLERANCE * stroke->tolerance,
                                  marks))
                return false;
            from = to;
        }
    *candidates = sp_marked_places(cx->pool, marks, line.count);
    return true;
}

/* The cheapest way that is known from the start to a candidate. */
typedef struct {
    double cost;
    size_t from;
    sp_stroke_piece piece;
} route;

sp_stroke_piece sp_cubic_settled(const sp_stroke *stroke, sp_stroke_piece piece) {
    if (!piece.straight || !stroke->raster || piece.last - piece.first <= 3)
        return piece;
    sp_stroke_piece line = sp_cubic_nearest_line(stroke, piece);
    double shift = fmax(sp_complex_length(line.point[0] - piece.point[0]),
                        sp_complex_length(line.point[3] - piece.point[3]));
    return shift <= stroke->tolerance ? line : piece;
}

/* Whether the piece keeps the tolerance. A line between neighbours is taken even if not. */
static bool offer(const sp_stroke *stroke, route *routes, size_t from, size_t to,
                  sp_stroke_piece piece) {
    sp_stroke_piece judged = sp_cubic_settled(stroke, piece);
    sp_cubic_misfit misfit = sp_cubic_measure(stroke, &judged, true);
    bool within = misfit.worst <= stroke->tolerance;
    double cost = routes[from].cost + cost_of(stroke, &piece, misfit) + (within ? 0 : MISS_COST);
    if ((within || (to == from + 1 && piece.straight)) && !(cost >= routes[to].cost))
        routes[to] = (route){cost, from, piece};
    return within;
}

/* Tries pieces to the candidates up to the next corner, the far ones in growing strides. Returns
 * the next candidate to leave from: where pieces pass very many, one in a few is enough. */
static size_t leave_from(const sp_stroke *stroke, sp_places candidates, route *routes, size_t from,
                         size_t end) {
    size_t first = candidates.items[from], steps = 0;
    for (size_t to = from, line_misses = 0, misses = 0; to < end && misses < MOST_MISSES;) {
        to = SP_MIN(to + 1 + (to - from) / STRIDES, end);
        size_t last = candidates.items[to];
        bool whole_loop = stroke->closed && last - first == stroke->last;
        if (line_misses < MOST_MISSES && (!whole_loop || to == from + 1))
            line_misses += !offer(stroke, routes, from, to, sp_cubic_line(stroke, first, last));
        if (last - first >= 3 && !whole_loop && routes[from].cost + 1 < routes[to].cost)
            misses += !offer(stroke, routes, from, to,
                             sp_cubic_fitted(stroke, first, last, FITTING_ROUNDS));
        steps = routes[to].from == from && routes[to].cost < INFINITY ? to - from : steps;
    }
    size_t next = from + 1 + steps / STRIDES;
    while (routes[next].cost == INFINITY && next < from + steps)
        next++;
    return next;
}

bool sp_choose_pieces(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces) {
    sp_places candidates;
    if (!find_candidates(cx, stroke, &candidates))
        return false;
    route *routes = SP_NEW(cx->pool, route, candidates.count);
    for (size_t i = 1; i < candidates.count; i++)
        routes[i].cost = INFINITY;
    for (size_t from = 0, end = 0; from + 1 < candidates.count;) {
        while (end <= from ||
               (end + 1 < candidates.count && !stroke->corner[candidates.items[end]]))
            end++;
        if (!sp_may_continue(cx))
            return false;
        from = leave_from(stroke, candidates, routes, from, end);
    }
    *pieces = (sp_stroke_pieces){0};
    for (size_t at = candidates.count - 1; at; at = routes[at].from)
        pieces->count++;
    pieces->items = SP_NEW(cx->pool, sp_stroke_piece, pieces->count);
    for (size_t at = candidates.count - 1, i = pieces->count; at; at = routes[at].from)
        pieces->items[--i] = routes[at].piece;
    return true;
}
