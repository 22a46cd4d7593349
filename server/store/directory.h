/* The store's directory: keeping it private, ordering changes to it, and putting files in it. */
#ifndef SP_SERVER_STORE_DIRECTORY_H
#define SP_SERVER_STORE_DIRECTORY_H

#include "server/store/reference.h"

/* Creates the directory if it is missing, durably. Refuses one that another user owns or that all
 * may write to, and closes to others one that holds nothing but the store. */
bool sp_store_secure(sp_context *cx, const sp_store *store);

/* Takes the lock that orders every change of names and files, until the pool is freed. Returns
 * the directory's descriptor, or -1. */
int sp_store_lock(sp_context *cx, const sp_store *store);

/* Writes and syncs a hidden file in the directory, ready to be renamed. It is removed with the pool
 * unless renamed. */
bool sp_store_stage(sp_context *cx, const sp_store *store, sp_parts parts, const char **staged);

/* Removes the hidden files of servers that died while writing them. */
void sp_store_sweep(sp_pool *pool, const sp_store *store);

/* Fails with the cause in errno. */
bool sp_store_failed(sp_context *cx, const sp_store *store);

#endif
