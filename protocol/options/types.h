/* The common types of options. A group may define others beside its rows. */
#ifndef SP_PROTOCOL_OPTIONS_TYPES_H
#define SP_PROTOCOL_OPTIONS_TYPES_H

#include "protocol/options/options.h"

/* True or false; as text also on, off, yes and no. Its flag takes no value, and has a --no- form.
 */
sp_option_type sp_type_switch;

/* A whole number within the option's range. */
sp_option_type sp_type_integer;

/* A number within the option's range. */
sp_option_type sp_type_number;

/* UTF-8 text, NUL-terminated in normal form. */
sp_option_type sp_type_text;

/* One of the option's choices. */
sp_option_type sp_type_choice;

/* [a, b] or "a..b", with a and b different; either end may be nil or left out. */
sp_option_type sp_type_range;

/* A list or bin of numbers within the option's range, one number, or "a,b,c". */
sp_option_type sp_type_numbers;

/* Text as a list of its parts between any of `separators` that stand outside brackets. Any other
 * value is returned as it is. */
sp_value sp_split_text(sp_pool *pool, sp_value value, const char *separators);

/* Likewise the two parts on either side of the first `separator`, if the text has one. */
sp_value sp_split_once(sp_pool *pool, sp_value given, const char *separator);

/* "a..b" or [a, b] as a new list, with nil for an end that is blank. Any other value as it is. */
sp_value sp_split_range(sp_pool *pool, sp_value given);

/* Whether the value is text of nothing but spaces. */
bool sp_is_blank_text(sp_pool *pool, sp_value value);

/* A row's value: the word that stands for it in help, its type, and what that allows. */
#define SP_TAKES(word, reader) .argument = (word), .type = (reader)
#define SP_CHOICE(words) .type = sp_type_choice, .choices = (words)
#define SP_INTEGER_IN(word, low, high)                                                             \
    SP_TAKES(word, sp_type_integer), .least = (low), .most = (high)
#define SP_NUMBER_IN(word, low, high) SP_TAKES(word, sp_type_number), .least = (low), .most = (high)
#define SP_POSITIVE_UP_TO(word, high) SP_NUMBER_IN(word, 0, high), .above_least = true

#endif
