#include "driver/scene/decimate.h"

#include <math.h>

/* Keeps up to four points of the run that starts at `first`, and returns where that ends. */
static size_t thin_run(const sp_xy *points, size_t first, size_t count, sp_range column,
                       sp_xy *kept, size_t *kept_count) {
    size_t top = first, bottom = first, end = first + 1;
    double least = points[first].y, most = least;
    for (; end < count && points[end].x >= column.low && points[end].x < column.high; end++) {
        /* Branches are quicker than selections here, as new extremes soon become rare. */
        if (points[end].y >= least && points[end].y <= most)
            continue;
        *(points[end].y < least ? &top : &bottom) = end;
        least = points[top].y;
        most = points[bottom].y;
    }
    const size_t chosen[] = {first, SP_MIN(top, bottom), SP_MAX(top, bottom), end - 1};
    for (size_t i = 0; i < SP_COUNT(chosen); i++)
        if (i == 0 || chosen[i] != chosen[i - 1])
            kept[(*kept_count)++] = points[chosen[i]];
    return end;
}

static sp_range column_at(double x, double origin, double width) {
    double left = origin + floor((x - origin) / width) * width;
    return (sp_range){left, left + width};
}

void sp_decimate_to_columns(sp_polyline *line, double column) {
    size_t kept = 0;
    for (size_t first = 0; first < line->count;)
        first = thin_run(line->points, first, line->count,
                         column_at(line->points[first].x, 0, column), line->points, &kept);
    line->count = kept;
}

sp_points sp_decimate_rows(sp_pool *pool, sp_points rows, sp_range seen, double column) {
    const sp_xy *points = (const sp_xy *)rows.points;
    sp_xy *kept = NULL;
    size_t count = 0, room = 0;
    for (size_t first = 0; first < rows.count;) {
        double x = points[first].x;
        if (count + 4 > room)
            kept = sp_resize(pool, kept, room = 2 * room + 8192, sizeof *kept);
        first = thin_run(points, first, rows.count,
                         x < seen.low    ? (sp_range){-INFINITY, seen.low}
                         : x > seen.high ? (sp_range){seen.high, INFINITY}
                                         : column_at(x, seen.low, column),
                         kept, &count);
    }
    return (sp_points){count, (double *)kept};
}
