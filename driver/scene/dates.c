#include "driver/scene/dates.h"

#include <math.h>
#include <time.h>

#define MINUTE 60.0
#define HOUR 3600.0
#define DAY 86400.0
#define MONTH (30.436875 * DAY)
#define YEAR (12 * MONTH)

/* A step of `count` units; months and years follow the calendar. */
typedef struct {
    double unit, count;
} stride;

static const struct {
    stride major, minor;
} steps[] = {{{1e-3, 1}, {0, 0}},
             {{1e-3, 2}, {1e-3, 1}},
             {{1e-3, 5}, {1e-3, 1}},
             {{1e-2, 1}, {1e-3, 2}},
             {{1e-2, 2}, {1e-3, 5}},
             {{1e-2, 5}, {1e-2, 1}},
             {{1e-1, 1}, {1e-2, 2}},
             {{1e-1, 2}, {1e-2, 5}},
             {{1e-1, 5}, {1e-1, 1}},
             {{1, 1}, {1e-1, 2}},
             {{1, 2}, {1, 1}},
             {{1, 5}, {1, 1}},
             {{1, 10}, {1, 2}},
             {{1, 15}, {1, 5}},
             {{1, 30}, {1, 10}},
             {{MINUTE, 1}, {1, 15}},
             {{MINUTE, 2}, {MINUTE, 1}},
             {{MINUTE, 5}, {MINUTE, 1}},
             {{MINUTE, 10}, {MINUTE, 2}},
             {{MINUTE, 15}, {MINUTE, 5}},
             {{MINUTE, 30}, {MINUTE, 10}},
             {{HOUR, 1}, {MINUTE, 15}},
             {{HOUR, 2}, {HOUR, 1}},
             {{HOUR, 3}, {HOUR, 1}},
             {{HOUR, 6}, {HOUR, 1}},
             {{HOUR, 12}, {HOUR, 3}},
             {{DAY, 1}, {HOUR, 6}},
             {{DAY, 2}, {DAY, 1}},
             {{DAY, 4}, {DAY, 1}},
             {{DAY, 7}, {DAY, 1}},
             {{DAY, 14}, {DAY, 7}},
             {{MONTH, 1}, {0, 0}},
             {{MONTH, 2}, {MONTH, 1}},
             {{MONTH, 3}, {MONTH, 1}},
             {{MONTH, 6}, {MONTH, 1}},
             {{YEAR, 1}, {MONTH, 3}},
             {{YEAR, 2}, {YEAR, 1}},
             {{YEAR, 5}, {YEAR, 1}},
             {{YEAR, 10}, {YEAR, 2}},
             {{YEAR, 20}, {YEAR, 5}},
             {{YEAR, 50}, {YEAR, 10}},
             {{YEAR, 100}, {YEAR, 20}},
             {{YEAR, 200}, {YEAR, 50}},
             {{YEAR, 500}, {YEAR, 100}},
             {{YEAR, 1000}, {YEAR, 200}},
             {{YEAR, 2000}, {YEAR, 500}},
             {{YEAR, 5000}, {YEAR, 1000}}};

bool sp_fits_calendar(sp_range range) {
    const double year_1 = -62135596800.0, year_10000 = 253402300800.0;
    return range.low >= year_1 && range.high < year_10000 && range.high - range.low >= 3e-3;
}

static struct tm calendar(double seconds) {
    struct tm parts = {0};
    gmtime_r(&(time_t){(time_t)floor(seconds + 1e-4)}, &parts);
    return parts;
}

static double start_of_month(int months_since_year_0) {
    return (double)timegm(&(struct tm){.tm_year = months_since_year_0 / 12 - 1900,
                                       .tm_mon = months_since_year_0 % 12,
                                       .tm_mday = 1});
}

static sp_numbers times_of(sp_pool *pool, sp_range range, stride step) {
    sp_numbers times = {0};
    if (step.unit >= MONTH) {
        struct tm first = calendar(range.low);
        int months = (int)lround(step.count * step.unit / MONTH),
            month = ((first.tm_year + 1900) * 12 + first.tm_mon) / months * months;
        for (; start_of_month(month) <= range.high; month += months)
            if (start_of_month(month) >= range.low)
                SP_APPEND(pool, times.items, times.count, start_of_month(month));
    } else if (step.unit > 0) {
        /* Weeks start on Monday, as 5 January 1970 was. */
        double length = step.unit * step.count, origin = length >= 7 * DAY ? 4 * DAY : 0;
        for (int64_t i = (int64_t)ceil((range.low - origin) / length);
             origin + (double)i * length <= range.high; i++)
            SP_APPEND(pool, times.items, times.count, origin + (double)i * length);
    }
    return times;
}

static const char *month_name(const struct tm *parts) {
    static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    return names[parts->tm_mon];
}

static const char *first_line(sp_pool *pool, double seconds, double unit) {
    struct tm t = calendar(seconds);
    if (unit >= YEAR)
        return sp_format(pool, "%d", t.tm_year + 1900);
    if (unit >= MONTH)
        return month_name(&t);
    if (unit >= DAY)
        return sp_format(pool, "%d %s", t.tm_mday, month_name(&t));
    if (unit >= MINUTE)
        return sp_format(pool, "%02d:%02d", t.tm_hour, t.tm_min);
    int decimals = (int)lround(-log10(unit));
    return sp_format(pool, "%02d:%02d:%0*.*f", t.tm_hour, t.tm_min, decimals ? 3 + decimals : 2,
                     decimals, t.tm_sec + fmax(0, seconds - floor(seconds + 1e-4)));
}

static const char *second_line(sp_pool *pool, double seconds, double unit) {
    struct tm t = calendar(seconds);
    return unit >= YEAR ? ""
           : unit >= DAY
               ? sp_format(pool, "\n%d", t.tm_year + 1900)
               : sp_format(pool, "\n%d %s %d", t.tm_mday, month_name(&t), t.tm_year + 1900);
}

sp_ticks sp_date_ticks(sp_pool *pool, sp_range range, double intervals) {
    size_t row = 0;
    while (row + 1 < SP_COUNT(steps) &&
           steps[row].major.unit * steps[row].major.count * intervals < sp_width(range))
        row++;
    double unit = steps[row].major.unit;
    sp_numbers times = times_of(pool, range, steps[row].major);
    sp_ticks ticks = {.minor = times_of(pool, range, steps[row].minor)};
    /* Times that came without a date are counted from midnight, so they land at the very start. */
    bool undated = unit < DAY && range.low >= -DAY && range.high <= 4 * DAY;
    const char *said = "";
    for (size_t i = 0; i < times.count; i++) {
        const char *context = undated ? "" : second_line(pool, times.items[i], unit);
        sp_tick tick = {times.items[i],
                        sp_format(pool, "%s%s", first_line(pool, times.items[i], unit),
                                  sp_same(context, said) ? "" : context)};
        SP_APPEND(pool, ticks.items, ticks.count, tick);
        said = context;
    }
    return ticks;
}

const char *sp_date_text(sp_pool *pool, double seconds) {
    struct tm t = calendar(seconds);
    const char *day = sp_format(pool, "%04d-%02d-%02d", t.tm_year + 1900, t.tm_mon + 1, t.tm_mday);
    if (fmod(seconds, DAY) == 0)
        return day;
    return sp_format(pool, "%s\n%s", day,
                     first_line(pool, seconds,
                                fmod(seconds, MINUTE) == 0 ? MINUTE
                                : fmod(seconds, 1) == 0    ? 1
                                                           : 1e-3));
}
