#include "driver/scene/math/layout.h"

#include "driver/scene/math/spacing.h"
#include "driver/scene/math/stretch.h"

#include <math.h>
#include <string.h>

/* A length from the MATH table, at the size of a setting. */
#define MEASURE(s, name) (sp_math_constant((s).fonts, HB_OT_MATH_CONSTANT_##name) * size_of(s))

/* Scripts are no larger than those of the text around a formula. */
static const double LARGEST_SCRIPT[] = {0.7, 0.55};

/* As in TeX, a delimiter need not quite cover what it encloses. */
static const double DELIMITER_FACTOR = 0.9, DELIMITER_SHORTFALL = 0.2;

/* In ems. The table has one height for all operators, which in some fonts suits only a sum. */
static const double DISPLAY_INTEGRAL = 1.9;

/* In ems. */
static const double FRACTION_PADDING = 0.1, ACCENT_GAP = 0.08;

typedef struct {
    sp_math_fonts *fonts;
    double size; /* of text style */
    sp_math_style style;
    bool cramped; /* under a rule or an accent, where superscripts stand lower */
} setting;

static sp_math_box set_list(setting s, const sp_atom *list);

static double size_of(setting s) {
    if (s.style <= SP_MATH_TEXT_STYLE)
        return s.size;
    bool second = s.style == SP_MATH_SCRIPTSCRIPT_STYLE;
    double percent = hb_ot_math_get_constant(
        s.fonts->table, second ? HB_OT_MATH_CONSTANT_SCRIPT_SCRIPT_PERCENT_SCALE_DOWN
                               : HB_OT_MATH_CONSTANT_SCRIPT_PERCENT_SCALE_DOWN);
    return s.size *
           (percent > 0 ? fmin(percent / 100, LARGEST_SCRIPT[second]) : LARGEST_SCRIPT[second]);
}

static setting cramped(setting s) {
    s.cramped = true;
    return s;
}

static setting in_style(setting s, sp_math_style style) {
    s.style = style;
    return s;
}

static setting in_script(setting s) {
    return in_style(s, s.style <= SP_MATH_TEXT_STYLE ? SP_MATH_SCRIPT_STYLE
                                                     : SP_MATH_SCRIPTSCRIPT_STYLE);
}

/* With its italic correction in its width. */
static sp_math_box set_whole(setting s, const sp_atom *list) {
    sp_math_box box = set_list(s, list);
    box.width += box.italic;
    box.italic = 0;
    return box;
}

static sp_math_box on_axis(setting s, sp_math_box glyph) {
    sp_math_box box = {.italic = glyph.italic};
    sp_math_box_add(s.fonts->pool, &box, &glyph, 0,
                    s.fonts->axis * size_of(s) - (glyph.height - glyph.depth) / 2);
    return box;
}

static sp_math_box set_operator(setting s, const sp_atom *atom) {
    double height = s.style == SP_MATH_DISPLAY_STYLE ? MEASURE(s, DISPLAY_OPERATOR_MIN_HEIGHT) : 0;
    if (height > 0 && strstr("∫∬∭∮", atom->text))
        height = fmax(height, DISPLAY_INTEGRAL * size_of(s));
    sp_math_box box = on_axis(s, sp_math_stretch(s.fonts, atom->text, size_of(s), height, true));
    /* Unlike a letter's, its advance includes the correction. */
    box.width -= box.italic;
    return box;
}

static sp_math_box set_delimiter(setting s, const char *character, double height) {
    if (!*character)
        return (sp_math_box){0};
    sp_math_box plain = sp_math_letter(s.fonts, character, SP_ALPHABET_ROMAN, size_of(s));
    if (plain.height + plain.depth >= DELIMITER_FACTOR * height)
        return plain;
    return on_axis(s, sp_math_stretch(s.fonts, character, size_of(s), height, true));
}

