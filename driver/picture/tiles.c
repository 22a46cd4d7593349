#include "driver/picture/tiles.h"

#include "protocol/plot/view.h"

/* An inset's type, as a share of the figure's. */
static const double INSET_TYPE = 0.8;

void sp_tile_set(sp_pool *pool, sp_tile *tile, const char *option, sp_value normal) {
    sp_options_set(pool, &tile->job.options, option, normal);
}

static sp_tile tile_of(sp_pool *pool, const sp_job *job, const sp_plot *figure, size_t panel) {
    sp_plot *plot = SP_NEW(pool, sp_plot, 1);
    *plot = sp_panel_plot(pool, figure, panel);
    sp_tile tile = {*job, .slot.in_figure = true};
    tile.job.plot = plot;
    tile.job.view_is_set = true;
    tile.job.given = sp_given_to_panel(pool, plot->options, job->given);
    tile.job.options = sp_options_merge(pool, plot->options, tile.job.given);
    tile.kind = plot->dimension == 2                     ? SP_TILE_PLANE
                : sp_is_in_space(plot, tile.job.options) ? SP_TILE_SPACE
                                                         : SP_TILE_MAP;
    return tile;
}

static const char *text_or_empty(const sp_tile *tile, const char *option) {
    const char *text = sp_option_text(tile->job.options, option);
    return text ? text : "";
}

static bool has_plain_axes(const sp_tile *tile) {
    return !tile->host && tile->kind != SP_TILE_SPACE &&
           sp_word_index("box|frame", sp_option_text(tile->job.options, "axes")) >= 0;
}

/* The neighbour for x is the one below, and for y the one to the left. They are taken from the
 * inside out, so that each still has its own title to be compared with. */
static void label_once(sp_pool *pool, sp_tiles *tiles, size_t axis) {
    const char *title = axis ? "ylabel" : "xlabel";
    for (size_t k = 0; k < tiles->count; k++) {
        sp_tile *tile = &tiles->items[axis ? tiles->count - 1 - k : k];
        for (const sp_tile *other = tiles->items; other < tiles->items + tiles->count; other++) {
            if (!has_plain_axes(tile) || !has_plain_axes(other) ||
                other->row != tile->row + (axis == 0) ||
                other->column + (axis == 1) != tile->column)
                continue;
            tile->slot.inner[axis] = true;
            if (sp_same(text_or_empty(tile, title), text_or_empty(other, title)))
                sp_tile_set(pool, tile, title, sp_nil());
        }
    }
}

/* Between two frames, the title of a right-hand axis would seem to be that of the next left one. */
static void title_y2_once(sp_pool *pool, sp_tiles *tiles) {
    for (sp_tile *tile = tiles->items; tile + 1 < tiles->items + tiles->count; tile++)
        if (tile[1].slot.inner[1] &&
            sp_same(text_or_empty(tile, "y2label"), text_or_empty(tile + 1, "y2label")))
            sp_tile_set(pool, tile, "y2label", sp_nil());
}

sp_tiles sp_tiles_of(sp_pool *pool, const sp_job *job) {
    sp_plot figure = *job->plot;
    sp_tiles tiles = {.count = SP_MAX(figure.panel_count, (size_t)1)};
    size_t placed = 0;
    if (sp_job_changes_view(job))
        sp_set_views(pool, &figure, job->given);
    tiles.items = SP_NEW(pool, sp_tile, tiles.count);
    for (size_t i = 0; i < tiles.count; i++) {
        sp_tile *tile = &tiles.items[i];
        *tile = tile_of(pool, job, &figure, i);
        if (i > 0 && sp_option_given(tile->job.options, "inset"))
            tile->host = tile[-1].host ? tile[-1].host : tile - 1;
        placed += !tile->host;
    }
    tiles.shape = sp_figure_shape(job->options, placed);
    placed = 0;
    for (sp_tile *tile = tiles.items; tile < tiles.items + tiles.count; tile++) {
        placed += !tile->host;
        tile->row = (placed - 1) / tiles.shape.columns;
        tile->column = (placed - 1) % tiles.shape.columns;
    }
    for (size_t axis = 0; axis < 2; axis++)
        if (sp_shares_axis(job->options, axis))
            label_once(pool, &tiles, axis);
    title_y2_once(pool, &tiles);
    return tiles;
}

sp_canvas sp_tile_canvas(const sp_canvas *figure, const sp_tile *tile) {
    sp_canvas canvas = *figure;
    canvas.area = canvas.interior = tile->cell;
    canvas.slot = tile->slot;
    canvas.options = tile->job.options;
    canvas.font_size *= tile->host ? INSET_TYPE : 1;
    return canvas;
}
