#include "server/fit/formula/requested_range.h"

#include "protocol/plot/view.h"

#include <math.h>

sp_range sp_requested_range(const sp_source *source, size_t axis) {
    if (!isnan(source->reach->view.axis[axis].low))
        return source->reach->view.axis[axis];
    sp_range range = sp_axis_given_range(source->plot->options, axis);
    if (sp_axis_is_log(source->plot->options, axis))
        range = (sp_range){range.low > 0 ? log10(range.low) : NAN,
                           range.high > 0 ? log10(range.high) : NAN};
    return range.low > range.high ? (sp_range){range.high, range.low} : range;
}

const char *sp_option_for_samples(sp_pool *pool, sp_options options) {
    for (size_t i = 0; i < sp_length(options.map); i++) {
        const char *name = sp_text_of(pool, sp_key_at(options.map, i));
        if (sp_word_index("method|degree|tolerance", name) < 0)
            return name;
    }
    return NULL;
}
