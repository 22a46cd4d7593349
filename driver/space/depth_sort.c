#include "driver/space/depth_sort.h"

#include "driver/space/fragment.h"
#include "driver/space/occlusion.h"
#include "protocol/nurbs/bounds.h"

#include <math.h>
#include <stdlib.h>

/* In points. Overlaps and differences of depth below TOUCHING are rounding. */
static const double TOUCHING = 0.01, CLEAR_GAP = 4, PROBE_SPACING = 1.5, SMALL = 3;

enum {
    MOST_SHARDS = 64,
    MOST_ROUNDS = 6
};

typedef struct {
    uint32_t front, back;
    bool needed; /* otherwise it only keeps an edge neat, and gives way in a ring */
} cover;

typedef struct {
    uint32_t facet, order;
    sp_slope line;
} cut;

typedef struct {
    sp_context *cx;
    sp_facets *facets;
    double radius; /* facets this close on the page may paint over each other */
    cover *covers;
    cut *cuts;
    size_t cover_count, cut_count;
} sorter;

/* Probes a lattice on the facet, drawn in a little from the edges that it shares with others. What
 * slips between the probes is covered by its neighbours' bleed. */
static bool is_hidden(sp_occlusion *occlusion, const sp_facet *facet) {
    const sp_facets *facets = &occlusion->facets;
    const double inset = 0.1, most_steps = 200;
    sp_fragment whole;
    sp_fragment_of(facets, facet, &whole);
    sp_rect box = sp_facet_box(facets, facet);
    double extent = fmax(sp_rect_width(box), sp_rect_height(box)),
           drawn_in = fmin(0.3, inset / extent);
    int steps = (int)fmin(ceil(extent / PROBE_SPACING), most_steps);
    for (int i = 0; i <= steps; i++)
        for (int j = 0; i + j <= steps; j++) {
            double shares[3] = {i, j, steps - i - j}, at[SP_FRAGMENT_DEPTH + 1] = {0};
            for (size_t k = 0; k < 3; k++)
                for (size_t field = 0; field <= SP_FRAGMENT_DEPTH; field++)
                    at[field] += (shares[k] / steps * (1 - drawn_in) + drawn_in / 3) *
                                 whole.corners[k][field];
            if (sp_occlusion_showing(occlusion, (sp_xy){at[SP_FRAGMENT_X], at[SP_FRAGMENT_Y]},
                                     at[SP_FRAGMENT_DEPTH], TOUCHING / 20) > 0)
                return false;
        }
    return true;
}

static bool drop_hidden(const sorter *s) {
    sp_facets *facets = s->facets;
    sp_facet *shown = SP_NEW(s->cx->pool, sp_facet, facets->count);
    sp_pool *scratch = sp_pool_child(s->cx->pool);
    sp_occlusion occlusion = sp_occlusion_new(scratch, facets);
    size_t count = 0;
    for (size_t i = 0; i < facets->count; i++) {
        if (!is_hidden(&occlusion, &facets->items[i]))
            shown[count++] = facets->items[i];
        if (i % 1024 == 0 && !sp_may_continue(s->cx))
            return false;
    }
    sp_pool_free(scratch);
    facets->items = shown;
    facets->count = count;
    return true;
}

/* The part of one facet that lies within `margin` of another, which may be negative. */
static bool overlap(const sp_facets *facets, const sp_facet *facet, const sp_facet *other,
                    double margin, sp_fragment *part) {
    sp_fragment_of(facets, facet, part);
    for (size_t k = 0; k < 3 && part->count >= 3; k++) {
        sp_xy from = sp_facet_point(facets, other, k),
              to = sp_facet_point(facets, other, (k + 1) % 3);
        sp_slope inwards = {from, 0, from.y - to.y, to.x - from.x};
        inwards.value =
            margin * sqrt(inwards.per_x * inwards.per_x + inwards.per_y * inwards.per_y);
        sp_fragment_cut_along(part, &inwards, NULL);
    }
    return part->count >= 3;
}

static void add_cover(sorter *s, uint32_t front, uint32_t back, bool needed) {
    SP_APPEND(s->cx->pool, s->covers, s->cover_count, ((cover){front, back, needed}));
}

static void add_cut(sorter *s, uint32_t facet, sp_slope line) {
    cut added = {facet, (uint32_t)s->cut_count, line};
    SP_APPEND(s->cx->pool, s->cuts, s->cut_count, added);
}

