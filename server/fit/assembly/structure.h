/* The way into the fitters: hands each object of a request to its row of sources/, and sets the
 * view. */
#ifndef SP_SERVER_FIT_ASSEMBLY_STRUCTURE_H
#define SP_SERVER_FIT_ASSEMBLY_STRUCTURE_H

#include "protocol/plot/plot.h"

/* Turns a client's plot structure into the fitted plot with this id, in compact form.
 * The context's warnings are stored with it. */
bool sp_fit_structure(sp_context *cx, sp_value structure, const char *id, sp_value *fitted);

#endif
