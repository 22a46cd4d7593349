#include "protocol/mesh/polylines.h"

#include "protocol/base/number.h"

#include <string.h>

#define NONE UINT32_MAX

static bool same_point(const double *a, const double *b) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static void add_point(sp_pool *pool, sp_polyline3 *polyline, const double *point) {
    polyline->points = sp_grow(pool, polyline->points, polyline->count, sizeof *polyline->points);
    memcpy(polyline->points[polyline->count++], point, sizeof *polyline->points);
}

static sp_polyline3 *begin_polyline(sp_pool *pool, sp_polylines3 *polylines, const double *point) {
    SP_APPEND(pool, polylines->items, polylines->count, (sp_polyline3){0});
    add_point(pool, &polylines->items[polylines->count - 1], point);
    return &polylines->items[polylines->count - 1];
}

void sp_polylines3_add(sp_pool *pool, sp_polylines3 *polylines, const sp_segment *segment) {
    sp_polyline3 *last = polylines->count ? &polylines->items[polylines->count - 1] : NULL;
    if (!last || !same_point(last->points[last->count - 1], segment->from))
        last = begin_polyline(pool, polylines, segment->from);
    add_point(pool, last, segment->to);
}

typedef struct {
    uint32_t sibling; /* the next segment in its bucket */
    uint32_t next;    /* the segment that continues it */
    bool continues;   /* it is another's next */
    bool spent;
} stitch;

/* Segments by where they start. */
typedef struct {
    const sp_segment *segments;
    stitch *stitches;
    uint32_t *buckets;
    size_t bucket_count;
} directory;

static uint32_t *bucket_of(const directory *d, const double *point) {
    uint64_t hash = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        double positive_zero = point[axis] + 0.0;
        uint64_t bits;
        memcpy(&bits, &positive_zero, sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return &d->buckets[(hash >> 32) * d->bucket_count >> 32];
}

/* Takes out a segment that starts at `from`, and ends at `to` unless that is NULL. */
static uint32_t take(const directory *d, const double *from, const double *to) {
    for (uint32_t *at = bucket_of(d, from); *at != NONE; at = &d->stitches[*at].sibling) {
        uint32_t found = *at;
        if (same_point(d->segments[found].from, from) &&
            (!to || same_point(d->segments[found].to, to))) {
            *at = d->stitches[found].sibling;
            return found;
        }
    }
    return NONE;
}

static void enter_or_cancel(const directory *d, uint32_t index) {
    const sp_segment *segment = &d->segments[index];
    uint32_t opposite =
        same_point(segment->from, segment->to) ? index : take(d, segment->to, segment->from);
    if (opposite != NONE) {
        d->stitches[index].spent = d->stitches[opposite].spent = true;
        return;
    }
    uint32_t *bucket = bucket_of(d, segment->from);
    d->stitches[index].sibling = *bucket;
    *bucket = index;
}

static void follow(sp_pool *pool, const directory *d, uint32_t first, sp_polylines3 *polylines) {
    sp_polyline3 *polyline = begin_polyline(pool, polylines, d->segments[first].from);
    for (uint32_t at = first; at != NONE && !d->stitches[at].spent; at = d->stitches[at].next) {
        d->stitches[at].spent = true;
        add_point(pool, polyline, d->segments[at].to);
    }
}

void sp_stitch(sp_pool *pool, const sp_segment *segments, size_t count, sp_polylines3 *polylines) {
    if (count >= NONE)
        sp_pool_exhausted(pool);
    sp_pool *scratch = sp_pool_child(pool);
    directory d = {segments, SP_NEW(scratch, stitch, count), SP_NEW(scratch, uint32_t, count),
                   count};
    memset(d.buckets, 0xff, count * sizeof *d.buckets);
    for (uint32_t i = 0; i < count; i++)
        enter_or_cancel(&d, i);
    for (uint32_t i = 0; i < count; i++) {
        d.stitches[i].next = d.stitches[i].spent ? NONE : take(&d, segments[i].to, NULL);
        if (d.stitches[i].next != NONE)
            d.stitches[d.stitches[i].next].continues = true;
    }
    /* Open polylines go first, from their starts; what is left then is closed. */
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t i = 0; i < count; i++)
            if (!d.stitches[i].spent && (closed || !d.stitches[i].continues))
                follow(pool, &d, i, polylines);
    sp_pool_free(scratch);
}

/* Reckoned from the upper end, which may lie on the level and is then met exactly. */
static void find_crossing(const double *lower, const double *upper, size_t field, double level,
                          double *point) {
    double t = (level - upper[field]) / (lower[field] - upper[field]);
    for (size_t axis = 0; axis < 3; axis++)
        point[axis] = upper[axis] + t * (lower[axis] - upper[axis]);
}

static sp_segment cut_triangle(const sp_mesh *mesh, const uint32_t *corner, size_t field,
                               double level) {
    sp_segment cut = {0};
    for (size_t k = 0; k < 3; k++) {
        const double *a = mesh->vertices[corner[k]].at, *b = mesh->vertices[corner[(k + 1) % 3]].at;
        if (a[field] < level && b[field] >= level)
            find_crossing(a, b, field, level, cut.to);
        else if (b[field] < level && a[field] >= level)
            find_crossing(b, a, field, level, cut.from);
    }
    return cut;
}

sp_polylines3 *sp_mesh_isolines(sp_pool *pool, const sp_mesh *mesh, size_t field,
                                const double *levels, size_t count) {
    sp_polylines3 *lines = SP_NEW(pool, sp_polylines3, count);
    sp_pool *scratch = sp_pool_child(pool);
    sp_segment **cuts = SP_NEW(scratch, sp_segment *, count);
    size_t *cut_counts = SP_NEW(scratch, size_t, count);
    uint32_t *bands = SP_NEW(scratch, uint32_t, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        bands[i] = (uint32_t)sp_count_up_to(levels, count, mesh->vertices[i].at[field]);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        uint32_t a = bands[corner[0]], b = bands[corner[1]], c = bands[corner[2]];
        for (size_t level = SP_MIN(a, SP_MIN(b, c)); level < SP_MAX(a, SP_MAX(b, c)); level++)
            SP_APPEND(scratch, cuts[level], cut_counts[level],
                      cut_triangle(mesh, corner, field, levels[level]));
    }
    for (size_t level = 0; level < count; level++)
        sp_stitch(pool, cuts[level], cut_counts[level], &lines[level]);
    sp_pool_free(scratch);
    return lines;
}

sp_polylines3 sp_mesh_outline(sp_pool *pool, const sp_mesh *mesh) {
    sp_polylines3 outline = {0};
    sp_pool *scratch = sp_pool_child(pool);
    size_t count = 3 * mesh->triangle_count;
    sp_segment *edges = SP_NEW(scratch, sp_segment, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corner = mesh->triangles[i / 3].corner;
        memcpy(edges[i].from, mesh->vertices[corner[i % 3]].at, sizeof edges[i].from);
        memcpy(edges[i].to, mesh->vertices[corner[(i + 1) % 3]].at, sizeof edges[i].to);
    }
    sp_stitch(pool, edges, count, &outline);
    sp_pool_free(scratch);
    return outline;
}
