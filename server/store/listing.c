#include "server/store/listing.h"

#include "protocol/base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void close_directory(void *directory) {
    closedir(directory);
}

static DIR *open_directory(sp_pool *pool, const char *path) {
    DIR *directory = sp_open_directory(path);
    if (directory)
        sp_pool_defer(pool, close_directory, directory);
    return directory;
}

static int by_id(const void *a, const void *b) {
    return strcmp(a, b);
}

static int by_use(const void *a, const void *b) {
    const sp_stored *first = a, *second = b;
    return first->used != second->used ? (first->used > second->used ? -1 : 1) : by_id(a, b);
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool cannot_read(sp_context *cx, const sp_store *store) {
    return sp_fail(cx, SP_IO, "cannot read the store %s: %s", store->directory, strerror(errno));
}

static void add_names(sp_pool *pool, const sp_store *store, DIR *directory, sp_listing *listing) {
    const char **names = NULL;
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(directory));)
        if (entry->d_name[0] != '.')
            SP_APPEND(pool, names, count, sp_format(pool, "%s", entry->d_name));
    if (names)
        qsort(names, count, sizeof *names, by_text);
    qsort(listing->plots, listing->count, sizeof *listing->plots, by_id);
    for (size_t i = 0; i < count; i++) {
        const char *id = sp_store_named(pool, store, names[i]);
        sp_stored *plot =
            id ? bsearch(id, listing->plots, listing->count, sizeof *plot, by_id) : NULL;
        if (plot)
            sp_list_add(pool, &plot->names, sp_str(names[i]));
    }
}

static void add_plot(sp_pool *pool, int directory, const char *path, const char *id,
                     sp_listing *listing) {
    struct stat status;
    if (fstatat(directory, path, &status, 0) != 0)
        return;
    sp_stored plot = {.bytes = (size_t)status.st_size,
                      .used = (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec,
                      .names = sp_list()};
    memcpy(plot.id, id, sizeof plot.id);
    SP_APPEND(pool, listing->plots, listing->count, plot);
}

/* Names that cannot be read must not pass for no names, or eviction would take their plots. */
static bool finish(sp_context *cx, const sp_store *store, sp_listing *listing) {
    if (!listing->plots)
        return true;
    DIR *names = open_directory(cx->pool, sp_store_name_path(cx->pool, store, ""));
    if (names)
        add_names(cx->pool, store, names, listing);
    else if (errno != ENOENT)
        return cannot_read(cx, store);
    qsort(listing->plots, listing->count, sizeof *listing->plots, by_use);
    return true;
}

bool sp_store_list(sp_context *cx, const sp_store *store, sp_listing *listing) {
    char id[SP_ID_LENGTH + 1];
    *listing = (sp_listing){0};
    DIR *plots = open_directory(cx->pool, store->directory);
    if (!plots)
        return errno == ENOENT || cannot_read(cx, store);
    for (const struct dirent *entry; (entry = readdir(plots));)
        if (sp_id_of_file(entry->d_name, id))
            add_plot(cx->pool, dirfd(plots), entry->d_name, id, listing);
    return finish(cx, store, listing);
}

bool sp_store_select(sp_context *cx, const sp_store *store, const char *reference,
                     sp_listing *listing) {
    char id[SP_ID_LENGTH + 1];
    *listing = (sp_listing){0};
    if (sp_store_resolve(cx, store, reference, id))
        add_plot(cx->pool, AT_FDCWD, sp_store_plot_path(cx->pool, store, id), id, listing);
    sp_clear_error(cx);
    return finish(cx, store, listing);
}
