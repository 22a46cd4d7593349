#include "driver/picture/grid.h"

#include "driver/scene/plane.h"
#include "driver/space/map.h"
#include "protocol/options/size.h"

#include <math.h>

/* The frames must keep this much of the area's width and height. */
static const double LEAST_SHARE = 0.4;
/* Between cells, in units of the font size. */
static const double USUAL_GAP = 0.5;

enum {
    /* Ticks depend on the frames and the frames on the ticks' labels; this many rounds settle them.
     */
    ROUNDS = 3
};

/* A column or a row. */
typedef struct {
    double before, after; /* the room on both sides of its frames */
    double label_depth;
    sp_range frame, cell;
} track;

static void measure(const sp_canvas *figure, sp_tile *tile, double head, double *label_depth) {
    sp_canvas canvas = sp_tile_canvas(figure, tile);
    tile->room = (sp_rect){0};
    if (tile->kind == SP_TILE_SPACE)
        return;
    canvas.slot.label_depth = 0;
    sp_frame frame = tile->kind == SP_TILE_MAP ? sp_map_measure(&canvas, &tile->job)
                                               : sp_plane_measure(&canvas, &tile->job, 0);
    tile->room = frame.room;
    tile->room.top = fmax(tile->room.top, head);
    *label_depth =
        frame.axis[1].title.layout && !frame.crossed ? sp_frame_label_depth(&frame, 1) : 0;
}

/* Returns the share of the extent that is left for the frames. */
static double share_out(track *tracks, size_t count, sp_numbers proportions, sp_range extent,
                        double gap) {
    double taken = gap * (double)(count - 1), total = 0, at = extent.low;
    for (size_t i = 0; i < count; i++) {
        taken += tracks[i].before + tracks[i].after;
        total += proportions.count ? proportions.items[i] : 1;
    }
    double share = 1 - taken / sp_width(extent),
           squeeze = share < LEAST_SHARE ? (1 - LEAST_SHARE) / (1 - share) : 1;
    double unit = (sp_width(extent) - squeeze * taken) / total;
    for (track *t = tracks; t < tracks + count; t++) {
        t->frame.low = at + squeeze * t->before;
        t->frame.high =
            t->frame.low + unit * (proportions.count ? proportions.items[t - tracks] : 1);
        t->cell = (sp_range){at, t->frame.high + squeeze * t->after};
        at = t->cell.high + squeeze * gap;
    }
    return share;
}

static double gap_of(const sp_canvas *canvas) {
    sp_page_length gap;
    if (!sp_option_given(canvas->options, "gap") ||
        !sp_parse_length(sp_option_text(canvas->options, "gap"), &gap))
        return USUAL_GAP * canvas->font_size;
    return gap.physical ? gap.value : gap.value * canvas->page.pixel;
}

/* With a gap of its own, the user decides how near the frames on a shared axis come. */
static void close_up(const sp_canvas *canvas, sp_tile *tile, const sp_tiles *tiles) {
    if (!sp_option_given(canvas->options, "gap"))
        return;
    if (tile->slot.inner[0] && !sp_option_given(tile->job.options, "xlabel"))
        tile->room.bottom = 0;
    if (tile->slot.inner[1] && !sp_option_given(tile->job.options, "ylabel"))
        tile->room.left = 0;
    if (sp_shares_axis(canvas->options, 0) && tile->row > 0 && tile->room.top < canvas->font_size)
        tile->room.top = 0;
    if (sp_shares_axis(canvas->options, 1) && tile->column + 1 < tiles->shape.columns &&
        tile->room.right < 2 * canvas->font_size)
        tile->room.right = 0;
}

