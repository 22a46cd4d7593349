#include "client/read/table/date_codes.h"

#include "client/read/table/date.h"

#include <math.h>
#include <string.h>

enum {
    SERIAL_OF_1970 = 25569, /* spreadsheets count days from the end of 1899 */
    SERIAL_OF_2040 = 51136
};

static bool has_word(const char *name, const char *words) {
    for (const char *start = name, *end; *start; start = *end ? end + 1 : end) {
        for (end = start; sp_is_letter(*end);)
            end++;
        if (sp_match_word(words, sp_between(start, end)) >= 0)
            return true;
    }
    return false;
}

/* Ways to write a date as one number. Each gives NaN outside the years in which it is likely. */
static double from_digits(double value) {
    double seconds;
    int digits = value > 1e7 && value < 3e7 && value == floor(value) ? (int)value : 0;
    return sp_day_seconds(digits / 10000, digits / 100 % 100, digits % 100, &seconds) ? seconds
                                                                                      : NAN;
}

static double from_year_and_month(double value) {
    return value >= 180001 && value < 210000 && value == floor(value) ? from_digits(100 * value + 1)
                                                                      : NAN;
}

/* YYYYMMDDhhmmss */
static double from_digits_and_time(double value) {
    if (!(value > 1.8e13 && value < 2.1e13) || value != floor(value))
        return NAN;
    int time = (int)fmod(value, 1e6), hour = time / 10000, minute = time / 100 % 100;
    return hour <= 24 && minute < 60 && time % 100 <= 60
               ? from_digits(floor(value / 1e6)) + 3600 * hour + 60 * minute + time % 100
               : NAN;
}

static double from_serial(double value) {
    return value >= SERIAL_OF_1970 && value < SERIAL_OF_2040
               ? round((value - SERIAL_OF_1970) * SP_DAY * 1e3) / 1e3
               : NAN;
}

static double from_seconds(double value) {
    return value > 6e8 && value < 2.5e9 ? value : NAN;
}

/* A column that is only called `time` may well count a simulation's steps or a clock's ticks. */
static double from_recent_seconds(double value) {
    return value > 1.3e9 && value < 2e9 ? value : NAN;
}

#define DATE_NAMES "date|datum|datetime|timestamp"
#define STAMP_NAMES "date|datetime|timestamp|unix|epoch"

typedef struct {
    double (*convert)(double);
    double times, over; /* what brings a cell to the unit of `convert` */
    const char *names, *what;
} date_code;

static const date_code date_codes[] = {
    {from_digits, 1, 1, DATE_NAMES "|day|yyyymmdd", "YYYYMMDD"},
    {from_year_and_month, 1, 1, "date|datum|month|yyyymm", "YYYYMM"},
    {from_digits_and_time, 1e4, 1, "date|datum|yyyymmddhh", "YYYYMMDDhh"},
    {from_digits_and_time, 1e2, 1, DATE_NAMES, "YYYYMMDDhhmm"},
    {from_digits_and_time, 1, 1, DATE_NAMES, "YYYYMMDDhhmmss"},
    {from_serial, 1, 1, "date|datum|datetime", "a spreadsheet's serial days"},
    {from_seconds, 1, 1, STAMP_NAMES, "seconds since 1970"},
    {from_seconds, 1, 1e3, STAMP_NAMES, "milliseconds since 1970"},
    {from_seconds, 1, 1e6, STAMP_NAMES, "microseconds since 1970"},
    {from_seconds, 1, 1e9, STAMP_NAMES, "nanoseconds since 1970"},
    {from_recent_seconds, 1, 1, "time|ts", "seconds since 1970"},
    {from_recent_seconds, 1, 1e3, "time|ts", "milliseconds since 1970"},
    {from_recent_seconds, 1, 1e6, "time|ts", "microseconds since 1970"},
    {from_recent_seconds, 1, 1e9, "time|ts", "nanoseconds since 1970"}};

static double decode(const date_code *code, double value) {
    return code->convert(value * code->times / code->over);
}

static bool fits_code(const date_code *code, const sp_column *column, size_t rows) {
    bool fitting = has_word(column->name, code->names) &&
                   !(code->convert == from_recent_seconds && strpbrk(column->label, "(["));
    for (size_t row = 0; row < rows && fitting; row++)
        fitting = isnan(column->values[row]) || !isnan(decode(code, column->values[row]));
    return fitting;
}

const char *sp_decode_dates(sp_column *column, size_t rows) {
    for (const date_code *code = date_codes; code < date_codes + SP_COUNT(date_codes); code++) {
        if (!fits_code(code, column, rows))
            continue;
        for (size_t row = 0; row < rows; row++)
            column->values[row] = decode(code, column->values[row]);
        column->kind = SP_CELL_DATE;
        return code->what;
    }
    return NULL;
}
