#include "driver/space/lines.h"

#include <stdlib.h>
#include <string.h>

/* In points: how often a line asks whether it is hidden. */
static const double PROBE_SPACING = 1.2;
enum {
    SLABS = 64,  /* of depth; within one, lines keep their order */
    SHADES = 64, /* of a colour map along a line */
    BISECTIONS = 4
};

/* All that decides when and how a part of a line is drawn. */
typedef struct {
    int slab;
    uint32_t wire;
    int shade;
    float showing;
} state;

/* A stretch of a line, or a marker, in one state. */
typedef struct {
    state state;
    size_t first, count; /* of the points */
} run;

typedef struct {
    sp_projection *projection;
    const sp_space_line *wires;
    bool sorted;
    sp_range fading_slabs; /* of the markers that fade */
    run *runs;
    sp_xy *points;
    size_t run_count, point_count;
    sp_pool *pool;
} tracer;

typedef struct {
    sp_seen seen;
    double height;
} place;

static int compare_states(const state *a, const state *b) {
    return a->slab != b->slab     ? a->slab - b->slab
           : a->wire != b->wire   ? (a->wire < b->wire ? -1 : 1)
           : a->shade != b->shade ? a->shade - b->shade
                                  : (a->showing > b->showing) - (a->showing < b->showing);
}

/* Dashes would start anew in each piece, and translucent pieces would show where they overlap. */
static bool may_be_pieced(const sp_space_line *wire) {
    return wire->lines.count == 0 || (wire->pen.color.alpha == 1 && wire->pen.dash_count == 0);
}

static place place_of(const tracer *t, const double *point) {
    return (place){sp_project(&t->projection->camera, point),
                   sp_model_height(t->projection->model, point[2])};
}

static place between(place a, place b, double share) {
    return (place){{{a.seen.at.x + share * (b.seen.at.x - a.seen.at.x),
                     a.seen.at.y + share * (b.seen.at.y - a.seen.at.y)},
                    a.seen.depth + share * (b.seen.depth - a.seen.depth)},
                   a.height + share * (b.height - a.height)};
}

static state state_at(const tracer *t, uint32_t index, bool by_depth, place at) {
    const sp_space_line *wire = &t->wires[index];
    state now = {SLABS, index, 0,
                 (float)sp_projection_showing(t->projection, at.seen, wire->radius)};
    if (by_depth)
        now.slab = (int)((at.seen.depth / t->projection->camera.scale.x + 0.9) / 1.8 * SLABS);
    if (wire->palette)
        now.shade = (int)SP_MAX(0, SP_MIN(at.height * SHADES, SHADES - 1));
    return now;
}

static void add_point(tracer *t, const state *now, sp_xy at) {
    if (now->showing > 0 && t->runs) {
        SP_APPEND(t->pool, t->points, t->point_count, at);
        t->runs[t->run_count - 1].count++;
    }
}

static void begin_run(tracer *t, const state *now, sp_xy at) {
    if (now->showing > 0)
        SP_APPEND(t->pool, t->runs, t->run_count, ((run){*now, t->point_count, 0}));
    add_point(t, now, at);
}

static sp_xy find_change(const tracer *t, const state *before, place from, place to) {
    for (int i = 0; i < BISECTIONS; i++) {
        place middle = between(from, to, 0.5);
        float showing =
            (float)sp_projection_showing(t->projection, middle.seen, t->wires[before->wire].radius);
        *(showing == before->showing ? &from : &to) = middle;
    }
    return between(from, to, 0.5).seen.at;
}

static void trace_polyline(tracer *t, uint32_t index, bool by_depth, const sp_polyline3 *polyline) {
    bool changes = by_depth || t->wires[index].palette || t->projection->facets.count;
    const sp_page *page = &t->projection->canvas->page;
    double too_short = page->samples ? 0 : 2 * page->tolerance;
    place from = place_of(t, polyline->points[0]);
    state now = state_at(t, index, by_depth, from);
    begin_run(t, &now, from.seen.at);
    for (size_t i = 1; i < polyline->count; i++) {
        place to = place_of(t, polyline->points[i]), last = from;
        double across = to.seen.at.x - from.seen.at.x, down = to.seen.at.y - from.seen.at.y;
        if (across * across + down * down < too_short * too_short && i + 1 < polyline->count)
            continue;
        int steps = changes ? 1 + (int)(sqrt(across * across + down * down) / PROBE_SPACING) : 0;
        for (int step = 1; step <= steps; step++) {
            place here = between(from, to, (double)step / steps);
            state next = state_at(t, index, by_depth, here);
            if (compare_states(&now, &next) != 0) {
                sp_xy change = next.showing != now.showing ? find_change(t, &now, last, here)
                                                           : between(last, here, 0.5).seen.at;
                add_point(t, &now, change);
                begin_run(t, &next, change);
                now = next;
            }
            last = here;
        }
        add_point(t, &now, to.seen.at);
        from = to;
    }
}

