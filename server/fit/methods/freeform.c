/* Curves inside a control polygon, with the controls of the interpolating splines (Sarfraz 2008,
 * sections 2.3, 3.8 and 4.4, in one form). An open one starts and ends on the polygon, unbent. */
#include "server/fit/curve/shape/controls.h"
#include "server/fit/method.h"

static const char *const PRESETS[][2] = {{"beta", "beta1|beta2"}, {"freeform", SP_CONTROL_OPTIONS}};

/* What a control point's joint contributes to the pieces on either side. */
typedef struct {
    double offset; /* how far their inner points stay from it */
    double share;  /* where the joint lies between those two points */
} corner;

typedef struct {
    double step, near, far; /* a piece's length, and its tensions at a joint and away from it */
} side;

static double stiffness(side s) {
    return (s.near * s.near - s.near - s.far) / (s.near * s.step);
}

/* Beyond an open end lies the mirror image of the piece within. */
static corner corner_at(const sp_chain *chain, size_t index, sp_joint joint) {
    const sp_samples *samples = chain->samples;
    size_t before = sp_interval_before(samples, index), after = sp_interval_after(samples, index);
    side left = {0}, right = {0};
    if (before != SIZE_MAX)
        right = left = (side){sp_gap(samples, before), chain->w[before], chain->v[before]};
    if (after != SIZE_MAX)
        right = (side){sp_gap(samples, after), chain->v[after], chain->w[after]};
    if (before == SIZE_MAX)
        left = right;
    double span = joint.sigma1 * right.step / right.near + left.step / left.near;
    double hold =
        joint.sigma2 / 2 + joint.sigma1 * stiffness(right) + joint.sigma3 * stiffness(left);
    return (corner){hold > 0 ? span / hold : -1, left.step / left.near / span};
}

/* Leaves each piece's inner Bézier points in the place of its derivatives. */
static void place_inner_points(sp_chain *chain, const sp_joint *joints, const corner *corners) {
    const sp_samples *polygon = chain->samples;
    for (size_t i = 0; i < chain->pieces; i++) {
        double step = sp_gap(polygon, i), a = corners[i].offset / step * chain->w[i] / step;
        double b = corners[i + 1].offset / step * joints[i + 1].sigma3 * chain->v[i] / step;
        for (size_t at = i * polygon->width; at < (i + 1) * polygon->width; at++) {
            double start = polygon->values[at], end = polygon->values[at + polygon->width];
            chain->leaving[at] = start + a / (1 + a + b) * (end - start);
            chain->arriving[at] = end - b / (1 + a + b) * (end - start);
        }
    }
}

/* Finds the joints between the inner points, and turns those into derivatives. */
static sp_samples join_pieces(sp_pool *pool, sp_chain *chain, const corner *corners) {
    sp_samples joints = *chain->samples;
    size_t width = joints.width;
    joints.values = sp_copy(pool, joints.values, joints.count * width, sizeof(double));
    for (size_t i = 0; i < joints.count; i++) {
        size_t before = sp_interval_before(&joints, i), after = sp_interval_after(&joints, i);
        for (size_t c = 0; c < width && before != SIZE_MAX && after != SIZE_MAX; c++) {
            double left = chain->arriving[before * width + c];
            joints.values[i * width + c] =
                left + corners[i].share * (chain->leaving[after * width + c] - left);
        }
    }
    for (size_t i = 0; i < chain->pieces; i++)
        for (size_t at = i * width; at < (i + 1) * width; at++) {
            double step = sp_gap(&joints, i);
            chain->leaving[at] = (chain->leaving[at] - joints.values[at]) * chain->v[i] / step;
            chain->arriving[at] =
                (joints.values[at + width] - chain->arriving[at]) * chain->w[i] / step;
        }
    return joints;
}

/* A control point may be repeated to pull the curve; the parameter values are then even. */
static sp_samples control_polygon(sp_pool *pool, const sp_samples *samples) {
    sp_samples polygon = *samples;
    size_t last = samples->count - 1;
    if (sp_samples_distinct(samples) == samples->count)
        return polygon;
    polygon.u = SP_NEW(pool, double, samples->count);
    for (size_t i = 0; i <= last; i++)
        polygon.u[i] =
            samples->u[0] + (samples->u[last] - samples->u[0]) * (double)i / (double)last;
    return polygon;
}

static bool fit_freeform(sp_context *cx, const sp_samples *samples, sp_options options,
                         sp_fit *fit) {
    sp_samples polygon = control_polygon(cx->pool, samples);
    sp_chain chain = sp_chain_new(cx->pool, &polygon);
    sp_joint *joints;
    if (!sp_check_free_ends(cx, options) || !sp_read_tensions(cx, options, 2, &chain) ||
        !sp_read_joints(cx, options, &polygon, &joints))
        return false;
    if (samples->weights)
        sp_warn(cx, "this method ignores the rows' weights; --method bspline heeds them");
    corner *corners = SP_NEW(cx->pool, corner, polygon.count);
    for (size_t i = 0; i < polygon.count; i++) {
        corners[i] = corner_at(&chain, i, joints[i]);
        if (corners[i].offset < 0)
            return sp_fail(
                cx, SP_USAGE,
                "the tensions beside row %zu differ so much that the curve would leave its "
                "polygon; with v at one end of a chord, keep the other below v*(v-1)",
                sp_sample_row(samples, i) + 1);
    }
    place_inner_points(&chain, joints, corners);
    sp_samples through = join_pieces(cx->pool, &chain, corners);
    chain.samples = &through;
    fit->method = sp_preset_name(cx->pool, options, PRESETS, SP_COUNT(PRESETS));
    fit->curve = sp_chain_curve(cx->pool, &chain);
    fit->u = polygon.u;
    return true;
}

const sp_fit_method sp_freeform_method = {.about = {.names = "beta|freeform",
                                                    .kind = SP_ON_CONTROL_POINTS,
                                                    .options = SP_CONTROL_OPTIONS "|ends",
                                                    .implied_by = "beta1|beta2"},
                                          .param = "uniform",
                                          .path_only = true,
                                          .approximates = sp_always_approximates,
                                          .fit = fit_freeform};
