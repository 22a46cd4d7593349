#include "driver/scene/math/unicode.h"

#include "driver/scene/math/alphabet.h"
#include "driver/scene/math/spacing.h"

#include <glib.h>
#include <string.h>

static void add_list(sp_buffer *out, const sp_atom *list, bool tight);

uint32_t sp_script_character(uint32_t character, bool raised) {
    static const uint32_t *const plain[] = {U"0123456789+-−=()aehijklmnoprstuvx",
                                            U"0123456789+-−=()abcdefghijklmnoprstuvwxyzT"};
    static const uint32_t *const small[] = {U"₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ",
                                            U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀ"};
    for (size_t i = 0; plain[raised][i]; i++)
        if (plain[raised][i] == character)
            return small[raised][i];
    return 0;
}

static void add_character(sp_buffer *out, uint32_t character) {
    char bytes[6];
    sp_buffer_add(out, bytes, (size_t)g_unichar_to_utf8(character, bytes));
}

static const char *tight_text(sp_pool *pool, const sp_atom *list) {
    sp_buffer text = {.pool = pool};
    add_list(&text, list, true);
    return sp_buffer_bytes(&text).data;
}

/* In brackets, unless it is a number or a single thing. */
static void add_operand(sp_buffer *out, const sp_atom *list, const char *text) {
    while (list && !list->next && (list->kind == SP_MATH_GROUP || list->kind == SP_MATH_STYLED))
        list = list->body;
    bool bare = !list || (!list->next && list->kind != SP_MATH_FRACTION) ||
                !text[strspn(text, "0123456789.")];
    sp_buffer_printf(out, bare ? "%s" : "(%s)", text);
}

static void add_script(sp_buffer *out, const sp_atom *list, bool raised) {
    const char *text = tight_text(out->pool, list), *at = text;
    while (*at && sp_script_character(g_utf8_get_char(at), raised))
        at = g_utf8_next_char(at);
    if (*at) {
        sp_buffer_add(out, raised ? "^" : "_", 1);
        add_operand(out, list, text);
        return;
    }
    for (at = text; *at; at = g_utf8_next_char(at))
        add_character(out, sp_script_character(g_utf8_get_char(at), raised));
}

static void add_accented(sp_buffer *out, const sp_atom *atom) {
    for (const char *at = tight_text(out->pool, atom->body); *at; at = g_utf8_next_char(at)) {
        add_character(out, g_utf8_get_char(at));
        if (!g_unichar_ismark(g_utf8_get_char(at)))
            sp_buffer_printf(out, "%s", atom->text);
    }
}

static void add_atom(sp_buffer *out, const sp_atom *atom, bool tight) {
    switch (atom->kind) {
    case SP_MATH_GROUP:
    case SP_MATH_STYLED:
    case SP_MATH_FENCED:
        add_list(out, atom->body, tight);
        break;
    case SP_MATH_SYMBOL:
        /* Few terminals' fonts have the italic and bold alphabets. */
        add_character(out,
                      sp_alphabet_letter(g_utf8_get_char(atom->text),
                                         atom->alphabet >= SP_ALPHABET_SCRIPT ? atom->alphabet
                                                                              : SP_ALPHABET_ROMAN));
        break;
    case SP_MATH_WORDS:
    case SP_MATH_DELIMITER:
        sp_buffer_printf(out, "%s", atom->text);
        break;
    case SP_MATH_SPACE:
        sp_buffer_add(out, " ", atom->amount > 0.1);
        break;
    case SP_MATH_SCRIPTS:
        add_list(out, atom->body, tight);
        sp_buffer_printf(out, "%s", atom->text);
        add_script(out, atom->below, false);
        add_script(out, atom->above, true);
        break;
    case SP_MATH_FRACTION:
    case SP_MATH_STACK:
        add_operand(out, atom->above, tight_text(out->pool, atom->above));
        sp_buffer_printf(out, atom->kind == SP_MATH_STACK ? "¦" : "/");
        add_operand(out, atom->below, tight_text(out->pool, atom->below));
        break;
    case SP_MATH_RADICAL:
        add_script(out, atom->above, true);
        sp_buffer_printf(out, "√");
        add_operand(out, atom->body, tight_text(out->pool, atom->body));
        break;
    default:
        add_accented(out, atom);
    }
}

static bool is_fraction(const sp_atom *atom) {
    while ((atom->kind == SP_MATH_GROUP || atom->kind == SP_MATH_STYLED) && atom->body &&
           !atom->body->next)
        atom = atom->body;
    return atom->kind == SP_MATH_FRACTION;
}

static bool is_factor(const sp_atom *atom) {
    return atom && atom->kind != SP_MATH_SPACE &&
           (atom->role == SP_ATOM_ORD || atom->role == SP_ATOM_OP || atom->role == SP_ATOM_INNER);
}

static void add_list(sp_buffer *out, const sp_atom *list, bool tight) {
    for (const sp_atom *before = NULL; list; before = list, list = list->next) {
        if (before && before->kind != SP_MATH_SPACE && list->kind != SP_MATH_SPACE &&
            sp_math_spacing(before->role, list->role, tight) > 0)
            sp_buffer_add(out, " ", 1);
        /* Without brackets, half of x would read as 1/2x. */
        bool bracketed = is_fraction(list) && (is_factor(before) || is_factor(list->next));
        sp_buffer_add(out, "(", bracketed);
        add_atom(out, list, tight);
        sp_buffer_add(out, ")", bracketed);
    }
}

const char *sp_math_unicode(sp_pool *pool, const sp_atom *list) {
    sp_buffer text = {.pool = pool};
    add_list(&text, list, false);
    return sp_buffer_bytes(&text).data;
}