static bool trace_wire(tracer *t, uint32_t index) {
    const sp_space_line *wire = &t->wires[index];
    bool by_depth = t->sorted && may_be_pieced(wire);
    for (size_t i = 0; i < wire->dots.count; i++) {
        place at = place_of(t, wire->dots.points[i]);
        state now = state_at(t, index, by_depth, at);
        begin_run(t, &now, at.seen.at);
    }
    for (size_t i = 0; i < wire->lines.count; i++) {
        trace_polyline(t, index, by_depth, &wire->lines.items[i]);
        if (!sp_may_continue(t->projection->canvas->cx))
            return false;
    }
    return true;
}

static int in_drawing_order(const void *first, const void *second) {
    const run *a = first, *b = second;
    int order = compare_states(&a->state, &b->state);
    return order ? order : a->first < b->first ? -1 : 1;
}

/* Of a crowd of opaque markers, keeps the nearest of each line in each cell of a fine grid. The
 * others would be almost wholly covered, and only make the file large. */
static void drop_covered_markers(tracer *t) {
    const size_t most_cells = 1500;
    const sp_page *page = &t->projection->canvas->page;
    double cell = fmax(page->pixel, fmax(page->width, page->height) / (double)most_cells);
    size_t columns = (size_t)(page->width / cell) + 1, rows = (size_t)(page->height / cell) + 1;
    uint32_t *owners = SP_NEW(t->pool, uint32_t, columns * rows);
    size_t first_kept = t->run_count;
    for (size_t i = t->run_count; i-- > 0;) {
        const state *now = &t->runs[i].state;
        const sp_space_line *wire = &t->wires[now->wire];
        sp_xy at = t->points[t->runs[i].first];
        if (wire->dots.count >= SP_CROWD && wire->pen.color.alpha * now->showing == 1 &&
            wire->pen.marker_size >= 2 * cell &&
            sp_rect_holds((sp_rect){0, 0, page->width, page->height}, at)) {
            uint32_t *owner = &owners[(size_t)(at.y / cell) * columns + (size_t)(at.x / cell)];
            if (*owner == now->wire + 1)
                continue;
            *owner = now->wire + 1;
        }
        t->runs[--first_kept] = t->runs[i];
    }
    t->runs += first_kept;
    t->run_count -= first_kept;
}

static void find_fading_slabs(tracer *t) {
    t->fading_slabs = (sp_range){INFINITY, -INFINITY};
    for (const run *r = t->runs; r < t->runs + t->run_count; r++)
        if (t->wires[r->state.wire].fades)
            sp_range_include(&t->fading_slabs, r->state.slab);
}

/* The nearest markers keep their colour. The others are mixed with the paper, since not every
 * format has transparency; in a shallow cloud, none goes all the way. */
static sp_color faded(const tracer *t, sp_color color, int slab) {
    const double palest = 0.62, shallow = SLABS / 4.0;
    sp_range slabs = t->fading_slabs;
    sp_color paper = t->projection->canvas->paper, tint = color;
    tint.alpha = 1 - palest * (slabs.high - slab) / fmax(sp_width(slabs), shallow);
    paper.alpha = 1;
    tint = sp_color_over(tint, paper);
    tint.alpha = color.alpha;
    return tint;
}

static void draw_runs(const tracer *t, const run *runs, size_t count) {
    const sp_canvas *canvas = t->projection->canvas;
    const sp_space_line *wire = &t->wires[runs->state.wire];
    sp_pen pen = wire->pen;
    if (wire->palette)
        pen.color = sp_unpack_color(
            wire->palette->lookup[(2 * runs->state.shade + 1) * SP_PALETTE_LOOKUP / (2 * SHADES)],
            pen.color.alpha);
    if (wire->fades)
        pen.color = faded(t, pen.color, runs->state.slab);
    pen.color.alpha *= runs->state.showing;
    if (wire->dots.count) {
        sp_xy *dots = SP_NEW(t->pool, sp_xy, count);
        for (size_t i = 0; i < count; i++)
            dots[i] = t->points[runs[i].first];
        sp_pen_mark(canvas, &pen, dots, count);
        return;
    }
    sp_path path = {SP_NEW(t->pool, sp_polyline, count), count};
    for (size_t i = 0; i < count; i++)
        path.lines[i] = (sp_polyline){t->points + runs[i].first, runs[i].count};
    sp_pen_stroke(canvas, &pen, &path, wire->curved && !canvas->page.samples);
}

void sp_space_lines_draw(sp_projection *projection, const sp_space_line *wires, size_t count) {
    tracer t = {projection, wires, .pool = sp_pool_child(projection->canvas->cx->pool)};
    for (size_t i = 0; i < count; i++)
        t.sorted |= wires[i].palette || wires[i].fades ||
                    sp_pack_color(wires[i].pen.color) != sp_pack_color(wires[0].pen.color);
    for (uint32_t i = 0; i < count; i++)
        if (!trace_wire(&t, i))
            return;
    if (!t.runs || !t.points)
        return;
    qsort(t.runs, t.run_count, sizeof *t.runs, in_drawing_order);
    find_fading_slabs(&t);
    if (t.run_count >= SP_CROWD && projection->canvas->vector)
        drop_covered_markers(&t);
    for (size_t first = 0, end = 0; first < t.run_count; first = end) {
        while (end < t.run_count && compare_states(&t.runs[first].state, &t.runs[end].state) == 0)
            end++;
        draw_runs(&t, t.runs + first, end - first);
    }
    sp_pool_free(t.pool);
}
