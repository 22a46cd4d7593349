/* How an expression of one variable is fitted. */
#include "protocol/options/types.h"

#include <math.h>

static const sp_option options[] = {
    {.name = "numpoints",
     SP_INTEGER_IN("N", 2, 1e7),
     .help = "sample the expression at N even steps, and fit those rows by any other method"},
    {.name = "join_jumps", .type = sp_type_switch, .help = "draw a vertical line at each jump"},
    {.name = "derivative_tolerance",
     SP_TAKES("E1,E2,...", sp_type_numbers),
     .least = 0,
     .most = INFINITY,
     .above_least = true,
     .help = "the largest errors allowed in the first, second and further derivatives"},
    {.name = "derivative_weights",
     SP_TAKES("W1,W2,...", sp_type_numbers),
     .least = 0,
     .most = 1e12,
     .help = "how much the errors of the first, second and further derivatives count, where the "
             "value's counts 1 (default: 10,100,...)"},
};

const sp_option_group sp_continuous_options = {.title = "Method continuous",
                                               .rank = 29,
                                               .scope = SP_SCOPE_FIT,
                                               .options = options,
                                               .count = SP_COUNT(options)};
