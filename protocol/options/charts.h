/* The styles that the server works out from rows, where others only say how to draw a fit. */
#ifndef SP_PROTOCOL_OPTIONS_CHARTS_H
#define SP_PROTOCOL_OPTIONS_CHARTS_H

/* These lay the values of a column along x, and show how they are spread. */
#define SP_FREQUENCY_STYLES "histogram|density|ecdf"
/* These sum up a column at a place on x, with its values along y. */
#define SP_SUMMARY_STYLES "box|violin"
#define SP_CHART_STYLES "bars|stems|arrows|histogram2d|" SP_FREQUENCY_STYLES "|" SP_SUMMARY_STYLES

enum {
    SP_MOST_BINS = 10000
};

#endif
