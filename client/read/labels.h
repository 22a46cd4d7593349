/* Axis and legend labels that the user did not give, from what the sources say. */
#ifndef SP_CLIENT_READ_LABELS_H
#define SP_CLIENT_READ_LABELS_H

#include "client/read/source.h"

/* A name that all series share labels its axis. Several series that can be told apart each get an
 * entry in the legend. */
void sp_add_labels(sp_pool *pool, sp_reading *reading);

/* Whether any object is not an expression. */
bool sp_has_data(const sp_reading *reading);

#endif
