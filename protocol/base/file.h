/* Files, read at once and written whole or not at all; their paths; the environment. */
#ifndef SP_PROTOCOL_BASE_FILE_H
#define SP_PROTOCOL_BASE_FILE_H

#include "protocol/base/text.h"

#include <dirent.h>
#include <sys/types.h>

/* Reads a descriptor to its end; a NUL follows the bytes. `name` is for the error. */
bool sp_read_descriptor(sp_context *cx, int descriptor, const char *name, sp_bytes *contents);

/* The same for a path. A missing file has the code `not_found`. */
bool sp_read_file(sp_context *cx, const char *path, sp_bytes *contents);

/* Writes all of the bytes; false with errno set. */
bool sp_write_all(int descriptor, sp_bytes bytes);

/* Writes a new hidden file beside `path`, ready to be renamed onto it. The file is removed with the
 * pool unless renamed. */
bool sp_stage_file(sp_context *cx, const char *path, sp_bytes contents, const char **staged);

/* As opendir(). */
DIR *sp_open_directory(const char *path);

/* Creates a directory and its missing parents, for their owner alone. */
bool sp_make_directories(sp_context *cx, const char *path);

/* `path` made absolute against the working directory; links are not followed. */
const char *sp_absolute_path(sp_pool *pool, const char *path);

/* All of `path` before its last part, or "." */
const char *sp_directory_of(sp_pool *pool, const char *path);

/* The directory that holds the running program. */
const char *sp_qp_directory(sp_pool *pool);

/* Has the descriptor closed when the pool is freed. */
void sp_close_with_pool(sp_pool *pool, int descriptor);

/* Likewise has a file removed, if it is still there. The path must lie in the pool. */
void sp_remove_with_pool(sp_pool *pool, char *path);

/* An environment variable's value, or NULL if it is unset or empty. */
const char *sp_environment(const char *name);

#endif