static double extent_of(const sp_facets *facets, uint32_t facet) {
    sp_rect box = sp_facet_box(facets, &facets->items[facet]);
    return fmax(sp_rect_width(box), sp_rect_height(box));
}

/* Cutting one of two facets that cross would do. Cutting both gives a cleaner line, but not if
 * one is so much larger that it would be cut by many. */
static void cut_crossing(sorter *s, uint32_t first, uint32_t second) {
    const double much_larger = 8;
    sp_slope line = sp_facet_plane(s->facets, &s->facets->items[first]),
             other = sp_facet_plane(s->facets, &s->facets->items[second]);
    line.value -= sp_slope_at(&other, line.origin);
    line.per_x -= other.per_x;
    line.per_y -= other.per_y;
    double ratio = extent_of(s->facets, first) / extent_of(s->facets, second);
    if (ratio < much_larger)
        add_cut(s, first, line);
    if (ratio > 1 / much_larger)
        add_cut(s, second, line);
}

/* How far a fragment stands in front of a facet's plane, at least and at most. */
static sp_range lead_over(const sp_facets *facets, const sp_fragment *fragment,
                          const sp_facet *facet) {
    sp_slope plane = sp_facet_plane(facets, facet);
    sp_range lead = {INFINITY, -INFINITY};
    for (size_t i = 0; i < fragment->count; i++) {
        const double *at = fragment->corners[i];
        sp_range_include(&lead,
                         at[SP_FRAGMENT_DEPTH] -
                             sp_slope_at(&plane, (sp_xy){at[SP_FRAGMENT_X], at[SP_FRAGMENT_Y]}));
    }
    return lead;
}

/* Facets that do not overlap still need an order if one's paint may spread over the other's edge.
 * Along a line where two objects meet, it must always be the same one's that does. */
static void compare_near(sorter *s, uint32_t first, uint32_t second) {
    const sp_facets *facets = s->facets;
    const sp_facet *a = &facets->items[first], *b = &facets->items[second];
    sp_range a_depths = sp_facet_depths(facets, a), b_depths = sp_facet_depths(facets, b);
    bool ahead = a_depths.low > b_depths.high + CLEAR_GAP,
         apart = ahead || b_depths.low > a_depths.high + CLEAR_GAP;
    sp_fragment part;
    if ((!apart && a->paint == b->paint) || !overlap(facets, a, b, s->radius, &part))
        return;
    sp_range lead = lead_over(facets, &part, b);
    if (apart && (lead.low > CLEAR_GAP || lead.high < -CLEAR_GAP))
        add_cover(s, ahead ? first : second, ahead ? second : first, false);
    else if (a->paint != b->paint)
        add_cover(s, second, first, false);
}

static void compare(sorter *s, uint32_t first, uint32_t second, bool may_cut) {
    const sp_facets *facets = s->facets;
    const sp_facet *a = &facets->items[first], *b = &facets->items[second];
    sp_fragment part;
    if (!overlap(facets, a, b, -TOUCHING, &part)) {
        if (facets->paints[a->paint].opacity == 1 || facets->paints[b->paint].opacity == 1)
            compare_near(s, first, second);
        return;
    }
    sp_range lead = lead_over(facets, &part, b);
    if (may_cut && lead.low < -TOUCHING && lead.high > TOUCHING)
        cut_crossing(s, first, second);
    else if (lead.high > TOUCHING && lead.high > -lead.low)
        add_cover(s, first, second, true);
    else if (lead.low < -TOUCHING || a->paint != b->paint)
        add_cover(s, second, first, true); /* in one plane, the later object lies on top */
}

/* Each pair is met in the one bin that holds the top left corner of their boxes' overlap. */
static bool compare_all(sorter *s, bool may_cut) {
    const sp_facets *facets = s->facets;
    sp_pool *scratch = sp_pool_child(s->cx->pool);
    sp_bins bins = sp_bins_new(scratch, facets, (sp_xy){0, 0}, s->radius / 2);
    sp_rect *boxes = SP_NEW(scratch, sp_rect, facets->count);
    for (size_t i = 0; i < facets->count; i++)
        boxes[i] = sp_rect_grown(sp_facet_box(facets, &facets->items[i]), s->radius / 2);
    s->cover_count = s->cut_count = 0;
    s->covers = NULL;
    s->cuts = NULL;
    for (size_t bin = 0; bin < bins.columns * bins.rows; bin++) {
        for (size_t i = bins.starts[bin]; i < bins.starts[bin + 1]; i++)
            for (size_t j = i + 1; j < bins.starts[bin + 1]; j++) {
                const sp_rect *a = &boxes[bins.items[i]], *b = &boxes[bins.items[j]];
                sp_xy corner = {SP_MAX(a->left, b->left), SP_MAX(a->top, b->top)};
                if (corner.x < SP_MIN(a->right, b->right) &&
                    corner.y < SP_MIN(a->bottom, b->bottom) && sp_bin_at(&bins, corner) == bin)
                    compare(s, bins.items[i], bins.items[j], may_cut);
            }
        if (!sp_may_continue(s->cx))
            return false;
    }
    sp_pool_free(scratch);
    return true;
}

