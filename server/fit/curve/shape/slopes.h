/* Derivatives at the samples, each from its two neighbours (Sarfraz 2008, 5.2.1, 6.6 and 7.2.2). */
#ifndef SP_SERVER_FIT_CURVE_SHAPE_SLOPES_H
#define SP_SERVER_FIT_CURVE_SHAPE_SLOPES_H

#include "protocol/options/options.h"
#include "server/fit/curve/shape/chain.h"

/* How two chords are averaged, in the order of the option "slopes". */
typedef enum {
    SP_ARITHMETIC,
    SP_GEOMETRIC, /* this mean and the next are zero where a coordinate turns */
    SP_HARMONIC,
    SP_BY_DISTANCE /* the shorter chord counts for more, whatever the parameter */
} sp_slope_rule;

/* Where a coordinate's slope is made zero, whatever the rule. Each includes the one before. */
typedef enum {
    SP_NEVER_LEVEL,
    SP_LEVEL_BESIDE_FLATS, /* beside a level chord, and at an end that opposes its chord */
    SP_LEVEL_AT_TURNS
} sp_levelling;

/* Sets the chain's derivatives. An open end gets that of the parabola through three samples. */
void sp_estimate_slopes(sp_chain *chain, sp_slope_rule rule, sp_levelling levelling);

/* The option "slopes", or the rule that suits a curve, `monotone` between its rows or not. */
sp_slope_rule sp_slope_rule_of(sp_options options, bool monotone);

#endif
