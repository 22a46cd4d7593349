/* Finding rows of the options table. */
#include "protocol/options/options.h"

#include <string.h>

#define ROW(file) extern const sp_option_group sp_##file##_options;
#include "option_groups.inc"
#undef ROW

static const sp_option_group *const groups[] = {
#define ROW(file) &sp_##file##_options,
#include "option_groups.inc" /* NOLINT(readability-duplicate-include) */
};

enum {
    GROUP_COUNT = sizeof groups / sizeof(void *)
};

const sp_option_group *sp_option_group_at(size_t index) {
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        size_t earlier = 0;
        for (size_t j = 0; j < GROUP_COUNT; j++)
            earlier +=
                groups[j]->rank < groups[i]->rank || (groups[j]->rank == groups[i]->rank && j < i);
        if (earlier == index)
            return groups[i];
    }
    return NULL;
}

const sp_option *sp_option_find(const char *name, unsigned scopes, sp_scope *scope) {
    for (size_t g = 0; g < GROUP_COUNT; g++)
        for (size_t i = 0; (groups[g]->scope & scopes) && i < groups[g]->count; i++) {
            const sp_option *option = &groups[g]->options[i];
            if (option->name[0] != name[0] || !sp_same(option->name, name))
                continue;
            if (scope)
                *scope = (sp_scope)(groups[g]->scope & scopes);
            return option;
        }
    return NULL;
}

const char *sp_option_names(sp_pool *pool, unsigned scopes) {
    sp_buffer names = {.pool = pool};
    for (size_t g = 0; g < GROUP_COUNT; g++)
        for (size_t i = 0; (groups[g]->scope & scopes) && i < groups[g]->count; i++)
            sp_buffer_printf(&names, "%s%s", names.size ? "|" : "", groups[g]->options[i].name);
    return sp_buffer_bytes(&names).data;
}

const char *sp_option_flag(sp_pool *pool, const char *name) {
    char *flag = sp_format(pool, "%s%s", strlen(name) == 1 ? "-" : "--", name);
    for (char *at = flag; (at = strchr(at, '_'));)
        *at = '-';
    return flag;
}
