/* Sources with the options that hold for them alone, and options as users type them. */
#ifndef SP_CLIENT_LIB_GROUP_H
#define SP_CLIENT_LIB_GROUP_H

#include "protocol/options/options.h"

/* In a command, the words between two `+`. */
typedef struct {
    const char **words;
    size_t count;
    sp_value contents; /* in the place of words, what a program gave: text, or a list of objects */
    sp_options read, fit, style;
    size_t panel;
    sp_range pole_view; /* what a callback's poles leave of y, if low < high */
} sp_group;

/* The group's options of the scope SP_SCOPE_READ, SP_SCOPE_FIT or SP_SCOPE_STYLE. */
sp_options *sp_group_options(sp_group *group, sp_scope scope);

/* The key that a flag stands for, given `size` bytes of it without the dashes in front. */
const char *sp_key_of_flag(sp_pool *pool, const char *flag, size_t size);

/* Checks a flag's text, which must last, and sets the option, or removes it if the text is NULL.
 * Only the server can work out a constant expression, so a value that holds one stays text. */
bool sp_set_from_text(sp_context *cx, const sp_option *option, sp_scope scope, const char *text,
                      sp_options *options);

/* Adds the group's constants, given as NAME=VALUE, to a map for an object's "set". */
bool sp_group_constants(sp_context *cx, const sp_group *group, sp_value *constants);

#endif