static void add_fragment(sp_pool *pool, const sp_fragment *fragment, sp_facet like,
                         sp_facets *facets) {
    uint32_t first = (uint32_t)facets->corner_count;
    for (uint32_t i = 0; i < fragment->count; i++) {
        const double *at = fragment->corners[i];
        float light = (float)at[SP_FRAGMENT_LIGHT];
        sp_corner corner = {(float)at[SP_FRAGMENT_X],
                            (float)at[SP_FRAGMENT_Y],
                            (float)at[SP_FRAGMENT_DEPTH],
                            (float)at[SP_FRAGMENT_HEIGHT],
                            {light, light}};
        SP_APPEND(pool, facets->corners, facets->corner_count, corner);
        sp_facet facet = {{first, first + i - 1, first + i}, like.paint, 0};
        if (i >= 2 && sp_turn(sp_facet_point(facets, &facet, 0), sp_facet_point(facets, &facet, 1),
                              sp_facet_point(facets, &facet, 2)) > 0)
            SP_APPEND(pool, facets->items, facets->count, facet);
    }
}

static int by_facet(const void *first, const void *second) {
    const cut *a = first, *b = second;
    return a->facet != b->facet ? (a->facet < b->facet ? -1 : 1) : (a->order < b->order ? -1 : 1);
}

static void make_cuts(sorter *s) {
    sp_pool *pool = s->cx->pool;
    const sp_facets *old = s->facets;
    sp_facets result = {.paints = old->paints, .paint_count = old->paint_count};
    sp_fragment *fragments = SP_NEW(pool, sp_fragment, MOST_SHARDS);
    qsort(s->cuts, s->cut_count, sizeof *s->cuts, by_facet);
    for (size_t i = 0, next = 0; i < old->count; i++) {
        size_t count = 1;
        sp_fragment_of(old, &old->items[i], &fragments[0]);
        for (; next < s->cut_count && s->cuts[next].facet == i; next++)
            for (size_t k = count; k-- > 0 && count < MOST_SHARDS;) {
                sp_fragment_cut_along(&fragments[k], &s->cuts[next].line, &fragments[count]);
                if (fragments[k].count < 3)
                    fragments[k] = fragments[count];
                else
                    count += fragments[count].count >= 3;
            }
        for (size_t k = 0; k < count; k++)
            add_fragment(pool, &fragments[k], old->items[i], &result);
    }
    *s->facets = result;
}

/* Facets by how near they are: for breaking a ring of facets that each cover the next. */
typedef struct {
    double depth;
    uint32_t facet;
} ranked;

static int nearest_first(const void *first, const void *second) {
    const ranked *a = first, *b = second;
    return a->depth != b->depth ? (a->depth > b->depth ? -1 : 1) : (a->facet < b->facet ? -1 : 1);
}

static ranked *rank_by_depth(sp_pool *pool, const sp_facets *facets) {
    ranked *ranks = SP_NEW(pool, ranked, facets->count);
    for (uint32_t i = 0; i < facets->count; i++) {
        sp_range depths = sp_facet_depths(facets, &facets->items[i]);
        ranks[i] = (ranked){depths.low + depths.high, i};
    }
    qsort(ranks, facets->count, sizeof *ranks, nearest_first);
    return ranks;
}

/* Halves a large facet, so that a ring through it may come apart. */
static void cut_in_two(sorter *s, uint32_t facet) {
    sp_rect box = sp_facet_box(s->facets, &s->facets->items[facet]);
    bool wide = sp_rect_width(box) > sp_rect_height(box);
    if (extent_of(s->facets, facet) > SMALL)
        add_cut(
            s, facet,
            (sp_slope){{(box.left + box.right) / 2, (box.top + box.bottom) / 2}, 0, wide, !wide});
}

