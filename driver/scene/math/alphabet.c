#include "driver/scene/math/alphabet.h"

#include <glib.h>

/* Where each alphabet has its A, its Alpha and its zero. */
static const struct {
    uint32_t latin, greek, digits;
} blocks[] = {[SP_ALPHABET_ITALIC] = {0x1d434, 0x1d6e2, 0},
              [SP_ALPHABET_BOLD] = {0x1d400, 0x1d6a8, 0x1d7ce},
              [SP_ALPHABET_BOLD_ITALIC] = {0x1d468, 0x1d71c, 0x1d7ce},
              [SP_ALPHABET_SANS] = {0x1d5a0, 0, 0x1d7e2},
              [SP_ALPHABET_MONO] = {0x1d670, 0, 0x1d7f6},
              [SP_ALPHABET_SCRIPT] = {0x1d49c, 0, 0},
              [SP_ALPHABET_FRAKTUR] = {0x1d504, 0, 0},
              [SP_ALPHABET_DOUBLE_STRUCK] = {0x1d538, 0, 0x1d7d8}};

/* Letters that Unicode had before those blocks, which have holes for them; each after its own. */
static const uint32_t *const older[SP_COUNT(blocks)] = {
    [SP_ALPHABET_ITALIC] = U"hℎ",
    [SP_ALPHABET_SCRIPT] = U"BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ",
    [SP_ALPHABET_FRAKTUR] = U"CℭHℌIℑRℜZℨ",
    [SP_ALPHABET_DOUBLE_STRUCK] = U"CℂHℍNℕPℙQℚRℝZℤ"};

/* The place in a block of Greek, or -1. */
static int greek_place(uint32_t character) {
    static const uint32_t variants[] = U"∂ϵϑϰϕϱϖ";
    for (int i = 0; variants[i]; i++)
        if (variants[i] == character)
            return 51 + i;
    return character >= U'Α' && character <= U'Ω'   ? (int)(character - U'Α')
           : character >= U'α' && character <= U'ω' ? (int)(character - U'α') + 26
                                                    : -1;
}

sp_alphabet sp_alphabet_of(uint32_t character, sp_alphabet alphabet) {
    int greek = greek_place(character);
    bool latin = character < 0x250 && g_unichar_isalpha(character) && character != U'Å';
    if (alphabet == SP_ALPHABET_USUAL)
        return latin || greek >= 26 ? SP_ALPHABET_ITALIC : SP_ALPHABET_ROMAN;
    if (latin || greek >= 0)
        return alphabet;
    return alphabet == SP_ALPHABET_BOLD_ITALIC ? SP_ALPHABET_BOLD
           : alphabet == SP_ALPHABET_ITALIC    ? SP_ALPHABET_ROMAN
                                               : alphabet;
}

uint32_t sp_alphabet_letter(uint32_t character, sp_alphabet alphabet) {
    for (const uint32_t *pair = older[alphabet]; pair && *pair; pair += 2)
        if (pair[0] == character)
            return pair[1];
    if (blocks[alphabet].latin && character < 128 && g_ascii_isalpha(character))
        return blocks[alphabet].latin + (character < 'a' ? character - 'A' : character - 'a' + 26);
    if (blocks[alphabet].digits && character >= '0' && character <= '9')
        return blocks[alphabet].digits + character - '0';
    int greek = greek_place(character);
    return blocks[alphabet].greek && greek >= 0 ? blocks[alphabet].greek + (uint32_t)greek
                                                : character;
}
