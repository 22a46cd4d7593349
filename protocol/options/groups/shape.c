/* The options of the shape-preserving, shape-controlled and freeform methods. */
#include "protocol/options/types.h"

#include <math.h>

/* One number, or one for each row as a bin, in which NaN stands for the default. */
static bool type_per_row(sp_context *cx, const sp_option *option, sp_value given,
                         sp_value *normal) {
    sp_value parts = sp_split_text(cx->pool, given, ",");
    sp_numbers numbers;
    if (!sp_is_bin(parts) && sp_length(parts) < 2)
        return sp_type_number(cx, option, sp_length(parts) ? sp_item(parts, 0) : given, normal);
    if (!sp_read_numbers(cx, parts, SP_MAY_BE_MISSING, &numbers))
        return false;
    for (size_t i = 0; i < numbers.count; i++)
        if (!isnan(numbers.items[i]) &&
            !sp_type_number(cx, option, sp_real(numbers.items[i]), normal)) {
            sp_error cause = sp_take_error(cx);
            return sp_fail(cx, cause.code, "row %zu: %s", i + 1, cause.message);
        }
    *normal = sp_numbers_value(cx->pool, numbers.items, numbers.count, true);
    return true;
}

#define PER_ROW                                                                                    \
    SP_TAKES("N|COLUMN", type_per_row), .per_row = true, .per_direction = true, .most = 1e9

static const sp_option options[] = {
    {.name = "slopes",
     SP_CHOICE("arithmetic|geometric|harmonic|distance"),
     .per_direction = true,
     .help = "how auto, monotone, positive, convex, concave and hermite find the slope at a row "
             "(default: geometric for auto and monotone without --polynomial, else arithmetic)"},
    {.name = "above",
     SP_TAKES("B|A,B", sp_type_numbers),
     .help = "for positive: stay above the level B, or the line A x + B"},
    {.name = "polynomial",
     .type = sp_type_switch,
     .help = "for auto, monotone, positive, convex and concave: keep the shape with a spline that "
             "is not rational"},
    {.name = "tension",
     PER_ROW,
     .above_least = true,
     .fallback = "3",
     .help =
         "how tightly the curve follows the chord after a row; 3 is the plain cubic. The methods "
         "tension, biased, weighted, nu, weighted-nu, sigma, freeform and beta need more than 2"},
    {.name = "end_tension",
     PER_ROW,
     .above_least = true,
     .help = "the tension at the far end of that chord, for a biased curve (default: --tension)"},
    {.name = "nu",
     PER_ROW,
     .fallback = "0",
     .help = "the tension at a row itself, which pulls the curve towards a corner there"},
    {.name = "omega",
     PER_ROW,
     .above_least = true,
     .fallback = "1",
     .help = "the stiffness of the curve after a row, relative to elsewhere"},
    {.name = "sigma1",
     PER_ROW,
     .above_least = true,
     .fallback = "1",
     .help = "the factor by which the first derivative grows at a row"},
    {.name = "sigma2",
     PER_ROW,
     .fallback = "0",
     .help = "how much of the first derivative is added to the second at a row"},
    {.name = "sigma3",
     PER_ROW,
     .above_least = true,
     .fallback = "1",
     .help = "the factor by which the second derivative grows at a row"},
    {.name = "beta1",
     PER_ROW,
     .above_least = true,
     .fallback = "1",
     .help = "the bias of a beta spline"},
    {.name = "beta2", PER_ROW, .fallback = "0", .help = "the tension of a beta spline"},
};

const sp_option_group sp_shape_options = {.title = "Shape",
                                          .rank = 25,
                                          .scope = SP_SCOPE_FIT,
                                          .options = options,
                                          .count = SP_COUNT(options)};
