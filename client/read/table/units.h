/* Units of measure, as they stand beside a number or below a column's name. */
#ifndef SP_CLIENT_READ_TABLE_UNITS_H
#define SP_CLIENT_READ_TABLE_UNITS_H

#include "client/read/words.h"

/* Whether the text is a unit, such as kg, m/s or °C. */
bool sp_is_unit(sp_bytes text);

/* Whether a cell of a line of units is empty or a dash. */
bool sp_says_no_unit(sp_bytes cell);

/* What stands inside (round) or [square] brackets; any other text as it is. */
sp_bytes sp_unbracketed(sp_bytes text);

#endif
