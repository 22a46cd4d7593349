#include "driver/scene/math/parse.h"

#include "driver/scene/math/symbols.h"

#include <glib.h>
#include <string.h>

typedef struct {
    sp_pool *pool;
    const char *at; /* in a copy that ends in NUL */
    int depth;
    sp_alphabet alphabet;
    char closer; /* of the list being read */
    const char *fault;
    sp_buffer unknown;
} parser;

static sp_atom *read_list(parser *p, char closer);
static sp_atom *read_atom(parser *p);

/* Nothing is left to read after a fault, so every loop ends and no caller needs to check. */
static void fail(parser *p, const char *fault) {
    p->fault = p->fault ? p->fault : fault;
    p->at = "";
}

static sp_atom *make(parser *p, sp_atom atom) {
    return sp_copy(p->pool, &atom, 1, sizeof atom);
}

static char peek(parser *p) {
    while (*p->at && ((unsigned char)*p->at <= ' ' || *p->at == 127))
        p->at++;
    return *p->at;
}

static bool take(parser *p, char character) {
    bool found = peek(p) == character;
    p->at += found;
    return found;
}

static bool at_command(parser *p, const char *name) {
    return peek(p) == '\\' && strncmp(p->at + 1, name, strlen(name)) == 0 &&
           !g_ascii_isalpha(p->at[1 + strlen(name)]);
}

static bool take_command(parser *p, const char *name) {
    bool found = at_command(p, name);
    p->at += found ? 1 + strlen(name) : 0;
    return found;
}

/* One character, or with `word` all the letters that come next. */
static const char *read_token(parser *p, bool word) {
    const char *start = p->at;
    p->at = *start ? g_utf8_next_char(start) : start;
    while (word && g_ascii_isalpha(*start) && g_ascii_isalpha(*p->at))
        p->at++;
    return sp_text_copy(p->pool, start, (size_t)(p->at - start));
}

static sp_atom *read_group(parser *p, char closer) {
    sp_atom *list = read_list(p, closer);
    if (!take(p, closer))
        fail(p, sp_format(p->pool, "a %c is missing", closer));
    return list;
}

static sp_atom *read_argument(parser *p) {
    if (take(p, '{'))
        return read_group(p, '}');
    if (!peek(p) || strchr("}^_", *p->at))
        fail(p, "an argument is missing");
    return read_atom(p);
}

/* Passes over the braces that open here, and all between them. */
static void skip_braces(parser *p) {
    int depth = 0;
    do {
        depth += (*p->at == '{') - (*p->at == '}');
        p->at += *p->at == '\\' && p->at[1] ? 2 : 1;
    } while (depth > 0 && *p->at);
    if (depth > 0)
        fail(p, "a } is missing");
}

static const char *read_words(parser *p) {
    if (peek(p) != '{') {
        fail(p, "a { is missing");
        return "";
    }
    sp_buffer words = {.pool = p->pool};
    const char *at = p->at;
    for (skip_braces(p); !p->fault && at < p->at; at++) {
        bool escaped = *at == '\\' && strchr("{}$%&#_ ,;", at[1]);
        at += escaped;
        bool blank = (unsigned char)*at < ' ' || strchr(escaped ? ",;" : "~\177", *at);
        if (escaped || !strchr("{}", *at))
            sp_buffer_add(&words, blank ? " " : at, 1);
    }
    return sp_buffer_bytes(&words).data;
}

static sp_atom *read_delimiter(parser *p, sp_atom_class role, double height) {
    const sp_atom *symbol = read_atom(p);
    const char *text = symbol->kind == SP_MATH_SYMBOL ? symbol->text : "?";
    if (!strstr(".()[]{}<>|‖⟨⟩⌊⌋⌈⌉/\\↑↓", text))
        fail(p, "a delimiter is missing");
    text = *text == '.' ? "" : *text == '<' ? "⟨" : *text == '>' ? "⟩" : text;
    return make(p, (sp_atom){.kind = SP_MATH_DELIMITER,
                             .role = role == SP_ATOM_INNER ? symbol->role : role,
                             .text = text,
                             .amount = height});
}

/* Each of these reads what follows a command, and completes the atom that the table began. */

static void with_body(parser *p, sp_atom *atom) {
    atom->body = read_argument(p);
}

static void with_words(parser *p, sp_atom *atom) {
    atom->kind = SP_MATH_WORDS;
    if (atom->role == SP_ATOM_OP && take(p, '*'))
        atom->limits = SP_LIMITS_IN_DISPLAY;
    atom->text = read_words(p);
}

