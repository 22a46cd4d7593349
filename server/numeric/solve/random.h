/* What all random searches share: numbers that follow from the option "seed", and a length. */
#ifndef SP_SERVER_NUMERIC_SOLVE_RANDOM_H
#define SP_SERVER_NUMERIC_SOLVE_RANDOM_H

#include "protocol/options/options.h"

#define SP_SEARCH_OPTIONS "seed|iterations"

typedef struct {
    uint64_t state;
} sp_random;

/* The start of the sequence that the options ask for. */
sp_random sp_random_of(sp_options options);

/* The next number, from 0 up to but not including 1. */
double sp_random_next(sp_random *random);

/* The next as a whole number below `count`, which is not 0. */
size_t sp_random_below(sp_random *random, size_t count);

/* The option "iterations", or else as many as are `affordable`, from 1 to 100. */
size_t sp_search_iterations(sp_options options, double affordable);

#endif
