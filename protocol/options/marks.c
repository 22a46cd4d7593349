#include "protocol/options/marks.h"

#include "protocol/base/iso_date.h"
#include "protocol/base/number.h"
#include "protocol/options/axis.h"
#include "protocol/options/types.h"

#include <math.h>
#include <string.h>

enum {
    MOST_MARKS = 1000
};

#define STYLES                                                                                     \
    "color|opacity|thickness|linestyle|text_size|text_align|text_angle|text_box|text_bold|y2"

#define STYLE_ADVICE                                                                               \
    "those are color=, opacity=, thickness=, linestyle=, size=, align=, angle=, box, bold and y2"

typedef struct {
    size_t coordinates;
    bool ranged, needs_text;
    const char *example;
} mark_form;

static bool read_coordinate(sp_context *cx, sp_value given, bool may_be_open, sp_value *normal) {
    const char *text = sp_is_str(given) ? sp_text_of(cx->pool, given) : "";
    double percent;
    *normal = sp_nil();
    if (may_be_open && sp_is_nil(given))
        return true;
    if (strchr(text, ';'))
        return sp_fail(cx, SP_USAGE, "'%s' is no style of a mark; " STYLE_ADVICE,
                       strchr(text, ';') + 1);
    if (!sp_ends_with(text, "%"))
        return sp_read_position(cx, given, normal);
    text += strspn(text, " ");
    if (!sp_parse_number(sp_text_copy(cx->pool, text, strlen(text) - 1), &percent) ||
        !(fabs(percent) <= 1000))
        return sp_fail(cx, SP_USAGE, "'%s' is not a share of the frame such as 5%%", text);
    *normal = sp_str(sp_format(cx->pool, "%s%%", sp_number_text(percent).text));
    return true;
}

/* The style that "key=value" or "key" sets, with or without "text-" in front; NULL if none. */
static const char *style_named(sp_pool *pool, const char *setting) {
    setting += strspn(setting, " ");
    char *key = sp_text_copy(pool, setting, strcspn(setting, "="));
    for (char *at = key; (at = strchr(at, '-'));)
        *at = '_';
    if (sp_word_index(STYLES, key) < 0)
        key = sp_format(pool, "text_%s", key);
    return sp_word_index(STYLES, key) >= 0 &&
                   (strchr(setting, '=') || sp_word_index("text_box|text_bold|y2", key) >= 0)
               ? key
               : NULL;
}

/* Cuts the styles off the end of a text. A semicolon before anything else is part of the words. */
static sp_value take_styles(sp_pool *pool, char *text) {
    sp_value styles = sp_map();
    const char *key;
    for (char *last; (last = strrchr(text, ';')) && (key = style_named(pool, last + 1));
         *last = '\0')
        sp_map_set(pool, &styles, key,
                   strchr(last, '=') ? sp_str(strchr(last, '=') + 1) : sp_bool(true));
    return styles;
}

/* The words are all that follows the coordinates, whatever commas they have. */
static sp_value parts_of(sp_pool *pool, const mark_form *form, sp_value given) {
    if (!sp_is_str(given))
        return sp_is_list(given) ? given : SP_LIST(pool, given);
    char *text = sp_text_copy(pool, sp_bytes_of(given).data, sp_bytes_of(given).size);
    sp_value styles = take_styles(pool, text), words = sp_split_text(pool, sp_str(text), ","),
             parts = sp_list();
    size_t leading = form->ranged ? 1 : form->coordinates;
    for (size_t i = 0; i < SP_MIN(leading, sp_length(words)); i++) {
        sp_value ends = form->ranged ? sp_split_range(pool, sp_item(words, i)) : sp_nil();
        for (size_t end = 0; end < sp_length(ends); end++)
            sp_list_add(pool, &parts, sp_item(ends, end));
        if (!form->ranged)
            sp_list_add(pool, &parts, sp_item(words, i));
    }
    if (sp_length(parts) == form->coordinates && sp_length(words) > leading)
        sp_list_add(pool, &parts, sp_str(sp_bytes_of(sp_item(words, leading)).data));
    if (sp_length(styles))
        sp_list_add(pool, &parts, styles);
    return parts;
}

/* A word right behind a semicolon is more likely a mistyped style than a part of the text. */
static void note_stray_style(sp_context *cx, const char *text) {
    const char *last = strrchr(text, ';');
    size_t letters = last ? strspn(++last, "abcdefghijklmnopqrstuvwxyz-_") : 0;
    if (letters > 2 && (last[letters] == '=' || !last[letters]))
        sp_warn(cx, "'%.*s' is no style of a mark, so it is drawn as text; " STYLE_ADVICE,
                (int)letters, last);
}

