#include "driver/scene/ticks.h"

#include "driver/scene/dates.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MINUS "\u2212"

/* Labels longer than this many digits are shortened by a factor or an offset. */
enum {
    MOST_DIGITS = 6,
    MOST_TICKS = 2000
};

typedef struct {
    double multiple; /* 1, 2 or 5 */
    int power;
} round_step;

static round_step step_of_at_least(double least) {
    int power = (int)floor(log10(least));
    double ratio = least / pow(10, power) * (1 - 1e-9);
    return ratio <= 1   ? (round_step){1, power}
           : ratio <= 2 ? (round_step){2, power}
           : ratio <= 5 ? (round_step){5, power}
                        : (round_step){1, power + 1};
}

/* The double nearest to whole * 10^power, where 10^-power is exact. */
static double scaled(double whole, int power) {
    return power < 0 && power > -300 ? whole / pow(10, -power) : whole * pow(10, power);
}

static int digits_in(double whole) {
    return fabs(whole) < 1 ? 1 : 1 + (int)floor(log10(fabs(whole) + 0.5));
}

static const char *power_of_ten(sp_pool *pool, const char *before, int power) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    sp_buffer text = {.pool = pool};
    sp_buffer_printf(&text, "%s10", before);
    for (const char *digit = sp_format(pool, "%d", power); *digit; digit++)
        sp_buffer_printf(&text, "%s", *digit == '-' ? "⁻" : raised[*digit - '0']);
    return text.data;
}

static const char *fixed_label(sp_pool *pool, double whole, int power) {
    return sp_format(pool, "%s%.*f", whole < 0 ? MINUS : "", SP_MAX(0, -power),
                     scaled(fabs(whole), power));
}

static const char *offset_note(sp_pool *pool, double whole, int power) {
    const char *sign = whole < 0 ? MINUS : "+";
    for (whole = fabs(whole); fmod(whole, 10) == 0; power++)
        whole /= 10;
    int magnitude = digits_in(whole) - 1 + power;
    if (magnitude >= -3 && magnitude < MOST_DIGITS)
        return sp_format(pool, "%s%s", sign, fixed_label(pool, whole, power));
    return sp_format(pool, "%s%s%s", sign, fixed_label(pool, whole, power - magnitude),
                     power_of_ten(pool, "×", magnitude));
}

/* A round number at the end that is nearer to zero, unless a rounder one lies between the two. */
static double offset_for(double first, double last) {
    double unit = pow(10, digits_in(last - first)), near = trunc((first > 0 ? first : last) / unit),
           far = trunc((first > 0 ? last : first) / unit);
    return (fmod(far, 10) == 0 ? far : near) * unit;
}

static sp_numbers multiples_within(sp_pool *pool, sp_range range, double size) {
    sp_numbers found = {0};
    double first = ceil(range.low / size - 1e-9);
    for (int i = 0; i < MOST_TICKS && first + i <= range.high / size + 1e-9; i++)
        SP_APPEND(pool, found.items, found.count, (first + i) * size);
    return found;
}

/* Ticks at multiples of 1, 2 or 5 times a power of ten. Each is a whole number times 10^power, so
 * labels are exact and never show rounding noise. */
static sp_ticks linear_ticks(sp_pool *pool, sp_range range, double intervals) {
    double low = range.low, high = range.high;
    double finest = fmax(8 * DBL_EPSILON * fmax(fabs(low), fabs(high)), 1e-305);
    round_step step = step_of_at_least(fmax((high - low) / fmax(intervals, 1), finest));
    double size = scaled(step.multiple, step.power);
    double first = ceil(low / size - 1e-9) * step.multiple,
           last = floor(high / size + 1e-9) * step.multiple;
    double largest = fmax(fabs(first), fabs(last)), offset = 0;
    if (digits_in(largest) > MOST_DIGITS) {
        offset = offset_for(first, last);
        largest = fmax(fabs(first - offset), fabs(last - offset));
    }
    int magnitude = digits_in(largest) - 1 + step.power,
        factor = magnitude < -3 || magnitude >= MOST_DIGITS ? magnitude : 0;
    sp_ticks ticks = {.minor = multiples_within(pool, range, size / (step.multiple == 2 ? 4 : 5))};
    for (long i = 0; i <= lround((last - first) / step.multiple); i++) {
        double whole = first + (double)i * step.multiple;
        sp_tick tick = {scaled(whole, step.power),
                        fixed_label(pool, whole - offset, step.power - factor)};
        SP_APPEND(pool, ticks.items, ticks.count, tick);
    }
    if (factor || offset != 0)
        ticks.note = sp_format(pool, "%s%s%s", factor ? power_of_ten(pool, "×", factor) : "",
                               factor && offset != 0 ? " " : "",
                               offset != 0 ? offset_note(pool, offset, step.power) : "");
    return ticks;
}

