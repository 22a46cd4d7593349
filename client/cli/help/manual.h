/* The manual page, made from the tables of verbs and options. */
#ifndef SP_CLIENT_CLI_HELP_MANUAL_H
#define SP_CLIENT_CLI_HELP_MANUAL_H

#include "protocol/base/pool.h"

/* Prints splineplot(1) in roff. */
void sp_print_manual(sp_pool *pool);

#endif