static sp_math_box set_limits(setting s, const sp_math_box *base, const sp_math_box *above,
                              const sp_math_box *below) {
    double width = base->width + base->italic,
           middle = fmax(width, fmax(above->width, below->width) + base->italic) / 2,
           up = fmax(MEASURE(s, UPPER_LIMIT_BASELINE_RISE_MIN),
                     MEASURE(s, UPPER_LIMIT_GAP_MIN) + above->depth),
           down = fmax(MEASURE(s, LOWER_LIMIT_BASELINE_DROP_MIN),
                       MEASURE(s, LOWER_LIMIT_GAP_MIN) + below->height);
    sp_math_box box = {.width = 2 * middle};
    sp_math_box_add(s.fonts->pool, &box, base, middle - width / 2, 0);
    sp_math_box_add(s.fonts->pool, &box, below, middle - (below->width + base->italic) / 2,
                    -base->depth - down);
    sp_math_box_add(s.fonts->pool, &box, above, middle - (above->width - base->italic) / 2,
                    base->height + up);
    return box;
}

static sp_math_box set_scripts(setting s, const sp_atom *atom) {
    sp_math_box base = set_list(s, atom->body), above = set_whole(in_script(s), atom->above),
                below = set_whole(cramped(in_script(s)), atom->below), box = {0};
    if (!*atom->text &&
        (atom->limits == SP_LIMITS_ALWAYS ||
         (atom->limits == SP_LIMITS_IN_DISPLAY && s.style == SP_MATH_DISPLAY_STYLE)))
        return set_limits(s, &base, &above, &below);
    double up = fmax(s.cramped ? MEASURE(s, SUPERSCRIPT_SHIFT_UP_CRAMPED)
                               : MEASURE(s, SUPERSCRIPT_SHIFT_UP),
                     above.depth + MEASURE(s, SUPERSCRIPT_BOTTOM_MIN)),
           down =
               fmax(MEASURE(s, SUBSCRIPT_SHIFT_DOWN), below.height - MEASURE(s, SUBSCRIPT_TOP_MAX));
    if (!base.character) {
        up = fmax(up, base.height - MEASURE(s, SUPERSCRIPT_BASELINE_DROP_MAX));
        down = fmax(down, base.depth + MEASURE(s, SUBSCRIPT_BASELINE_DROP_MIN));
    }
    double lacking = MEASURE(s, SUB_SUPERSCRIPT_GAP_MIN) - (up - above.depth + down - below.height);
    if (above.count && below.count && lacking > 0) {
        double lift = fmin(lacking, fmax(0, MEASURE(s, SUPERSCRIPT_BOTTOM_MAX_WITH_SUBSCRIPT) -
                                                (up - above.depth)));
        up += lift;
        down += lacking - lift;
    }
    sp_math_box primes = sp_math_words(s.fonts, atom->text, SP_ALPHABET_ROMAN, size_of(s));
    double corner = base.width + base.italic;
    sp_math_box_add(s.fonts->pool, &box, &base, 0, 0);
    sp_math_box_add(s.fonts->pool, &box, &primes, corner,
                    fmax(0, base.height - primes.height) * !base.character);
    sp_math_box_add(s.fonts->pool, &box, &below, base.width, -down);
    sp_math_box_add(s.fonts->pool, &box, &above, corner + primes.width, up);
    box.width += MEASURE(s, SPACE_AFTER_SCRIPT);
    return box;
}