typedef struct {
    size_t covers;    /* one more than the index of a cover in which it is in front, or 0 */
    uint32_t waiting; /* how many covers of it are yet to be passed */
    uint32_t needed;  /* how many of those are needed */
    bool queued;
} node;

/* Facets are queued from the front, each once all in front of it have been. */
typedef struct {
    node *nodes;
    size_t *next;                 /* as node.covers, for the front facet's next cover */
    uint32_t *queue, *unhindered; /* the latter wait only for covers that are not needed */
    size_t queued, unhindered_count;
    const ranked *ranks;
} graph;

static void enqueue(graph *g, uint32_t facet) {
    g->nodes[facet].queued = true;
    g->queue[g->queued++] = facet;
}

static void note_progress(graph *g, uint32_t facet, bool needed_fewer) {
    if (g->nodes[facet].waiting == 0)
        enqueue(g, facet);
    else if (needed_fewer && g->nodes[facet].needed == 0)
        g->unhindered[g->unhindered_count++] = facet;
}

static graph graph_of(sp_pool *pool, const sorter *s) {
    size_t count = s->facets->count;
    graph g = {SP_NEW(pool, node, count), SP_NEW(pool, size_t, s->cover_count),
               SP_NEW(pool, uint32_t, count), .unhindered = SP_NEW(pool, uint32_t, count)};
    for (size_t i = 0; i < s->cover_count; i++) {
        const cover *c = &s->covers[i];
        g.next[i] = g.nodes[c->front].covers;
        g.nodes[c->front].covers = i + 1;
        g.nodes[c->back].waiting++;
        g.nodes[c->back].needed += c->needed;
    }
    for (uint32_t i = 0; i < count; i++)
        note_progress(&g, i, true);
    return g;
}

/* Where all that are left wait for one another, the least harmful one goes next. */
static void break_ring(sp_pool *pool, const sp_facets *facets, graph *g) {
    while (g->unhindered_count) {
        uint32_t facet = g->unhindered[--g->unhindered_count];
        if (!g->nodes[facet].queued) {
            enqueue(g, facet);
            return;
        }
    }
    g->ranks = g->ranks ? g->ranks : rank_by_depth(pool, facets);
    while (g->nodes[g->ranks->facet].queued)
        g->ranks++;
    enqueue(g, g->ranks->facet);
}

/* A facet's layer is one more than the highest in front of it. Where a ring has had to be broken,
 * the cuts that might mend it are noted. */
static uint32_t *assign_layers(sorter *s) {
    uint32_t *layers = SP_NEW(s->cx->pool, uint32_t, s->facets->count);
    sp_pool *scratch = sp_pool_child(s->cx->pool);
    graph g = graph_of(scratch, s);
    for (size_t done = 0; done < s->facets->count; done++) {
        if (done == g.queued)
            break_ring(scratch, s->facets, &g);
        for (size_t k = g.nodes[g.queue[done]].covers; k && s->covers; k = g.next[k - 1]) {
            const cover *c = &s->covers[k - 1];
            node *back = &g.nodes[c->back];
            if (!back->queued) {
                layers[c->back] = SP_MAX(layers[c->back], layers[c->front] + 1);
                back->waiting--;
                back->needed -= c->needed;
                note_progress(&g, c->back, c->needed);
            } else if (c->needed) {
                cut_in_two(s, c->back);
                cut_in_two(s, c->front);
            }
        }
    }
    sp_pool_free(scratch);
    return layers;
}

const uint32_t *sp_depth_sort(sp_context *cx, sp_facets *facets, double bleed) {
    /* Rings are worth further rounds only while those are quick. */
    const size_t most_facets_sorted = 100000;
    sorter s = {.cx = cx, .facets = facets, .radius = 2 * bleed + TOUCHING};
    if (!drop_hidden(&s) || !compare_all(&s, true))
        return NULL;
    for (size_t round = 1, sorted = 0;; round++) {
        if (s.cut_count) {
            make_cuts(&s);
            if (!drop_hidden(&s) || !compare_all(&s, false))
                return NULL;
        }
        const uint32_t *layers = assign_layers(&s);
        sorted += 2 * facets->count;
        if (s.cut_count == 0 || round == MOST_ROUNDS || sorted > most_facets_sorted)
            return layers;
    }
}
