/*
 * Sarfraz 2008 splits a piece at its worst point, which puts joints anywhere and leaves a kink at
 * each. Here a shortest path chooses them, and they are then moved and smoothed. Splitting only
 * mends what is left.
 */
#include "server/fit/outline/tracing/bezier.h"

#include "server/fit/outline/tracing/cubic.h"
#include "server/fit/outline/tracing/joints.h"
#include "server/fit/outline/tracing/route.h"

enum {
    LONGEST_CHAMFER = 4
};

/* Sides that are more nearly parallel than this meet anywhere. */
static const double LEAST_SINE = 0.3;

static void at_each_joint(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces pieces,
                          void (*treat)(const sp_stroke *, sp_stroke_piece[2])) {
    for (size_t i = !stroke->closed; i < pieces.count && pieces.count > 1 && sp_may_continue(cx);
         i++) {
        sp_stroke_piece *before = &pieces.items[i ? i - 1 : pieces.count - 1],
                        pair[2] = {*before, pieces.items[i]};
        treat(stroke, pair);
        *before = pair[0];
        pieces.items[i] = pair[1];
    }
}

/* Has the neighbours of a short piece meet in its stead, if that is cheaper. */
static bool bridge(const sp_stroke *stroke, sp_stroke_piece *before, const sp_stroke_piece *piece,
                   sp_stroke_piece *after) {
    sp_complex in = sp_complex_unit(sp_cubic_arrival(before)),
               out = sp_complex_unit(sp_cubic_departure(after));
    if (piece->last - piece->first > LONGEST_CHAMFER ||
        fabs(sp_complex_cross(in, out)) < LEAST_SINE)
        return false;
    sp_complex apex =
        before->point[3] + in * (sp_complex_cross(after->point[0] - before->point[3], out) /
                                 sp_complex_cross(in, out));
    size_t joint = piece->last == stroke->last ? piece->last : piece->first;
    for (size_t i = joint; piece->first > 0 && i <= piece->last; i++)
        if (sp_complex_length(stroke->raw[i] - apex) < sp_complex_length(stroke->raw[joint] - apex))
            joint = i;
    sp_stroke_piece pair[2] = {*before, *after};
    double cost = sp_cubics_cost(stroke, pair, 2) + SP_LINE_COST;
    pair[0].last = joint == piece->first ? before->last : joint;
    pair[1].first = joint == piece->last ? after->first : joint;
    sp_cubic_move_end(&pair[0], 1, apex);
    sp_cubic_move_end(&pair[1], 0, apex);
    if (!(sp_complex_length(stroke->raw[joint] - apex) <= sp_joint_leeway(stroke) &&
          sp_cubics_cost(stroke, pair, 2) < cost))
        return false;
    *before = pair[0];
    *after = pair[1];
    return true;
}

/* A corner that has lost a pixel is too blunt to be found beforehand, and gets a piece of its own.
 */
static void drop_chamfers(const sp_stroke *stroke, sp_stroke_pieces *pieces) {
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        sp_stroke_piece *all = pieces->items, piece = all[i];
        if (kept + pieces->count - i <= 3 ||
            !bridge(stroke, &all[kept ? kept - 1 : pieces->count - 1], &piece,
                    &all[i + 1 < pieces->count ? i + 1 : 0]))
            all[kept++] = piece;
    }
    pieces->count = kept;
}

/* Now that the joints have moved, one line may do for two pieces, or for a curve. */
static void straighten(const sp_stroke *stroke, sp_stroke_pieces *pieces) {
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        pieces->items[kept++] = pieces->items[i];
        for (size_t taken = SP_MIN(kept, (size_t)2); taken; taken--) {
            sp_stroke_piece *run = pieces->items + kept - taken;
            sp_stroke_piece line = sp_cubic_line(stroke, run->first, run[taken - 1].last);
            sp_cubic_move_end(&line, 0, run->point[0]);
            sp_cubic_move_end(&line, 1, run[taken - 1].point[3]);
            sp_stroke_piece judged = sp_cubic_settled(stroke, line);
            if (kept - taken + pieces->count - i < 3 ||
                !(sp_cubics_cost(stroke, &judged, 1) < sp_cubics_cost(stroke, run, taken)))
                continue;
            *run = line;
            kept -= taken - 1;
            break;
        }
    }
    pieces->count = kept;
}

/* Splitting never moves a piece's ends, so before it they must be near their own points. Returns
 * whether any had to be brought back. */
static bool rein_in(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces pieces) {
    bool moved = false;
    at_each_joint(cx, stroke, pieces, sp_align_joint);
    for (size_t i = 0; i < pieces.count; i++) {
        sp_stroke_piece *before = &pieces.items[i ? i - 1 : pieces.count - 1],
                        *after = &pieces.items[i];
        sp_complex own = stroke->raw[after->first], offset = after->point[0] - own;
        if (sp_complex_length(offset) <= stroke->tolerance)
            continue;
        sp_cubic_misfit in = sp_cubic_measure(stroke, before, false),
                        out = sp_cubic_measure(stroke, after, false);
        if (fmax(fmax(in.worst, out.worst), fmin(in.ends[1], out.ends[0])) <= stroke->tolerance)
            continue;
        sp_cubic_move_end(before, 1, own + 0.9 * stroke->tolerance * sp_complex_unit(offset));
        sp_cubic_move_end(after, 0, before->point[3]);
        moved = true;
    }
    return moved;
}

/* Splits each piece until it keeps the tolerance, as one without inner points does. */
static bool mend(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces) {
    sp_stroke_pieces done = {0};
    sp_stroke_piece *waiting = SP_NEW(cx->pool, sp_stroke_piece, 1);
    size_t room = 1;
    sp_stroke held = *stroke;
    held.raster = false; /* so that new joints keep the tolerance by themselves */
    for (size_t i = 0; i < pieces->count; i++) {
        waiting[0] = pieces->items[i];
        for (size_t count = 1; count;) {
            sp_stroke_piece piece = waiting[--count], halves[2];
            sp_cubic_misfit misfit = sp_cubic_measure(stroke, &piece, false);
            if (!sp_may_continue(cx))
                return false;
            if (misfit.worst <= stroke->tolerance || piece.last - piece.first < 2) {
                SP_APPEND(cx->pool, done.items, done.count, piece);
                continue;
            }
            size_t margin = (piece.last - piece.first + 4) / 5;
            sp_cubic_split(
                stroke, &piece,
                SP_MIN(SP_MAX(misfit.farthest, piece.first + margin), piece.last - margin), halves);
            sp_relax_curves(&held, halves);
            if (count + 2 > room)
                waiting = sp_resize(cx->pool, waiting, room *= 2, sizeof *waiting);
            waiting[count++] = halves[1];
            waiting[count++] = halves[0];
        }
    }
    *pieces = done;
    return true;
}

bool sp_bezier_pieces(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces) {
    if (!sp_choose_pieces(cx, stroke, pieces))
        return false;
    at_each_joint(cx, stroke, *pieces, sp_relax_freely);
    if (stroke->raster) {
        drop_chamfers(stroke, pieces);
        straighten(stroke, pieces);
        at_each_joint(cx, stroke, *pieces, sp_relax_freely);
    }
    at_each_joint(cx, stroke, *pieces, sp_relax_freely);
    at_each_joint(cx, stroke, *pieces, sp_smooth_joint);
    at_each_joint(cx, stroke, *pieces, sp_relax_curves);
    while (stroke->raster && rein_in(cx, stroke, *pieces))
        if (!sp_may_continue(cx))
            return false;
    return mend(cx, stroke, pieces);
}
