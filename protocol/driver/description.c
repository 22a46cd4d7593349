#include "protocol/driver/description.h"

#include "protocol/driver/catalogue.h"
#include "protocol/rpc/scan.h"

#include <string.h>

enum {
    LARGEST_REGISTRATION = 1 << 16
};

static bool is_word_value(sp_context *cx, sp_value value) {
    const char *text = sp_text_of(cx->pool, value);
    return sp_is_str(value) && sp_is_driver_word(text) && strlen(text) == sp_bytes_of(value).size;
}

/* Unknown keys and abilities pass, so that a newer driver works with an older server. */
bool sp_read_registration(sp_context *cx, sp_bytes parameters, sp_value *description) {
    sp_value list;
    if (parameters.size > LARGEST_REGISTRATION)
        return sp_fail(cx, SP_LIMIT, "a registration may have at most %d bytes",
                       LARGEST_REGISTRATION);
    if (!sp_unpack(
            cx, (sp_bytes){sp_copy(cx->pool, parameters.data, parameters.size, 1), parameters.size},
            &list))
        return false;
    sp_value given = sp_item(list, 0), formats = sp_get(given, "formats"),
             abilities = sp_get(given, "abilities");
    bool valid = is_word_value(cx, sp_get(given, "name")) && sp_is_map(formats) &&
                 sp_length(formats) > 0 && (sp_is_nil(abilities) || sp_is_list(abilities));
    for (size_t i = 0; valid && i < sp_length(formats); i++) {
        sp_bytes type = sp_bytes_of(sp_value_at(formats, i));
        valid = is_word_value(cx, sp_key_at(formats, i)) && type.size > 0 &&
                sp_utf8_valid(type.data, type.size);
    }
    for (size_t i = 0; valid && i < sp_length(abilities); i++)
        valid = is_word_value(cx, sp_item(abilities, i));
    if (!valid)
        return sp_fail(cx, SP_INVALID,
                       "a driver registers with {\"name\": word, \"formats\": {word: media type}, "
                       "\"abilities\": [word]}");
    *description = given;
    return true;
}

sp_bytes sp_media_type(sp_value description, const char *format) {
    return sp_bytes_of(sp_get(sp_get(description, "formats"), format));
}

const char *sp_offered_formats(sp_pool *pool, sp_value description) {
    sp_value formats = sp_get(description, "formats");
    sp_buffer words = {.pool = pool};
    for (size_t i = 0; i < sp_length(formats); i++)
        sp_buffer_printf(&words, "%s%s", i ? "|" : "", sp_text_of(pool, sp_key_at(formats, i)));
    return sp_buffer_bytes(&words).data;
}

bool sp_driver_can(sp_value description, const char *ability) {
    sp_value abilities = sp_get(description, "abilities");
    for (size_t i = 0; i < sp_length(abilities); i++)
        if (sp_is_word(sp_item(abilities, i), ability))
            return true;
    return false;
}
