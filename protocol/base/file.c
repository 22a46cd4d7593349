#include "protocol/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

bool sp_read_descriptor(sp_context *cx, int descriptor, const char *name, sp_bytes *contents) {
    struct stat status;
    bool sized = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    sp_buffer buffer = {.pool = cx->pool};
    sp_buffer_reserve(&buffer, sized ? (size_t)status.st_size + 1 : 1 << 16);
    for (;;) {
        char *end = sp_buffer_reserve(&buffer, 1);
        ssize_t got = read(descriptor, end, buffer.capacity - buffer.size - 1);
        if (got < 0 && errno != EINTR)
            return sp_fail(cx, SP_IO, "cannot read %s: %s; name a readable file", name,
                           strerror(errno));
        if (got == 0) {
            *end = '\0';
            *contents = sp_buffer_bytes(&buffer);
            return true;
        }
        buffer.size += got > 0 ? (size_t)got : 0;
    }
}

typedef struct {
    int descriptor;
    const char *path;
    sp_bytes *contents;
} reading;

static bool read_opened(sp_context *cx, void *data) {
    const reading *file = data;
    return sp_read_descriptor(cx, file->descriptor, file->path, file->contents);
}

bool sp_read_file(sp_context *cx, const char *path, sp_bytes *contents) {
    reading file = {open(path, O_RDONLY | O_CLOEXEC), path, contents};
    if (file.descriptor < 0)
        return sp_fail(cx, errno == ENOENT ? SP_NOT_FOUND : SP_IO,
                       "cannot read %s: %s; check the %s", path, strerror(errno),
                       errno == EACCES ? "permissions" : "path");
    bool done = sp_run(cx, read_opened, &file);
    close(file.descriptor);
    return done;
}

bool sp_write_all(int descriptor, sp_bytes bytes) {
    for (size_t done = 0; done < bytes.size;) {
        ssize_t wrote = write(descriptor, bytes.data + done, bytes.size - done);
        if (wrote < 0 && errno != EINTR)
            return false;
        done += wrote > 0 ? (size_t)wrote : 0;
    }
    return true;
}

static void remove_file(void *path) {
    unlink(path);
}

void sp_remove_with_pool(sp_pool *pool, char *path) {
    sp_pool_defer(pool, remove_file, path);
}

static bool cannot_write(sp_context *cx, const char *path, int cause) {
    const char *remedy = cause == ENOSPC || cause == EDQUOT ? "free some space"
                         : cause == ENOENT                  ? "create its directory first"
                                           : "choose a place that you may write to";
    return sp_fail(cx, SP_IO, "cannot write %s: %s; %s", path, strerror(cause), remedy);
}

bool sp_stage_file(sp_context *cx, const char *path, sp_bytes contents, const char **staged) {
    uint64_t unique;
    if (getrandom(&unique, sizeof unique, 0) != sizeof unique)
        return cannot_write(cx, path, errno);
    char *name = sp_format(cx->pool, "%s/.splineplot-%016" PRIx64 ".tmp",
                           sp_directory_of(cx->pool, path), unique);
    int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return cannot_write(cx, path, errno);
    sp_remove_with_pool(cx->pool, name);
    bool written = sp_write_all(descriptor, contents);
    int cause = errno;
    if (close(descriptor) != 0 && written)
        return cannot_write(cx, path, errno);
    *staged = name;
    return written || cannot_write(cx, path, cause);
}

/* ThreadSanitizer sees neither libuv close a descriptor nor opendir() take its number again, and
 * would take the two uses for a race. It does see open(). */
DIR *sp_open_directory(const char *path) {
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    DIR *directory = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!directory && descriptor >= 0)
        close(descriptor);
    return directory;
}

bool sp_make_directories(sp_context *cx, const char *path) {
    if (mkdir(path, 0700) == 0 || errno == EEXIST)
        return true;
    if (errno == ENOENT) {
        const char *parent = sp_directory_of(cx->pool, path);
        if (!sp_same(parent, path) && !sp_make_directories(cx, parent))
            return false;
        if (mkdir(path, 0700) == 0 || errno == EEXIST)
            return true;
    }
    return sp_fail(cx, SP_IO, "cannot create the directory %s: %s", path, strerror(errno));
}

const char *sp_absolute_path(sp_pool *pool, const char *path) {
    char directory[PATH_MAX];
    if (path[0] == '/' || !getcwd(directory, sizeof directory))
        return path;
    return sp_format(pool, "%s/%s", directory, path);
}

const char *sp_directory_of(sp_pool *pool, const char *path) {
    const char *slash = strrchr(path, '/');
    return !slash ? "." : slash == path ? "/" : sp_text_copy(pool, path, (size_t)(slash - path));
}

const char *sp_qp_directory(sp_pool *pool) {
    char path[PATH_MAX];
    ssize_t size = readlink("/proc/self/exe", path, sizeof path - 1);
    path[size > 0 ? size : 0] = '\0';
    return sp_directory_of(pool, path);
}

static void close_descriptor(void *descriptor) {
    close(*(int *)descriptor);
}

void sp_close_with_pool(sp_pool *pool, int descriptor) {
    sp_pool_defer(pool, close_descriptor, sp_copy(pool, &descriptor, 1, sizeof descriptor));
}

const char *sp_environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}
