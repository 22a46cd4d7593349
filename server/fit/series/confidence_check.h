/* Where "confidence" has no meaning. Each check passes if the option is not given. */
#ifndef SP_SERVER_FIT_SERIES_CONFIDENCE_CHECK_H
#define SP_SERVER_FIT_SERIES_CONFIDENCE_CHECK_H

#include "protocol/options/options.h"

/* Refuses it for any "type" of object but samples. */
bool sp_check_confidence_type(sp_context *cx, const char *type, sp_options fit);

/* Refuses it unless the options, with their method chosen, ask for free least squares. */
bool sp_check_confidence_method(sp_context *cx, sp_options options);

/* Refuses it for a path. */
bool sp_check_confidence_graph(sp_context *cx, sp_options options, bool graph);

#endif
