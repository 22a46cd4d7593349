/* Completion for bash, made from the tables of verbs and options. */
#ifndef SP_CLIENT_CLI_HELP_COMPLETION_H
#define SP_CLIENT_CLI_HELP_COMPLETION_H

#include "protocol/base/pool.h"

/* Prints a script that completes verbs, each verb's flags, and an option's choices. */
void sp_print_completion(sp_pool *pool);

#endif
