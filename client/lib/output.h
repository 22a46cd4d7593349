/* Pictures into files. Nothing is replaced until all of them have been made and written. */
#ifndef SP_CLIENT_LIB_OUTPUT_H
#define SP_CLIENT_LIB_OUTPUT_H

#include "client/lib/connection.h"
#include "protocol/options/options.h"

/* Checks that each of a list of paths has a format, from its extension or the options. */
bool sp_check_outputs(sp_context *cx, sp_value paths, sp_options options);

/* Tells the server which pictures will be asked for, so that their drivers load during the fit and
 * the first is drawn as soon as it ends. Fails only if there is no server to be had. */
bool sp_announce_outputs(sp_context *cx, sp_client *client, sp_value paths, sp_options options);

/* Renders a plot (an id, a name or a bin of a .splot file) to each path, or for "-" to standard
 * output. */
bool sp_render_to_files(sp_context *cx, sp_client *client, sp_value plot, sp_value paths,
                        sp_options options);

#endif
