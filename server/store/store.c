#include "server/store/store.h"

#include "protocol/base/file.h"
#include "protocol/plot/splot.h"
#include "server/store/directory.h"
#include "server/store/listing.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* A plot counts as at least one block of a disk. */
    LEAST_WEIGHT = 4096
};

bool sp_store_open(sp_context *cx, sp_store *store, size_t cache_limit) {
    const char *directory = sp_environment("SPLINEPLOT_STORE"),
               *state = sp_environment("XDG_STATE_HOME"), *home = sp_environment("HOME");
    if (!directory && !state && !home)
        return sp_fail(cx, SP_IO,
                       "there is no home directory to keep plots in; set SPLINEPLOT_STORE");
    if (!directory)
        directory = state ? sp_format(cx->pool, "%s/splineplot", state)
                          : sp_format(cx->pool, "%s/.local/state/splineplot", home);
    store->directory = sp_absolute_path(cx->pool, directory);
    store->cache_limit = cache_limit;
    /* A little credit until sp_store_tidy(), so that the first plot does not wait for a listing. */
    store->headroom = cache_limit / 1024;
    return sp_store_secure(cx, store);
}

bool sp_store_load(sp_context *cx, const sp_store *store, const char *id, sp_bytes *file,
                   sp_bytes *packed) {
    const char *path = sp_store_plot_path(cx->pool, store, id);
    if (!sp_read_file(cx, path, file)) {
        if (cx->error.code != SP_NOT_FOUND)
            return false;
        sp_clear_error(cx);
        return sp_no_such_plot(cx, id);
    }
    utimensat(AT_FDCWD, path, NULL, 0);
    return sp_splot_open(cx, *file, path, packed);
}

static size_t weight(size_t bytes) {
    return SP_MAX(bytes, LEAST_WEIGHT);
}

/* Goes down to nine tenths of the limit, so that a full cache is not measured at every save. */
static void evict(sp_context *cx, sp_store *store, const char *spared) {
    sp_listing listing;
    if (!sp_store_list(cx, store, &listing)) {
        sp_clear_error(cx);
        return;
    }
    size_t cached = 0;
    for (size_t i = 0; i < listing.count; i++)
        cached += sp_length(listing.plots[i].names) ? 0 : weight(listing.plots[i].bytes);
    size_t target = cached > store->cache_limit ? store->cache_limit / 10 * 9 : cached;
    /* The last to be used is spared too: its client may be about to render it. */
    for (size_t i = listing.count; i-- > 1 && cached > target;) {
        const sp_stored *plot = &listing.plots[i];
        if (!sp_length(plot->names) && !sp_same(plot->id, spared) &&
            unlink(sp_store_plot_path(cx->pool, store, plot->id)) == 0)
            cached -= weight(plot->bytes);
    }
    atomic_store(&store->headroom, store->cache_limit - SP_MIN(cached, store->cache_limit));
}

/* Counts a plot that has joined the cache, by being new or by losing a name. */
static void count_in_cache(sp_context *cx, sp_store *store, const char *id, const char *spared) {
    struct stat status;
    if (stat(sp_store_plot_path(cx->pool, store, id), &status) != 0)
        return;
    size_t added = weight((size_t)status.st_size), room = atomic_load(&store->headroom);
    if (added <= room)
        atomic_store(&store->headroom, room - added);
    else
        evict(cx, store, spared);
}

static bool tidy(sp_context *cx, void *store) {
    sp_store_sweep(cx->pool, store);
    if (sp_store_lock(cx, store) >= 0)
        evict(cx, store, "");
    return true;
}

void sp_store_tidy(sp_store *store) {
    sp_context cx;
    if (sp_context_open(&cx, 0))
        sp_run(&cx, tidy, store);
    sp_context_close(&cx);
}

/* Some file systems, read-only ones among them, have no way to sync a directory. */
static bool sync_directory(int directory) {
    return fsync(directory) == 0 || errno == EINVAL;
}

static bool link_name(sp_context *cx, sp_store *store, int directory, const char *id,
                      const char *name) {
    const char *before = sp_store_named(cx->pool, store, name);
    bool changes = !before || !sp_same(before, id);
    if (mkdirat(directory, "names", 0700) == 0 && !sync_directory(directory))
        return sp_store_failed(cx, store);
    /* Not openat(), whose descriptors ThreadSanitizer mistakes for those closed before. */
    int names = open(sp_store_name_path(cx->pool, store, ""), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (names < 0)
        return sp_store_failed(cx, store);
    sp_close_with_pool(cx->pool, names);
    unlinkat(names, ".new", 0);
    if ((changes && (symlinkat(sp_format(cx->pool, "../%s.splot", id), names, ".new") != 0 ||
                     renameat(names, ".new", names, name) != 0)) ||
        !sync_directory(names))
        return sp_store_failed(cx, store);
    if (before && changes)
        count_in_cache(cx, store, before, id);
    return true;
}

/* The plot's file is synced before its entry in the directory, and that before its name. */
static bool save(sp_context *cx, sp_store *store, const char *id, sp_parts file, const char *name) {
    const char *staged;
    if (!sp_store_secure(cx, store) || !sp_store_stage(cx, store, file, &staged))
        return false;
    int directory = sp_store_lock(cx, store);
    if (directory < 0 || rename(staged, sp_store_plot_path(cx->pool, store, id)) != 0 ||
        !sync_directory(directory))
        return sp_store_failed(cx, store);
    if (name)
        return link_name(cx, store, directory, id, name);
    count_in_cache(cx, store, id, id);
    return true;
}

bool sp_store_save(sp_context *cx, sp_store *store, const char *id, sp_parts file,
                   const char *name) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool saved = save(cx, store, id, file, name);
    sp_scratch_end(cx, outer);
    return saved;
}

bool sp_store_confirm(sp_context *cx, sp_store *store, const char *id, const char *name) {
    sp_pool *outer = sp_scratch_begin(cx);
    int directory = sp_store_lock(cx, store);
    bool confirmed =
        directory >= 0 &&
        (access(sp_store_plot_path(cx->pool, store, id), F_OK) == 0 || sp_no_such_plot(cx, id)) &&
        (sync_directory(directory) || sp_store_failed(cx, store)) &&
        (!name || link_name(cx, store, directory, id, name));
    sp_scratch_end(cx, outer);
    return confirmed;
}

static bool remove_locked(sp_context *cx, const sp_store *store, const char *reference) {
    char id[SP_ID_LENGTH + 1];
    sp_listing listing;
    if (!sp_store_resolve(cx, store, reference, id))
        return false;
    bool by_name = !sp_same(id, reference);
    if (by_name && unlink(sp_store_name_path(cx->pool, store, reference)) != 0)
        return sp_store_failed(cx, store);
    if (!sp_store_select(cx, store, id, &listing))
        return false;
    if (listing.count == 0)
        return by_name || sp_no_such_plot(cx, reference);
    sp_value names = listing.plots[0].names;
    if (by_name && sp_length(names))
        return true;
    for (size_t i = 0; i < sp_length(names); i++)
        unlink(sp_store_name_path(cx->pool, store, sp_text_of(cx->pool, sp_item(names, i))));
    return unlink(sp_store_plot_path(cx->pool, store, id)) == 0 || sp_store_failed(cx, store);
}

bool sp_store_remove(sp_context *cx, const sp_store *store, const char *reference) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool removed = sp_store_lock(cx, store) >= 0 && remove_locked(cx, store, reference);
    sp_scratch_end(cx, outer);
    return removed;
}
