#include "protocol/base/iso_date.h"

#include <string.h>

bool sp_day_seconds(int year, int month, int day, double *seconds) {
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (year < 1 || month < 1 || month > 12 || day < 1 ||
        day > before[month] - before[month - 1] + (leap && month == 2))
        return false;
    int past = year - 1, days = 365 * past + past / 4 - past / 100 + past / 400;
    *seconds = (double)(days + before[month - 1] + (leap && month > 2) + day - 1 - 719162) * SP_DAY;
    return true;
}

/* Moves past one of the characters `marks`, unless that is "", and then past `digits` digits. */
static bool take_field(sp_bytes *text, const char *marks, size_t digits, int *value) {
    size_t start = *marks != '\0';
    if (text->size < start + digits || (start && (!text->data[0] || !strchr(marks, text->data[0]))))
        return false;
    int number = 0;
    for (size_t i = start; i < start + digits; i++) {
        if (text->data[i] < '0' || text->data[i] > '9')
            return false;
        number = 10 * number + (text->data[i] - '0');
    }
    *value = number;
    *text = (sp_bytes){text->data + start + digits, text->size - start - digits};
    return true;
}

bool sp_looks_like_iso_date(sp_bytes text) {
    int year, month, day;
    return take_field(&text, "", 4, &year) && take_field(&text, "-", 2, &month) &&
           (text.size == 0 ? month >= 1 && month <= 12 : take_field(&text, "-", 2, &day));
}

/* Takes off the zone's offset from UTC. */
static void take_zone(sp_bytes *text, double *seconds) {
    int hours, minutes = 0;
    double sign = text->size && text->data[0] == '-' ? -1 : 1;
    if (take_field(text, "Zz", 0, &hours) || !take_field(text, "+-", 2, &hours))
        return;
    if (!take_field(text, ":", 2, &minutes))
        take_field(text, "", 2, &minutes);
    *seconds -= sign * (3600 * hours + 60 * minutes);
}

bool sp_parse_iso_date(sp_bytes text, double *seconds) {
    int year, month, day = 1, hour, minute = 0, second = 0, digit;
    if (!take_field(&text, "", 4, &year) || !take_field(&text, "-", 2, &month))
        return false;
    take_field(&text, "-", 2, &day);
    if (!sp_day_seconds(year, month, day, seconds))
        return false;
    if (!take_field(&text, "Tt ", 2, &hour))
        return text.size == 0;
    if (take_field(&text, ":", 2, &minute))
        take_field(&text, ":", 2, &second);
    double fraction = 0, unit = 1;
    for (const char *mark = ".,"; take_field(&text, mark, 1, &digit); mark = "")
        fraction += digit * (unit /= 10);
    *seconds += 3600 * hour + 60 * minute + second;
    take_zone(&text, seconds);
    *seconds += fraction;
    return text.size == 0 && hour <= 24 && minute < 60 && second <= 60;
}
