#include "client/read/table/units.h"

#include <string.h>

static bool is_simple_unit(sp_bytes text) {
    static const char *const prefixed =
        "m|s|g|A|V|W|J|N|K|T|F|H|L|Hz|Pa|eV|Wh|Ah|Nm|bar|mol|rad|ohm|Ω|B|bit|bps|sec";
    static const char *const others =
        "%|‰|°|°C|°F|℃|C|deg|degC|degF|deg C|deg F|degree|degrees|min|hr|d|day|days|yr|year|years|"
        "second|seconds|minutes|hours|volt|volts|amps|meter|meters|metres|in|ft|mi|mph|kt|knots|lb|"
        "lbs|lbf|psi|atm|torr|mmHg|rpm|ppm|ppb|dB|dBm|lux|Å|count|counts|cps|a.u.|unit|units|"
        "percent|USD|EUR|GBP|CHF|$|€|£|¥|UTC|TS|RN";
    sp_take_suffix(&text, "^-1|^-2|^2|^3|-1|-2|²|³");
    return sp_match_word(others, text) >= 0 || sp_match_word(prefixed, text) >= 0 ||
           (sp_take_prefix(&text, "p|n|u|µ|μ|m|c|h|k|G|T") && sp_match_word(prefixed, text) >= 0);
}

bool sp_is_unit(sp_bytes text) {
    const char *slash = text.size ? memchr(text.data, '/', text.size) : NULL;
    return text.size <= 12 && is_simple_unit(slash ? sp_between(text.data, slash) : text);
}

bool sp_says_no_unit(sp_bytes cell) {
    return sp_match_word("|-|--|---|–|—", cell) >= 0;
}

sp_bytes sp_unbracketed(sp_bytes text) {
    sp_bytes inner = text;
    return sp_take_prefix(&inner, "(|[") && sp_take_suffix(&inner, ")|]") ? inner : text;
}
