#include "server/numeric/ranges.h"

void sp_append_range(sp_pool *pool, sp_ranges *ranges, sp_range range) {
    sp_range *last = ranges->count ? &ranges->items[ranges->count - 1] : NULL;
    if (last && range.low <= last->high)
        last->high = SP_MAX(last->high, range.high);
    else
        SP_APPEND(pool, ranges->items, ranges->count, range);
}

sp_ranges sp_ranges_union(sp_pool *pool, sp_ranges a, sp_ranges b) {
    sp_ranges both = {0};
    for (size_t i = 0, k = 0; i < a.count || k < b.count;) {
        bool first = k == b.count || (i < a.count && a.items[i].low < b.items[k].low);
        sp_append_range(pool, &both, first ? a.items[i++] : b.items[k++]);
    }
    return both;
}

sp_ranges sp_ranges_bridged(sp_pool *pool, sp_ranges ranges, double gap) {
    sp_ranges bridged = {0};
    for (size_t i = 0; i < ranges.count; i++) {
        sp_range range = ranges.items[i];
        if (i > 0 && range.low - ranges.items[i - 1].high <= gap)
            range.low = ranges.items[i - 1].high;
        sp_append_range(pool, &bridged, range);
    }
    return bridged;
}

bool sp_ranges_hold(sp_ranges ranges, double x) {
    size_t low = 0, high = ranges.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (ranges.items[middle].high < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low < ranges.count && ranges.items[low].low <= x;
}
