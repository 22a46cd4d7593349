/* The table of verbs. Each file in verbs/ defines `const sp_verb sp_FILE_verb` and is thereby a
 * row. */
#ifndef SP_CLIENT_CLI_VERB_H
#define SP_CLIENT_CLI_VERB_H

#include "client/lib/connection.h"
#include "client/lib/group.h"

typedef struct sp_verb sp_verb;

/* A command line, taken apart. Each option has been checked, except that one which holds a
 * constant expression is still its text, for the server to work out. */
typedef struct {
    const sp_verb *verb;
    sp_group *groups; /* at least one */
    size_t count;
    sp_options *panels; /* the plot options before each `++`; `plot` has those after the last */
    size_t panel_count;
    sp_options plot, render, eval, command;
    sp_options style_defaults, plot_defaults; /* the user's own, as in sp_figure */
    bool help;
    sp_client client;
} sp_command;

struct sp_verb {
    const char *name;
    int rank; /* verbs are listed in rising rank */
    const char *operands;
    const char *summary;
    const char *examples; /* one command a line; may be NULL */
    size_t least, most;   /* words, in each group */
    bool grouped;         /* takes `+` and `++` */
    unsigned scopes;      /* of the options that it takes, besides `options` */
    const char *options;  /* those of SP_SCOPE_COMMAND, separated by `|`; may be NULL */
    bool (*run)(sp_context *cx, sp_command *command);
};

/* The verbs in the order of help; NULL past the last. */
const sp_verb *sp_verb_at(size_t index);

/* The verb with this name, or an error that suggests one. */
bool sp_find_verb(sp_context *cx, const char *name, const sp_verb **verb);

/* Whether a verb takes an option of this scope. */
bool sp_verb_takes(const sp_verb *verb, const sp_option *option, sp_scope scope);

/* All that a verb which draws a stored plot hands to the driver: render, plot and style options. */
sp_options sp_render_options_of(sp_pool *pool, const sp_command *command);

/* The plot that a word names, as a parameter: an id or a name, or the bytes of a .splot file. */
bool sp_plot_operand(sp_context *cx, const char *word, sp_value *plot);

#endif
