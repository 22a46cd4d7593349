#include "server/store/reference.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 128
};

const char *sp_store_plot_path(sp_pool *pool, const sp_store *store, const char *id) {
    return sp_format(pool, "%s/%s.splot", store->directory, id);
}

const char *sp_store_name_path(sp_pool *pool, const sp_store *store, const char *name) {
    return sp_format(pool, "%s/names/%s", store->directory, name);
}

bool sp_id_of_file(const char *file, char id[SP_ID_LENGTH + 1]) {
    if (strlen(file) < SP_ID_LENGTH || !sp_same(file + SP_ID_LENGTH, ".splot"))
        return false;
    memcpy(id, file, SP_ID_LENGTH);
    id[SP_ID_LENGTH] = '\0';
    return sp_is_plot_id(id);
}

const char *sp_store_named(sp_pool *pool, const sp_store *store, const char *name) {
    char target[64] = "", *id = SP_NEW(pool, char, SP_ID_LENGTH + 1);
    ssize_t size = readlink(sp_store_name_path(pool, store, name), target, sizeof target - 1);
    return size > 0 && strncmp(target, "../", 3) == 0 && sp_id_of_file(target + 3, id) ? id : NULL;
}

bool sp_no_such_plot(sp_context *cx, const char *reference) {
    return sp_fail(cx, SP_NOT_FOUND,
                   "no plot has the id or name '%s'; `splineplot list` shows those stored",
                   reference);
}

static bool is_plot_name(const char *name) {
    size_t length = strlen(name);
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)name[i];
        if (c < 0x80 && !isalnum(c) && c != '_' && (i == 0 || !strchr("-.+@=, ", c)))
            return false;
    }
    return length > 0 && length <= LONGEST_NAME && !sp_is_plot_id(name) &&
           !sp_ends_with(name, ".splot");
}

static bool check_plot_name(sp_context *cx, const char *name) {
    return is_plot_name(name) ||
           sp_fail(cx, SP_USAGE,
                   "'%s' cannot be a plot's name; use up to %d letters, digits and inner . - _ "
                   "that look like neither an id nor a .splot file",
                   name, LONGEST_NAME);
}

bool sp_read_plot_name(sp_context *cx, sp_value map, const char **name) {
    sp_value given = sp_get(map, "name");
    *name = NULL;
    return sp_is_nil(given) || (sp_read_text(cx, given, name) && check_plot_name(cx, *name)) ||
           sp_fail_in(cx, "name");
}

bool sp_store_resolve(sp_context *cx, const sp_store *store, const char *reference,
                      char id[SP_ID_LENGTH + 1]) {
    const char *found = sp_is_plot_id(reference)  ? reference
                        : is_plot_name(reference) ? sp_store_named(cx->pool, store, reference)
                                                  : NULL;
    if (!found)
        return sp_no_such_plot(cx, reference);
    memcpy(id, found, SP_ID_LENGTH + 1);
    return true;
}
