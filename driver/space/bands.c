/*
 * Facets are sliced where their height or their light passes from one band to the next, and the
 * slices of one colour in one layer are joined again. The file then grows with the picture's
 * colours rather than with its triangles, and shows smooth bands in place of facets.
 */
#include "driver/space/bands.h"

#include "driver/space/depth_sort.h"
#include "driver/space/fragment.h"
#include "driver/space/region.h"
#include "protocol/mesh/vector.h"

#include <math.h>
#include <stdlib.h>

/* How far opaque paint spreads under its neighbours, in points, so that no seam shows. */
static const double BLEED = 0.42;
/* Beyond about this many regions, bands are made wider. */
static const double MOST_REGIONS = 8000;

typedef struct {
    uint32_t layer, paint, color;
    uint32_t count;
    size_t first; /* of its points */
} slice;

typedef struct {
    const sp_canvas *canvas;
    sp_pool *pool;
    const sp_facets *facets;
    double light_step;
    size_t stride; /* this many of a palette's bands make one */
    slice *slices;
    sp_occlusion *occlusion; /* of all facets, hidden ones too */
    sp_vector *points;       /* x, y and depth */
    size_t slice_count, point_count;
} slicer;

static void add_slice(slicer *s, const sp_fragment *fragment, slice added) {
    if (fragment->count < 3)
        return;
    added.first = s->point_count;
    added.count = (uint32_t)fragment->count;
    SP_APPEND(s->pool, s->slices, s->slice_count, added);
    for (size_t i = 0; i < fragment->count; i++)
        SP_APPEND(s->pool, s->points, s->point_count, sp_vector_at(fragment->corners[i]));
}

static sp_range range_of(const sp_fragment *fragment, size_t field) {
    sp_range range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < fragment->count; i++)
        range = (sp_range){SP_MIN(range.low, fragment->corners[i][field]),
                           SP_MAX(range.high, fragment->corners[i][field])};
    return range;
}

static void cut_off_below(sp_fragment *fragment, size_t field, double level, sp_fragment *below) {
    double values[SP_FRAGMENT_CORNERS];
    for (size_t i = 0; i < fragment->count; i++)
        values[i] = fragment->corners[i][field] - level;
    sp_fragment_cut(fragment, values, below);
}

/* A light of exactly 1 lies in the middle of a band, so unlit colours are kept. */
static void slice_by_light(slicer *s, sp_fragment *fragment, slice like) {
    const sp_paint *paint = &s->facets->paints[like.paint];
    /* Steps of light show most in a plain colour, and least in a dark band of a colour map. */
    bool dark = (like.color >> 16) + 2 * (like.color >> 8 & 255) < 280;
    double step = s->light_step * (!paint->palette ? 0.5 : dark ? 2 : 1);
    sp_range lights = range_of(fragment, SP_FRAGMENT_LIGHT);
    if (fragment->count < 3)
        return;
    long last = lround((lights.high - 1) / step);
    for (long band = lround((lights.low - 1) / step); band <= last; band++) {
        sp_fragment below;
        if (band < last)
            cut_off_below(fragment, SP_FRAGMENT_LIGHT, 1 + ((double)band + 0.5) * step, &below);
        slice added = like;
        added.color = sp_lit(paint, like.color, (float)(1 + (double)band * step));
        add_slice(s, band < last ? &below : fragment, added);
    }
}

static void slice_facet(slicer *s, const sp_facet *facet, uint32_t layer) {
    const sp_palette *palette = s->facets->paints[facet->paint].palette;
    slice like = {layer, facet->paint, .color = s->facets->paints[facet->paint].color};
    sp_fragment fragment, below;
    sp_fragment_of(s->facets, facet, &fragment);
    if (!palette) {
        slice_by_light(s, &fragment, like);
        return;
    }
    sp_range heights = range_of(&fragment, SP_FRAGMENT_HEIGHT);
    size_t last = sp_palette_band(palette, heights.high) / s->stride;
    for (size_t band = sp_palette_band(palette, heights.low) / s->stride; band <= last; band++) {
        like.color = palette->colors[SP_MIN(band * s->stride + s->stride / 2, palette->count - 1)];
        if (band < last)
            cut_off_below(&fragment, SP_FRAGMENT_HEIGHT, palette->edges[(band + 1) * s->stride - 1],
                          &below);
        slice_by_light(s, band < last ? &below : &fragment, like);
    }
}

/* A region is where a band of height meets one of light, so the facets' area in the plane of
 * those two counts the regions. */
