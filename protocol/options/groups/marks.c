#include "protocol/options/marks.h"
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "hline",
     SP_TAKES("Y[,TEXT]", sp_type_lines),
     .repeats = true,
     .format = 2,
     .help = "a level line. Each of these marks may be repeated, and may end in styles of its own, "
             "as in '0.5,limit;color=red;linestyle=dot'"},
    {.name = "vline",
     SP_TAKES("X[,TEXT]", sp_type_lines),
     .repeats = true,
     .format = 2,
     .help = "an upright line"},
    {.name = "hspan",
     SP_TAKES("A..B[,TEXT]", sp_type_spans),
     .repeats = true,
     .format = 2,
     .help = "a shaded range of y; an end that is left out runs to the frame"},
    {.name = "vspan",
     SP_TAKES("A..B[,TEXT]", sp_type_spans),
     .repeats = true,
     .format = 2,
     .help = "a shaded range of x"},
    {.name = "arrow",
     SP_TAKES("X1,Y1,X2,Y2[,TEXT]", sp_type_arrows),
     .repeats = true,
     .format = 2,
     .help = "an arrow from the first place to the second, with its text at the tail"},
    {.name = "annotate",
     SP_TAKES("X,Y,TEXT", sp_type_annotations),
     .repeats = true,
     .help = "text at a position. In any mark, a coordinate such as 5% is a share of the frame"},
};

const sp_option_group sp_marks_options = {.title = "Marks of reference",
                                          .rank = 53,
                                          .scope = SP_SCOPE_PLOT,
                                          .options = options,
                                          .count = SP_COUNT(options)};
