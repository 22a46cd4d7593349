/* The options that several fit methods share. The help of "method" names every method. */
#include "protocol/options/axis.h"
#include "protocol/options/types.h"

#include <math.h>

static const sp_option options[] = {
    {.name = "method",
     .type = sp_type_text,
     .argument = "NAME",
     .fallback = "auto",
     .help = "how to fit. Through the rows: auto, linear, interpolate, fair, monotone, positive, "
             "convex, concave, hermite, tension, biased, weighted, nu, weighted-nu, sigma. Near "
             "them: approximate, smooth, outline, polygon. With rows as control points: bspline, "
             "bezier, freeform, beta. For expressions: continuous"},
    {.name = "as",
     .type = sp_type_choice,
     .choices = "graph|path|matrix",
     .help = "take the rows as y(x), as points in order, or as a surface's heights (default: "
             "whichever they look like)"},
    {.name = "degree",
     .type = sp_type_integer,
     .argument = "N",
     .least = 1,
     .most = 7,
     .per_direction = true,
     .fallback = "3",
     .help = "the degree of the spline; NxM for a surface's two directions"},
    {.name = "segments",
     .type = sp_type_integer,
     .argument = "N",
     .least = 1,
     .most = 1e6,
     .per_direction = true,
     .help =
         "approximate with this many spans, NxM on a surface; for the method polygon, its sides"},
    {.name = "knots",
     .type = sp_type_axis_places,
     .argument = "A,B,...",
     .help = "approximate on these interior knots"},
    {.name = "insert_knots",
     .type = sp_type_axis_places,
     .argument = "A,B,...",
     .help = "add these knots to the fitted curve, which keeps its shape and gains control points"},
    {.name = "tolerance",
     .type = sp_type_number,
     .argument = "E",
     .least = 0,
     .most = INFINITY,
     .above_least = true,
     .help = "the largest error allowed, in data units (in decades on a logarithmic axis)"},
    {.name = "ends",
     .type = sp_type_choice,
     .choices = "natural|not-a-knot|bessel|quadratic|clamped|closed|multiple",
     .per_direction = true,
     .help = "how an interpolant ends; closed also suits approximations (default: not-a-knot, but "
             "natural for tension and its like, and clamped with --tangents)"},
    {.name = "tangents",
     .type = sp_type_numbers,
     .argument = "A,B,...",
     .help = "for clamped ends: a graph's first and last slope, or a path's first and last "
             "derivative, coordinate by coordinate"},
    {.name = "period",
     .type = sp_type_number,
     .argument = "P",
     .least = 0,
     .most = INFINITY,
     .above_least = true,
     .help = "for closed ends: the distance in x, or in -t, after which the rows repeat"},
    {.name = "param",
     .type = sp_type_choice,
     .choices = "uniform|chord|centripetal|angular|area",
     .per_direction = true,
     .help = "how a path's rows are spaced in its parameter (default: centripetal to interpolate, "
             "chord to approximate and for fair, uniform for control points)"},
    {.name = "exponent",
     .type = sp_type_number,
     .argument = "E",
     .least = 0,
     .most = 4,
     .help = "for --param centripetal: step by this power of each chord (default: 0.5)"},
    {.name = "param_k",
     .type = sp_type_number,
     .argument = "K",
     .least = 0,
     .most = 1000,
     .help = "for --param angular, the weight of the turns (default: 1.5); for area, the share of "
             "the chords, up to 1 (default: 2/3)"},
    {.name = "metric",
     .type = sp_type_choice,
     .choices = "euclidean|affine",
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