static sp_math_box set_fraction(setting s, const sp_atom *atom) {
    bool display = s.style == SP_MATH_DISPLAY_STYLE;
    setting inner = display ? in_style(s, SP_MATH_TEXT_STYLE) : in_script(s);
    sp_math_box above = set_whole(inner, atom->above),
                below = set_whole(cramped(inner), atom->below);
    double rule = MEASURE(s, FRACTION_RULE_THICKNESS), axis = s.fonts->axis * size_of(s),
           padding = FRACTION_PADDING * size_of(s),
           width = fmax(above.width, below.width) + padding, up = axis + rule / 2 + above.depth,
           down = below.height + rule / 2 - axis;
    if (display) {
        up = fmax(up + MEASURE(s, FRACTION_NUM_DISPLAY_STYLE_GAP_MIN),
                  MEASURE(s, FRACTION_NUMERATOR_DISPLAY_STYLE_SHIFT_UP));
        down = fmax(down + MEASURE(s, FRACTION_DENOM_DISPLAY_STYLE_GAP_MIN),
                    MEASURE(s, FRACTION_DENOMINATOR_DISPLAY_STYLE_SHIFT_DOWN));
    } else {
        up = fmax(up + MEASURE(s, FRACTION_NUMERATOR_GAP_MIN),
                  MEASURE(s, FRACTION_NUMERATOR_SHIFT_UP));
        down = fmax(down + MEASURE(s, FRACTION_DENOMINATOR_GAP_MIN),
                    MEASURE(s, FRACTION_DENOMINATOR_SHIFT_DOWN));
    }
    sp_math_box box = {.width = width + 2 * padding};
    sp_math_box_add(s.fonts->pool, &box, &above, (box.width - above.width) / 2, up);
    if (atom->kind == SP_MATH_FRACTION)
        sp_math_box_rule(s.fonts->pool, &box, padding, axis - rule / 2, width, rule);
    sp_math_box_add(s.fonts->pool, &box, &below, (box.width - below.width) / 2, -down);
    return box;
}

static sp_math_box set_radical(setting s, const sp_atom *atom) {
    sp_math_box body = set_whole(cramped(s), atom->body), box = {0},
                degree = set_whole(in_style(s, SP_MATH_SCRIPTSCRIPT_STYLE), atom->above);
    double rule = MEASURE(s, RADICAL_RULE_THICKNESS),
           gap = s.style == SP_MATH_DISPLAY_STYLE ? MEASURE(s, RADICAL_DISPLAY_STYLE_VERTICAL_GAP)
                                                  : MEASURE(s, RADICAL_VERTICAL_GAP),
           needed = body.height + body.depth + gap + rule, x = 0;
    sp_math_box sign = sp_math_stretch(s.fonts, "√", size_of(s), needed, true);
    double tall = sign.height + sign.depth,
           top = body.height + gap + rule + fmax(0, tall - needed) / 2;
    if (degree.count) {
        double share =
                   hb_ot_math_get_constant(
                       s.fonts->table, HB_OT_MATH_CONSTANT_RADICAL_DEGREE_BOTTOM_RAISE_PERCENT) /
                   100.0,
               back = -MEASURE(s, RADICAL_KERN_AFTER_DEGREE);
        x = fmax(0, MEASURE(s, RADICAL_KERN_BEFORE_DEGREE) + degree.width - back);
        sp_math_box_add(s.fonts->pool, &box, &degree, x + back - degree.width,
                        top - tall + share * tall + degree.depth);
    }
    sp_math_box_add(s.fonts->pool, &box, &sign, x, top - sign.height);
    sp_math_box_rule(s.fonts->pool, &box, x + sign.width, top - rule, body.width + rule, rule);
    sp_math_box_add(s.fonts->pool, &box, &body, x + sign.width, 0);
    box.width += rule;
    return box;
}

/* The accent is placed by its ink, since the letter may be from a font of another x-height. */
static sp_math_box set_accent(setting s, const sp_atom *atom) {
    sp_math_box body = set_list(cramped(s), atom->body),
                box = {.italic = body.italic, .character = body.character};
    sp_math_box accent = sp_math_stretch(s.fonts, atom->text, size_of(s),
                                         atom->kind == SP_MATH_WIDE_ACCENT ? body.width : 0, false);
    box.attachment = body.character ? body.attachment : (body.width + body.italic) / 2;
    sp_math_box_add(s.fonts->pool, &box, &body, 0, 0);
    sp_math_box_add(s.fonts->pool, &box, &accent, box.attachment - accent.attachment,
                    body.height + ACCENT_GAP * size_of(s) + accent.depth);
    box.width = body.width;
    return box;
}

