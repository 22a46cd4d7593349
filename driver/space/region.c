#include "driver/space/region.h"

#include "driver/space/camera.h"

#include <math.h>

/* In points. A facet further behind an edge than DROP is not that edge's surface going on. A side
 * regains its bleed within TAPER of a silhouette. */
static const double DROP = 8, TAPER = 0.6;

typedef struct {
    sp_seen *corners;
    size_t count;
} outline;

typedef struct {
    sp_xy along; /* of unit length */
    double length;
} side;

/* Douglas and Peucker's rule, on a stack: marks the points that must stay. */
static void mark_corners(sp_pool *pool, const sp_seen *points, size_t count, bool *stays) {
    size_t *ends = SP_NEW(pool, size_t, count), open = 0, start = 0;
    stays[0] = true;
    ends[open++] = count - 1;
    while (open) {
        size_t end = ends[open - 1], farthest = start;
        double most = start == 0 && end == count - 1 ? 0 : SP_STRAY * SP_STRAY;
        for (size_t i = start + 1; i < end; i++) {
            double distance2 = sp_segment_distance2(points[i].at, points[start].at, points[end].at);
            if (distance2 > most) {
                most = distance2;
                farthest = i;
            }
        }
        if (farthest != start) {
            ends[open++] = farthest;
        } else {
            stays[start = end] = true;
            open--;
        }
    }
}

/* The loop without its repeated last point, and without points that say nothing. */
static outline simplified(sp_pool *pool, const sp_polyline3 *loop) {
    size_t count = loop->count - 1, leftmost = 0;
    for (size_t i = 1; i < count; i++)
        leftmost = loop->points[i][0] < loop->points[leftmost][0] ? i : leftmost;
    outline kept = {SP_NEW(pool, sp_seen, count + 1), 0};
    for (size_t i = 0; i <= count; i++) {
        const double *point = loop->points[(leftmost + i) % count];
        kept.corners[i] = (sp_seen){{point[0], point[1]}, point[2]};
    }
    bool *stays = SP_NEW(pool, bool, count + 1);
    mark_corners(pool, kept.corners, count + 1, stays);
    for (size_t i = 0; i < count; i++)
        if (stays[i])
            kept.corners[kept.count++] = kept.corners[i];
    return kept;
}

static side side_between(sp_xy from, sp_xy to) {
    sp_xy step = {to.x - from.x, to.y - from.y};
    double length = fmax(1e-12, sqrt(step.x * step.x + step.y * step.y));
    return (side){{step.x / length, step.y / length}, length};
}

static void line_to(cairo_t *cairo, sp_xy at) {
    cairo_line_to(cairo, round(at.x / SP_GRID_STEP) * SP_GRID_STEP,
                  round(at.y / SP_GRID_STEP) * SP_GRID_STEP);
}

/* Gives the one to three points that a corner grows into. A sharp corner is cut short, or it would
 * stick far out. A tight hollow is passed through its own corner, or it would be turned inside out
 * and leave a hole. */
static size_t grow_corner(sp_xy at, side before, side after, double bleed, sp_xy grown[3]) {
    sp_xy in = before.along, out = after.along;
    double cosine = in.x * out.x + in.y * out.y, sine = in.x * out.y - in.y * out.x;
    bool roomy = -sine * bleed <= (1 + cosine) * fmin(before.length, after.length) / 2;
    if (bleed == 0 || (cosine > -0.2 && roomy)) {
        grown[0] =
            sp_moved(at, (sp_xy){in.y + out.y, -in.x - out.x}, bleed ? bleed / (1 + cosine) : 0);
        return 1;
    }
    if (sine >= 0) {
        grown[0] = sp_moved(at, (sp_xy){in.y + in.x / 2, -in.x + in.y / 2}, bleed);
        grown[1] = sp_moved(at, (sp_xy){out.y - out.x / 2, -out.x - out.y / 2}, bleed);
        return 2;
    }
    grown[0] = sp_moved(at, (sp_xy){in.y, -in.x}, bleed);
    grown[1] = at;
    grown[2] = sp_moved(at, (sp_xy){out.y, -out.x}, bleed);
    return 3;
}

static bool may_reach(sp_bleed bleed, sp_xy at, double depth) {
    return !bleed.within || sp_occlusion_showing(bleed.within, at, depth - DROP, 0) < 1;
}

/* Beside a corner that cannot grow, a side may still be a seam. This adds a point of it near the
 * corner, as far out as it may go. `way` is -1 for the side before the corner, and 1 for the next.
 */
static void trace_shoulder(cairo_t *cairo, sp_seen corner, side s, double way, sp_bleed bleed) {
    sp_xy outwards = {s.along.y, -s.along.x};
    for (int tries = 0; tries < 3; tries++) {
        double along = fmin(TAPER * (1 << 2 * tries), s.length / 2);
        sp_xy at = sp_moved(sp_moved(corner.at, s.along, way * along), outwards, bleed.distance);
        if (may_reach(bleed, at, corner.depth - along)) {
            line_to(cairo, at);
            return;
        }
    }
    sp_xy middle = sp_moved(corner.at, s.along, way * s.length / 2);
    if (may_reach(bleed, sp_moved(middle, outwards, bleed.distance / 2), corner.depth))
        line_to(cairo, sp_moved(middle, outwards, bleed.distance / 2));
}

static void trace_corner(cairo_t *cairo, sp_seen corner, side before, side after, sp_bleed bleed) {
    sp_xy grown[3];
    size_t count = grow_corner(corner.at, before, after, bleed.distance, grown);
    if (may_reach(bleed, grown[0], corner.depth) &&
        (count == 1 || may_reach(bleed, grown[count - 1], corner.depth))) {
        for (size_t i = 0; i < count; i++)
            line_to(cairo, grown[i]);
        return;
    }
    trace_shoulder(cairo, corner, before, -1, bleed);
    line_to(cairo, corner.at);
    trace_shoulder(cairo, corner, after, 1, bleed);
}

/* Moving the outline out does what a stroke would, at half the size in PostScript. */
static void trace_grown(cairo_t *cairo, outline loop, sp_bleed bleed) {
    cairo_new_sub_path(cairo);
    for (size_t i = 0; i < loop.count; i++) {
        sp_seen corner = loop.corners[i];
        trace_corner(cairo, corner,
                     side_between(loop.corners[(i + loop.count - 1) % loop.count].at, corner.at),
                     side_between(corner.at, loop.corners[(i + 1) % loop.count].at), bleed);
    }
}

void sp_trace_region(sp_pool *pool, cairo_t *cairo, const sp_segment *edges, size_t count,
                     sp_bleed bleed) {
    sp_polylines3 loops = {0};
    sp_stitch(pool, edges, count, &loops);
    for (size_t i = 0; i < loops.count; i++)
        trace_grown(cairo, simplified(pool, &loops.items[i]), bleed);
}