static bool holds(sp_range range, double value) {
    double slack = 1e-9 * sp_width(range);
    return value >= range.low - fmin(slack, 1e-9 * fabs(range.low)) &&
           value <= range.high + fmin(slack, 1e-9 * fabs(range.high));
}

static const char *log_label(sp_pool *pool, int digit, int power, bool plain) {
    return plain ? fixed_label(pool, digit, power)
                 : power_of_ten(pool, digit == 1 ? "" : sp_format(pool, "%d×", digit), power);
}

/* Whether a logarithmic axis has short enough labels without powers of ten. */
static bool is_plain(sp_range range) {
    return fmin(range.low, range.high) >= 5e-4 && fmax(range.low, range.high) < 5e4;
}

/* Every `stride`-th power of ten, and with `halves` also twice and five times each. */
static sp_ticks decade_ticks(sp_pool *pool, sp_range range, int stride, bool halves) {
    bool plain = is_plain(range);
    sp_ticks ticks = {.decades = true};
    for (int power = (int)floor(log10(range.low)); power <= (int)ceil(log10(range.high)); power++)
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++) {
            double value = scaled(digit, power);
            if (!holds(range, value))
                continue;
            if (power % stride == 0 && (digit == 1 || (halves && (digit == 2 || digit == 5))))
                SP_APPEND(pool, ticks.items, ticks.count,
                          ((sp_tick){value, log_label(pool, digit, power, plain)}));
            else
                SP_APPEND(pool, ticks.minor.items, ticks.minor.count, value);
        }
    return ticks;
}

static sp_ticks log_ticks(sp_pool *pool, sp_range range, double intervals) {
    double decades = log10(range.high) - log10(range.low);
    /* Powers of ten have short labels, so they may stand closer than other ticks. */
    round_step step = step_of_at_least(fmax(1, decades / (1.3 * intervals)));
    sp_ticks ticks = decade_ticks(pool, range, (int)scaled(step.multiple, step.power),
                                  decades < 2.5 && 2.6 * decades <= intervals);
    return ticks.count >= 3 || decades > 1 ? ticks : linear_ticks(pool, range, intervals);
}

static const char *pi_label(sp_pool *pool, long twelfths) {
    long divisor = 12;
    while (twelfths % divisor || 12 % divisor)
        divisor--;
    long above = labs(twelfths) / divisor, below = 12 / divisor;
    if (above == 0)
        return "0";
    return sp_format(pool, "%s%sπ%s", twelfths < 0 ? MINUS : "",
                     above == 1 ? "" : sp_format(pool, "%ld", above),
                     below == 1 ? "" : sp_format(pool, "/%ld", below));
}

static sp_ticks pi_ticks(sp_pool *pool, sp_range range, double intervals) {
    double least = sp_width(range) / intervals / M_PI;
    if (sp_width(range) < M_PI / 6 || fmax(-range.low, range.high) > 1e6)
        return linear_ticks(pool, range, intervals);
    round_step whole = step_of_at_least(fmax(1, least));
    double twelfths = least <= 1.0 / 12 ? 1
                      : least <= 0.25   ? 3
                      : least <= 0.5    ? 6
                                        : 12 * scaled(whole.multiple, whole.power);
    sp_numbers values = multiples_within(pool, range, twelfths * M_PI / 12);
    sp_ticks ticks = {.minor = multiples_within(pool, range, twelfths * M_PI / 24)};
    for (size_t i = 0; i < values.count; i++)
        SP_APPEND(
            pool, ticks.items, ticks.count,
            ((sp_tick){values.items[i], pi_label(pool, lround(values.items[i] * 12 / M_PI))}));
    return ticks;
}

/* As it was given if that is short, and otherwise as closely as the axis can tell. */
static const char *given_label(sp_pool *pool, const sp_scale *scale, double value) {
    double slack = 5e-4 * fabs(scale->log ? value : sp_width(scale->range));
    char *text = sp_format(pool, "%.9g", fabs(value));
    if (strtod(text, NULL) != fabs(value))
        for (int digits = 3; digits <= DBL_DECIMAL_DIG; digits++) {
            text = sp_format(pool, "%.*g", digits, fabs(value));
            if (fabs(strtod(text, NULL) - fabs(value)) <= slack)
                break;
        }
    const char *tens = strchr(text, 'e');
    if (tens)
        text = sp_format(pool, "%.*s%s", (int)(tens - text), text,
                         power_of_ten(pool, "×", (int)strtol(tens + 1, NULL, 10)));
    return sp_format(pool, "%s%s", value < 0 ? MINUS : "", text);
}

