#include "protocol/base/number.h"

#include "protocol/base/pool.h"
#include "protocol/base/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_DIGITS = 19, /* that always fit 64 bits */
    EXACT_POWER = 22,  /* the last power of ten that a double holds exactly */
    /* No double needs more digits than this to be rounded correctly. */
    DECISIVE_DIGITS = 780
};

static const char *scan_digits(const char *at, const char *end, uint64_t *mantissa) {
    for (; at < end && sp_is_digit(*at); at++)
        *mantissa = 10 * *mantissa + (uint64_t)(*at - '0');
    return at;
}

/* The same, eight characters at a time, so that the length of a fraction costs no branches. */
static const char *scan_many_digits(const char *at, const char *end, uint64_t *mantissa) {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    static const uint32_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    for (uint64_t word; end - at >= 8; at += 8) {
        memcpy(&word, at, sizeof word);
        word ^= 0x3030303030303030;
        uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
        int count = others ? __builtin_ctzll(others) / 8 : 8;
        word = word << (32 - 4 * count) << (32 - 4 * count);
        word = (word * (10 << 8 | 1)) >> 8 & 0x00FF00FF00FF00FF;
        word = (word * (100 << 16 | 1)) >> 16 & 0x0000FFFF0000FFFF;
        *mantissa = *mantissa * tens[count] + ((word * (10000ULL << 32 | 1)) >> 32);
        if (others)
            return at + count;
    }
#endif
    return scan_digits(at, end, mantissa);
}

static const char *scan_exponent(const char *start, const char *end, long *exponent) {
    if (start == end || (*start != 'e' && *start != 'E'))
        return start;
    const char *at = start + 1;
    bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !sp_is_digit(*at))
        return start;
    long size = 0;
    for (; at < end && sp_is_digit(*at); at++)
        size = size < 100000000 ? 10 * size + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

/* strtod on the digits without their point, which keeps the locale out of it. */
static double convert_slowly(const char *at, const char *end, long exponent) {
    char digits[DECISIVE_DIGITS + 32];
    size_t count = 0;
    for (; at < end; at++) {
        if (!sp_is_digit(*at) || (count == 0 && *at == '0'))
            continue;
        if (count < DECISIVE_DIGITS) {
            digits[count++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0')
            digits[count - 1] = '1';
    }
    snprintf(digits + count, sizeof digits - count, "e%ld", exponent);
    return count ? strtod(digits, NULL) : 0;
}

/* Numbers printed in full have up to 19 digits, too many for a double but not for integers of 128
 * bits. With 10^n = 5^n 2^n the product is exact, and the quotient keeps 63 bits and whether
 * anything remained, so either rounds once. */
static bool convert_in_integers(uint64_t mantissa, long exponent, double *size) {
#ifdef __SIZEOF_INT128__
    static const uint64_t fives[] = {1,
                                     5,
                                     25,
                                     125,
                                     625,
                                     3125,
                                     15625,
                                     78125,
                                     390625,
                                     1953125,
                                     9765625,
                                     48828125,
                                     244140625,
                                     1220703125,
                                     6103515625,
                                     30517578125,
                                     152587890625,
                                     762939453125,
                                     3814697265625,
                                     19073486328125,
                                     95367431640625,
                                     476837158203125,
                                     2384185791015625,
                                     11920928955078125,
                                     59604644775390625,
                                     298023223876953125,
                                     1490116119384765625,
                                     7450580596923828125};
    if (mantissa == 0 || labs(exponent) >= (long)SP_COUNT(fives))
        return false;
    uint64_t five = fives[labs(exponent)];
    if (exponent >= 0) {
        *size = (double)((__uint128_t)mantissa * five) * (double)(1 << exponent);
        return true;
    }
    int shift = 62 + __builtin_clzll(mantissa) - __builtin_clzll(five);
    __uint128_t dividend = (__uint128_t)mantissa << shift;
    uint64_t quotient = (uint64_t)(dividend / five), scale = (uint64_t)(1023 + exponent - shift)
                                                             << 52;
    memcpy(size, &scale, sizeof scale);
    *size *= (double)(int64_t)(quotient | ((__uint128_t)quotient * five != dividend));
    return true;
#else
    return false;
#endif
}

/* Kept apart so that the common case needs no stack. `digits` counts leading zeros too. */
static __attribute__((noinline)) double
convert_long(const char *first, const char *last, long digits, uint64_t mantissa, long exponent) {
    for (const char *at = first; digits > EXACT_DIGITS && (*at == '0' || !sp_is_digit(*at)); at++)
        digits -= *at == '0';
    double size;
    return digits <= EXACT_DIGITS && convert_in_integers(mantissa, exponent, &size)
               ? size
               : convert_slowly(first, last, exponent);
}

const char *sp_scan_decimal(const char *text, const char *end, char mark, double *value) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    static const double signs[] = {1, -1};
    if (text == end)
        return NULL;
    bool negative = *text == '-';
    const char *first = text + (negative | (*text == '+'));
    uint64_t mantissa = 0;
    const char *last = scan_digits(first, end, &mantissa);
    long digits = last - first, exponent = 0;
    if (last < end && *last == mark && !(last + 1 < end && last[1] == mark)) {
        const char *fraction = last + 1;
        last = scan_many_digits(fraction, end, &mantissa);
        exponent = fraction - last;
        digits -= exponent;
    }
    if (digits == 0)
        return NULL;
    const char *stop = scan_exponent(last, end, &exponent);
    if (digits > EXACT_DIGITS || mantissa > (uint64_t)1 << 53 || labs(exponent) > EXACT_POWER) {
        *value = signs[negative] * convert_long(first, last, digits, mantissa, exponent);
        return isfinite(*value) ? stop : NULL;
    }
    /* Clinger's fast path: both factors are exact, so their product rounds once. */
    double whole = signs[negative] * (double)(int64_t)mantissa;
    *value = exponent < 0 ? whole / powers[-exponent] : whole * powers[exponent];
    return stop;
}

const char *sp_scan_number(const char *text, const char *end, double *value) {
    return sp_scan_decimal(text, end, '.', value);
}

bool sp_parse_number(const char *text, double *value) {
    text += strspn(text, " \t");
    const char *stop = sp_scan_number(text, text + strlen(text), value);
    return stop && stop[strspn(stop, " \t")] == '\0';
}

sp_digits sp_number_text(double value) {
    sp_digits digits = {"nan"};
    for (int precision = 15; precision <= 17 && !isnan(value); precision++) {
        snprintf(digits.text, sizeof digits.text, "%.*g", precision, value);
        char *comma = strchr(digits.text, ',');
        if (comma)
            *comma = '.';
        double again;
        if (sp_parse_number(digits.text, &again) && again == value)
            break;
    }
    return digits;
}

int sp_compare_numbers(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

void sp_sort_numbers(double *numbers, size_t count) {
    if (count > 1)
        qsort(numbers, count, sizeof *numbers, sp_compare_numbers);
}

size_t sp_count_up_to(const double *values, size_t count, double value) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (values[middle] <= value)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
