#include "client/lib/output.h"

#include "protocol/base/file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *path;
    sp_bytes picture;
    const char *staged; /* NULL for a pipe or a device, which is written directly */
} output;

/* In lower case; NULL if there is none. */
static const char *extension_of(sp_pool *pool, const char *path) {
    const char *dot = strrchr(path, '.');
    if (!dot || !dot[1] || strchr(dot, '/'))
        return NULL;
    char *format = sp_format(pool, "%s", dot + 1);
    for (char *at = format; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return format;
}

bool sp_check_outputs(sp_context *cx, sp_value paths, sp_options options) {
    for (size_t i = 0; i < sp_length(paths); i++) {
        const char *path = sp_text_of(cx->pool, sp_item(paths, i));
        if (!extension_of(cx->pool, path) && !sp_option_given(options, "format") &&
            !sp_option_given(options, "driver"))
            return sp_fail(
                cx, SP_USAGE,
                "-o %s does not say which format; add an extension such as .png, or --format png",
                path);
    }
    return true;
}

/* With several outputs, --format is for those that have no extension. */
static sp_options options_for(sp_pool *pool, sp_value paths, size_t index, sp_options options) {
    const char *extension = extension_of(pool, sp_text_of(pool, sp_item(paths, index)));
    if (extension && (sp_length(paths) > 1 || !sp_option_given(options, "format")))
        sp_options_set(pool, &options, "format", sp_str(extension));
    return options;
}

bool sp_announce_outputs(sp_context *cx, sp_client *client, sp_value paths, sp_options options) {
    for (size_t i = 0; i < sp_length(paths); i++)
        if (!sp_client_prepare(cx, client, options_for(cx->pool, paths, i, options).map))
            return false;
    return true;
}

static bool render(sp_context *cx, sp_client *client, sp_value plot, sp_options options,
                   output *out) {
    sp_value result;
    if (!sp_client_render(cx, client, plot, options.map, &result))
        return false;
    out->picture = sp_bytes_of(sp_get(result, "data"));
    return true;
}

/* An existing file keeps its permissions, and a link keeps pointing where it did. */
static bool stage(sp_context *cx, output *out) {
    struct stat status;
    char real[PATH_MAX];
    if (sp_same(out->path, "-"))
        return true;
    bool exists = stat(out->path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return sp_fail(cx, SP_IO, "cannot write %s: it is a directory; name a file", out->path);
    if (exists && access(out->path, W_OK) != 0)
        return sp_fail(cx, SP_IO, "cannot write %s: %s; choose another file", out->path,
                       strerror(errno));
    if (exists && (!S_ISREG(status.st_mode) || sp_same(out->path, "/dev/stdout")))
        return true;
    if (exists && realpath(out->path, real))
        out->path = sp_format(cx->pool, "%s", real);
    if (!sp_stage_file(cx, out->path, out->picture, &out->staged))
        return false;
    if (exists)
        chmod(out->staged, status.st_mode & 0777);
    return true;
}

static bool write_directly(const output *out) {
    if (sp_same(out->path, "-"))
        return sp_write_all(STDOUT_FILENO, out->picture);
    int descriptor = open(out->path, O_WRONLY | O_CLOEXEC);
    bool written = descriptor >= 0 && sp_write_all(descriptor, out->picture);
    return (descriptor < 0 || close(descriptor) == 0) && written;
}

static bool cannot_write(sp_context *cx, const output *out) {
    return sp_fail(cx, SP_IO, "cannot write %s: %s",
                   sp_same(out->path, "-") ? "standard output" : out->path, strerror(errno));
}

bool sp_render_to_files(sp_context *cx, sp_client *client, sp_value plot, sp_value paths,
                        sp_options options) {
    size_t count = sp_length(paths);
    output *outputs = SP_NEW(cx->pool, output, count);
    for (size_t i = 0; i < count; i++) {
        outputs[i].path = sp_text_of(cx->pool, sp_item(paths, i));
        if (!render(cx, client, plot, options_for(cx->pool, paths, i, options), &outputs[i]))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if (!stage(cx, &outputs[i]))
            return false;
    /* What cannot be taken back, and may yet fail, goes before any file is replaced. */
    for (size_t i = 0; i < count; i++)
        if (!outputs[i].staged && !write_directly(&outputs[i]))
            return cannot_write(cx, &outputs[i]);
    for (size_t i = 0; i < count; i++)
        if (outputs[i].staged && rename(outputs[i].staged, outputs[i].path) != 0)
            return cannot_write(cx, &outputs[i]);
    return true;
}
