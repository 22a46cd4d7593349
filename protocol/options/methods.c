#include "protocol/options/methods.h"

#include <string.h>

static const sp_method_facts methods[] = {
#include "method_facts.inc"
};

static const char *word_at(sp_pool *pool, const char *words, int index) {
    for (; index > 0; index--)
        words = strchr(words, '|') + 1;
    return sp_text_copy(pool, words, strcspn(words, "|"));
}

static size_t count_among(sp_pool *pool, sp_value fit, const char *names) {
    size_t count = 0;
    for (size_t i = 0; names && i < sp_length(fit); i++)
        count += sp_word_index(names, sp_text_of(pool, sp_key_at(fit, i))) >= 0;
    return count;
}

const char *sp_method_of(sp_pool *pool, sp_value fit) {
    const sp_method_facts *chosen = NULL;
    if (sp_is_str(sp_get(fit, "method")) && !sp_is_word(sp_get(fit, "method"), "auto"))
        return sp_text_of(pool, sp_get(fit, "method"));
    for (const sp_method_facts *m = methods; m < methods + SP_COUNT(methods); m++)
        if (count_among(pool, fit, m->implied_by) &&
            (!chosen ||
             count_among(pool, fit, m->options) > count_among(pool, fit, chosen->options)))
            chosen = m;
    return chosen ? word_at(pool, chosen->names, 0) : "auto";
}

const char *sp_method_phrase(sp_pool *pool, const char *name) {
    for (const sp_method_facts *m = methods; m < methods + SP_COUNT(methods); m++)
        if (m->phrases && sp_word_index(m->names, name) >= 0)
            return word_at(pool, m->phrases, sp_word_index(m->names, name));
    return sp_format(pool, "%s spline", name);
}

const char *sp_option_help(sp_pool *pool, const sp_option *option) {
    static const char *const kinds[] = {"Through the rows", "Near them",
                                        "With rows as control points", "For expressions"};
    const char *help = option->help;
    for (size_t kind = 0; kind < SP_COUNT(kinds) && sp_same(option->name, "method"); kind++) {
        const char *lead = sp_format(pool, ". %s:", kinds[kind]);
        for (const sp_method_facts *m = methods; m < methods + SP_COUNT(methods); m++)
            for (const char *name = m->names; name && m->kind == kind; lead = ",") {
                help = sp_format(pool, "%s%s %s", help, lead, word_at(pool, name, 0));
                name = strchr(name, '|') ? strchr(name, '|') + 1 : NULL;
            }
    }
    return help;
}
