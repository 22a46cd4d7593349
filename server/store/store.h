/*
 * The store: a directory of ID.splot files, and in names/ a symbolic link to one for each name.
 * Any thread, and any server that shares the directory, may use it at once. Every call blocks.
 */
#ifndef SP_SERVER_STORE_STORE_H
#define SP_SERVER_STORE_STORE_H

#include "server/store/reference.h"

/* Finds the directory from the environment and creates it. Its path is in the context's pool. */
bool sp_store_open(sp_context *cx, sp_store *store, size_t cache_limit);

/* Clears up after servers that died, and brings the cache within its limit. */
void sp_store_tidy(sp_store *store);

/* The bytes of the .splot file of an id, checked, and the packed plot within them.
 * Counts as a use of the plot. */
bool sp_store_load(sp_context *cx, const sp_store *store, const char *id, sp_bytes *file,
                   sp_bytes *packed);

/* Writes a plot's file so that it survives a power loss, names it unless `name` is NULL,
 * and evicts the unnamed plots that have gone longest without use (LRU) if the cache is over its
 * limit.
 */
bool sp_store_save(sp_context *cx, sp_store *store, const char *id, sp_parts file,
                   const char *name);

/* Syncs and names a plot that is already stored, since the request that wrote it may not have
 * synced it yet. Fails with `not_found` if the plot has gone meanwhile. */
bool sp_store_confirm(sp_context *cx, sp_store *store, const char *id, const char *name);

/* Removes a name, and its plot if no other name has it; or by id, a plot and all its names. */
bool sp_store_remove(sp_context *cx, const sp_store *store, const char *reference);

#endif
