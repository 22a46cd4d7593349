#include "server/fit/outline/tracing/boundaries.h"

#include <math.h>
#include <stddef.h>

enum {
    SHADES = 256,
    MOST_POINTS = 4000000,
    MOST_LOOPS = 100000
};

typedef struct {
    ptrdiff_t x, y; /* y runs down */
} cell;

typedef struct {
    const sp_image *image;
    double depth[SHADES];   /* of each shade in the ink; negative for paper */
    bool two_shades;        /* then they say nothing of where an edge lies between pixels */
    unsigned char *visited; /* a bit for the left side of each pixel */
    double *points;
    size_t count;
} tracer;

static void count_shades(const sp_image *image, double counts[SHADES]) {
    size_t tally[2][SHADES] = {{0}};
    for (size_t i = 0; i < image->width * image->height; i++)
        tally[i % 2][image->pixels[i]]++;
    for (size_t shade = 0; shade < SHADES; shade++)
        counts[shade] = (double)(tally[0][shade] + tally[1][shade]);
}

double sp_otsu_level(const sp_image *image) {
    double counts[SHADES], all = (double)(image->width * image->height), total = 0;
    count_shades(image, counts);
    for (size_t shade = 0; shade < SHADES; shade++)
        total += (double)shade * counts[shade];
    double dark = 0, dark_total = 0, best = 0, level = NAN;
    for (size_t shade = 0; shade < SHADES; shade++) {
        dark += counts[shade];
        dark_total += (double)shade * counts[shade];
        if (dark == 0 || dark == all)
            continue;
        double low = dark_total / dark, high = (total - dark_total) / (all - dark),
               spread = dark * (all - dark) * (high - low) * (high - low);
        level = spread > best ? (low + high) / 2 : level;
        best = fmax(best, spread);
    }
    return level;
}

static bool is_inside(const sp_image *image, cell c) {
    return (size_t)c.x < image->width && (size_t)c.y < image->height;
}

static size_t index_of(const sp_image *image, cell c) {
    return (size_t)c.y * image->width + (size_t)c.x;
}

static double depth_at(const tracer *t, cell c) {
    return is_inside(t->image, c) ? t->depth[t->image->pixels[index_of(t->image, c)]] : -SHADES;
}

static cell moved(cell c, cell step) {
    return (cell){c.x + step.x, c.y + step.y};
}

static void add_point(sp_pool *pool, tracer *t, cell ink, cell out) {
    double own = depth_at(t, ink), share = 0.5;
    if (!t->two_shades && is_inside(t->image, moved(ink, out)))
        share = fmin(fmax(own / (own - depth_at(t, moved(ink, out))), 0.01), 0.99);
    SP_APPEND(pool, t->points, t->count, (double)ink.x + 0.5 + share * (double)out.x);
    SP_APPEND(pool, t->points, t->count,
              (double)t->image->height - ((double)ink.y + 0.5 + share * (double)out.y));
}

/* Pixels that touch at a corner are joined if the ink is deep enough between them. */
static bool joins_across(const tracer *t, cell ink, cell ahead, cell out) {
    double diagonal = depth_at(t, moved(moved(ink, ahead), out)),
           straight = depth_at(t, moved(ink, ahead));
    return diagonal > 0 &&
           (straight > 0 || t->two_shades ||
            diagonal + straight + depth_at(t, ink) + depth_at(t, moved(ink, out)) >= 0);
}

/* Walks along the sides of ink pixels, from the left side of `start` until it is back or has too
 * many points. Returns how many pixels it has gone round. */
static double follow(sp_pool *pool, tracer *t, cell start) {
    cell ink = start, out = {-1, 0};
    double area = 0;
    t->count = 0;
    t->points = NULL;
    do {
        size_t index = index_of(t->image, ink);
        if (out.x < 0)
            t->visited[index / 8] |= (unsigned char)(1U << index % 8);
        area += (double)out.x * ((double)ink.x + (out.x > 0));
        add_point(pool, t, ink, out);
        cell ahead = {out.y, -out.x};
        if (joins_across(t, ink, ahead, out)) {
            ink = moved(moved(ink, ahead), out);
            out = (cell){-ahead.x, -ahead.y};
        } else if (depth_at(t, moved(ink, ahead)) > 0) {
            ink = moved(ink, ahead);
        } else {
            out = ahead;
        }
    } while ((ink.x != start.x || ink.y != start.y || out.x >= 0) && t->count / 2 <= MOST_POINTS);
    add_point(pool, t, ink, out);
    return fabs(area);
}

static bool add_loop(sp_context *cx, tracer *t, cell start, double speckle, size_t *points,
                     sp_boundaries *found) {
    sp_pool *scratch = sp_pool_child(cx->pool);
    double area = follow(scratch, t, start);
    if (area <= speckle && t->count / 2 <= MOST_POINTS) {
        found->specks++;
    } else {
        sp_samples loop = {.count = t->count / 2, .width = 2, .closed = true};
        loop.values = sp_copy(cx->pool, t->points, t->count, sizeof(double));
        SP_APPEND(cx->pool, found->loops, found->count, loop);
        *points += loop.count;
        found->grains += area <= SP_GRAIN;
    }
    sp_pool_free(scratch);
    return (*points <= MOST_POINTS && found->count <= MOST_LOOPS) ||
           sp_fail(cx, SP_LIMIT,
                   "the image has more than %d outlines or %d pixels of them, as noise or a "
                   "photograph would; give --speckle or another --threshold, or scale it down",
                   MOST_LOOPS, MOST_POINTS);
}

bool sp_find_boundaries(sp_context *cx, const sp_image *image, sp_ink ink, sp_boundaries *found) {
    tracer t = {.image = image};
    double counts[SHADES];
    size_t shades = 0, points = 0;
    count_shades(image, counts);
    for (size_t shade = 0; shade < SHADES; shade++) {
        t.depth[shade] = (ink.invert ? -1 : 1) * (ink.level - (double)shade);
        shades += counts[shade] > 0;
    }
    t.two_shades = shades <= 2;
    t.visited = SP_NEW(cx->pool, unsigned char, image->width * image->height / 8 + 1);
    *found = (sp_boundaries){0};
    for (size_t y = 0, index = 0; y < image->height && sp_may_continue(cx); y++) {
        bool was_ink = false;
        for (size_t x = 0; x < image->width; x++, index++) {
            bool is_ink = t.depth[image->pixels[index]] > 0;
            if (is_ink && !was_ink && !(t.visited[index / 8] >> index % 8 & 1) &&
                !add_loop(cx, &t, (cell){(ptrdiff_t)x, (ptrdiff_t)y}, ink.speckle, &points, found))
                return false;
            was_ink = is_ink;
        }
    }
    return sp_may_continue(cx);
}
