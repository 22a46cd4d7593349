#include "server/numeric/solve/random.h"

#include <math.h>

sp_random sp_random_of(sp_options options) {
    return (sp_random){sp_option_count(options, "seed")};
}

/* SplitMix64: the same on every machine, and neighbouring seeds give unrelated sequences. */
double sp_random_next(sp_random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return (double)((bits ^ (bits >> 31U)) >> 11U) * 0x1p-53;
}

size_t sp_random_below(sp_random *random, size_t count) {
    return (size_t)(sp_random_next(random) * (double)count);
}

size_t sp_search_iterations(sp_options options, double affordable) {
    return sp_option_given(options, "iterations") ? sp_option_count(options, "iterations")
                                                  : (size_t)fmax(1, fmin(affordable, 100));
}
