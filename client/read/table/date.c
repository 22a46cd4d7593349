#include "client/read/table/date.h"

typedef struct {
    const char *at, *end;
    sp_date_order order;
    unsigned clues;
    double seconds;
} scanner;

/* Digits or a month's name. */
typedef struct {
    int value, digits; /* a name has no digits */
} field;

static char peek(const scanner *s) {
    return (char)(s->at < s->end ? *s->at : '\0');
}

static bool take(scanner *s, char c) {
    bool there = s->at < s->end && *s->at == c;
    s->at += there;
    return there;
}

static bool take_word(scanner *s, const char *words) {
    sp_bytes rest = sp_between(s->at, s->end);
    bool there = rest.size && sp_take_prefix(&rest, words);
    s->at = rest.data;
    return there;
}

static void skip_spaces(scanner *s) {
    while (take(s, ' ') || (peek(s) & 0x80 && take_word(s, "\u00A0|\u202F")))
        continue;
}

static field take_digits(scanner *s, int most) {
    field f = {0, 0};
    for (; f.digits < most && sp_is_digit(peek(s)); f.digits++)
        f.value = 10 * f.value + (*s->at++ - '0');
    return f;
}

static sp_bytes take_letters(scanner *s) {
    const char *start = s->at;
    while (sp_is_letter(peek(s)) || (peek(s) == '\xC3' && s->end - s->at > 1))
        s->at += peek(s) == '\xC3' ? 2 : 1;
    return sp_between(start, s->at);
}

int sp_month_named(sp_bytes word) {
    static const char *const names[] = {"jan|january|januar|janv|janvier|ene|enero",
                                        "feb|february|februar|févr|février|febrero",
                                        "mar|march|mär|mrz|märz|mars|marzo",
                                        "apr|april|avr|avril|abr|abril",
                                        "may|mai|mayo",
                                        "jun|june|juni|juin|junio",
                                        "jul|july|juli|juil|juillet|julio",
                                        "aug|august|août|ago|agosto",
                                        "sep|sept|september|septembre|septiembre",
                                        "oct|october|okt|oktober|octobre|octubre",
                                        "nov|november|novembre|noviembre",
                                        "dec|december|dez|dezember|déc|décembre|dic|diciembre"};
    for (int i = 0; i < 12 && word.size >= 3; i++)
        if (sp_match_word(names[i], word) >= 0)
            return i + 1;
    return 0;
}

bool sp_is_weekday(sp_bytes word) {
    return sp_match_word("mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|friday|"
                         "saturday|sunday",
                         word) >= 0;
}

static bool take_field(scanner *s, field *f) {
    *f = take_digits(s, 4);
    if (f->digits == 0)
        return (f->value = sp_month_named(take_letters(s))) > 0;
    if (f->digits <= 2 && sp_is_letter(peek(s)) && s->end - s->at > 2 && !sp_is_letter(s->at[2]))
        take_word(s, "st|nd|rd|th");
    return !sp_is_digit(peek(s));
}

/* What stands between two fields: '-', '/' or '.' alone, and otherwise ' '. */
static char take_joint(scanner *s) {
    char joint = peek(s);
    bool marked = take(s, '-') || take(s, '/') || take(s, '.') || take(s, ',');
    if (!marked && joint & 0x80 && take_word(s, "年|月"))
        return '-';
    if (marked && joint != ',' && peek(s) != ' ')
        return joint;
    skip_spaces(s);
    return ' ';
}

/* Two digits are a year from 1969 to 2068, as POSIX has it. */
static bool set_day(scanner *s, field year, field month, field day) {
    int century = year.digits == 4 ? 0 : year.value < 69 ? 2000 : 1900;
    return (year.digits == 2 || year.digits == 4) && month.digits <= 2 && day.digits >= 1 &&
           day.digits <= 2 &&
           sp_day_seconds(century + year.value, month.value, day.value, &s->seconds);
}

static bool set_numeric_day(scanner *s, const field f[3], char joint) {
    if (f[0].digits == 4 || (s->order == SP_YEAR_FIRST && f[2].digits <= 2))
        return set_day(s, f[0], f[1], f[2]);
    bool day_first = set_day(s, f[2], f[1], f[0]), month_first = set_day(s, f[2], f[0], f[1]);
    if (day_first != month_first)
        s->clues |= 1U << (day_first ? SP_CLUE_DAY_FIRST : SP_CLUE_MONTH_FIRST);
    if (!day_first || !month_first || f[0].value == f[1].value)
        return day_first || month_first;
    /* Whoever writes points puts the day first. */
    if (joint != '.')
        s->clues |= 1U << SP_CLUE_DOUBTFUL_ORDER;
    return s->order == SP_MONTH_FIRST || set_day(s, f[2], f[1], f[0]);
}

