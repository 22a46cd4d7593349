/* What a driver prints on standard error, of which the end is kept to explain a failure. */
#ifndef SP_SERVER_DAEMON_DRIVERS_PRINTOUT_H
#define SP_SERVER_DAEMON_DRIVERS_PRINTOUT_H

#include "protocol/base/text.h"

/* Start zeroed. */
typedef struct {
    char last[511];
    size_t kept;  /* bytes in `last` */
    size_t total; /* bytes read */
} sp_printout;

/* Reads a bounded amount from a descriptor that does not block. False at its end. */
bool sp_printout_read(sp_printout *printout, int descriptor);

/* The last words on one line; "" if there are none. */
const char *sp_printout_line(sp_pool *pool, const sp_printout *printout);

#endif