static bool read_mark(sp_context *cx, const mark_form *form, sp_value given, sp_value *mark) {
    sp_value parts = parts_of(cx->pool, form, given), text = sp_str("");
    size_t count = sp_length(parts), coordinates = form->coordinates;
    bool styled = count > 0 && sp_is_map(sp_item(parts, count - 1));
    sp_options style = {0};
    count -= styled;
    if (count < coordinates + form->needs_text || count > coordinates + 1)
        return sp_fail(cx, SP_USAGE, "expected %s, not %s", form->example,
                       sp_describe(cx->pool, given));
    *mark = sp_list_sized(cx->pool, coordinates + 1 + styled);
    for (size_t i = 0; i < coordinates; i++)
        if (!read_coordinate(cx, sp_item(parts, i), form->ranged, &sp_list_items(*mark)[i]))
            return false;
    if ((count > coordinates && !sp_type_text(cx, NULL, sp_item(parts, coordinates), &text)) ||
        (styled &&
         !(sp_check_keys(cx, sp_item(parts, count), STYLES) &&
           sp_options_read(cx, sp_item(parts, count), SP_SCOPE_STYLE | SP_SCOPE_READ, "", &style))))
        return false;
    if (sp_is_str(given))
        note_stray_style(cx, sp_text_of(cx->pool, text));
    sp_list_items(*mark)[coordinates] = text;
    if (styled)
        sp_list_items(*mark)[coordinates + 1] = style.map;
    return true;
}

/* A list that starts with a coordinate is one mark, but [1, 2, 3] are three lines. */
static bool is_one_mark(sp_pool *pool, const mark_form *form, sp_value given) {
    sp_value first = sp_item(given, 0), second = sp_item(given, 1);
    if (!sp_is_list(given) || sp_length(given) == 0 || sp_is_list(first))
        return !sp_is_list(given);
    if (form->coordinates == 1)
        return sp_is_number(first) && !sp_is_number(second) && !sp_is_list(second);
    return !sp_is_str(first) || (sp_length(sp_split_text(pool, first, ",")) == 1 &&
                                 !strstr(sp_text_of(pool, first), ".."));
}

/* Recurses no deeper than a message may nest. */
static bool add_marks(sp_context *cx, const mark_form *form, sp_value given, bool listed,
                      sp_value *marks) {
    sp_value mark;
    if (!is_one_mark(cx->pool, form, given) &&
        !(listed && form->coordinates == 1 && sp_is_str(sp_item(given, 0)))) {
        for (size_t i = 0; i < sp_length(given); i++)
            if (!add_marks(cx, form, sp_item(given, i), true, marks))
                return false;
        return true;
    }
    if (sp_length(*marks) == MOST_MARKS)
        return sp_fail(cx, SP_USAGE,
                       "more than %d annotations or marks of a kind; send them as objects",
                       MOST_MARKS);
    if (!read_mark(cx, form, given, &mark))
        return false;
    sp_list_add(cx->pool, marks, mark);
    return true;
}

static bool read_marks(sp_context *cx, const sp_option *option, mark_form form, sp_value given,
                       sp_value *normal) {
    (void)option;
    *normal = sp_list();
    return add_marks(cx, &form, given, false, normal);
}

bool sp_type_lines(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    return read_marks(cx, option,
                      (mark_form){1, .example = "a place and perhaps text, such as 0.5,Limit"},
                      given, normal);
}

bool sp_type_spans(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    return read_marks(
        cx, option,
        (mark_form){2, .ranged = true, .example = "a range and perhaps text, such as 2..3,Night"},
        given, normal);
}

bool sp_type_arrows(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    return read_marks(
        cx, option, (mark_form){4, .example = "two places and perhaps text, such as 1,2,3,4,Peak"},
        given, normal);
}

bool sp_type_annotations(sp_context *cx, const sp_option *option, sp_value given,
                         sp_value *normal) {
    return read_marks(
        cx, option,
        (mark_form){2, .needs_text = true, .example = "a position and text such as 2,0.5,Peak"},
        given, normal);
}

sp_reference sp_reference_of(sp_value mark) {
    size_t count = sp_length(mark);
    sp_reference reference = {0};
    if (sp_is_map(sp_item(mark, count - 1)))
        reference.style.map = sp_item(mark, --count);
    reference.text = sp_bytes_of(sp_item(mark, --count)).data;
    for (size_t i = 0; i < count; i++) {
        sp_bytes text = sp_bytes_of(sp_item(mark, i));
        sp_coordinate *at = &reference.at[i];
        *at = (sp_coordinate){sp_number_of(sp_item(mark, i)), sp_is_str(sp_item(mark, i))};
        if (at->on_frame && sp_scan_number(text.data, text.data + text.size, &at->value))
            at->value /= 100;
    }
    return reference;
}

double sp_year_or_seconds(double value, double shown) {
    double seconds;
    return fabs(shown) > SP_DAY && value >= 1000 && value < 3000 && value == floor(value) &&
                   sp_day_seconds((int)value, 1, 1, &seconds)
               ? seconds
               : value;
}
