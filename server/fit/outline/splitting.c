#include "server/fit/outline/splitting.h"

#include "server/fit/outline/corners.h"
#include "server/fit/outline/join.h"
#include "server/fit/promises.h"
#include "server/numeric/graph.h"

#include <string.h>

typedef struct {
    const sp_fit_method *method;
    sp_options options;
    sp_samples samples; /* if they were closed, turned to start at a corner */
    size_t turn;        /* by so many */
    sp_places cuts;     /* the corners and both ends */
} job;

static sp_samples turned(sp_pool *pool, const sp_samples *samples, size_t turn) {
    sp_samples result = *samples;
    size_t last = samples->count - 1, width = samples->width;
    size_t *rows = SP_NEW(pool, size_t, samples->count);
    result.u = SP_NEW(pool, double, samples->count);
    result.values = SP_NEW(pool, double, (samples->count * width));
    result.weights = samples->weights ? SP_NEW(pool, double, samples->count) : NULL;
    result.rows = rows;
    for (size_t i = 0; i <= last; i++) {
        size_t from = (i + turn) % last;
        result.u[i] =
            samples->u[from] - samples->u[turn] + (i + turn >= last ? samples->u[last] : 0);
        memcpy(result.values + i * width, samples->values + from * width, width * sizeof(double));
        rows[i] = sp_sample_row(samples, from);
        if (result.weights)
            result.weights[i] = samples->weights[from];
    }
    return result;
}

/* Where the parameter is the user's, a closed curve keeps its seam, which is then a cut too. */
static void plan_cuts(sp_pool *pool, const sp_samples *samples, sp_places corners, job *j) {
    j->turn = samples->closed && !samples->fixed_u ? corners.items[0] : 0;
    j->samples = j->turn ? turned(pool, samples, j->turn) : *samples;
    const double *u = j->samples.u;
    size_t last = samples->count - 1;
    SP_APPEND(pool, j->cuts.items, j->cuts.count, 0);
    for (size_t i = 0; i < corners.count; i++) {
        size_t cut = corners.items[i] - j->turn;
        if (u[cut] > u[j->cuts.items[j->cuts.count - 1]] && u[cut] < u[last])
            SP_APPEND(pool, j->cuts.items, j->cuts.count, cut);
    }
    SP_APPEND(pool, j->cuts.items, j->cuts.count, last);
}

static sp_samples piece_of(const job *j, size_t index) {
    sp_samples piece = j->samples;
    size_t first = j->cuts.items[index];
    piece.count = j->cuts.items[index + 1] - first + 1;
    piece.closed = false;
    piece.u += first;
    piece.values += first * piece.width;
    piece.weights = piece.weights ? piece.weights + first : NULL;
    piece.rows = piece.rows ? piece.rows + first : NULL;
    piece.first_row += first;
    return piece;
}

/* Each piece has one segment, and the others go by its share of the parameter. */
static size_t segments_up_to(const job *j, size_t cut) {
    const double *u = j->samples.u;
    size_t spare = sp_option_count(j->options, "segments") - (j->cuts.count - 1);
    double share = (u[j->cuts.items[cut]] - u[0]) / (u[j->samples.count - 1] - u[0]);
    return cut + (size_t)lround(share * (double)spare);
}

static void keep_own_knots(sp_pool *pool, const sp_samples *piece, sp_options *options) {
    sp_numbers knots = sp_option_numbers(pool, *options, "knots");
    size_t kept = 0;
    for (size_t i = 0; i < knots.count; i++)
        if (knots.items[i] > piece->u[0] && knots.items[i] < piece->u[piece->count - 1])
            knots.items[kept++] = knots.items[i];
    sp_options_set(pool, options, "knots",
                   kept ? sp_numbers_value(pool, knots.items, kept, false) : sp_nil());
    if (!kept)
        sp_options_set(pool, options, "segments", sp_count(1));
}

static sp_options options_for(sp_pool *pool, const job *j, const sp_samples *piece, size_t index) {
    sp_options options = j->options;
    size_t distinct = sp_samples_distinct(piece);
    if (sp_option_is(options, "ends", "closed"))
        sp_options_set(pool, &options, "ends", sp_nil());
    if (sp_word_index(j->method->about.options, "pin_ends") >= 0)
        sp_options_set(pool, &options, "pin_ends", sp_bool(true));
    if (sp_word_index(j->method->about.options, "degree") >= 0 &&
        sp_option_count(options, "degree") >= distinct)
        sp_options_set(pool, &options, "degree", sp_count(distinct - 1));
    if (sp_option_given(options, "segments"))
        sp_options_set(pool, &options, "segments",
                       sp_count(segments_up_to(j, index + 1) - segments_up_to(j, index)));
    else if (sp_option_given(options, "knots"))
        keep_own_knots(pool, piece, &options);
    return options;
}

