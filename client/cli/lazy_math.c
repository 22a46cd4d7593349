/*
 * The few functions of libm that the command can reach, loaded when the first is called. Most
 * commands call none, and loading libm at the start takes a twelfth of a quick plot's time. Linked
 * into the command alone; a function that is missing here only brings libm back at the start.
 */
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

typedef void function(void);

/* libm is part of the C library, so without it nothing could have run. */
static function *load(function *_Atomic *slot, const char *name) {
    function *found = atomic_load_explicit(slot, memory_order_acquire);
    if (found)
        return found;
    void *library = dlopen(LIBM_SO, RTLD_LAZY);
    found = library ? (function *)dlsym(library, name) : NULL;
    if (!found) {
        fprintf(stderr, "splineplot: %s\n", dlerror());
        abort();
    }
    atomic_store_explicit(slot, found, memory_order_release);
    return found;
}

#define LAZY(result, name, parameters, ...)                                                        \
    result name parameters {                                                                       \
        static function *_Atomic slot;                                                             \
        return ((__typeof__(name) *)load(&slot, #name))(__VA_ARGS__);                              \
    }

LAZY(double, acos, (double x), x)
LAZY(double, atan2, (double y, double x), y, x)
LAZY(double, fmax, (double x, double y), x, y)
LAZY(double, fmin, (double x, double y), x, y)
LAZY(double, fmod, (double x, double y), x, y)
LAZY(long, lround, (double x), x)
LAZY(double, nextafter, (double x, double y), x, y)
LAZY(double, pow, (double x, double y), x, y)
LAZY(double, remainder, (double x, double y), x, y)
LAZY(double, round, (double x), x)
