#include "client/read/maple/text.h"

#include "client/read/words.h"

#include <stdlib.h>
#include <string.h>

#define GREEK                                                                                      \
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|omicron|pi|rho|"     \
    "varsigma|sigma|tau|upsilon|phi|chi|psi|omega"

static void add_character(sp_buffer *out, unsigned long code) {
    char bytes[4];
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size; i-- > 1; code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(size == 1 ? code : 0xFF00UL >> size | code);
    sp_buffer_add(out, bytes, sp_utf8_length(bytes, size));
}

/* The character of an entity's name, or 0 for those that print nothing or are not known. */
static unsigned long entity(sp_bytes name) {
    static const unsigned short codes[] = {'&',  '<',  '>',  '"',  '+',    0x2212, 0x2212, '=',
                                           0xB7, 0xD7, 0xB0, 0xB1, 0x221E, ',',    ' ',    0x2032};
    int place = sp_match_word("amp|lt|gt|quot|plus|minus|uminus0|equals|sdot|times|deg|pm|infin|"
                              "comma|InvisibleTimes|prime",
                              name);
    int letter = sp_match_word(GREEK, name);
    if (name.size > 1 && name.data[0] == '#')
        return name.data[1] == 'x' ? strtoul(name.data + 2, NULL, 16)
                                   : strtoul(name.data + 1, NULL, 10);
    if (letter >= 0)
        return (name.data[0] >= 'a' ? 0x3B1UL : 0x391UL) + (unsigned)letter;
    return place >= 0 ? codes[place] : 0;
}

static void add_with_entities(sp_buffer *out, const char *text) {
    for (; *text; text++) {
        size_t size = *text == '&' ? strcspn(text + 1, "; &") : 0;
        if (size && text[size + 1] == ';') {
            add_character(out, entity((sp_bytes){text + 1, size}));
            text += size + 1;
        } else {
            sp_buffer_add(out, text, 1);
        }
    }
}

static void add_text(sp_buffer *out, const sp_maple *node) {
    /* What stands before, between and after the parts of typeset mathematics. */
    static const char *const marks[][3] = {
        {"", "^{", "}"}, {"", "_{", "}"}, {"", "/", ""}, {"(", ", ", ")"}, {"√(", "", ")"}};
    static const char *const plain[3] = {"", "", ""};
    int form = sp_word_index("msup|msub|mfrac|mfenced|msqrt", node->name);
    if (node->kind == SP_MAPLE_NAME) {
        add_with_entities(out, node->name);
    } else if (node->kind == SP_MAPLE_CALL &&
               (form >= 0 ||
                sp_maple_calls(node, "_TYPESET|typeset|mrow|mi|mn|mo|ms|mtext|mstyle|mspace"))) {
        const char *const *mark = form >= 0 ? marks[form] : plain;
        sp_buffer_printf(out, "%s", mark[0]);
        for (size_t i = 0; i < node->count && node->items[i].kind != SP_MAPLE_EQUATION; i++) {
            sp_buffer_printf(out, "%s", i ? mark[1] : "");
            add_text(out, &node->items[i]);
        }
        sp_buffer_printf(out, "%s", mark[2]);
    } else {
        sp_buffer_printf(out, "%s", sp_cell_text(out->pool, node->text, 1000));
    }
}

const char *sp_maple_text(sp_pool *pool, const sp_maple *node) {
    sp_buffer out = {.pool = pool};
    sp_buffer_add(&out, "", 0);
    add_text(&out, node);
    sp_make_printable(out.data);
    return out.data;
}

const char *sp_symbol_font_text(sp_pool *pool, const char *text) {
    static const char latin[] =
        "abgdezhqiklmnxopr.stufcyw"; /* in the order of the Greek alphabet */
    sp_buffer out = {.pool = pool};
    sp_buffer_add(&out, "", 0);
    for (; *text; text++) {
        const char *place = sp_is_letter(*text) ? strchr(latin, *text | 0x20) : NULL;
        if (place)
            add_character(&out, (*text >= 'a' ? 0x3B1UL : 0x391UL) + (size_t)(place - latin));
        else
            sp_buffer_add(&out, text, 1);
    }
    return out.data;
}
