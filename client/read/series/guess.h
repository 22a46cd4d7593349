/* The x and the y that a table suggests where no flag names them. */
#ifndef SP_CLIENT_READ_SERIES_GUESS_H
#define SP_CLIENT_READ_SERIES_GUESS_H

#include "client/read/series/chooser.h"

/* Fills in whichever of the two the choice lacks, from the columns that are not taken; there may be
 * no y to be had. An x of text becomes the categories. `plot` holds the plot's options so far. */
bool sp_guess_columns(const sp_chooser *c, sp_value plot, sp_choice *choice);

#endif
