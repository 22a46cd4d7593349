/*
 * Scripts and formulas in text. Outside $...$, only ^{...}, _{...} and ^ before a number are
 * markup, so that a name such as max_temp stays as it is. A backslash before ^, _ or $ makes that
 * plain.
 */
#ifndef SP_DRIVER_SCENE_MARKUP_H
#define SP_DRIVER_SCENE_MARKUP_H

#include "driver/scene/math/tree.h"

/* What becomes of $...$. */
typedef enum {
    SP_FORMULAS_OFF,      /* it is text like any other */
    SP_FORMULAS_WHOLE,    /* a run of its own */
    SP_FORMULAS_IN_TERMS, /* a run for each term, between which lines may break */
    SP_FORMULAS_UNICODE   /* plain text that reads like it */
} sp_formula_mode;

typedef struct {
    size_t start, end;      /* bytes of the plain text */
    double size, rise;      /* in units of the font size */
    const sp_atom *formula; /* which takes the place of its one letter; NULL for text */
} sp_run_of_text;

/* A subscript and a superscript of one base, in either order. */
typedef struct {
    size_t first, second, end; /* bytes of the plain text */
} sp_script_pair;

typedef struct {
    const char *plain;    /* without the markup, and with spaces for control characters */
    sp_run_of_text *runs; /* which cover it, in order */
    size_t count;
    sp_script_pair *pairs; /* inner ones first */
    size_t pair_count;
    bool has_formulas;
    const char *note; /* for the user, on the first formula that is not drawn as meant; or NULL */
} sp_marked_text;

/* Any text is valid: markup that is left open is plain. */
sp_marked_text sp_parse_markup(sp_pool *pool, const char *text, sp_formula_mode mode);

#endif