/* 2024-03, 03/2024, Mar 2024 or Mar-24: the month's first day. */
static bool set_month(scanner *s, const field f[2], char joint) {
    const field first = {1, 1};
    if (f[0].digits == 0)
        return set_day(s, f[1], f[0], first);
    if (f[1].digits != 0 && joint != '-' && joint != '/')
        return false;
    return f[0].digits == 4 ? set_day(s, f[0], f[1], first)
                            : f[1].digits == 4 && set_day(s, f[1], f[0], first);
}

static bool take_calendar_day(scanner *s) {
    field f[3];
    if (!take_field(s, &f[0]))
        return false;
    char joint = take_joint(s);
    if (!take_field(s, &f[1]))
        return false;
    char second_joint = take_joint(s);
    if (s->at == s->end)
        return set_month(s, f, joint);
    if (!take_field(s, &f[2]))
        return false;
    if (peek(s) & 0x80)
        take_word(s, "日");
    if (f[0].digits == 0)
        return set_day(s, f[2], f[0], f[1]);
    if (f[1].digits == 0)
        return f[0].digits == 4 ? set_day(s, f[0], f[1], f[2]) : set_day(s, f[2], f[1], f[0]);
    return joint == second_joint && joint != ' ' && set_numeric_day(s, f, joint);
}

/* The start of 2024-Q1, Q1 2024, 2024M03 or the ISO week 2024-W05. */
static bool read_period(scanner *s) {
    field quarter = take(s, 'Q') ? take_digits(s, 1) : (field){0, 0};
    if (quarter.digits)
        take_joint(s);
    field year = take_digits(s, 4), count = quarter;
    char letter = 'Q';
    if (!quarter.digits) {
        take_joint(s);
        letter = peek(s);
        if (!take(s, 'Q') && !take(s, 'M') && !take(s, 'W'))
            return false;
        count = take_digits(s, 2);
    }
    if (year.digits != 4 || s->at != s->end)
        return false;
    if (letter != 'W')
        return sp_day_seconds(year.value, letter == 'Q' ? 3 * count.value - 2 : count.value, 1,
                              &s->seconds);
    /* The first week holds 4 January, and 1970 began on a Thursday. */
    if (count.value < 1 || count.value > 53 || !sp_day_seconds(year.value, 1, 4, &s->seconds))
        return false;
    long past_monday = ((long)(s->seconds / SP_DAY) % 7 + 10) % 7;
    s->seconds += (double)(7L * (count.value - 1) - past_monday) * SP_DAY;
    return true;
}

static double take_fraction(scanner *s) {
    if (!take(s, '.') && !take(s, ','))
        return 0;
    double digits = 0, scale = 1;
    for (; sp_is_digit(peek(s)); scale *= 10)
        digits = 10 * digits + (*s->at++ - '0');
    return digits / scale;
}

static bool ends_in_half_day(scanner s) {
    skip_spaces(&s);
    return sp_is_letter(peek(&s)) && take_word(&s, "am|a.m.|pm|p.m.");
}

/* Without a date in front it may be a stopwatch's: 100:00:00, or 1:23.5 for minutes and seconds. */
static bool take_clock(scanner *s, bool dated) {
    field hour = take_digits(s, dated ? 2 : 4), second = {0, 2};
    /* Finland and Denmark write 13.30. */
    char mark = dated && peek(s) == '.' ? '.' : ':';
    bool colons = take(s, mark);
    field minute = dated && ends_in_half_day(*s) ? (field){0, 2} : take_digits(s, 2);
    bool has_seconds = colons ? take(s, mark) : sp_is_digit(peek(s));
    if (has_seconds)
        second = take_digits(s, 2);
    if (!hour.digits || minute.digits != 2 || second.digits != 2 || minute.value > 59 ||
        second.value > 60 || (dated ? hour.value > 24 : !colons))
        return false;
    if (!dated && !has_seconds && (peek(s) == '.' || peek(s) == ',')) {
        s->seconds += 60.0 * hour.value + minute.value + take_fraction(s);
        return true;
    }
    double fraction = has_seconds ? take_fraction(s) : 0;
    skip_spaces(s);
    bool afternoon = take_word(s, "pm|p.m.");
    if (afternoon || take_word(s, "am|a.m.")) {
        if (hour.value > 12)
            return false;
        hour.value = hour.value % 12 + 12 * afternoon;
    }
    s->seconds += 3600.0 * hour.value + 60.0 * minute.value + second.value + fraction;
    return true;
}

