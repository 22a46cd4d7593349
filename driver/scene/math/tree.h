/* A formula as TeX sees it: a list of atoms, each of which may hold further lists. */
#ifndef SP_DRIVER_SCENE_MATH_TREE_H
#define SP_DRIVER_SCENE_MATH_TREE_H

#include "protocol/base/text.h"

/* TeX's classes of atoms, which decide the space between them. */
typedef enum {
    SP_ATOM_ORD,
    SP_ATOM_OP,
    SP_ATOM_BIN,
    SP_ATOM_REL,
    SP_ATOM_OPEN,
    SP_ATOM_CLOSE,
    SP_ATOM_PUNCT,
    SP_ATOM_INNER
} sp_atom_class;

typedef enum {
    SP_ALPHABET_USUAL, /* italic, but for digits and Greek capitals */
    SP_ALPHABET_ROMAN,
    SP_ALPHABET_ITALIC,
    SP_ALPHABET_BOLD,
    SP_ALPHABET_BOLD_ITALIC,
    SP_ALPHABET_SANS,
    SP_ALPHABET_MONO,
    SP_ALPHABET_SCRIPT,
    SP_ALPHABET_FRAKTUR,
    SP_ALPHABET_DOUBLE_STRUCK
} sp_alphabet;

/* From the largest to the smallest. */
typedef enum {
    SP_MATH_DISPLAY_STYLE,
    SP_MATH_TEXT_STYLE,
    SP_MATH_SCRIPT_STYLE,
    SP_MATH_SCRIPTSCRIPT_STYLE
} sp_math_style;

/* Where an operator's scripts go. */
typedef enum {
    SP_LIMITS_BESIDE,
    SP_LIMITS_IN_DISPLAY, /* over and under it in display style */
    SP_LIMITS_ALWAYS
} sp_math_limits;

typedef enum {
    SP_MATH_GROUP,       /* `body` */
    SP_MATH_STYLED,      /* `body` in `style` */
    SP_MATH_SYMBOL,      /* the one character of `text` */
    SP_MATH_WORDS,       /* `text` */
    SP_MATH_SPACE,       /* `amount` ems of it */
    SP_MATH_SCRIPTS,     /* `body` with `above`, `below` and the primes in `text` */
    SP_MATH_FRACTION,    /* `above` over `below` */
    SP_MATH_STACK,       /* the same without a rule */
    SP_MATH_RADICAL,     /* of `body`, with the degree `above` */
    SP_MATH_ACCENT,      /* the combining character `text` on `body` */
    SP_MATH_WIDE_ACCENT, /* the same, as wide as `body` */
    SP_MATH_OVERLINE,    /* on `body` */
    SP_MATH_UNDERLINE,   /* under `body` */
    SP_MATH_FENCED,      /* the list `body`, whose delimiters grow to the height of the rest */
    SP_MATH_DELIMITER    /* `text`, which may be empty, and at least `amount` ems tall */
} sp_math_kind;

/* A list is its first atom, or NULL if it is empty. */
typedef struct sp_atom {
    sp_math_kind kind;
    sp_atom_class role;
    sp_alphabet alphabet;
    sp_math_style style;
    sp_math_limits limits;
    const char *text;
    double amount;
    struct sp_atom *body, *above, *below, *next;
} sp_atom;

#endif