static void in_alphabet(parser *p, sp_atom *atom) {
    sp_alphabet outer = p->alphabet;
    p->alphabet = atom->alphabet;
    atom->body = read_argument(p);
    p->alphabet = outer;
}

static void switch_alphabet(parser *p, sp_atom *atom) {
    p->alphabet = atom->alphabet;
    atom->kind = SP_MATH_SPACE;
}

static void switch_style(parser *p, sp_atom *atom) {
    atom->kind = SP_MATH_STYLED;
    atom->body = read_list(p, p->closer);
}

static void fraction(parser *p, sp_atom *atom) {
    atom->kind = SP_MATH_FRACTION;
    atom->above = read_argument(p);
    atom->below = read_argument(p);
}

static void styled_fraction(parser *p, sp_atom *atom) {
    atom->kind = SP_MATH_STYLED;
    atom->body = make(p, (sp_atom){0});
    fraction(p, atom->body);
}

static void binomial(parser *p, sp_atom *atom) {
    sp_atom *stack = make(p, (sp_atom){0});
    fraction(p, stack);
    stack->kind = SP_MATH_STACK;
    stack->next = make(p, (sp_atom){.kind = SP_MATH_DELIMITER, .role = SP_ATOM_CLOSE, .text = ")"});
    atom->kind = SP_MATH_FENCED;
    atom->body = make(
        p, (sp_atom){.kind = SP_MATH_DELIMITER, .role = SP_ATOM_OPEN, .text = "(", .next = stack});
}

static void radical(parser *p, sp_atom *atom) {
    atom->kind = SP_MATH_RADICAL;
    atom->above = take(p, '[') ? read_group(p, ']') : NULL;
    atom->body = read_argument(p);
}

static void set_over(parser *p, sp_atom *atom) {
    atom->above = read_argument(p);
    atom->body = read_argument(p);
    atom->kind = SP_MATH_SCRIPTS;
    atom->role = atom->body ? atom->body->role : SP_ATOM_ORD;
    atom->limits = SP_LIMITS_ALWAYS;
    atom->text = "";
}

static void set_under(parser *p, sp_atom *atom) {
    set_over(p, atom);
    atom->below = atom->above;
    atom->above = NULL;
}

static void fenced(parser *p, sp_atom *atom) {
    atom->kind = SP_MATH_FENCED;
    sp_atom *last = atom->body = read_delimiter(p, SP_ATOM_OPEN, 0);
    for (last->next = read_list(p, '}'); last->next;)
        last = last->next;
    if (!take_command(p, "right"))
        fail(p, "a \\right is missing");
    last->next = read_delimiter(p, SP_ATOM_CLOSE, 0);
}

static void sized(parser *p, sp_atom *atom) {
    *atom = *read_delimiter(p, SP_ATOM_INNER, atom->amount);
}

static void negated(parser *p, sp_atom *atom) {
    *atom = *read_atom(p);
    if (atom->kind != SP_MATH_SYMBOL) {
        fail(p, "\\not needs a symbol");
        return;
    }
    atom->kind = SP_MATH_WORDS;
    atom->text = sp_format(p->pool, "%s\u0338", atom->text);
}

