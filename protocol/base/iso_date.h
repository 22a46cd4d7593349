/* Dates as seconds since the start of 1970 in UTC, and their ISO 8601 spelling. */
#ifndef SP_PROTOCOL_BASE_ISO_DATE_H
#define SP_PROTOCOL_BASE_ISO_DATE_H

#include "protocol/base/text.h"

enum {
    SP_DAY = 86400 /* seconds */
};

/* The start of a day; false if the calendar has no such day. */
bool sp_day_seconds(int year, int month, int day, double *seconds);

/* Whether a text starts as 2024-10-11 does, or is a year and a month, such as 2024-10. */
bool sp_looks_like_iso_date(sp_bytes text);

/* Reads a month, a day, or a day with a time and perhaps a zone: 2024-10-11T08:30:15.5+02:00. A
 * blank may stand for the T. */
bool sp_parse_iso_date(sp_bytes text, double *seconds);

#endif
