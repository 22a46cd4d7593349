#include "server/fit/outline/tracing/joints.h"

#include "server/fit/outline/tracing/cubic.h"
#include "server/fit/outline/tracing/route.h"

enum {
    JOINT_ROUNDS = 8
};

/* A joint that turns by less than the first angle is made smooth, and up to the second if that
 * costs less than a kink. */
static const double SLIGHT_TURN = 0.3, SHARP_TURN = 0.9, KINK_COST = 0.3;

/* The joint moves, and the handles beside it with it. */
static sp_freedom joint_shift(const sp_stroke_piece pair[2], sp_complex by) {
    return (sp_freedom){
        {{0, pair[0].straight ? by / 3 : 0, pair[0].straight ? 2 * by / 3 : by, by},
         {by, pair[1].straight ? 2 * by / 3 : by, pair[1].straight ? by / 3 : 0, 0}}};
}

/* How a joint may move without turning the far ends of its curves. Once `lines_held`, a line's far
 * end may be smooth too, so it does not turn at all. */
static size_t freedoms_of(const sp_stroke *stroke, const sp_stroke_piece pair[2], bool lines_held,
                          sp_freedom *freedoms) {
    size_t count = 0, lines = (size_t)pair[0].straight + pair[1].straight;
    sp_complex in = sp_complex_unit(sp_cubic_arrival(&pair[0])),
               out = sp_complex_unit(sp_cubic_departure(&pair[1]));
    if ((stroke->raster || !stroke->corner[pair[1].first]) && !(lines_held && lines == 2)) {
        freedoms[count++] = joint_shift(pair, pair[0].straight ? in : out);
        if (!lines_held || lines == 0)
            freedoms[count++] = joint_shift(pair, sp_complex_left(pair[0].straight ? in : out));
    }
    for (size_t c = 0; c < 2; c++) {
        if (pair[c].straight)
            continue;
        freedoms[count++].shift[c][1] = sp_complex_unit(sp_cubic_departure(&pair[c]));
        freedoms[count++].shift[c][2] = sp_complex_unit(sp_cubic_arrival(&pair[c]));
        if (!pair[1].smooth)
            freedoms[count++].shift[c][2 - c] = sp_complex_left(c ? out : in);
    }
    if (pair[1].smooth && lines == 0)
        freedoms[count++] = (sp_freedom){{{[2] = -sp_complex_left(sp_cubic_arrival(&pair[0]))},
                                          {[1] = sp_complex_left(sp_cubic_departure(&pair[1]))}}};
    return count;
}

/* Gives the handles at a joint one direction: a line's, or else the mean. */
static void align(sp_stroke_piece pair[2]) {
    sp_complex in = sp_cubic_arrival(&pair[0]), out = sp_cubic_departure(&pair[1]);
    sp_complex heading = sp_complex_unit(pair[0].straight ? in : pair[1].straight ? out : in + out);
    if (!pair[0].straight)
        pair[0].point[2] = pair[0].point[3] - sp_complex_length(in) * heading;
    if (!pair[1].straight)
        pair[1].point[1] = pair[1].point[0] + sp_complex_length(out) * heading;
}

static void relax(const sp_stroke *stroke, sp_stroke_piece pair[2], bool lines_held) {
    sp_freedom freedoms[SP_MOST_FREEDOMS] = {0};
    size_t count = freedoms_of(stroke, pair, lines_held, freedoms);
    if (count)
        sp_cubics_improve(stroke, pair, 2, freedoms, count, JOINT_ROUNDS);
    if (pair[1].smooth)
        align(pair);
}

void sp_relax_freely(const sp_stroke *stroke, sp_stroke_piece pair[2]) {
    relax(stroke, pair, false);
}

void sp_relax_curves(const sp_stroke *stroke, sp_stroke_piece pair[2]) {
    relax(stroke, pair, true);
}

void sp_align_joint(const sp_stroke *stroke, sp_stroke_piece pair[2]) {
    (void)stroke;
    if (pair[1].smooth)
        align(pair);
}

void sp_smooth_joint(const sp_stroke *stroke, sp_stroke_piece pair[2]) {
    sp_complex in = sp_cubic_arrival(&pair[0]), out = sp_cubic_departure(&pair[1]);
    double turn = fabs(atan2(sp_complex_cross(in, out), sp_complex_dot(in, out)));
    if ((pair[0].straight && pair[1].straight) || turn > SHARP_TURN ||
        (stroke->corner[pair[1].first] && !stroke->raster))
        return;
    sp_stroke_piece smoothed[2] = {pair[0], pair[1]};
    smoothed[1].smooth = true;
    align(smoothed);
    sp_relax_curves(stroke, smoothed);
    if (turn < SLIGHT_TURN ||
        (!stroke->corner[pair[1].first] &&
         sp_cubics_cost(stroke, smoothed, 2) < sp_cubics_cost(stroke, pair, 2) + KINK_COST)) {
        pair[0] = smoothed[0];
        pair[1] = smoothed[1];
    }
}
