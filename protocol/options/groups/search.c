/* The options that the searches for knots and weights share. */
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "seed",
     SP_INTEGER_IN("N", 0, 4294967295.0),
     .fallback = "0",
     .help = "for the searches genetic, evolution and annealing: the same seed gives the same fit"},
    {.name = "iterations",
     SP_INTEGER_IN("N", 0, 1e6),
     .help = "the generations or sweeps of genetic, evolution, annealing and quadratic (default: "
             "up to 100, and fewer for a large fit)"},
};

const sp_option_group sp_search_options = {.title = "Searches for knots and weights",
                                           .rank = 21,
                                           .scope = SP_SCOPE_FIT,
                                           .options = options,
                                           .count = SP_COUNT(options)};