static sp_math_box set_lined(setting s, const sp_atom *atom) {
    bool over = atom->kind == SP_MATH_OVERLINE;
    sp_math_box body = set_whole(over ? cramped(s) : s, atom->body), box = {0};
    double rule = over ? MEASURE(s, OVERBAR_RULE_THICKNESS) : MEASURE(s, UNDERBAR_RULE_THICKNESS),
           y = over ? body.height + MEASURE(s, OVERBAR_VERTICAL_GAP)
                    : -body.depth - MEASURE(s, UNDERBAR_VERTICAL_GAP) - rule;
    sp_math_box_add(s.fonts->pool, &box, &body, 0, 0);
    sp_math_box_rule(s.fonts->pool, &box, 0, y, body.width, rule);
    return box;
}

static sp_math_box set_words(setting s, const sp_atom *atom) {
    sp_math_box box = sp_math_words(s.fonts, atom->text, atom->alphabet, size_of(s));
    box.attachment = box.width / 2;
    return box;
}

static sp_math_box set_atom(setting s, const sp_atom *atom) {
    switch (atom->kind) {
    case SP_MATH_STYLED:
        return set_list(in_style(s, atom->style), atom->body);
    case SP_MATH_SYMBOL:
        return atom->role == SP_ATOM_OP
                   ? set_operator(s, atom)
                   : sp_math_letter(s.fonts, atom->text, atom->alphabet, size_of(s));
    case SP_MATH_WORDS:
        return set_words(s, atom);
    case SP_MATH_SPACE:
        return (sp_math_box){.width = atom->amount * size_of(s)};
    case SP_MATH_SCRIPTS:
        return set_scripts(s, atom);
    case SP_MATH_FRACTION:
    case SP_MATH_STACK:
        return set_fraction(s, atom);
    case SP_MATH_RADICAL:
        return set_radical(s, atom);
    case SP_MATH_ACCENT:
    case SP_MATH_WIDE_ACCENT:
        return set_accent(s, atom);
    case SP_MATH_OVERLINE:
    case SP_MATH_UNDERLINE:
        return set_lined(s, atom);
    case SP_MATH_DELIMITER:
        return set_delimiter(s, atom->text, atom->amount * size_of(s));
    default:
        return set_list(s, atom->body);
    }
}

/* The atoms' boxes, with the delimiters of \left, \middle and \right grown around the others. */
static sp_math_box *set_atoms(setting s, const sp_atom *list) {
    sp_math_box *boxes = NULL;
    size_t count = 0;
    double axis = s.fonts->axis * size_of(s), reach = 0;
    for (const sp_atom *atom = list; atom; atom = atom->next) {
        sp_math_box box = set_atom(s, atom);
        if (box.count && atom->kind != SP_MATH_DELIMITER)
            reach = fmax(reach, fmax(box.height - axis, box.depth + axis));
        SP_APPEND(s.fonts->pool, boxes, count, box);
    }
    for (size_t i = 0; list; list = list->next, i++)
        if (list->kind == SP_MATH_DELIMITER && list->amount == 0)
            boxes[i] = set_delimiter(
                s, list->text,
                fmax(2 * reach * DELIMITER_FACTOR, 2 * reach - DELIMITER_SHORTFALL * size_of(s)));
    return boxes;
}

static sp_math_box set_list(setting s, const sp_atom *list) {
    if (!list)
        return (sp_math_box){.character = true};
    const sp_math_box *part = set_atoms(s, list);
    if (!list->next)
        return *part;
    sp_math_box box = {.character = true};
    double x = 0;
    for (const sp_atom *before = NULL; list; list = list->next, part++) {
        if (list->kind != SP_MATH_SPACE) {
            x += before ? sp_math_spacing(before->role, list->role, s.style > SP_MATH_TEXT_STYLE) *
                              size_of(s)
                        : 0;
            before = list;
        }
        sp_math_box_add(s.fonts->pool, &box, part, x, 0);
        x += part->width + part->italic;
        box.italic = part->italic;
        /* So that the square of \mathrm{km} stands as high as that of \mathrm{m}. */
        box.character &= part->character || !part->count;
    }
    box.width = x - box.italic;
    box.attachment = x / 2;
    return box;
}

sp_math_box sp_math_layout(sp_math_fonts *fonts, const sp_atom *list, double size) {
    return set_whole((setting){fonts, size, SP_MATH_TEXT_STYLE, false}, list);
}
