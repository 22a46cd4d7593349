/* Dates that are written as one number: 20240131, a spreadsheet's serial days, Unix time. */
#ifndef SP_CLIENT_READ_TABLE_DATE_CODES_H
#define SP_CLIENT_READ_TABLE_DATE_CODES_H

#include "client/read/table.h"

/* Turns a column of numbers into one of dates if its name and all its values suit one such code,
 * and returns what the code is called; otherwise NULL. */
const char *sp_decode_dates(sp_column *column, size_t rows);

#endif
