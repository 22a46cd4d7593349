/* Version numbers, and the limits that both ends of a socket agree on. */
#ifndef SP_PROTOCOL_VERSION_H
#define SP_PROTOCOL_VERSION_H

#include <stddef.h>

#define SP_VERSION "0.1.0"
#define SP_PROTOCOL_VERSION 1
/* The newest format of .splot files and of `show`. A plot is written in the oldest that can hold
 * it. */
#define SP_FORMAT_VERSION 2
#define SP_MAX_PANELS 100

#define SP_MAX_MESSAGE_BYTES ((size_t)1 << 30)
/* msgpack-c spends 24 bytes on each value of a message; a bin of numbers counts as one. */
#define SP_MAX_MESSAGE_VALUES ((size_t)20000000)
/* Below the 32 levels at which msgpack-c gives up. */
#define SP_MAX_NESTING 24
#define SP_MAX_TEXT_BYTES ((size_t)4096)
/* Differences and sums of coordinates below this cannot overflow. */
#define SP_MAX_COORDINATE 1e300

#endif
