/* Getting a connection to a server that will do. */
#ifndef SP_CLIENT_LIB_CONNECT_H
#define SP_CLIENT_LIB_CONNECT_H

#include "protocol/rpc/stream.h"

/* Connects to SPLINEPLOT_SERVER with SPLINEPLOT_TOKEN if that is set, else to the Unix socket.
 * There a server is started if none answers, or in the place of an older one. */
bool sp_connect_to_server(sp_context *cx, sp_stream *stream);

/* Connects to whatever server is there. If the Unix socket has none, the stream stays closed and
 * that is no error. */
bool sp_connect_if_running(sp_context *cx, sp_stream *stream);

#endif
