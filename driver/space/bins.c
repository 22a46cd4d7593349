#include "driver/space/bins.h"

#include <math.h>

static size_t place_in(double offset, double size, size_t count) {
    double place = offset / size;
    return place <= 0 ? 0 : place >= (double)count ? count - 1 : (size_t)(long)place;
}

size_t sp_bin_at(const sp_bins *bins, sp_xy point) {
    return place_in(point.y - bins->origin.y, bins->cell.y, bins->rows) * bins->columns +
           place_in(point.x - bins->origin.x, bins->cell.x, bins->columns);
}

/* Cells of the facets' root mean square size hold each facet a few times on average. */
static sp_bins lay_out(const sp_facets *facets, sp_xy cell, double margin) {
    const double most_cells_a_side = 1000;
    sp_rect all = facets->count ? sp_facet_box(facets, facets->items) : (sp_rect){0};
    sp_xy squares = {0, 0};
    for (size_t i = 0; i < facets->count; i++) {
        sp_rect box = sp_facet_box(facets, &facets->items[i]);
        all = (sp_rect){SP_MIN(all.left, box.left), SP_MIN(all.top, box.top),
                        SP_MAX(all.right, box.right), SP_MAX(all.bottom, box.bottom)};
        squares.x += sp_rect_width(box) * sp_rect_width(box);
        squares.y += sp_rect_height(box) * sp_rect_height(box);
    }
    all = sp_rect_grown(all, margin);
    double count = (double)facets->count + 1;
    if (cell.x == 0)
        cell = (sp_xy){
            sqrt(squares.x / count) + margin + (all.right - all.left + 1) / most_cells_a_side,
            sqrt(squares.y / count) + margin + (all.bottom - all.top + 1) / most_cells_a_side};
    sp_xy origin = {floor(all.left / cell.x) * cell.x, floor(all.top / cell.y) * cell.y};
    return (sp_bins){origin, cell, (size_t)((all.right - origin.x) / cell.x) + 1,
                     .rows = (size_t)((all.bottom - origin.y) / cell.y) + 1};
}

typedef struct {
    uint16_t left, top, right, bottom;
} cell_range;

static cell_range cells_under(const sp_bins *bins, sp_rect box, double margin) {
    sp_xy origin = bins->origin, cell = bins->cell;
    return (cell_range){(uint16_t)place_in(box.left - margin - origin.x, cell.x, bins->columns),
                        (uint16_t)place_in(box.top - margin - origin.y, cell.y, bins->rows),
                        (uint16_t)place_in(box.right + margin - origin.x, cell.x, bins->columns),
                        (uint16_t)place_in(box.bottom + margin - origin.y, cell.y, bins->rows)};
}

sp_bins sp_bins_new(sp_pool *pool, const sp_facets *facets, sp_xy cell, double margin) {
    sp_bins bins = lay_out(facets, cell, margin);
    size_t cells = bins.columns * bins.rows;
    bins.starts = SP_NEW(pool, size_t, cells + 1);
    sp_pool *scratch = sp_pool_child(pool);
    cell_range *ranges = sp_resize(scratch, NULL, facets->count, sizeof *ranges);
    for (size_t i = 0; i < facets->count; i++) {
        ranges[i] = cells_under(&bins, sp_facet_box(facets, &facets->items[i]), margin);
        for (size_t row = ranges[i].top; row <= ranges[i].bottom; row++)
            for (size_t column = ranges[i].left; column <= ranges[i].right; column++)
                bins.starts[row * bins.columns + column]++;
    }
    for (size_t k = 1; k <= cells; k++)
        bins.starts[k] += bins.starts[k - 1];
    bins.items = sp_resize(pool, NULL, bins.starts[cells], sizeof *bins.items);
    for (size_t i = facets->count; i-- > 0;)
        for (size_t row = ranges[i].top; row <= ranges[i].bottom; row++)
            for (size_t column = ranges[i].left; column <= ranges[i].right; column++)
                bins.items[--bins.starts[row * bins.columns + column]] = (uint32_t)i;
    sp_pool_free(scratch);
    return bins;
}
