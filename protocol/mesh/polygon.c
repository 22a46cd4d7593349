#include "protocol/mesh/polygon.h"

#include "protocol/mesh/vector.h"

#include <string.h>

static bool same_place(const double *a, const double *b) {
    return a[0] == b[0] && a[1] == b[1];
}

/* Whether the corner can be cut off: it turns left, and its triangle holds no other corner. */
static bool is_ear(const sp_plane_corner *corners, size_t count, size_t tip) {
    const double *a = corners[(tip + count - 1) % count].at, *b = corners[tip].at,
                 *c = corners[(tip + 1) % count].at;
    if (!(sp_orientation(a, b, c) > 0))
        return same_place(a, b) || same_place(b, c);
    for (size_t i = 0; i < count; i++) {
        const double *p = corners[i].at;
        if (sp_orientation(c, a, p) >= 0 && sp_orientation(a, b, p) >= 0 &&
            sp_orientation(b, c, p) >= 0 && !same_place(p, a) && !same_place(p, b) &&
            !same_place(p, c))
            return false;
    }
    return true;
}

/* Passing over a corner after each cut keeps the triangles from fanning out of one point. */
bool sp_mesh_fill(sp_context *cx, sp_mesh *mesh, sp_plane_corner *corners, size_t count) {
    enum {
        FEW = 64
    };
    for (size_t tip = 0, refused = 0; count >= 3; tip = (tip + 1) % count) {
        if (count > FEW && !sp_may_continue(cx))
            return false;
        if (count > 3 && refused++ < count && !is_ear(corners, count, tip))
            continue;
        sp_mesh_add_triangle(mesh, corners[(tip + count - 1) % count].vertex, corners[tip].vertex,
                             corners[(tip + 1) % count].vertex);
        count--;
        memmove(corners + tip, corners + tip + 1, (count - tip) * sizeof *corners);
        refused = 0;
    }
    return true;
}

bool sp_mesh_add_polygon(sp_context *cx, sp_mesh *mesh, const double *points, size_t count) {
    sp_vector area = {0, 0, 0};
    for (size_t i = 2; i < count; i++)
        area = sp_combine(1, area, 1,
                          sp_cross(sp_vector_between(points, points + 3 * (i - 1)),
                                   sp_vector_between(points, points + 3 * i)));
    sp_vector normal = sp_unit(area);
    sp_vector across =
        sp_cross(normal, fabs(normal.x) < 0.5 ? (sp_vector){1, 0, 0} : (sp_vector){0, 1, 0});
    sp_vector up = sp_cross(normal, across);
    sp_pool *scratch = sp_pool_child(cx->pool);
    sp_plane_corner *corners = SP_NEW(scratch, sp_plane_corner, count);
    for (size_t i = 0; i < count; i++) {
        const double *point = points + 3 * i;
        sp_vector offset = sp_vector_between(points, point);
        sp_vertex vertex = {{point[0], point[1], point[2]},
                            {(float)normal.x, (float)normal.y, (float)normal.z}};
        corners[i] = (sp_plane_corner){{sp_dot(offset, across), sp_dot(offset, up)},
                                       sp_mesh_add_vertex(mesh, vertex)};
    }
    bool filled = sp_mesh_fill(cx, mesh, corners, count);
    sp_pool_free(scratch);
    return filled;
}
