/* What the store holds. */
#ifndef SP_SERVER_STORE_LISTING_H
#define SP_SERVER_STORE_LISTING_H

#include "server/store/reference.h"

typedef struct {
    char id[SP_ID_LENGTH + 1];
    size_t bytes;
    double used;    /* last, in seconds since 1970 */
    sp_value names; /* a sorted list of strings */
} sp_stored;

typedef struct {
    sp_stored *plots; /* the most recently used first */
    size_t count;
} sp_listing;

/* Reads the directory. */
bool sp_store_list(sp_context *cx, const sp_store *store, sp_listing *listing);

/* The same for one id or name, whose plot alone is listed if there is one. Does not count as a use,
 * and takes no longer in a large cache. */
bool sp_store_select(sp_context *cx, const sp_store *store, const char *reference,
                     sp_listing *listing);

#endif