static void widen_bands(slicer *s) {
    const double widest = 4;
    const sp_facets *facets = s->facets;
    double regions = 0;
    for (const sp_facet *facet = facets->items; facet < facets->items + facets->count; facet++) {
        const sp_palette *palette = facets->paints[facet->paint].palette;
        sp_xy at[3];
        for (size_t k = 0; k < 3; k++) {
            const sp_corner *corner = &facets->corners[facet->corner[k]];
            at[k] = (sp_xy){fmax(0, fmin(corner->height, 1)), corner->light[facet->side]};
        }
        regions += palette ? fabs(sp_turn(at[0], at[1], at[2])) / 2 * (double)palette->count : 0;
    }
    double factor = fmax(1, fmin(sqrt(regions / s->light_step / MOST_REGIONS), widest));
    s->stride = (size_t)lround(factor);
    s->light_step *= fmax(1, factor * factor / (double)s->stride);
}

static void trace_union(const slicer *s, const slice *slices, size_t count, sp_bleed bleed) {
    sp_pool *scratch = sp_pool_child(s->pool);
    sp_segment *edges = NULL;
    size_t edge_count = 0;
    for (const slice *part = slices; part < slices + count; part++)
        for (size_t i = 0; i < part->count; i++) {
            sp_vector from = s->points[part->first + i],
                      to = s->points[part->first + (i + 1) % part->count];
            SP_APPEND(scratch, edges, edge_count,
                      ((sp_segment){{from.x, from.y, from.z}, {to.x, to.y, to.z}}));
        }
    sp_trace_region(scratch, s->canvas->cairo, edges, edge_count, bleed);
    sp_pool_free(scratch);
}

static int compare_sheets(const slice *a, const slice *b) {
    return a->layer != b->layer ? (a->layer > b->layer ? -1 : 1)
                                : (a->paint > b->paint) - (a->paint < b->paint);
}

static int in_painting_order(const void *first, const void *second) {
    const slice *a = first, *b = second;
    int order = compare_sheets(a, b);
    if (order == 0)
        order = (a->color > b->color) - (a->color < b->color);
    return order ? order : a->first < b->first ? -1 : 1;
}

static void fill_regions(const slicer *s, const slice *slices, size_t count, double opacity) {
    for (size_t first = 0, end = 0; first < count && sp_may_continue(s->canvas->cx); first = end) {
        while (end < count && slices[end].color == slices[first].color)
            end++;
        trace_union(s, slices + first, end - first,
                    (sp_bleed){opacity == 1 ? BLEED : 0, opacity == 1 ? s->occlusion : NULL});
        sp_canvas_color(s->canvas, sp_unpack_color(slices[first].color, opacity));
        cairo_fill(s->canvas->cairo);
    }
}

/* The slices of one paint in one layer. Translucent regions can only overlap unseen as opaque ones
 * in a translucent group. */
static void paint_sheet(const slicer *s, const slice *slices, size_t count) {
    cairo_t *cairo = s->canvas->cairo;
    double opacity = s->facets->paints[slices->paint].opacity;
    if (opacity == 1 || slices->color == slices[count - 1].color) {
        fill_regions(s, slices, count, opacity);
        return;
    }
    cairo_save(cairo);
    /* Clipped afterwards, or Cairo's SVG would repeat the outline for each region. */
    cairo_push_group(cairo);
    fill_regions(s, slices, count, 1);
    cairo_pop_group_to_source(cairo);
    /* Where two groups meet, each viewer's soft edges would otherwise leave a gap. */
    trace_union(s, slices, count, (sp_bleed){.distance = SP_STRAY});
    /* Without a slanting edge, Cairo would cut the outline into boxes, with seams between them. */
    if (cairo_has_current_point(cairo))
        cairo_rel_line_to(cairo, SP_GRID_STEP, SP_GRID_STEP);
    cairo_clip(cairo);
    cairo_paint_with_alpha(cairo, opacity);
    cairo_restore(cairo);
}

void sp_bands_paint(const sp_canvas *canvas, const sp_facets *facets, double light_step) {
    sp_context *cx = canvas->cx;
    sp_pool *outer = sp_scratch_begin(cx);
    sp_facets shown = *facets;
    sp_occlusion occlusion = sp_occlusion_new(cx->pool, facets);
    const uint32_t *layers = sp_depth_sort(cx, &shown, BLEED);
    slicer s = {canvas, cx->pool, &shown, .light_step = light_step, .occlusion = &occlusion};
    widen_bands(&s);
    for (size_t i = 0; layers && i < shown.count; i++)
        slice_facet(&s, &shown.items[i], layers[i]);
    if (s.slices)
        qsort(s.slices, s.slice_count, sizeof *s.slices, in_painting_order);
    for (size_t first = 0, end = 0; s.slices && first < s.slice_count && sp_may_continue(cx);
         first = end) {
        while (end < s.slice_count && compare_sheets(&s.slices[first], &s.slices[end]) == 0)
            end++;
        paint_sheet(&s, s.slices + first, end - first);
    }
    sp_scratch_end(cx, outer);
}
