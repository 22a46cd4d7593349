/* Dates and times in their common spellings. One without a zone counts as UTC, so that it is shown
 * as it was written whatever the machine's zone. */
#ifndef SP_CLIENT_READ_TABLE_DATE_H
#define SP_CLIENT_READ_TABLE_DATE_H

#include "client/read/table/cell.h"
#include "protocol/base/iso_date.h"

/* Reads all of `text` as a date, a date with a time, or a time. `order` settles 01/02/2024. */
bool sp_read_date(sp_bytes text, sp_date_order order, sp_cell *cell);

/* The month, from 1, that a word names in English, German, French or Spanish; 0 for none. */
int sp_month_named(sp_bytes word);

/* Whether a word is the English name of a weekday, or its first three letters. */
bool sp_is_weekday(sp_bytes word);

#endif
