#include "protocol/base/read.h"

#include "protocol/base/iso_date.h"
#include "protocol/base/number.h"
#include "protocol/version.h"

#include <math.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bins of doubles are copied as they are");

static bool check_size(sp_context *cx, double number) {
    if (!isfinite(number))
        return sp_fail(cx, SP_INVALID, "expected a finite number, not %s",
                       sp_number_text(number).text);
    if (fabs(number) > SP_MAX_COORDINATE)
        return sp_fail(cx, SP_INVALID, "%g is beyond the limit of %g; use larger units", number,
                       SP_MAX_COORDINATE);
    return true;
}

bool sp_read_number(sp_context *cx, sp_value value, double *number) {
    *number = sp_number_of(value);
    if (sp_is_number(value))
        return check_size(cx, *number);
    if (sp_is_str(value)) {
        const char *text;
        if (!sp_read_text(cx, value, &text))
            return false;
        if (sp_parse_number(text, number))
            return check_size(cx, *number);
        if (sp_looks_like_iso_date(sp_bytes_of(value)))
            return sp_parse_iso_date(sp_bytes_of(value), number) ||
                   sp_fail(cx, SP_INVALID,
                           "%s looks like a date, but is none; write one as 2024-10-11 or "
                           "2024-10-11T08:30:00",
                           sp_describe(cx->pool, value));
        if (cx->evaluate)
            return cx->evaluate(cx, text, number) && check_size(cx, *number);
    }
    return sp_fail(cx, SP_INVALID, "expected a number, not %s", sp_describe(cx->pool, value));
}

bool sp_read_count(sp_context *cx, sp_value value, size_t least, size_t most, size_t *count) {
    double number;
    if (!sp_read_number(cx, value, &number))
        return false;
    if (number != floor(number) || number < (double)least || number > (double)most)
        return sp_fail(cx, SP_INVALID, "expected a whole number from %zu to %zu, not %s", least,
                       most, sp_describe(cx->pool, value));
    *count = (size_t)number;
    return true;
}

static bool is_number_list(sp_value value) {
    return sp_is_list(value) || (sp_is_bin(value) && sp_bytes_of(value).size % sizeof(double) == 0);
}

static size_t number_count(sp_value value) {
    return sp_is_list(value) ? sp_length(value) : sp_bytes_of(value).size / sizeof(double);
}

bool sp_all_within_limit(const double *numbers, size_t count) {
    /* As integers, sizes compare as the numbers do, and NaN is the largest. Without a branch the
     * loop runs on vectors. */
    enum {
        LANES = 8
    };
    const double limit = SP_MAX_COORDINATE;
    uint64_t most, excess[LANES] = {0}, any = 0;
    memcpy(&most, &limit, sizeof most);
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++) {
            uint64_t bits;
            memcpy(&bits, numbers + i + lane, sizeof bits);
            excess[lane] |= most - (bits & INT64_MAX);
        }
    for (size_t lane = 0; lane < LANES; lane++)
        any |= excess[lane];
    while (i < count && fabs(numbers[i]) <= limit)
        i++;
    return i == count && any <= INT64_MAX;
}

/* Copies a bin a block at a time, checking each while it is in the cache. Returns the place of the
 * first block that holds an unusual number, or the count. */
static size_t copy_bin(sp_bytes bin, double *numbers) {
    enum {
        BLOCK = 2048
    };
    size_t count = bin.size / sizeof *numbers, usual = count;
    for (size_t first = 0; first < count; first += BLOCK) {
        size_t size = SP_MIN(BLOCK, count - first);
        memcpy(numbers + first, bin.data + first * sizeof *numbers, size * sizeof *numbers);
        if (usual == count && !sp_all_within_limit(numbers + first, size))
            usual = first;
    }
    return usual;
}

/* Reads a value that passed is_number_list() into `numbers`. */
static bool read_into(sp_context *cx, sp_value value, sp_missing missing, double *numbers) {
    size_t count = number_count(value);
    bool listed = sp_is_list(value);
    for (size_t i = listed ? 0 : copy_bin(sp_bytes_of(value), numbers); i < count; i++) {
        if (listed) {
            sp_value item = sp_item(value, i);
            numbers[i] = sp_number_of(item);
            if (!sp_is_number(item) && !sp_is_nil(item) && !sp_read_number(cx, item, &numbers[i]))
                return sp_fail_in(cx, "[%zu]", i);
        }
        if (fabs(numbers[i]) <= SP_MAX_COORDINATE)
            continue;
        if (missing == SP_MAY_BE_MISSING && !isfinite(numbers[i]))
            numbers[i] = NAN;
        else if (!check_size(cx, numbers[i]))
            return sp_fail_in(cx, "[%zu]", i);
    }
    return true;
}

