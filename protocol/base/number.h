/* Numbers as text, the same in every locale, and in order. */
#ifndef SP_PROTOCOL_BASE_NUMBER_H
#define SP_PROTOCOL_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Reads a decimal number such as -.5 or 1e3 at the start of [text, end), correctly rounded.
 * Returns where it stops, or NULL if there is none or it is too large for a double. Words such
 * as "nan" and hexadecimal are not numbers, and the dots of a range (0..1) are left alone. */
const char *sp_scan_number(const char *text, const char *end, double *value);

/* The same with `mark` in place of the decimal point. */
const char *sp_scan_decimal(const char *text, const char *end, char mark, double *value);

/* Whether all of `text`, blanks around it aside, is such a number. */
bool sp_parse_number(const char *text, double *value);

/* Text that fits any double; returned by value so that it can stand in an argument list. */
typedef struct {
    char text[32];
} sp_digits;

/* The fewest digits, from 15 up, that read back as exactly `value`; "nan", "inf" or "-inf". */
sp_digits sp_number_text(double value);

/* Sorts numbers, none of which is NaN, into rising order. */
void sp_sort_numbers(double *numbers, size_t count);

/* How many of `count` rising values are at most `value`. */
size_t sp_count_up_to(const double *values, size_t count, double value);

/* For qsort(): compares doubles, or structures that start with one. */
int sp_compare_numbers(const void *a, const void *b);

#endif
