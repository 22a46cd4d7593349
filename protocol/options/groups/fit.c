/* The options that several fit methods share. */
#include "protocol/options/axis.h"
#include "protocol/options/types.h"

#include <math.h>

static const sp_option options[] = {
    {.name = "method", SP_TAKES("NAME", sp_type_text), .fallback = "auto", .help = "how to fit"},
    {.name = "as",
     SP_CHOICE("graph|path|matrix"),
     .help = "take the rows as y(x), as points in order, or as a surface's heights (default: "
             "whichever they look like)"},
    {.name = "degree",
     SP_INTEGER_IN("N", 1, SP_MAX_FIT_DEGREE),
     .per_direction = true,
     .fallback = "3",
     .help = "the degree of the spline; NxM for a surface's two directions"},
    {.name = "segments",
     SP_INTEGER_IN("N", 1, 1e6),
     .per_direction = true,
     .help =
         "approximate with this many spans, NxM on a surface; for the method polygon, its sides"},
    {.name = "knots",
     SP_TAKES("A,B,...", sp_type_axis_places),
     .help = "approximate on these interior knots"},
    {.name = "insert_knots",
     SP_TAKES("A,B,...", sp_type_axis_places),
     .help = "add these knots to the fitted curve, which keeps its shape and gains control points"},
    {.name = "tolerance",
     SP_POSITIVE_UP_TO("E", INFINITY),
     .help = "the largest error allowed, in data units (in decades on a logarithmic axis)"},
    {.name = "ends",
     SP_CHOICE("natural|not-a-knot|bessel|quadratic|clamped|closed|multiple"),
     .per_direction = true,
     .help = "how an interpolant ends; closed also suits approximations (default: not-a-knot, but "
             "natural for tension and its like, and clamped with --tangents)"},
    {.name = "tangents",
     SP_TAKES("A,B,...", sp_type_numbers),
     .help = "for clamped ends: a graph's first and last slope, or a path's first and last "
             "derivative, coordinate by coordinate"},
    {.name = "period",
     SP_POSITIVE_UP_TO("P", INFINITY),
     .help = "for closed ends: the distance in x, or in -t, after which the rows repeat"},
    {.name = "param",
     SP_CHOICE("uniform|chord|centripetal|angular|area"),
     .per_direction = true,
     .help = "how a path's rows are spaced in its parameter (default: centripetal to interpolate, "
             "chord to approximate and for fair, uniform for control points)"},
    {.name = "exponent",
     SP_NUMBER_IN("E", 0, 4),
     .help = "for --param centripetal: step by this power of each chord (default: 0.5)"},
    {.name = "param_k",
     SP_NUMBER_IN("K", 0, 1000),
     .help = "for --param angular, the weight of the turns (default: 1.5); for area, the share of "
             "the chords, up to 1 (default: 2/3)"},
    {.name = "metric",
     SP_CHOICE("euclidean|affine"),
     .per_direction = true,
     .fallback = "euclidean",
     .help = "how --param measures distance; with affine, scaling or shearing the rows does the "
             "same to the curve"},
};

const sp_option_group sp_fit_options = {.title = "Fit",
                                        .rank = 20,
                                        .scope = SP_SCOPE_FIT,
                                        .options = options,
                                        .count = SP_COUNT(options)};