static void pin_inset(const sp_canvas *canvas, sp_tile *tile) {
    sp_numbers at = sp_option_numbers(canvas->cx->pool, tile->job.options, "inset");
    sp_rect host = tile->host->slot.frame;
    double width = sp_rect_width(host), height = sp_rect_height(host), label_depth;
    sp_rect frame = {
        host.left + at.items[0] * width, host.bottom - (at.items[1] + at.items[3]) * height,
        host.left + (at.items[0] + at.items[2]) * width, host.bottom - at.items[1] * height};
    tile->slot = (sp_slot){.in_figure = true, .pinned = true, .frame = frame};
    tile->cell = tile->kind == SP_TILE_SPACE ? frame : tile->host->cell;
    measure(canvas, tile, 0, &label_depth);
    tile->host->slot.inset =
        (sp_rect){frame.left - tile->room.left, frame.top - tile->room.top,
                  frame.right + tile->room.right, frame.bottom + tile->room.bottom};
}

static void pin(sp_tile *tile, const track *column, const track *row, double head) {
    tile->slot.pinned = true;
    tile->slot.frame =
        (sp_rect){column->frame.low, row->frame.low, column->frame.high, row->frame.high};
    tile->slot.label_depth = sp_option_given(tile->job.options, "ylabel") ? column->label_depth : 0;
    tile->cell = (sp_rect){column->cell.low, row->cell.low, column->cell.high, row->cell.high};
    if (tile->kind == SP_TILE_SPACE && !sp_option_given(tile->job.options, "title"))
        tile->cell.top += fmin(head, sp_rect_height(tile->cell) / 4);
    tile->letter = (sp_xy){column->cell.low, fmax(row->cell.low, row->frame.low - head)};
}

static void widen(const sp_canvas *canvas, sp_tiles *tiles, double head, track *columns,
                  track *rows) {
    double *depths = SP_NEW(canvas->cx->pool, double, tiles->count);
    for (size_t i = 0; i < tiles->count; i++) {
        sp_tile *tile = &tiles->items[i];
        if (tile->host)
            continue;
        measure(canvas, tile, head, &depths[i]);
        close_up(canvas, tile, tiles);
        columns[tile->column].label_depth = fmax(columns[tile->column].label_depth, depths[i]);
    }
    for (const sp_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++) {
        track *column = &columns[tile->column], *row = &rows[tile->row];
        double depth = depths[tile - tiles->items];
        if (tile->host)
            continue;
        column->before =
            fmax(column->before, tile->room.left + (depth > 0 ? column->label_depth - depth : 0));
        column->after = fmax(column->after, tile->room.right);
        row->before = fmax(row->before, tile->room.top);
        row->after = fmax(row->after, tile->room.bottom);
    }
    /* Whatever stands above a row must clear the ticks of the row before. */
    for (size_t i = 1; i < tiles->shape.rows; i++)
        if (rows[i].before > 0)
            rows[i - 1].after = fmax(rows[i - 1].after, USUAL_GAP * canvas->font_size);
}

bool sp_lay_out_grid(const sp_canvas *canvas, sp_tiles *tiles, sp_rect area, double head) {
    sp_pool *pool = canvas->cx->pool;
    double gap = gap_of(canvas), share = 1;
    for (int round = 0; round < ROUNDS; round++) {
        track *columns = SP_NEW(pool, track, tiles->shape.columns),
              *rows = SP_NEW(pool, track, tiles->shape.rows);
        if (round > 0)
            widen(canvas, tiles, head, columns, rows);
        share = fmin(share_out(columns, tiles->shape.columns,
                               sp_option_numbers(pool, canvas->options, "widths"),
                               (sp_range){area.left, area.right}, gap),
                     share_out(rows, tiles->shape.rows,
                               sp_option_numbers(pool, canvas->options, "heights"),
                               (sp_range){area.top, area.bottom}, gap));
        for (sp_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
            if (!tile->host)
                pin(tile, &columns[tile->column], &rows[tile->row], head);
    }
    for (sp_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
        if (tile->host)
            pin_inset(canvas, tile);
    return share >= LEAST_SHARE;
}

sp_rect sp_grid_frames(const sp_tiles *tiles) {
    sp_rect all = tiles->items[0].slot.frame;
    for (const sp_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
        if (!tile->host) {
            all.right = fmax(all.right, tile->slot.frame.right);
            all.bottom = fmax(all.bottom, tile->slot.frame.bottom);
        }
    return all;
}
