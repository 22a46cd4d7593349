/*
 * The .splot file: a header, then the plot in compact form as MessagePack. The header is eight
 * bytes of signature, then three little-endian 64-bit numbers: the format, the size of what
 * follows, and its XXH3 checksum.
 */
#ifndef SP_PROTOCOL_PLOT_SPLOT_H
#define SP_PROTOCOL_PLOT_SPLOT_H

#include "protocol/base/value.h"

/* The file for a plot in compact form, whose long bins it borrows. */
sp_parts sp_splot_file(sp_pool *pool, sp_value compact);

/* The same for a plot that is packed already. */
sp_parts sp_splot_wrap(sp_pool *pool, sp_parts packed, uint64_t format);

/* Whether the bytes start as a .splot file does. */
bool sp_is_splot(sp_bytes file);

/* Checks a file and points `packed` at the plot inside it. `name` is for the error. */
bool sp_splot_open(sp_context *cx, sp_bytes file, const char *name, sp_bytes *packed);

/* The format of a file that has been opened. */
uint64_t sp_splot_format(sp_bytes file);

#endif
