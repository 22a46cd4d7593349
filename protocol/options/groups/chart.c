#include "protocol/options/charts.h"
#include "protocol/options/types.h"

#include <math.h>

static bool read_width(sp_context *cx, sp_value given, sp_value *normal) {
    sp_value width;
    *normal = sp_map();
    if (!sp_type_number(cx, &(sp_option){.most = 1e300, .above_least = true}, given, &width))
        return false;
    sp_map_set(cx->pool, normal, "width", width);
    return true;
}

/* In normal form a count, {"width": W}, or a list of edges. */
static bool type_bins(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    sp_value named = sp_split_once(cx->pool, given, "=");
    if (sp_is_map(given) || sp_is_word(sp_item(named, 0), "width"))
        return read_width(cx, sp_is_map(given) ? sp_get(given, "width") : sp_item(named, 1),
                          normal);
    if (!sp_type_numbers(cx, option, given, normal))
        return false;
    size_t count = sp_length(*normal);
    double first = sp_number_of(sp_item(*normal, 0));
    if (count == 1 && first != floor(first))
        return read_width(cx, sp_real(first), normal);
    double bins = count == 1 ? first : (double)count - 1;
    if (!(bins >= 1 && bins <= SP_MOST_BINS))
        return sp_fail(cx, SP_USAGE, "a histogram may have 1 to %d bins, not %g", SP_MOST_BINS,
                       bins);
    for (size_t i = 1; i < count; i++)
        if (sp_number_of(sp_item(*normal, i)) <= sp_number_of(sp_item(*normal, i - 1)))
            return sp_fail(cx, SP_USAGE, "the edges of the bins must rise, and number %zu does not",
                           i + 1);
    *normal = count == 1 ? sp_count((size_t)first) : *normal;
    return true;
}

static const sp_option options[] = {
    {.name = "stacked",
     .type = sp_type_switch,
     .help = "pile bars, histograms or fills on those of the series before"},
    {.name = "horizontal",
     .type = sp_type_switch,
     .help = "lay bars, stems, histograms, boxes or violins on their side"},
    {.name = "bins",
     SP_TAKES("N|width=W|EDGES", type_bins),
     .help = "a histogram's number of bins, their width, or their edges as A,B,... (default: "
             "chosen from the data)"},
    {.name = "density", .type = sp_type_switch, .help = "scale a histogram to an area of 1"},
    {.name = "bandwidth",
     SP_POSITIVE_UP_TO("H", 1e300),
     .help =
         "the standard deviation of the kernel of a density or a violin (default: Scott's rule)"},
    {.name = "arrow_scale",
     SP_POSITIVE_UP_TO("K", 1e300),
     .help =
         "the length of an arrow for a vector of 1, in data units (default: so that none collide)"},
    {.name = "bounds",
     SP_TAKES("A..B", sp_type_range),
     .help = "the values that a density cannot pass (default: 0.. if none is negative)"},
};

const sp_option_group sp_chart_options = {.title = "Bars and distributions",
                                          .rank = 36,
                                          .scope = SP_SCOPE_FIT,
                                          .options = options,
                                          .count = SP_COUNT(options)};
