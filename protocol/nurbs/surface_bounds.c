/*
 * An even grid of places and the trim's edges give a first box. The surface can pass it by much
 * only near a control point that does, so those are visited next, and last a climb from the best
 * place for each side finds the top of that hill.
 */
#include "protocol/nurbs/surface_bounds.h"

#include <math.h>

enum {
    GRID_STEPS = 24,
    CLIMB_HALVINGS = 12,
    CLIMB_MOVES = 60
};

typedef struct {
    const sp_surface *surface;
    const sp_box *window;
    sp_range domain[2];   /* the part that can lie in the window */
    size_t first_axis;    /* a graph's x and y need no test against the window, and no climb */
    sp_box box;           /* of the places visited */
    double best[3][2][2]; /* the (u, v) that gave each axis its low and its high */
    double edge_budget;   /* how many more edges of the trim may be tested */
    sp_trim_line line;    /* the latest */
} search;

static bool beyond(const search *s, const double point[3], size_t first_axis) {
    bool outside = false;
    for (size_t c = first_axis; c < 3; c++)
        outside |= point[c] < s->box.axis[c].low || point[c] > s->box.axis[c].high;
    return outside;
}

/* Once the budget is spent every place counts, which can only make the box too large. */
static bool kept(search *s, const double at[2]) {
    if (s->edge_budget < 0)
        return true;
    bool slow = at[0] != s->line.u || s->line.count > SP_COUNT(s->line.crossings);
    for (size_t k = 0; k < s->surface->trim_count && slow; k++)
        s->edge_budget -= (double)s->surface->trim[k].count;
    if (at[0] != s->line.u)
        sp_trim_line_at(s->surface, at[0], &s->line);
    return sp_trim_line_contains(s->surface, &s->line, at[1]);
}

static void visit(search *s, double u, double v, bool on_trim) {
    double at[2] = {u, v}, point[3];
    for (size_t d = 0; d < 2; d++)
        if (!(at[d] >= s->domain[d].low && at[d] <= s->domain[d].high))
            return;
    sp_surface_point(s->surface, u, v, point);
    for (size_t c = 0; c < 3; c++)
        if (c < s->first_axis)
            point[c] = at[c];
        else if (!(point[c] >= s->window->axis[c].low && point[c] <= s->window->axis[c].high))
            return;
    if (!beyond(s, point, 0) || (!on_trim && !kept(s, at)))
        return;
    for (size_t c = 0; c < 3; c++) {
        for (size_t d = 0; d < 2; d++) {
            if (point[c] < s->box.axis[c].low)
                s->best[c][0][d] = at[d];
            if (point[c] > s->box.axis[c].high)
                s->best[c][1][d] = at[d];
        }
        sp_range_include(&s->box.axis[c], point[c]);
    }
}

static double grid_line(sp_range range, size_t index) {
    return index == GRID_STEPS ? range.high
                               : range.low + sp_width(range) * (double)index / GRID_STEPS;
}

static void visit_grid(search *s) {
    for (size_t i = 0; i <= GRID_STEPS; i++)
        for (size_t j = 0; j <= GRID_STEPS; j++)
            visit(s, grid_line(s->domain[0], i), grid_line(s->domain[1], j), false);
}

static void visit_trim(search *s) {
    for (size_t k = 0; k < s->surface->trim_count; k++) {
        const sp_trim_loop *loop = &s->surface->trim[k];
        for (size_t i = 0; i < loop->count; i++)
            visit(s, loop->points[2 * i], loop->points[2 * i + 1], true);
    }
}

static double peak_of(const search *s, size_t direction, size_t index) {
    double at = sp_greville(s->surface->knots[direction], s->surface->degree[direction], index);
    return SP_MIN(SP_MAX(at, s->domain[direction].low), s->domain[direction].high);
}

/* The indices of the control points that shape the part in view, as [*first, *end). */
static void net_part(const search *s, size_t d, size_t *first, size_t *end) {
    const sp_surface *surface = s->surface;
    size_t degree = surface->degree[d], count = surface->count[d];
    *first = sp_find_span(surface->knots[d], degree, count, s->domain[d].low) - degree;
    *end = sp_find_span(surface->knots[d], degree, count, s->domain[d].high) + 1;
}

static void visit_net(search *s) {
    size_t first[2], end[2];
    net_part(s, 0, &first[0], &end[0]);
    net_part(s, 1, &first[1], &end[1]);
    for (size_t i = first[0]; i < end[0]; i++)
        for (size_t j = first[1]; j < end[1]; j++)
            if (beyond(s, s->surface->points + 3 * (i * s->surface->count[1] + j), s->first_axis))
                visit(s, peak_of(s, 0, i), peak_of(s, 1, j), false);
}

static void climb(search *s, const double best[2]) {
    double step[2];
    for (size_t d = 0; d < 2; d++)
        step[d] = sp_width(s->domain[d]) / (double)SP_MAX((size_t)GRID_STEPS, s->surface->count[d]);
    for (int halvings = 0, moves = 0; halvings < CLIMB_HALVINGS && moves < CLIMB_MOVES; moves++) {
        double u = best[0], v = best[1];
        visit(s, u - step[0], v, false);
        visit(s, u + step[0], v, false);
        visit(s, u, v - step[1], false);
        visit(s, u, v + step[1], false);
        if (u == best[0] && v == best[1]) {
            step[0] /= 2;
            step[1] /= 2;
            halvings++;
        }
    }
}

void sp_surface_extend_bounds(const sp_surface *surface, bool graph, const sp_box *window,
                              sp_box *bounds) {
    search s = {.surface = surface,
                .window = window,
                .first_axis = graph ? 2 : 0,
                .box = sp_box_empty(),
                .edge_budget = 2e8,
                .line.u = NAN};
    for (size_t d = 0; d < 2; d++) {
        s.domain[d] = sp_surface_domain(surface, d);
        if (graph)
            s.domain[d] = (sp_range){fmax(s.domain[d].low, window->axis[d].low),
                                     fmin(s.domain[d].high, window->axis[d].high)};
        if (s.domain[d].low > s.domain[d].high)
            return;
    }
    visit_trim(&s);
    visit_grid(&s);
    visit_net(&s);
    if (s.box.axis[0].low > s.box.axis[0].high)
        return;
    for (size_t c = s.first_axis; c < 3; c++) {
        climb(&s, s.best[c][0]);
        climb(&s, s.best[c][1]);
    }
    for (size_t c = 0; c < 3; c++) {
        sp_range_include(&bounds->axis[c], s.box.axis[c].low);
        sp_range_include(&bounds->axis[c], s.box.axis[c].high);
    }
}
