/* How the command line turns expressions into objects. On the wire these are the object's keys. */
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "set",
     SP_TAKES("NAME=VALUE", sp_type_text),
     .repeats = true,
     .help = "a named constant for the expressions and their ranges; may be repeated"},
    {.name = "polar",
     .type = sp_type_switch,
     .help = "an expression is the radius at an angle (default range: 0..2*pi)"},
};

const sp_option_group sp_expression_options = {.title = "Expressions",
                                               .rank = 15,
                                               .scope = SP_SCOPE_READ,
                                               .options = options,
                                               .count = SP_COUNT(options)};