/* Europe/Berlin, or capitals that end in T. Such a time is left as it was written. */
static bool take_unknown_zone(scanner *s, sp_bytes name) {
    bool capitals = name.size >= 3 && name.size <= 5 && name.data[name.size - 1] == 'T';
    if (!capitals && !(name.size >= 2 && take(s, '/')))
        return false;
    while (!capitals &&
           (sp_is_letter(peek(s)) || peek(s) == '_' || peek(s) == '/' || peek(s) == '-'))
        s->at++;
    s->clues |= 1U << SP_CLUE_UNKNOWN_ZONE;
    return true;
}

static bool take_zone(scanner *s) {
    static const char *const names =
        "|Z|UT|UTC|GMT|WET|WEST|BST|CET|MEZ|CEST|MESZ|EET|EEST|MSK|JST|KST|AEST|AEDT|NZST|NZDT|"
        "EST|EDT|CST|CDT|MST|MDT|PST|PDT|AKST|AKDT|HST";
    static const signed char hours[] = {0,  0,  0,  0,  0,  0,  1,  1,  1,  1,  2,
                                        2,  2,  3,  3,  9,  9,  10, 11, 12, 13, -5,
                                        -4, -6, -5, -7, -6, -8, -7, -9, -8, -10};
    skip_spaces(s);
    sp_bytes name = take_letters(s);
    int place = sp_match_word(names, name);
    if (place < 0)
        return take_unknown_zone(s, name);
    int minutes = 60 * hours[place];
    bool west = take(s, '-');
    if (west || take(s, '+')) {
        field hour = take_digits(s, 2);
        take(s, ':');
        if (!hour.digits || hour.value > 14)
            return false;
        minutes = (west ? -1 : 1) * (60 * hour.value + take_digits(s, 2).value);
        skip_spaces(s);
        /* The zone's name may follow its offset. */
        if (peek(s) == '[' || peek(s) == '(')
            s->at = s->end;
        take_letters(s);
    }
    s->seconds -= 60.0 * minutes;
    s->clues |= minutes ? 1U << SP_CLUE_ZONE : 0;
    return true;
}

static bool read_time_of_day(scanner *s) {
    if (s->at == s->end)
        return true;
    if (!take(s, 'T') && !take(s, ' '))
        take_word(s, ",|_|:|-");
    skip_spaces(s);
    if (!sp_is_digit(peek(s)))
        take_word(s, "at |um |klo |kl. |- ");
    return take_clock(s, true) && take_zone(s) && s->at == s->end;
}

static bool read_dated(scanner *s) {
    return take_calendar_day(s) && read_time_of_day(s);
}

/* 20240131T120000Z */
static bool read_compact(scanner *s) {
    field year = take_digits(s, 4), month = take_digits(s, 2), day = take_digits(s, 2);
    return day.digits == 2 && (peek(s) == 'T' || peek(s) == ' ' || peek(s) == '_') &&
           set_day(s, year, month, day) && read_time_of_day(s);
}

/* As `date` prints it: Jan 31 12:00:00 UTC 2024. */
static bool read_year_last(scanner *s) {
    field month, day, year;
    if (!take_field(s, &month) || month.digits || !take_joint(s) || !take_field(s, &day))
        return false;
    skip_spaces(s);
    if (!take_clock(s, true) || !take_zone(s))
        return false;
    double time = s->seconds;
    skip_spaces(s);
    bool valid = take_field(s, &year) && s->at == s->end && set_day(s, year, month, day);
    s->seconds += time;
    return valid;
}

/* pandas writes a duration as 0 days 00:01:30. */
static bool read_clock(scanner *s) {
    scanner start = *s;
    field days = take_digits(s, 6);
    if (take_word(s, " days, | day, | days | day "))
        s->seconds = (double)days.value * SP_DAY;
    else
        *s = start;
    return take_clock(s, false) && take_zone(s) && s->at == s->end;
}

bool sp_read_date(sp_bytes text, sp_date_order order, sp_cell *cell) {
    static bool (*const forms[])(scanner *) = {read_dated, read_clock, read_period, read_compact,
                                               read_year_last};
    scanner start = {text.data, text.data + text.size, order, 0, 0};
    if (sp_is_letter(peek(&start)) && sp_is_weekday(take_letters(&start)))
        take_joint(&start);
    else
        start.at = text.data;
    for (size_t i = 0; i < SP_COUNT(forms); i++) {
        scanner s = start;
        if (forms[i](&s)) {
            *cell = (sp_cell){.kind = forms[i] == read_clock ? SP_CELL_CLOCK : SP_CELL_DATE,
                              .value = s.seconds,
                              .clues = s.clues};
            return true;
        }
    }
    return false;
}
