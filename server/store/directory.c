#include "server/store/directory.h"

#include "protocol/base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define STAGED ".staged-"

static const size_t SLICE = (size_t)2 << 20;

bool sp_store_failed(sp_context *cx, const sp_store *store) {
    bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    return sp_fail(cx, SP_IO, "cannot write to the store %s: %s; %s, or set SPLINEPLOT_STORE",
                   store->directory, strerror(errno),
                   full ? "free some space" : "make it writable");
}

static bool is_staged(const char *name) {
    return strncmp(name, STAGED, strlen(STAGED)) == 0;
}

static bool holds_only_the_store(const char *path) {
    DIR *directory = sp_open_directory(path);
    bool only = directory != NULL;
    for (const struct dirent *entry; only && (entry = readdir(directory));)
        only = sp_word_index(".|..|names", entry->d_name) >= 0 || is_staged(entry->d_name) ||
               sp_ends_with(entry->d_name, ".splot");
    if (directory)
        closedir(directory);
    return only;
}

/* A new directory survives a power loss only once its parent is synced. */
static bool create(sp_context *cx, const char *path) {
    const char *parent = sp_directory_of(cx->pool, path);
    if (access(path, F_OK) == 0 || sp_same(parent, path))
        return true;
    if (!create(cx, parent) || !sp_make_directories(cx, path))
        return false;
    int descriptor = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    return true;
}

bool sp_store_secure(sp_context *cx, const sp_store *store) {
    const char *path = store->directory;
    struct stat link, status;
    if (!create(cx, path))
        return false;
    if (lstat(path, &link) != 0 || stat(path, &status) != 0)
        return sp_store_failed(cx, store);
    if (!S_ISDIR(status.st_mode) || status.st_uid != geteuid() || (status.st_mode & S_IWOTH) ||
        (link.st_uid != geteuid() && link.st_uid != 0))
        return sp_fail(cx, SP_DENIED,
                       "the store %s is not a directory of yours alone; set SPLINEPLOT_STORE to "
                       "one that is",
                       path);
    if ((status.st_mode & 077) && holds_only_the_store(path))
        chmod(path, status.st_mode & 0700);
    return true;
}

static bool lock(int descriptor) {
    while (flock(descriptor, LOCK_EX) != 0)
        if (errno != EINTR)
            return false;
    return true;
}

int sp_store_lock(sp_context *cx, const sp_store *store) {
    int directory = open(store->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (directory >= 0)
        sp_close_with_pool(cx->pool, directory);
    /* NFS cannot lock a directory. Renames are atomic all the same; only eviction may then race. */
    if (directory >= 0 && (lock(directory) || errno == EBADF || errno == ENOLCK))
        return directory;
    sp_store_failed(cx, store);
    return -1;
}

/* The file's lock tells a sweep that its writer lives. A sweep may come before the lock. */
static int create_staged(sp_context *cx, const sp_store *store, const char **staged) {
    for (;;) {
        char *path =
            sp_format(cx->pool, "%s/" STAGED "%d-%.9f", store->directory, gettid(), sp_now());
        int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (file < 0 && errno == EEXIST)
            continue;
        if (file < 0)
            return -1;
        sp_close_with_pool(cx->pool, file);
        sp_remove_with_pool(cx->pool, path);
        *staged = path;
        struct stat status;
        if (!lock(file) || fstat(file, &status) != 0 || status.st_nlink > 0)
            return file;
    }
}

/* The disk takes each slice while the next is copied, which leaves little for the final sync. */
static bool write_in_slices(int file, sp_bytes bytes, size_t *offset) {
    while (bytes.size > 0) {
        size_t size = SP_MIN(bytes.size, SLICE - *offset % SLICE);
        if (!sp_write_all(file, (sp_bytes){bytes.data, size}))
            return false;
        bytes = (sp_bytes){bytes.data + size, bytes.size - size};
        *offset += size;
        if (*offset % SLICE == 0)
            sync_file_range(file, (off_t)(*offset - SLICE), (off_t)SLICE, SYNC_FILE_RANGE_WRITE);
    }
    return true;
}

bool sp_store_stage(sp_context *cx, const sp_store *store, sp_parts parts, const char **staged) {
    int file = create_staged(cx, store, staged);
    bool written = file >= 0;
    for (size_t i = 0, offset = 0; i < parts.count && written; i++)
        written = write_in_slices(file, parts.items[i], &offset);
    return (written && fsync(file) == 0) || sp_store_failed(cx, store);
}

void sp_store_sweep(sp_pool *pool, const sp_store *store) {
    DIR *directory = sp_open_directory(store->directory);
    if (!directory)
        return;
    for (const struct dirent *entry; (entry = readdir(directory));) {
        int file = is_staged(entry->d_name)
                       ? open(sp_format(pool, "%s/%s", store->directory, entry->d_name),
                              O_RDWR | O_CLOEXEC | O_NOFOLLOW)
                       : -1;
        if (file < 0)
            continue;
        if (flock(file, LOCK_EX | LOCK_NB) == 0)
            unlinkat(dirfd(directory), entry->d_name, 0);
        close(file);
    }
    closedir(directory);
}
