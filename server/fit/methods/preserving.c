/* Local interpolation: a rule for the slopes, then one for each piece's tension that keeps a shape
 * of the data. The option "tension" is the least that a piece gets. */
#include "protocol/base/number.h"
#include "server/fit/curve/shape/controls.h"
#include "server/fit/curve/shape/convex.h"
#include "server/fit/curve/shape/monotone.h"
#include "server/fit/curve/shape/positive.h"
#include "server/fit/method.h"

typedef struct {
    sp_options options;
    const char *name;
    sp_slope_rule rule;
    bool polynomial;
    sp_chain chain;
    unsigned shapes; /* that a graph of it has */
} job;

static const char *row_name(sp_pool *pool, const sp_samples *samples, size_t index) {
    size_t row = sp_sample_row(samples, samples->closed && index + 1 == samples->count ? 0 : index);
    if (!samples->graph)
        return sp_format(pool, "row %zu", row + 1);
    return sp_format(pool, "row %zu (x = %s)", row + 1, sp_number_text(samples->u[index]).text);
}

/* Only a graph can be approximated under a shape. */
static const char *way_out(sp_pool *pool, const job *j) {
    if (!j->chain.samples->graph)
        return "--method auto passes through any rows without overshoot";
    if (sp_option_given(j->options, "above"))
        return "lower the line";
    return sp_format(pool,
                     "--shape %s fits near the rows instead, and --method auto passes through them "
                     "without overshoot",
                     j->name);
}

/* A closed curve must turn, so it is monotone between its rows only. */
static bool keep_monotone(sp_context *cx, job *j) {
    const sp_samples *samples = j->chain.samples;
    size_t turn = samples->closed ? 0 : sp_first_turn(samples);
    if (turn)
        return sp_fail(cx, SP_INVALID, "the data is not monotone: it turns back at %s; %s",
                       row_name(cx->pool, samples, turn), way_out(cx->pool, j));
    j->shapes = samples->closed ? 0 : SP_MONOTONE;
    sp_keep_monotone(&j->chain, j->rule, j->polynomial);
    return true;
}

static bool keep_positive(sp_context *cx, job *j) {
    const sp_samples *samples = j->chain.samples;
    sp_numbers above = sp_option_numbers(cx->pool, j->options, "above");
    if (above.count > (samples->graph ? 2U : 1U))
        return sp_fail(cx, SP_USAGE,
                       "--above takes a level, or for a graph a slope and a level, as in 0.5,1");
    sp_floor line = {above.count == 2 ? above.items[0] : 0,
                     above.count ? above.items[above.count - 1] : 0};
    size_t below = sp_first_below(samples, line);
    if (below != SIZE_MAX)
        return sp_fail(cx, SP_INVALID, "%s is %s; %s", row_name(cx->pool, samples, below),
                       above.count ? "below the line of --above"
                                   : "negative, so no positive curve meets it",
                       way_out(cx->pool, j));
    j->shapes = above.count ? 0 : SP_POSITIVE;
    sp_keep_above(&j->chain, line, j->rule, j->polynomial);
    return true;
}

/* `convex` takes data that bends either way, as the word does for a path. */
static bool keep_convex(sp_context *cx, job *j) {
    const sp_samples *samples = j->chain.samples;
    int way = sp_same(j->name, "concave") && samples->graph ? -1 : 0;
    if (samples->width != (samples->graph ? 1U : 2U))
        return sp_fail(cx, SP_USAGE,
                       "--method %s is for graphs and plane paths; try --method tension", j->name);
    size_t wrong = sp_first_counter_bend(samples, &way);
    if (wrong)
        return sp_fail(cx, SP_INVALID, "the data is not %s: it bends the other way at %s; %s",
                       j->name, row_name(cx->pool, samples, wrong), way_out(cx->pool, j));
    if (way < 0 && samples->graph && sp_same(j->name, "convex"))
        sp_warn(cx, "the data is concave, and so is the curve");
    j->shapes = way < 0 ? SP_CONCAVE : SP_CONVEX;
    sp_keep_convex(cx->pool, &j->chain, way, j->rule);
    return true;
}

static bool check_options(sp_context *cx, const job *j) {
    bool manual = sp_same(j->name, "hermite");
    const char *idle = sp_option_given(j->options, "above") && !sp_same(j->name, "positive")
                           ? "--above"
                       : sp_option_given(j->options, "end_tension") && !manual ? "--end-tension"
                       : j->polynomial && manual                               ? "--polynomial"
                                                                               : NULL;
    if (idle)
        return sp_fail(cx, SP_USAGE, "%s does not apply to the method %s; leave it out", idle,
                       j->name);
    return sp_check_free_ends(cx, j->options) &&
           (!j->polynomial || !sp_option_given(j->options, "tension") ||
            sp_fail(cx, SP_USAGE, "--tension needs weights, so leave out it or --polynomial"));
}

static bool fit_preserving(sp_context *cx, const sp_samples *samples, sp_options options,
                           sp_fit *fit) {
    job j = {.options = options,
             .name = sp_option_text(options, "method"),
             .polynomial = sp_option_on(options, "polynomial"),
             .chain = sp_chain_new(cx->pool, samples)};
    bool monotone = sp_same(j.name, "monotone"),
         convex = sp_word_index("convex|concave", j.name) >= 0;
    j.rule = sp_slope_rule_of(options, monotone);
    if (!check_options(cx, &j) || !sp_read_tensions(cx, options, 0, &j.chain))
        return false;
    if (sp_same(j.name, "hermite"))
        sp_estimate_slopes(&j.chain, j.rule,
                           samples->graph ? SP_LEVEL_BESIDE_FLATS : SP_NEVER_LEVEL);
    else if (!(monotone ? keep_monotone : convex ? keep_convex : keep_positive)(cx, &j))
        return false;
    fit->shapes = samples->graph && samples->width == 1 ? j.shapes : 0;
    fit->curve =
        (convex && j.polynomial ? sp_polynomial_convex_curve : sp_chain_curve)(cx->pool, &j.chain);
    return true;
}

const sp_fit_method sp_preserving_method = {
    .about = {.names = "positive|monotone|convex|concave|hermite",
              .kind = SP_THROUGH_ROWS,
              .options = "slopes|above|polynomial|tension|end_tension|ends",
              .implied_by = "above"},
    .fit = fit_preserving};
