#include "protocol/driver/catalogue.h"

#include "protocol/base/file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PREFIX "splineplot-driver-"

/* Formats whose driver has another name. Any format is found without a row here, by asking each
 * driver in turn; a row only saves that. */
static const struct {
    const char *format, *driver;
} usual_drivers[] = {{"eps", "ps"},        {"igs", "iges"},      {"braille", "terminal"},
                     {"txt", "terminal"},  {"ansi", "terminal"}, {"sixel", "terminal"},
                     {"kitty", "terminal"}};

const char *sp_usual_driver(const char *format) {
    for (size_t i = 0; i < SP_COUNT(usual_drivers); i++)
        if (sp_same(usual_drivers[i].format, format))
            return usual_drivers[i].driver;
    return format;
}

sp_value sp_driver_directories(sp_pool *pool) {
    sp_value directories = sp_list();
    for (const char *rest = sp_environment("SPLINEPLOT_DRIVER_PATH"); rest && *rest;) {
        size_t length = strcspn(rest, ":");
        if (length)
            sp_list_add(pool, &directories,
                        sp_str(sp_absolute_path(pool, sp_text_copy(pool, rest, length))));
        rest += length + (rest[length] == ':');
    }
    sp_list_add(pool, &directories, sp_str(sp_qp_directory(pool)));
    return directories;
}

bool sp_is_driver_word(const char *text) {
    size_t length = strlen(text);
    return length > 0 && length <= SP_LONGEST_DRIVER_NAME &&
           strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") ==
               length;
}

const char *sp_catalogue_path(const sp_catalogue *catalogue, const char *name) {
    for (size_t i = 0; i < catalogue->count; i++)
        if (sp_same(catalogue->programs[i].name, name))
            return catalogue->programs[i].path;
    return NULL;
}

static int is_driver_entry(const struct dirent *entry) {
    return strncmp(entry->d_name, PREFIX, strlen(PREFIX)) == 0 &&
           sp_is_driver_word(entry->d_name + strlen(PREFIX));
}

static void add_directory(sp_pool *pool, const char *directory, sp_catalogue *catalogue) {
    struct dirent **entries = NULL;
    int count = scandir(directory, &entries, is_driver_entry, alphasort);
    for (int i = 0; i < count; i++) {
        const char *path = sp_format(pool, "%s/%s", directory, entries[i]->d_name);
        sp_driver_program program = {path + strlen(directory) + 1 + strlen(PREFIX), path};
        free(entries[i]);
        if (!sp_catalogue_path(catalogue, program.name) && access(path, X_OK) == 0)
            SP_APPEND(pool, catalogue->programs, catalogue->count, program);
    }
    free(entries);
}

sp_catalogue sp_catalogue_read(sp_pool *pool, sp_value directories) {
    sp_catalogue catalogue = {0};
    for (size_t i = 0; i < sp_length(directories); i++)
        add_directory(pool, sp_text_of(pool, sp_item(directories, i)), &catalogue);
    return catalogue;
}
