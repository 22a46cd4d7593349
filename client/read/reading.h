/* What the readers make of their sources. */
#ifndef SP_CLIENT_READ_READING_H
#define SP_CLIENT_READ_READING_H

#include "protocol/base/value.h"

/* An object of the plot structure, with what its source says about how to label it. */
typedef struct {
    sp_value map;
    const char *source;   /* the file's name, or the expression */
    const char *quantity; /* what y is, or NULL */
    const char *argument; /* what x is, or NULL */
    /* For an object of a ready-made structure, which is labelled as it is: its place there, as
     * objects[N]. Otherwise NULL. */
    const char *place;
    size_t index;        /* with a `place`: how many of that structure's objects come before it */
    const char *group;   /* its value of --by, or NULL */
    const char *facet;   /* its value of --facet, or NULL */
    const char *subplot; /* under --subplots, its column; else NULL */
    bool y2;             /* it stands on the right-hand axis */
    bool sideways;       /* its argument lies along y, and its quantity along x */
    bool companion;      /* error bars or a band, in the series of the next object that is none */
} sp_read_object;

/* All that has been read so far. Start zeroed. */
typedef struct {
    sp_read_object *objects;
    size_t count;
    sp_value plot; /* keys for the top of the structure; flags take their place */
    bool may_map;  /* files with sp_map_input(): only for a program that handles SIGBUS */
} sp_reading;

/* Sets a key of the plot, unless a flag or an earlier source has. */
static inline void sp_suggest_key(sp_pool *pool, sp_reading *reading, const char *key,
                                  sp_value value) {
    if (sp_is_nil(sp_get(reading->plot, key)))
        sp_map_set(pool, &reading->plot, key, value);
}

#endif
