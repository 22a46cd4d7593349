#include "server/fit/outline/polygon/samapa.h"

enum {
    /* Past so many candidates a scan takes growing strides, or a long edge would take quadratic
     * time. */
    SINGLE_STEPS = 64,
    STRIDES = 16,
    MOST_RESCANS = 12,
    MOST_DEPTH = 12
};

typedef struct {
    sp_context *cx;
    const sp_contour *contour;
    ptrdiff_t *places; /* of the candidates; for a closed contour, twice round */
    double limit;      /* of a squared distance */
    bool *marks;
} job;

/* Candidates from one end of a piece to the other, in rising order. */
typedef struct {
    ptrdiff_t *items;
    size_t count;
    double worst;
} scan;

static sp_deviation deviation(const job *j, ptrdiff_t from, ptrdiff_t to) {
    return sp_contour_deviation(j->contour, j->places[from], j->places[to]);
}

/* Exact ties are common on a grid, and must not be left to rounding. */
static bool is_within(double error, double limit) {
    return error < limit * (1 - 1e-9);
}

static ptrdiff_t farthest_within(const job *j, ptrdiff_t from, ptrdiff_t end, double limit,
                                 double *worst) {
    ptrdiff_t direction = end > from ? 1 : -1, room = (end - from) * direction, best = 1;
    double best_error = 0;
    for (ptrdiff_t k = 2; k <= room;) {
        double error = deviation(j, from, from + direction * k).worst;
        if (is_within(error, limit)) {
            best = k;
            best_error = error;
        }
        if (!is_within(error, 2 * limit) || k == room)
            break;
        k = SP_MIN(room, k + (k < SINGLE_STEPS ? 1 : k / STRIDES));
    }
    *worst = fmax(*worst, best_error);
    return from + direction * best;
}

static scan scan_once(const job *j, ptrdiff_t from, ptrdiff_t end, double limit) {
    scan found = {0};
    SP_APPEND(j->cx->pool, found.items, found.count, from);
    for (ptrdiff_t at = from; at != end;) {
        at = sp_may_continue(j->cx) ? farthest_within(j, at, end, limit, &found.worst) : end;
        SP_APPEND(j->cx->pool, found.items, found.count, at);
    }
    for (size_t a = 0, b = found.count - 1; end < from && a < b; a++, b--) {
        ptrdiff_t item = found.items[a];
        found.items[a] = found.items[b];
        found.items[b] = item;
    }
    return found;
}

/* The limit falls to what was achieved, for as long as that costs no vertex. */
static scan tightest_scan(const job *j, ptrdiff_t from, ptrdiff_t end) {
    scan best = scan_once(j, from, end, j->limit);
    for (size_t round = 0; round < MOST_RESCANS && best.worst > 0; round++) {
        scan next = scan_once(j, from, end, best.worst);
        if (next.count != best.count)
            break;
        best = next;
    }
    return best;
}

static void mark(const job *j, ptrdiff_t candidate) {
    j->marks[sp_contour_place(j->contour, j->places[candidate])] = true;
}

/* Of each two vertices that correspond, the one that gives the least sum of squares overall. */
static void mark_best_of_pairs(const job *j, const scan both[2]) {
    size_t count = both[0].count;
    bool *came_from = SP_NEW(j->cx->pool, bool, 2 * count);
    double least[2] = {0, 0};
    for (size_t i = 1; i < count; i++) {
        double next[2] = {INFINITY, INFINITY};
        for (size_t k = 0; k < 4; k++) {
            ptrdiff_t from = both[k % 2].items[i - 1], to = both[k / 2].items[i];
            sp_deviation edge = deviation(j, from, to);
            bool allowed = k % 2 == k / 2 || (from < to && is_within(edge.worst, j->limit));
            if (allowed && least[k % 2] + edge.sum < next[k / 2]) {
                next[k / 2] = least[k % 2] + edge.sum;
                came_from[2 * i + k / 2] = k % 2;
            }
        }
        least[0] = next[0];
        least[1] = next[1];
    }
    bool side = least[1] < least[0];
    for (size_t i = count; i-- > 0; side = came_from[2 * i + side])
        mark(j, both[side].items[i]);
}

