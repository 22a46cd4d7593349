/* What a source's options ask of an expression, whether it has one variable or two. */
#ifndef SP_SERVER_FIT_FORMULA_REQUESTED_RANGE_H
#define SP_SERVER_FIT_FORMULA_REQUESTED_RANGE_H

#include "server/fit/source.h"

/* The plot's range on an axis, rising, and in log10 if the axis is logarithmic. An open end is NaN,
 * until a second fit knows the view (see sp_reach). */
sp_range sp_requested_range(const sp_source *source, size_t axis);

/* The first fit option besides method, degree and tolerance, or NULL. With no method named, such
 * an option asks for samples. */
const char *sp_option_for_samples(sp_pool *pool, sp_options options);

#endif
