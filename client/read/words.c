#include "client/read/words.h"

#include <string.h>

#define WIDE_BLANKS "\u00A0|\u202F|\u2009|\u200B|\u3000|\uFEFF"

sp_bytes sp_bytes_from(const char *text) {
    return (sp_bytes){text, strlen(text)};
}

sp_bytes sp_between(const char *start, const char *end) {
    return (sp_bytes){start, (size_t)(end - start)};
}

bool sp_same_bytes(sp_bytes a, sp_bytes b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

/* Steps through a list of words; `*words` is NULL after the last. */
static sp_bytes next_word(const char **words) {
    const char *start = *words, *end = start;
    while (*end && *end != '|')
        end++;
    *words = *end ? end + 1 : NULL;
    return sp_between(start, end);
}

static bool stands_at(const char *at, sp_bytes word) {
    for (size_t i = 0; i < word.size; i++)
        if (at[i] != word.data[i] && !(sp_is_letter(at[i]) && (at[i] ^ 0x20) == word.data[i]))
            return false;
    return true;
}

int sp_match_word(const char *words, sp_bytes text) {
    for (int place = 0; words; place++) {
        sp_bytes word = next_word(&words);
        if (word.size == text.size && stands_at(text.data, word))
            return place;
    }
    return -1;
}

bool sp_take_prefix(sp_bytes *text, const char *words) {
    while (words) {
        sp_bytes word = next_word(&words);
        if (word.size <= text->size && stands_at(text->data, word)) {
            *text = (sp_bytes){text->data + word.size, text->size - word.size};
            return true;
        }
    }
    return false;
}

bool sp_take_suffix(sp_bytes *text, const char *words) {
    while (words) {
        sp_bytes word = next_word(&words);
        if (word.size <= text->size && stands_at(text->data + text->size - word.size, word)) {
            text->size -= word.size;
            return true;
        }
    }
    return false;
}

sp_bytes sp_trim(sp_bytes text) {
    while (text.size) {
        char first = text.data[0], last = text.data[text.size - 1];
        if (sp_is_blank(first))
            text = (sp_bytes){text.data + 1, text.size - 1};
        else if (sp_is_blank(last))
            text.size--;
        else if (!(first & 0x80 && sp_take_prefix(&text, WIDE_BLANKS)) &&
                 !(last & 0x80 && sp_take_suffix(&text, WIDE_BLANKS)))
            break;
    }
    return text;
}

const char *sp_cell_text(sp_pool *pool, sp_bytes cell, size_t most) {
    sp_buffer text = {.pool = pool};
    sp_buffer_add(&text, "", 0);
    size_t at = 0;
    while (at < cell.size && text.size < most) {
        const char *here = cell.data + at;
        size_t length = sp_utf8_length(here, cell.size - at);
        unsigned char byte = (unsigned char)*here;
        if (byte <= ' ' || byte == 0x7F) {
            if (text.size && text.data[text.size - 1] != ' ')
                sp_buffer_add(&text, " ", 1);
        } else if (length) {
            sp_buffer_add(&text, here, length);
        } else {
            /* A stray byte is most often Latin-1. */
            sp_buffer_printf(&text, "%c%c", 0xC0 | byte >> 6, 0x80 | (byte & 0x3F));
        }
        bool doubled_quote = byte == '"' && at + 1 < cell.size && here[1] == '"';
        at += doubled_quote ? 2 : SP_MAX(length, 1);
    }
    if (at < cell.size)
        sp_buffer_printf(&text, "…");
    return text.data;
}
