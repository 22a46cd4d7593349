#include "protocol/options/size.h"

#include "protocol/base/number.h"

#include <string.h>

static const struct {
    const char *name;
    double points; /* 0 for pixels */
} units[] = {{"px", 0}, {"in", 72}, {"cm", 72 / 2.54}, {"mm", 72 / 25.4}, {"pt", 1}};

enum {
    NO_UNIT = -1
};

/* Reads a number and its unit's row, if it has one. Returns where they end, or NULL. */
static const char *scan_length(const char *text, double *value, int *unit) {
    const char *at = sp_scan_number(text, text + strlen(text), value);
    if (!at || *value < 0)
        return NULL;
    at += strspn(at, " ");
    *unit = NO_UNIT;
    for (int i = 0; i < (int)SP_COUNT(units); i++)
        if (strncmp(at, units[i].name, 2) == 0)
            *unit = i;
    return *unit == NO_UNIT ? at : at + 2;
}

static sp_page_length measure(double value, int unit) {
    bool physical = unit != NO_UNIT && units[unit].points > 0;
    return (sp_page_length){physical ? value * units[unit].points : value, physical};
}

bool sp_parse_length(const char *text, sp_page_length *length) {
    double value;
    int unit;
    const char *end = scan_length(text, &value, &unit);
    if (!end || *end)
        return false;
    *length = measure(value, unit);
    return true;
}

bool sp_parse_size(const char *text, sp_page_length *width, sp_page_length *height) {
    double across, down;
    int first, second;
    const char *at = scan_length(text, &across, &first);
    if (!at || (*at != 'x' && *at != 'X'))
        return false;
    at = scan_length(at + 1 + strspn(at + 1, " "), &down, &second);
    if (!at || *at)
        return false;
    *width = measure(across, first == NO_UNIT ? second : first);
    *height = measure(down, second);
    return across > 0 && down > 0 && width->physical == height->physical;
}

static const char *as_text(sp_pool *pool, sp_value value) {
    return sp_is_number(value) ? sp_describe(pool, value) : sp_text_of(pool, value);
}

bool sp_type_length(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    (void)option;
    const char *text = as_text(cx->pool, given);
    sp_page_length length;
    *normal = sp_str(text);
    return sp_parse_length(text, &length) ||
           sp_fail(cx, SP_USAGE, "expected a length such as 10 (pixels) or 3mm, not %s",
                   sp_describe(cx->pool, given));
}

bool sp_type_size(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    (void)option;
    const char *text = sp_length(given) == 2
                           ? sp_format(cx->pool, "%sx%s", as_text(cx->pool, sp_item(given, 0)),
                                       as_text(cx->pool, sp_item(given, 1)))
                           : sp_text_of(cx->pool, given);
    sp_page_length width, height;
    *normal = sp_str(text);
    return sp_parse_size(text, &width, &height) ||
           sp_fail(cx, SP_USAGE, "expected a size such as 800x600 (pixels) or 12x8cm, not %s",
                   sp_describe(cx->pool, given));
}
