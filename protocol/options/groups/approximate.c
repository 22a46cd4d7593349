/* The options of the methods approximate and smooth. */
#include "protocol/options/types.h"

/* Several of the option's choices, as a list or as "a,b". */
static bool type_choices(sp_context *cx, const sp_option *option, sp_value given,
                         sp_value *normal) {
    sp_value words = sp_split_text(cx->pool, given, ",");
    bool several = sp_is_list(words) && sp_length(words) > 0;
    *normal = sp_list();
    for (size_t i = 0; i < (several ? sp_length(words) : 1); i++) {
        sp_value word;
        if (!sp_type_choice(cx, option, several ? sp_item(words, i) : words, &word))
            return false;
        sp_list_add(cx->pool, normal, word);
    }
    return true;
}

static const sp_option options[] = {
    {.name = "norm",
     SP_CHOICE("l2|l1|linf"),
     .fallback = "l2",
     .help = "what to minimise: l2 the sum of the squared errors, l1 the sum of the errors (which "
             "resists outliers), linf the largest error"},
    {.name = "knot_rule",
     SP_CHOICE("even|density|adaptive|genetic|quadratic"),
     .per_direction = true,
     .help = "where the knots go: even spaces them evenly, density gives each span as many rows, "
             "adaptive follows the error, genetic searches for their places and number in noisy "
             "rows, quadratic follows the tangents of smooth rows (default: even, but adaptive for "
             "--tolerance)"},
    {.name = "pin_ends",
     .type = sp_type_switch,
     .help = "pass exactly through the first and the last row"},
    {.name = "param_correction",
     .type = sp_type_switch,
     .help = "move a path's parameter values to the nearest points of the curve, so that true "
             "distances are fitted (default: only for --tolerance without -t)"},
    {.name = "rational",
     .type = sp_type_switch,
     .help = "fit the weights of the control points too"},
    {.name = "weight_norm",
     SP_CHOICE("l2|l1|linf"),
     .help = "for --rational: the norm in which the first weights are found (default: --norm)"},
    {.name = "weight_search",
     SP_CHOICE("algebraic|descent|evolution|annealing"),
     .fallback = "descent",
     .help = "for --rational: algebraic keeps the first weights, descent improves them on the true "
             "error, evolution and annealing search at random as well"},
    {.name = "shape",
     .type = type_choices,
     .choices = "positive|increasing|decreasing|monotone|convex|concave",
     .help = "keep a graph to this shape everywhere, or to several, as in increasing,concave; "
             "alone, it means --method smooth"},
    {.name = "smoothness",
     SP_POSITIVE_UP_TO("S", 10),
     .help = "for smooth: how far it averages, as a share of the range of x, such as 0.02 "
             "(default: chosen from the rows)"},
    {.name = "confidence",
     SP_POSITIVE_UP_TO("LEVEL", 0.999999),
     .format = 2,
     .help = "draw the pointwise confidence band of a graph in --norm l2 at this level, such as "
             "0.95; eval then gives the standard error"},
};

const sp_option_group sp_approximate_options = {.title = "Methods approximate and smooth",
                                                .rank = 21,
                                                .scope = SP_SCOPE_FIT,
                                                .options = options,
                                                .count = SP_COUNT(options)};