bool sp_read_numbers(sp_context *cx, sp_value value, sp_missing missing, sp_numbers *numbers) {
    if (!is_number_list(value))
        return sp_fail(cx, SP_INVALID,
                       "expected a list of numbers or a bin of 8-byte doubles, not %s",
                       sp_describe(cx->pool, value));
    numbers->count = number_count(value);
    numbers->items = sp_resize(cx->pool, NULL, numbers->count, sizeof(double));
    return read_into(cx, value, missing, numbers->items);
}

bool sp_read_rows(sp_context *cx, sp_value value, sp_missing missing, size_t *width,
                  sp_numbers *numbers) {
    if (sp_is_bin(value) && *width && number_count(value) % *width == 0)
        return sp_read_numbers(cx, value, missing, numbers);
    if (!sp_is_list(value))
        return sp_fail(cx, SP_INVALID, "expected a list of rows of numbers, not %s",
                       sp_describe(cx->pool, value));
    size_t rows = sp_length(value);
    if (*width == 0)
        *width = SP_MAX(1, number_count(sp_item(value, 0)));
    for (size_t i = 0; i < rows; i++)
        if (!is_number_list(sp_item(value, i)) || number_count(sp_item(value, i)) != *width) {
            sp_set_error(cx, SP_INVALID, "expected a list of %zu number%s, not %s", *width,
                         sp_plural(*width), sp_describe(cx->pool, sp_item(value, i)));
            return sp_fail_in(cx, "[%zu]", i);
        }
    *numbers = (sp_numbers){SP_NEW(cx->pool, double, rows **width), rows * *width};
    for (size_t i = 0; i < rows; i++)
        if (!read_into(cx, sp_item(value, i), missing, numbers->items + i * *width))
            return sp_fail_in(cx, "[%zu]", i);
    return true;
}

bool sp_read_text(sp_context *cx, sp_value value, const char **text) {
    sp_bytes bytes = sp_bytes_of(value);
    if (!sp_is_str(value))
        return sp_fail(cx, SP_INVALID, "expected text, not %s", sp_describe(cx->pool, value));
    if (bytes.size > SP_MAX_TEXT_BYTES)
        return sp_fail(cx, SP_INVALID, "the text has %zu bytes; shorten it to %zu", bytes.size,
                       SP_MAX_TEXT_BYTES);
    if (!sp_utf8_valid(bytes.data, bytes.size))
        return sp_fail(cx, SP_INVALID, "the text %s is not well-formed; encode it as UTF-8",
                       sp_describe(cx->pool, value));
    *text = sp_text_of(cx->pool, value);
    return true;
}

bool sp_check_keys(sp_context *cx, sp_value value, const char *keys) {
    if (!sp_is_map(value))
        return sp_fail(cx, SP_INVALID, "expected a map, not %s", sp_describe(cx->pool, value));
    for (size_t i = 0; i < sp_length(value); i++) {
        const char *key;
        if (!sp_read_text(cx, sp_key_at(value, i), &key))
            return false;
        if (sp_word_index(keys, key) < 0) {
            sp_set_error(cx, SP_INVALID, "unknown key '%s'; %s", key,
                         sp_suggest(cx->pool, keys, key));
            return sp_fail_in(cx, "%s", key);
        }
    }
    return true;
}

sp_value sp_numbers_value(sp_pool *pool, const double *numbers, size_t count, bool compact) {
    if (compact)
        return sp_bin(numbers, count * sizeof *numbers);
    sp_value list = sp_list_sized(pool, count);
    for (size_t i = 0; i < count; i++)
        sp_list_items(list)[i] = sp_real(numbers[i]);
    return list;
}

sp_value sp_rows_value(sp_pool *pool, const double *numbers, size_t rows, size_t width,
                       bool compact) {
    sp_value all = sp_numbers_value(pool, numbers, rows * width, compact);
    if (compact)
        return all;
    sp_value list = sp_list_sized(pool, rows);
    for (size_t i = 0; i < rows; i++) {
        sp_value row = sp_list();
        row.via.array = (msgpack_object_array){(uint32_t)width, sp_list_items(all) + i * width};
        sp_list_items(list)[i] = row;
    }
    return list;
}
