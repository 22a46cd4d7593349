/* The reference page, made from the table of options. */
#ifndef SP_CLIENT_CLI_HELP_REFERENCE_H
#define SP_CLIENT_CLI_HELP_REFERENCE_H

#include "protocol/base/pool.h"

/* Prints docs/options.md. */
void sp_print_option_reference(sp_pool *pool);

#endif
