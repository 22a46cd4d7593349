/* A plot's id or name: what it may be, and which of the store's files it stands for. */
#ifndef SP_SERVER_STORE_REFERENCE_H
#define SP_SERVER_STORE_REFERENCE_H

#include "protocol/plot/plot.h"

typedef struct {
    const char *directory;
    size_t cache_limit; /* bytes of unnamed plots */
    /* Bytes that may be added before the cache must be measured again. */
    atomic_size_t headroom;
} sp_store;

/* The path of a plot's file. */
const char *sp_store_plot_path(sp_pool *pool, const sp_store *store, const char *id);

/* The path of a name's link. */
const char *sp_store_name_path(sp_pool *pool, const sp_store *store, const char *name);

/* The id that a name stands for, or NULL. */
const char *sp_store_named(sp_pool *pool, const sp_store *store, const char *name);

/* The id that an id or a name stands for. Fails with `not_found`. */
bool sp_store_resolve(sp_context *cx, const sp_store *store, const char *reference,
                      char id[SP_ID_LENGTH + 1]);

/* Reads a map's "name", or NULL if it has none. A name cannot lead out of the store. */
bool sp_read_plot_name(sp_context *cx, sp_value map, const char **name);

/* Whether a file's name is ID.splot. */
bool sp_id_of_file(const char *file, char id[SP_ID_LENGTH + 1]);

/* Fails with `not_found`. */
bool sp_no_such_plot(sp_context *cx, const char *reference);

#endif
