/* What --help prints, made from the tables of verbs and options. */
#ifndef SP_CLIENT_CLI_HELP_HELP_H
#define SP_CLIENT_CLI_HELP_HELP_H

#include "client/cli/verb.h"

/* Prints the list of verbs, with examples. */
void sp_print_overview(void);

/* Prints one verb's usage, options and examples. */
void sp_print_verb_help(sp_pool *pool, const sp_verb *verb);

/* An option as it is typed, with a word for its value: -o, --output FILE. */
const char *sp_option_synopsis(sp_pool *pool, const sp_option *option);

/* An option's line of help, with its default. */
const char *sp_option_meaning(sp_pool *pool, const sp_option *option);

#endif