static void approximate(const job *j, ptrdiff_t from, ptrdiff_t to, size_t depth) {
    scan both[2] = {tightest_scan(j, from, to), tightest_scan(j, to, from)};
    ptrdiff_t start = from;
    for (size_t a = 1, b = 1; depth < MOST_DEPTH && a < both[0].count; a++) {
        ptrdiff_t vertex = both[0].items[a];
        while (both[1].items[b] < vertex)
            b++;
        if (both[1].items[b] == vertex && (start != from || vertex != to)) {
            approximate(j, start, vertex, depth + 1);
            start = vertex;
        }
    }
    if (start != from)
        return;
    const scan *shorter = &both[both[1].count < both[0].count];
    if (both[0].count == both[1].count)
        mark_best_of_pairs(j, both);
    else
        for (size_t i = 0; i < shorter->count; i++)
            mark(j, shorter->items[i]);
}

/* Pixels are first cut where they turn by 135 degrees, or failing that by 90. */
static bool mark_cuts(const job *j, size_t count) {
    static const double cosines[] = {M_SQRT1_2, 0};
    bool any = false, pixels = !j->contour->graph && sp_contour_pixel(j->contour) > 0;
    for (size_t k = 0; k < SP_COUNT(cosines) && pixels && !any; k++)
        for (size_t i = 0; i < count; i++)
            if (fabs(sp_contour_cosine(j->contour, j->places[i], 1) - cosines[k]) < 0.01)
                any = j->marks[j->places[i]] = true;
    return any;
}

bool sp_samapa_polygon(sp_context *cx, const sp_contour *contour, double tolerance, bool *marks) {
    job j = {cx, contour, SP_NEW(cx->pool, ptrdiff_t, 2 * contour->count), tolerance * tolerance,
             marks};
    size_t count = 0, first = 0;
    for (size_t i = 0; i < contour->count; i++)
        if (sp_changes_direction(contour, i))
            j.places[count++] = (ptrdiff_t)i;
    for (size_t i = 0; i < count; i++)
        j.places[count + i] = j.places[i] + (ptrdiff_t)contour->count;
    if (!mark_cuts(&j, count))
        mark(&j, 0);
    if (!contour->closed)
        marks[0] = marks[contour->count - 1] = true;
    while (!marks[j.places[first]])
        first++;
    for (size_t from = first, to = first + 1; to < first + count + contour->closed; to++)
        if (marks[sp_contour_place(contour, j.places[to])]) {
            approximate(&j, (ptrdiff_t)from, (ptrdiff_t)to, 0);
            from = to;
        }
    return sp_may_continue(cx);
}

static ptrdiff_t vertex_at(const sp_contour *contour, sp_places vertices, size_t index) {
    return (ptrdiff_t)(vertices.items[index % vertices.count] +
                       index / vertices.count * contour->count);
}

bool sp_mend_overshoots(sp_context *cx, const sp_contour *contour, double tolerance, bool *marks) {
    const bool *old = sp_copy(cx->pool, marks, contour->count, sizeof(bool));
    sp_places vertices = sp_marked_places(cx->pool, marks, contour->count);
    for (size_t i = 0; i + !contour->closed < vertices.count; i++)
        if (!sp_contour_split(cx, contour, vertex_at(contour, vertices, i),
                              vertex_at(contour, vertices, i + 1), tolerance, marks))
            return false;
    /* The tip of a spike can often take the place of the vertex beside it. */
    vertices = sp_marked_places(cx->pool, marks, contour->count);
    for (size_t i = 1; i + 1 < vertices.count; i++) {
        const size_t *at = vertices.items + i;
        if (marks[at[-1]] && !(old[at[-1]] && old[at[1]]) &&
            sp_contour_deviation(contour, (ptrdiff_t)at[-1], (ptrdiff_t)at[1]).segment_worst <=
                tolerance * tolerance)
            marks[*at] = false;
    }
    return true;
}
