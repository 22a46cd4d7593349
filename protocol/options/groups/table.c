#include "protocol/options/types.h"

#include <string.h>

/* The normal form is the character itself. */
static bool type_separator(sp_context *cx, const sp_option *option, sp_value given,
                           sp_value *normal) {
    static const char *const characters[] = {",", ";", "\t", " ", "|", "\t"};
    if (!sp_type_text(cx, option, given, normal))
        return false;
    const char *text = sp_text_of(cx->pool, *normal);
    int place = sp_word_index("comma|semicolon|tab|space|bar|\\t", text);
    if (place >= 0)
        *normal = sp_str(characters[place]);
    return place >= 0 || (strlen(text) == 1 && strchr(",;\t |:&~^/@", text[0])) ||
           sp_fail(cx, SP_USAGE,
                   "expected comma, semicolon, tab, space, bar or one of : & ~ ^ / @, not '%s'",
                   text);
}

static const sp_option options[] = {
    {.name = "separator",
     SP_TAKES("CHARACTER", type_separator),
     .help = "what stands between cells: comma, semicolon, tab, space, bar, or one of : & ~ ^ / @ "
             "(default: detected)"},
    {.name = "decimal",
     SP_CHOICE("point|comma"),
     .help = "the decimal mark, which settles what 1,234 means (default: detected)"},
    {.name = "dates",
     SP_CHOICE("dmy|mdy|ymd|numbers"),
     .help = "the order of day, month and year in dates such as 01/02/24; or numbers, so that a "
             "number such as 20240131 is not taken for a date"},
    {.name = "header",
     .type = sp_type_switch,
     .help = "the line above the rows names the columns; --no-header makes it a row (default: "
             "detected)"},
    {.name = "skip", SP_INTEGER_IN("N", 0, 1e9), .help = "ignore the first N lines"},
    {.name = "transpose",
     .type = sp_type_switch,
     .help = "read each line of the table as a column"},
    {.name = "missing",
     SP_TAKES("WORD,...", sp_type_text),
     .help = "further words or numbers that stand for no value, such as -999"},
    {.name = "encoding",
     SP_TAKES("NAME", sp_type_text),
     .help = "the file's encoding, such as cp1250 (default: detected)"},
};

const sp_option_group sp_table_options = {.title = "Tables",
                                          .rank = 12,
                                          .scope = SP_SCOPE_READ,
                                          .options = options,
                                          .count = SP_COUNT(options)};
