/* Calls that make a new stored plot of an old one. */
#ifndef SP_SERVER_DAEMON_DERIVE_H
#define SP_SERVER_DAEMON_DERIVE_H

#include "server/daemon/request.h"

/* Changes a plot in place. It may add keys to the call's `result`. */
typedef bool sp_derivation(sp_context *cx, sp_plot *plot, sp_options options, sp_value *result);

/* Serves a call whose parameters are a plot and a map of a "name" and options from `scopes`.
 * Stores the changed plot, and answers with its "id" and any "warnings". */
bool sp_derive_plot(sp_context *cx, sp_request *request, unsigned scopes, sp_derivation *derive);

/* Sets a new plot's views, stores it, and adds "id" and "warnings" to the result. The id follows
 * from `origin`, which must hold the contents of the old plots, since a client's file may claim any
 * id. */
bool sp_store_derived(sp_context *cx, sp_request *request, sp_value origin, const char *name,
                      sp_plot *plot);

#endif
