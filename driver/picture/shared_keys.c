#include "driver/picture/shared_keys.h"

#include "driver/scene/point_values.h"

#include <math.h>

/* Colour ranges that differ by less than this share are one: the fits of one function do by their
 * errors. */
static const double SAME_RANGE = 0.01;

static const char *label_of(const sp_tile *tile, const sp_object *object) {
    const char *label = sp_option_text(
        sp_option_given(tile->job.given, "label") ? tile->job.given : object->style, "label");
    return label && *label && object->dimension == 2 && object->type != SP_TEXT ? label : NULL;
}

static bool look_alike(const sp_object *a, const sp_object *b) {
    static const char *const looks[] = {"color", "linestyle", "symbol"};
    for (size_t i = 0; i < SP_COUNT(looks); i++)
        if (!msgpack_object_equal(sp_get(a->style.map, looks[i]), sp_get(b->style.map, looks[i])))
            return false;
    return true;
}

/* The tile's object that has the same entry in the legend, or NULL. */
static const sp_object *namesake(const sp_tile *tile, const sp_tile *of, const sp_object *object) {
    const sp_plot *plot = tile->job.plot;
    for (size_t i = 0; i < plot->count; i++)
        if (plot->objects[i].series == object->series && label_of(tile, &plot->objects[i]) &&
            sp_same(label_of(tile, &plot->objects[i]), label_of(of, object)))
            return &plot->objects[i];
    return NULL;
}

/* How many entries of one tile another has too, lacks, or has with another look. */
typedef struct {
    size_t common, own, clashing;
} comparison;

static comparison compare(const sp_tile *tile, const sp_tile *other) {
    const size_t most_compared = 200;
    const sp_plot *plot = tile->job.plot;
    comparison c = {0};
    for (size_t i = 0; i < plot->count && c.common + c.own + c.clashing < most_compared; i++) {
        const sp_object *object = &plot->objects[i];
        if (!label_of(tile, object) ||
            (i > 0 && object->series == object[-1].series && label_of(tile, object - 1)))
            continue;
        const sp_object *same = namesake(other, tile, object);
        ++*(!same ? &c.own : look_alike(same, object) ? &c.common : &c.clashing);
    }
    return c;
}

static bool has_legend(const sp_tile *tile) {
    return !sp_option_is(tile->job.options, "legend", "none");
}

static bool is_placed(const sp_tile *tile) {
    return sp_word_index("auto|outside", sp_option_text(tile->job.options, "legend")) < 0;
}

/* A legend is needless in an inset whose host has its entries, and wherever one with a place of its
 * own has them. */
static void drop_repeats(sp_pool *pool, sp_tiles *tiles) {
    for (sp_tile *tile = tiles->items + tiles->count; tile-- > tiles->items;)
        for (const sp_tile *other = tiles->items; other < tiles->items + tiles->count; other++) {
            if (other == tile || !has_legend(other) ||
                (tile->host != other && (!is_placed(other) || other->host)))
                continue;
            comparison c = compare(tile, other);
            if (c.common > 0 && c.own + c.clashing == 0)
                sp_tile_set(pool, tile, "legend", sp_str("none"));
        }
}

static bool may_join(const sp_tile *tile) {
    return !tile->host && has_legend(tile) && !is_placed(tile);
}

static void share_legend(const sp_canvas *canvas, sp_tiles *tiles, sp_shared_keys *keys) {
    sp_pool *pool = canvas->cx->pool;
    bool *joins = SP_NEW(pool, bool, tiles->count);
    drop_repeats(pool, tiles);
    for (size_t i = 0; i < tiles->count; i++)
        for (size_t k = 0; k < tiles->count && may_join(&tiles->items[i]); k++) {
            if (k == i || !may_join(&tiles->items[k]))
                continue;
            comparison c = compare(&tiles->items[i], &tiles->items[k]);
            if (c.clashing > 0)
                return;
            joins[i] |= c.common > 0 ||
                        (tiles->items[i].job.largest_size > 0 &&
                         tiles->items[i].job.largest_size == tiles->items[k].job.largest_size);
        }
    for (size_t i = 0; i < tiles->count; i++) {
        sp_tile *tile = &tiles->items[i];
        if (!joins[i])
            continue;
        sp_marks marks = sp_marks_of(canvas, &tile->job);
        for (size_t k = 0; k < marks.count; k++)
            if (label_of(tile, marks.items[k].object) || marks.items[k].largest_size > 0)
                SP_APPEND(pool, keys->marks.items, keys->marks.count, marks.items[k]);
        keys->legend = sp_options_merge(pool, tile->job.options, keys->legend);
        sp_tile_set(pool, tile, "legend", sp_str("none"));
    }
}