static int by_value(const void *a, const void *b) {
    const sp_tick *one = a, *other = b;
    return one->value != other->value ? (one->value > other->value ? 1 : -1)
                                      : strcmp(one->label, other->label);
}

static sp_ticks given_ticks(sp_pool *pool, const sp_scale *scale, sp_range range, sp_value list) {
    sp_ticks ticks = {0};
    for (size_t i = 0; i < sp_length(list); i++) {
        sp_value label = sp_item(sp_item(list, i), 1);
        sp_tick tick = {sp_number_of(sp_item(sp_item(list, i), 0)), NULL};
        if (!holds(range, tick.value))
            continue;
        tick.label = sp_is_str(label) ? sp_text_of(pool, label)
                     : scale->date && sp_fits_calendar(range)
                         ? sp_date_text(pool, tick.value)
                         : given_label(pool, scale, tick.value);
        SP_APPEND(pool, ticks.items, ticks.count, tick);
    }
    if (ticks.count)
        qsort(ticks.items, ticks.count, sizeof *ticks.items, by_value);
    return ticks;
}

static void drop_labelled_minors(sp_ticks *ticks) {
    sp_numbers *minor = &ticks->minor;
    size_t kept = 0, major = 0;
    double spacing = minor->count > 1 ? minor->items[1] - minor->items[0] : INFINITY;
    for (size_t i = 0; i < minor->count; i++) {
        double value = minor->items[i];
        while (major + 1 < ticks->count && fabs(ticks->items[major + 1].value - value) <=
                                               fabs(ticks->items[major].value - value))
            major++;
        if (!ticks->count || fabs(ticks->items[major].value - value) >
                                 fmin(4 * DBL_EPSILON * fabs(value), spacing / 2))
            minor->items[kept++] = value;
    }
    minor->count = kept;
}

static sp_ticks round_ticks(sp_pool *pool, const sp_scale *scale, sp_range range, bool pi,
                            double intervals) {
    intervals = fmax(1, fmin(intervals, 100));
    sp_ticks ticks = scale->log ? log_ticks(pool, range, intervals)
                     : pi       ? pi_ticks(pool, range, intervals)
                     : scale->date && sp_fits_calendar(range)
                         ? sp_date_ticks(pool, range, intervals)
                         : linear_ticks(pool, range, intervals);
    drop_labelled_minors(&ticks);
    return ticks;
}

/* Steps are rounded up, which may give less than half the count, so the next finer ones compete. */
static sp_ticks counted_ticks(sp_pool *pool, const sp_scale *scale, sp_range range, double count) {
    sp_ticks best = round_ticks(pool, scale, range, false, count);
    for (int halves = 3; halves <= 5; halves++) {
        sp_ticks finer = round_ticks(pool, scale, range, false, count * halves / 2);
        if (fabs((double)finer.count - count) < fabs((double)best.count - count))
            best = finer;
    }
    return best;
}

sp_ticks sp_scale_ticks(sp_pool *pool, const sp_scale *scale, sp_value wish, double intervals) {
    sp_range range = {fmin(scale->range.low, scale->range.high),
                      fmax(scale->range.low, scale->range.high)};
    if (sp_is_list(wish))
        return given_ticks(pool, scale, range, wish);
    if (sp_is_word(wish, "none") || sp_number_of(wish) == 0)
        return (sp_ticks){0};
    return sp_is_number(wish) ? counted_ticks(pool, scale, range, sp_number_of(wish))
                              : round_ticks(pool, scale, range, sp_is_word(wish, "pi"), intervals);
}

sp_ticks sp_paired_ticks(sp_pool *pool, const sp_scale *scale, const sp_scale *other, sp_value wish,
                         double intervals) {
    sp_ticks ticks = sp_scale_ticks(pool, scale, wish, intervals);
    if (!ticks.decades || !is_plain(scale->range) || !other->log || is_plain(other->range))
        return ticks;
    for (size_t i = 0; i < ticks.count; i++) {
        sp_tick *tick = &ticks.items[i];
        int power = (int)floor(log10(tick->value) + 1e-9);
        tick->label = log_label(pool, (int)lround(scaled(tick->value, -power)), power, false);
    }
    return ticks;
}

sp_ticks sp_generous_ticks(sp_pool *pool, const sp_scale *scale, sp_value wish, double intervals) {
    const double leeway = 0.002;
    sp_scale wider =
        sp_scale_new((sp_range){sp_scale_value(scale, -leeway), sp_scale_value(scale, 1 + leeway)},
                     scale->log, scale->date);
    return sp_scale_ticks(pool, &wider, wish, intervals * (1 + 4 * leeway));
}
