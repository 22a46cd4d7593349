/* Series numbers choose the colours, so across panels they follow the names of the series. */
#ifndef SP_PROTOCOL_PLOT_SERIES_NUMBERS_H
#define SP_PROTOCOL_PLOT_SERIES_NUMBERS_H

#include <stddef.h>

/* What is known of the series of one object. */
typedef struct {
    size_t panel, series;
    const char *label;    /* in the legend; NULL or empty if it has none */
    const char *quantity; /* what its axis calls it; may be NULL */
} sp_series_name;

/* Numbers the series anew. Those with the same label get the same number, and so does one without a
 * label whose quantity is that label. Any other takes the lowest number that is free in its panel.
 * The objects of a panel must stand together. */
void sp_unify_series(sp_series_name *objects, size_t count);

#endif