static bool has_bar(sp_pool *pool, const sp_tile *tile) {
    return sp_job_colormap(pool, &tile->job) && sp_option_on(tile->job.options, "colorbar");
}

static bool have_one_scale(sp_pool *pool, const sp_tile *a, const sp_tile *b) {
    sp_range first = sp_job_color_range(&a->job), second = sp_job_color_range(&b->job);
    const char *titles[] = {sp_option_text(a->job.options, "zlabel"),
                            sp_option_text(b->job.options, "zlabel")};
    return sp_same(sp_job_colormap(pool, &a->job), sp_job_colormap(pool, &b->job)) &&
           sp_jobs_step_alike(pool, &a->job, &b->job) &&
           sp_option_on(a->job.options, "logz") == sp_option_on(b->job.options, "logz") &&
           (a->kind == SP_TILE_SPACE || b->kind == SP_TILE_SPACE || !titles[0] || !titles[1] ||
            sp_same(titles[0], titles[1])) &&
           fmax(fabs(first.low - second.low), fabs(first.high - second.high)) <=
               SAME_RANGE * fabs(sp_width(first));
}

static void share_bar(sp_pool *pool, sp_tiles *tiles, sp_shared_keys *keys) {
    const sp_tile *first = NULL, *titled = NULL;
    size_t count = 0;
    for (const sp_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++) {
        if (!has_bar(pool, tile))
            continue;
        first = count++ ? first : tile;
        titled = !titled && tile->kind != SP_TILE_SPACE ? tile : titled;
        if (!have_one_scale(pool, first, tile))
            return;
    }
    if (count < 2)
        return;
    sp_range range = sp_job_color_range(&first->job);
    keys->bar = sp_copy(pool, titled ? titled : first, 1, sizeof *first);
    for (sp_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
        if (has_bar(pool, tile)) {
            sp_tile_set(pool, tile, "colorbar", sp_bool(false));
            sp_tile_set(pool, tile, "color_range",
                        SP_LIST(pool, sp_real(range.low), sp_real(range.high)));
        }
}

static bool same_name(const char *a, const char *b) {
    return sp_same(a ? a : "", b ? b : "");
}

static const sp_object *first_sized(const sp_tile *tile) {
    for (size_t i = 0; i < tile->job.plot->count; i++)
        if (tile->job.plot->objects[i].size_values)
            return &tile->job.plot->objects[i];
    return NULL;
}

/* Points that show one quantity in several panels get one scale for it. */
static void share_point_scales(sp_pool *pool, sp_tiles *tiles) {
    sp_range *extents = SP_NEW(pool, sp_range, tiles->count);
    double *sizes = SP_NEW(pool, double, tiles->count);
    for (size_t i = 0; i < tiles->count; i++) {
        extents[i] = sp_color_values_extent(&tiles->items[i].job);
        sizes[i] = sp_largest_size_value(&tiles->items[i].job);
    }
    for (size_t i = 0; i < tiles->count; i++) {
        sp_tile *tile = &tiles->items[i];
        const sp_object *sized = first_sized(tile);
        sp_range all = extents[i], given = sp_option_range(tile->job.options, "color_range");
        for (size_t k = 0; k < tiles->count; k++) {
            const sp_tile *other = &tiles->items[k];
            const sp_object *peer = first_sized(other);
            if (same_name(sp_option_text(tile->job.options, "zlabel"),
                          sp_option_text(other->job.options, "zlabel")))
                all = (sp_range){fmin(all.low, extents[k].low), fmax(all.high, extents[k].high)};
            if (sized && peer && same_name(sized->size_label, peer->size_label))
                tile->job.largest_size = fmax(tile->job.largest_size, sizes[k]);
        }
        if (tile->kind == SP_TILE_PLANE && all.low < all.high)
            sp_tile_set(pool, tile, "color_range",
                        SP_LIST(pool, sp_real(isnan(given.low) ? all.low : given.low),
                                sp_real(isnan(given.high) ? all.high : given.high)));
    }
}

sp_shared_keys sp_share_keys(const sp_canvas *canvas, sp_tiles *tiles) {
    sp_shared_keys keys = {0};
    share_point_scales(canvas->cx->pool, tiles);
    share_legend(canvas, tiles, &keys);
    share_bar(canvas->cx->pool, tiles, &keys);
    return keys;
}
