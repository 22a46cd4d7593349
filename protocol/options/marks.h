/*
 * The types of the marks of reference. Each takes one mark or a list of them. As text, a mark is
 * its coordinates, perhaps a comma and its words, and perhaps styles: "2,0.5,Peak;color=red;bold".
 * In normal form it is a list of the coordinates, the words, and a map of styles if it has any. A
 * coordinate is a number, or a string such as "5%", or nil for the open end of a span.
 */
#ifndef SP_PROTOCOL_OPTIONS_MARKS_H
#define SP_PROTOCOL_OPTIONS_MARKS_H

#include "protocol/options/options.h"

/* Of one coordinate; of a range; of two places; and of one place, whose words are required. */
sp_option_type sp_type_lines, sp_type_spans, sp_type_arrows, sp_type_annotations;

typedef struct {
    double value;  /* NaN for an open end */
    bool on_frame; /* the value is a share of the frame, from the left or the bottom */
} sp_coordinate;

typedef struct {
    sp_coordinate at[4];
    const char *text; /* may be empty */
    sp_options style;
} sp_reference;

/* One mark of an option in normal form. */
sp_reference sp_reference_of(sp_value mark);

/* A mark's coordinate on an axis of dates that has the time `shown`: 2024 is the start of that
 * year, unless the axis has times of day alone. */
double sp_year_or_seconds(double value, double shown);

#endif