static const struct {
    const char *names;
    void (*read)(parser *p, sp_atom *atom);
    sp_atom start;
} commands[] = {{"frac", fraction, {0}},
                {"dfrac|cfrac", styled_fraction, {.style = SP_MATH_DISPLAY_STYLE}},
                {"tfrac", styled_fraction, {.style = SP_MATH_TEXT_STYLE}},
                {"binom", binomial, {0}},
                {"sqrt", radical, {0}},
                {"overset|stackrel", set_over, {0}},
                {"underset", set_under, {0}},
                {"not", negated, {0}},
                {"left", fenced, {.role = SP_ATOM_INNER}},
                {"middle", sized, {0}},
                {"big|bigl|bigr|bigm", sized, {.amount = 1.2}},
                {"Big|Bigl|Bigr|Bigm", sized, {.amount = 1.7}},
                {"bigg|biggl|biggr", sized, {.amount = 2.3}},
                {"Bigg|Biggl|Biggr", sized, {.amount = 2.9}},
                {"mathnormal", in_alphabet, {.alphabet = SP_ALPHABET_USUAL}},
                {"mathrm|mathdefault|mathregular", in_alphabet, {.alphabet = SP_ALPHABET_ROMAN}},
                {"mathit", in_alphabet, {.alphabet = SP_ALPHABET_ITALIC}},
                {"mathbf", in_alphabet, {.alphabet = SP_ALPHABET_BOLD}},
                {"boldsymbol|bm|mathbfit", in_alphabet, {.alphabet = SP_ALPHABET_BOLD_ITALIC}},
                {"mathsf", in_alphabet, {.alphabet = SP_ALPHABET_SANS}},
                {"mathtt", in_alphabet, {.alphabet = SP_ALPHABET_MONO}},
                {"mathcal|mathscr", in_alphabet, {.alphabet = SP_ALPHABET_SCRIPT}},
                {"mathfrak", in_alphabet, {.alphabet = SP_ALPHABET_FRAKTUR}},
                {"mathbb", in_alphabet, {.alphabet = SP_ALPHABET_DOUBLE_STRUCK}},
                {"rm", switch_alphabet, {.alphabet = SP_ALPHABET_ROMAN}},
                {"it", switch_alphabet, {.alphabet = SP_ALPHABET_ITALIC}},
                {"bf", switch_alphabet, {.alphabet = SP_ALPHABET_BOLD}},
                {"cal", switch_alphabet, {.alphabet = SP_ALPHABET_SCRIPT}},
                {"displaystyle", switch_style, {.style = SP_MATH_DISPLAY_STYLE}},
                {"textstyle", switch_style, {.style = SP_MATH_TEXT_STYLE}},
                {"scriptstyle", switch_style, {.style = SP_MATH_SCRIPT_STYLE}},
                {"text|textrm|textnormal|mbox", with_words, {0}},
                {"textit", with_words, {.alphabet = SP_ALPHABET_ITALIC}},
                {"textbf", with_words, {.alphabet = SP_ALPHABET_BOLD}},
                {"texttt", with_words, {.alphabet = SP_ALPHABET_MONO}},
                {"operatorname", with_words, {.role = SP_ATOM_OP}},
                {"grave", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0300"}},
                {"acute", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0301"}},
                {"hat", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0302"}},
                {"tilde", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0303"}},
                {"bar", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0304"}},
                {"breve", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0306"}},
                {"dot", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0307"}},
                {"ddot", with_body, {.kind = SP_MATH_ACCENT, .text = "\u0308"}},
                {"mathring", with_body, {.kind = SP_MATH_ACCENT, .text = "\u030a"}},
                {"check", with_body, {.kind = SP_MATH_ACCENT, .text = "\u030c"}},
                {"vec", with_body, {.kind = SP_MATH_ACCENT, .text = "\u20d7"}},
                {"widehat", with_body, {.kind = SP_MATH_WIDE_ACCENT, .text = "\u0302"}},
                {"widetilde", with_body, {.kind = SP_MATH_WIDE_ACCENT, .text = "\u0303"}},
                {"overrightarrow", with_body, {.kind = SP_MATH_WIDE_ACCENT, .text = "\u20d7"}},
                {"overline", with_body, {.kind = SP_MATH_OVERLINE, .text = "\u0305"}},
                {"underline", with_body, {.kind = SP_MATH_UNDERLINE, .text = "\u0332"}}};

static sp_atom as_typed(parser *p, const char *start) {
    sp_buffer_printf(&p->unknown, "%s%.*s", p->unknown.size ? ", " : "", (int)(p->at - start),
                     start);
    while (*p->at == '{')
        skip_braces(p);
    char *text = sp_text_copy(p->pool, start, p->fault ? 0 : (size_t)(p->at - start));
    sp_make_printable(text);
    /* As an operator, it keeps apart from the letters around it. */
    return (sp_atom){.kind = SP_MATH_WORDS, .role = SP_ATOM_OP, .text = text};
}

static sp_atom read_command(parser *p) {
    const char *start = p->at - 1, *name = read_token(p, true);
    sp_atom atom;
    if (*name && sp_math_symbol(p->pool, name, &atom))
        return atom;
    for (size_t i = 0; i < SP_COUNT(commands); i++)
        if (sp_word_index(commands[i].names, name) >= 0) {
            atom = commands[i].start;
            commands[i].read(p, &atom);
            return atom;
        }
    return as_typed(p, start);
}

/* Every recursion passes through here or through a script, which counts likewise. */
static bool descend(parser *p) {
    if (++p->depth > SP_MATH_DEEPEST)
        fail(p, sp_format(p->pool, "it is nested more than %d deep", SP_MATH_DEEPEST));
    return !p->fault;
}

static sp_atom *read_atom(parser *p) {
    sp_atom atom = {0};
    if (descend(p) && peek(p))
        atom = take(p, '{')    ? (sp_atom){.body = read_group(p, '}')}
               : take(p, '\\') ? read_command(p)
               : take(p, '~')  ? (sp_atom){.kind = SP_MATH_SPACE, .amount = 1.0 / 3}
                               : sp_math_character(read_token(p, false));
    p->depth--;
    if (atom.kind == SP_MATH_SYMBOL)
        atom.alphabet = p->alphabet;
    return make(p, atom);
}

/* The primes or the degree sign that a superscript amounts to, or NULL. Their glyphs are small and
 * raised already. */
static const char *as_raised_sign(parser *p, const sp_atom *list) {
    if (list && !list->next && list->kind == SP_MATH_SYMBOL && strstr("∘°", list->text))
        return "°";
    sp_buffer primes = {.pool = p->pool};
    for (; list && list->kind == SP_MATH_SYMBOL && sp_same(list->text, "′"); list = list->next)
        sp_buffer_printf(&primes, "′");
    return list ? NULL : primes.data;
}

static void read_script(parser *p, sp_atom **script) {
    if (*script)
        fail(p, "it has a double script");
    *script = descend(p) ? read_argument(p) : NULL;
    p->depth--;
}

static bool at_script(parser *p) {
    return peek(p) && strchr("^_'", *p->at);
}

static sp_atom *read_scripted(parser *p) {
    sp_atom *base = at_script(p) ? make(p, (sp_atom){0}) : read_atom(p);
    if (take_command(p, "limits"))
        base->limits = SP_LIMITS_ALWAYS;
    else if (take_command(p, "nolimits"))
        base->limits = SP_LIMITS_BESIDE;
    if (!at_script(p))
        return base;
    sp_atom *atom = make(p, (sp_atom){.kind = SP_MATH_SCRIPTS, .role = base->role, .body = base});
    atom->limits = base->kind == SP_MATH_SCRIPTS ? SP_LIMITS_BESIDE : base->limits;
    sp_buffer signs = {.pool = p->pool};
    while (at_script(p))
        if (take(p, '\''))
            sp_buffer_printf(&signs, "′");
        else
            read_script(p, *p->at++ == '^' ? &atom->above : &atom->below);
    const char *raised = as_raised_sign(p, atom->above);
    if (raised) {
        sp_buffer_printf(&signs, "%s", raised);
        atom->above = NULL;
    }
    atom->text = sp_buffer_bytes(&signs).data;
    return atom;
}

/* A binary operator that lacks an operand is a sign, as in -1. */
static void find_signs(sp_atom *list) {
    sp_atom *before = NULL;
    for (sp_atom *atom = list; atom; atom = atom->next) {
        if (atom->kind == SP_MATH_SPACE)
            continue;
        bool follows_operand =
            before && (before->role == SP_ATOM_ORD || before->role == SP_ATOM_CLOSE ||
                       before->role == SP_ATOM_INNER);
        if (atom->role == SP_ATOM_BIN && !follows_operand)
            atom->role = SP_ATOM_ORD;
        if (before && before->role == SP_ATOM_BIN &&
            (atom->role == SP_ATOM_REL || atom->role == SP_ATOM_CLOSE ||
             atom->role == SP_ATOM_PUNCT))
            before->role = SP_ATOM_ORD;
        before = atom;
    }
    if (before && before->role == SP_ATOM_BIN)
        before->role = SP_ATOM_ORD;
}

static sp_atom *read_list(parser *p, char closer) {
    const parser outer = *p;
    sp_atom *list = NULL;
    p->closer = closer;
    for (sp_atom **end = &list;
         peek(p) && *p->at != '}' && *p->at != closer && !at_command(p, "right");
         end = &(*end)->next)
        *end = read_scripted(p);
    p->closer = outer.closer;
    p->alphabet = outer.alphabet;
    find_signs(list);
    return list;
}

sp_parsed_math sp_parse_math(sp_pool *pool, sp_bytes source) {
    parser p = {.pool = pool, .unknown.pool = pool};
    if (source.size > SP_MATH_LONGEST)
        fail(&p, sp_format(pool, "it is longer than %d bytes", SP_MATH_LONGEST));
    else if (!sp_utf8_valid(source.data, source.size))
        fail(&p, "it is not UTF-8");
    else
        p.at = sp_text_copy(pool, source.data, source.size);
    sp_atom *atoms = read_list(&p, '}');
    if (peek(&p))
        fail(&p, *p.at == '}' ? "a { is missing" : "a \\left is missing");
    if (p.fault)
        return (sp_parsed_math){.note = p.fault};
    if (!p.unknown.size)
        return (sp_parsed_math){atoms, true, NULL};
    sp_make_printable(p.unknown.data);
    return (sp_parsed_math){atoms, true, sp_format(pool, "there is no command %s", p.unknown.data)};
}
