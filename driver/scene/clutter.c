#include "driver/scene/clutter.h"

#include <math.h>

static double length_under(sp_rect rect, const sp_path *path, bool closed) {
    double length = 0;
    for (size_t k = 0; k < path->count; k++)
        for (size_t i = closed ? 0 : 1; i < path->lines[k].count; i++) {
            sp_xy from = path->lines[k].points[(i ? i : path->lines[k].count) - 1],
                  to = path->lines[k].points[i];
            if (sp_clip_segment(rect, &from, &to))
                length += fabs(to.x - from.x) + fabs(to.y - from.y);
        }
    return length;
}

bool sp_rects_overlap(sp_rect a, sp_rect b) {
    return a.left < b.right && a.right > b.left && a.top < b.bottom && a.bottom > b.top;
}

double sp_hidden_under(sp_pool *pool, sp_rect rect, const sp_marks *marks) {
    double hidden = 0;
    sp_pool *scratch = sp_pool_child(pool);
    for (size_t m = 0; m < marks->count; m++) {
        const sp_mark *mark = &marks->items[m];
        hidden += sp_rects_overlap(rect, mark->caption.box) ? 10 * mark->caption.text.width : 0;
        if (mark->object && mark->object->type == SP_TEXT && mark->path.count == 0)
            continue; /* a span loses nothing under text */
        for (size_t i = 0; i < mark->markers.count; i++)
            hidden += sp_rect_holds(rect, mark->markers.points[i]) ? 4 * mark->pen.marker_size : 0;
        hidden +=
            length_under(rect, &mark->path, false) + length_under(rect, &mark->area, true) / 2;
        for (size_t i = 0; i < mark->area.count && mark->area.count < 100; i++)
            hidden +=
                1e-4 * fabs(sp_polygon_area(sp_clip_polygon(scratch, rect, mark->area.lines[i])));
    }
    sp_pool_free(scratch);
    return hidden;
}
