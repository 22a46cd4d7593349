/* The form in which a driver gets a plot follows from the abilities that it registered. */
#ifndef SP_SERVER_DAEMON_DRIVERS_HANDOVER_H
#define SP_SERVER_DAEMON_DRIVERS_HANDOVER_H

#include "protocol/options/options.h"

/* Whether it takes a plot of this format as it is stored, for a render with these options. */
bool sp_takes_stored_form(sp_value description, sp_options options, uint64_t format);

/* Packs a stored plot for any other driver, with the view that the render's options give. Without
 * the ability "nurbs" it gets straight pieces: as many as the render asks for, else as its
 * registration's "samples" or "tolerance" do, else as the default quality needs. The option
 * "panel" is carried out, and removed. */
bool sp_pack_for_driver(sp_context *cx, sp_value description, sp_options *options, sp_bytes stored,
                        sp_bytes *packed);

#endif
