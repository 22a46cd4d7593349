/* The words of a plotting command: files, expressions and the ranges of their variables. */
#ifndef SP_CLIENT_CLI_OPERANDS_H
#define SP_CLIENT_CLI_OPERANDS_H

#include "client/cli/plotting.h"

typedef struct {
    const char *variable; /* NULL if the word is a bare a..b */
    const char *ends;     /* "a..b", for the server to work out */
    size_t after;         /* how many sources stand before it */
} sp_range_operand;

typedef struct {
    const char *text; /* a path, "-", inline JSON or an expression */
    bool is_file;
} sp_source_operand;

typedef struct {
    sp_source_operand *sources;
    size_t count;
    sp_range_operand *ranges;
    size_t range_count;
    sp_value constants; /* for an object's "set"; nil if there are none */
} sp_operands;

/* Whether an expression uses this name. */
bool sp_mentions(const char *text, const char *name);

/* Sorts a group's words. One that names a file, or looks as if it should, is a file; any other may
 * hold several expressions and ranges, separated by commas. Refuses ranges without a source. */
bool sp_sort_operands(sp_context *cx, const sp_group *group, sp_operands *operands);

/* sp_plot_command() for a verb that takes expressions. Each group also gets the constants that
 * only other groups set, and an error in a word that could be a file's name mentions both. */
bool sp_plot_operands(sp_context *cx, sp_command *command, sp_group_reader *read_group);

#endif
