#include "server/fit/outline/tracing/hermite.h"

#include "server/fit/outline/contour.h"
#include "server/fit/outline/tracing/cubic.h"

/* The joint so many on from another. Only a closed stroke is followed past its ends. */
static size_t joint_at(sp_places joints, size_t joint, ptrdiff_t steps) {
    ptrdiff_t count = (ptrdiff_t)joints.count - 1, place = (ptrdiff_t)joint + steps;
    return joints.items[place >= 0 && place <= count ? place : (place % count + count) % count];
}

/* The derivative away from a joint, into the piece on one side of it. At a corner that is the
 * parabola's through the next two joints, as Sarfraz 2008 has it at open ends. */
static sp_complex derivative(const sp_stroke *stroke, sp_places joints, size_t joint,
                             ptrdiff_t side) {
    size_t own = joints.items[joint], next = joint_at(joints, joint, side);
    sp_complex ahead = stroke->clean[next] - stroke->clean[own];
    if (stroke->corner[own] && stroke->corner[next])
        return ahead;
    if (stroke->corner[own])
        return 2 * ahead -
               (stroke->clean[joint_at(joints, joint, 2 * side)] - stroke->clean[own]) / 2;
    sp_complex behind = stroke->clean[own] - stroke->clean[joint_at(joints, joint, -side)];
    double lengths = sp_complex_length(ahead) + sp_complex_length(behind),
           share = lengths > 0 ? sp_complex_length(ahead) / lengths : 0;
    return share * behind + (1 - share) * ahead;
}

static sp_stroke_piece piece_after(const sp_stroke *stroke, sp_places joints, size_t joint) {
    size_t first = joints.items[joint], last = joints.items[joint + 1];
    sp_stroke_piece cubic = sp_cubic_line(stroke, first, last);
    cubic.straight = stroke->corner[first] && stroke->corner[last];
    cubic.smooth = !stroke->corner[first];
    cubic.point[1] = cubic.point[0] + derivative(stroke, joints, joint, 1) / 3;
    cubic.point[2] = cubic.point[3] + derivative(stroke, joints, joint + 1, -1) / 3;
    return cubic;
}

/* A new joint changes its neighbours' tangents, so each round looks at all pieces again. */
bool sp_hermite_pieces(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces) {
    bool *marks = sp_copy(cx->pool, stroke->corner, stroke->last + 1, sizeof(bool));
    marks[0] = marks[stroke->last] = true;
    sp_pool *scratch = NULL;
    for (bool added = true; added;) {
        sp_pool_free(scratch);
        scratch = sp_pool_child(cx->pool);
        sp_places joints = sp_marked_places(scratch, marks, stroke->last + 1);
        *pieces =
            (sp_stroke_pieces){SP_NEW(scratch, sp_stroke_piece, joints.count), joints.count - 1};
        added = false;
        for (size_t i = 0; i < pieces->count; i++) {
            const sp_stroke_piece piece = pieces->items[i] = piece_after(stroke, joints, i);
            sp_cubic_misfit misfit = sp_cubic_measure(stroke, &piece, false);
            bool flat_loop = stroke->closed && pieces->count < 3;
            if ((misfit.worst > stroke->tolerance || flat_loop) && piece.last - piece.first > 1)
                added = marks[misfit.farthest] = true;
        }
        if (!sp_may_continue(cx))
            return false;
    }
    return true;
}