static bool check_options(sp_context *cx, const job *j) {
    size_t pieces = j->cuts.count - 1;
    if (sp_option_given(j->options, "tangents"))
        return sp_fail(cx, SP_USAGE,
                       "--tangents is for a curve in one piece; leave out it or --corners");
    if (sp_option_given(j->options, "segments") && sp_option_count(j->options, "segments") < pieces)
        return sp_fail(cx, SP_USAGE,
                       "the corners make %zu pieces; give at least as many --segments", pieces);
    return true;
}

/* What the pieces say of themselves goes into what is said of the whole. */
static void gather(sp_pool *pool, const job *j, size_t index, const sp_fit *part, double *u,
                   sp_fit *fit) {
    size_t first = j->cuts.items[index], last = j->cuts.items[index + 1],
           steps = j->samples.count - 1;
    for (size_t i = first; i <= last; i++)
        u[i + j->turn - (i + j->turn > steps ? steps : 0)] =
            part->u ? part->u[i - first] : j->samples.u[i];
    fit->measured &= part->measured;
    fit->errors.largest = fmax(fit->errors.largest, part->errors.largest);
    fit->errors.rms =
        hypot(fit->errors.rms, part->errors.rms * sqrt((double)(last - first) / (double)steps));
    double tolerance = fmax(sp_number_of(sp_get(fit->report, "tolerance")),
                            sp_number_of(sp_get(part->report, "tolerance")));
    if (!isnan(tolerance))
        sp_map_set(pool, &fit->report, "tolerance", sp_real(tolerance));
    /* Words, such as the norm, hold for all pieces alike; other numbers are each piece's own. */
    for (size_t i = 0; i < sp_length(part->report); i++)
        if (sp_is_str(sp_value_at(part->report, i)))
            sp_map_set(pool, &fit->report, sp_text_of(pool, sp_key_at(part->report, i)),
                       sp_value_at(part->report, i));
}

/* A method that cannot pin its ends leaves a gap at the seam as at the other corners. */
static void close_seam(const job *j, sp_curve *curve) {
    double *first = curve->points, *last = first + (curve->count - 1) * curve->dimension;
    for (size_t k = j->samples.graph; j->samples.closed && k < curve->dimension; k++)
        first[k] = last[k] = first[k] + (last[k] - first[k]) / 2;
}

static bool fit_pieces(sp_context *cx, const job *j, sp_fit *fit) {
    size_t count = j->cuts.count - 1;
    sp_curve *curves = SP_NEW(cx->pool, sp_curve, count);
    double *u = SP_NEW(cx->pool, double, j->samples.count);
    *fit = (sp_fit){.measured = true, .u = u};
    for (size_t i = 0; i < count; i++) {
        sp_samples piece = piece_of(j, i);
        sp_options options = options_for(cx->pool, j, &piece, i);
        const sp_fit_method *method = piece.count == 2 ? sp_find_method("linear") : j->method;
        sp_fit part = {0};
        if (!sp_may_continue(cx) ||
            !sp_fit_as_promised(cx, method, &piece, piece.count == 2 ? (sp_options){0} : options,
                                &part))
            return false;
        curves[i] = part.curve.dimension == 1 ? sp_graph_of(cx->pool, &part.curve) : part.curve;
        gather(cx->pool, j, i, &part, u, fit);
    }
    u[0] = j->turn ? u[j->samples.count - 1] : u[0];
    fit->curve = sp_join_curves(cx->pool, curves, count);
    close_seam(j, &fit->curve);
    return true;
}

bool sp_fit_between_corners(sp_context *cx, const sp_fit_method *method, const sp_samples *samples,
                            sp_options options, sp_fit *fit) {
    if (!sp_wants_corners(options) || sp_word_index(method->about.options, "corners") >= 0)
        return sp_fit_as_promised(cx, method, samples, options, fit);
    sp_places corners;
    job j = {.method = method, .options = options};
    if (!sp_find_corners(cx, samples, options, &corners))
        return false;
    if (corners.count)
        plan_cuts(cx->pool, samples, corners, &j);
    if (corners.count ? !check_options(cx, &j) || !fit_pieces(cx, &j, fit)
                      : !sp_fit_as_promised(cx, method, samples, options, fit))
        return false;
    sp_map_set(cx->pool, &fit->report, "corners", sp_corner_rows(cx->pool, samples, corners));
    return true;
}
