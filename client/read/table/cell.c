#include "client/read/table/cell.h"

#include "client/read/table/date.h"
#include "client/read/table/units.h"
#include "protocol/base/number.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define MINUS_SIGNS "-|−|–|－"
#define CURRENCIES "$|€|£|¥|₹|US$|R$"

enum {
    LONGEST_VALUE = 80
};

static bool is_missing(sp_bytes text) {
    static const char *const words =
        "|NA|N/A|N.A.|<NA>|NaT|null|(null)|nil|none|missing|undefined|ND|N.D.|n/d|k.A.|\\N|"
        "-|--|---|–|—|.|..|...|…|?|:|#NV|MM";
    static const char *const not_finite = "nan|nan(ind)|inf|infinity|∞|1.#INF|1.#IND|1.#QNAN";
    if (text.size == 0)
        return true;
    char last = text.data[text.size - 1];
    /* A spreadsheet's errors in any language, and Fortran's overflow. */
    if (text.data[0] == '#' ? last == '!' || last == '?' || last == '#'
                            : text.data[0] == '*' && last == '*')
        return true;
    sp_take_prefix(&text, text.size > 1 ? "#" : "");
    if (sp_match_word(words, text) >= 0)
        return true;
    sp_take_prefix(&text, "+|" MINUS_SIGNS);
    return sp_match_word(not_finite, text) >= 0;
}

/* The digits of a number and its marks, in ASCII; every mark that can only group is a '_'. */
typedef struct {
    char text[LONGEST_VALUE + 1];
    size_t size;
} figures;

static char take_figure(sp_bytes *text) {
    const unsigned char *at = (const unsigned char *)text->data;
    if (sp_is_digit(text->data[0]) || *at == '.' || *at == ',') {
        *text = (sp_bytes){text->data + 1, text->size - 1};
        return (char)*at;
    }
    if (text->size >= 3 && at[0] == 0xEF && at[1] == 0xBC && at[2] >= 0x8C && at[2] <= 0x99 &&
        at[2] != 0x8D && at[2] != 0x8F) {
        /* Full-width digits, comma and point stand in the order of ASCII. */
        *text = (sp_bytes){text->data + 3, text->size - 3};
        return (char)(at[2] - 0x60);
    }
    sp_bytes rest = *text;
    if (!sp_take_prefix(&rest, " |'|_|’|\u00A0|\u202F|\u2009") || !rest.size ||
        !sp_is_digit(rest.data[0]))
        return '\0';
    *text = rest;
    return '_';
}

/* Whether the whole part, which ends at `decimal`, is digits in groups of three. India has groups
 * of two before the last. */
static bool well_grouped(const figures *f, size_t decimal) {
    size_t run = 0, groups = 0;
    char mark = '\0';
    for (size_t i = 0; i < decimal; i++, run++) {
        if (sp_is_digit(f->text[i]))
            continue;
        bool fits = groups ? f->text[i] == mark && (run == 3 || (run == 2 && mark == ','))
                           : run >= 1 && run <= 3 && f->text[0] != '0';
        if (!fits)
            return false;
        mark = f->text[i];
        groups++;
        run = SIZE_MAX;
    }
    return groups == 0 || run == 3;
}

/* Where the decimal mark stands, or f->size for none; SIZE_MAX if the marks make no number. */
static size_t find_decimal(const figures *f, char preferred, unsigned *clues) {
    size_t last = f->size;
    while (last > 0 && sp_is_digit(f->text[last - 1]))
        last--;
    if (last-- == 0)
        return f->size;
    char mark = f->text[last];
    bool groups = well_grouped(f, f->size);
    bool parts = mark != '_' && !memchr(f->text, mark, last) && well_grouped(f, last);
    if (groups && parts) {
        *clues = 1U << (mark == '.' ? SP_CLUE_DOUBTFUL_POINT : SP_CLUE_DOUBTFUL_COMMA);
        return mark == preferred ? last : f->size;
    }
    if (mark != '_')
        *clues = 1U << ((mark == '.') == parts ? SP_CLUE_POINT : SP_CLUE_COMMA);
    return parts ? last : groups ? f->size : SIZE_MAX;
}

/* Fortran writes its exponent with a D. */
static sp_bytes take_exponent(sp_bytes *text, bool *negative) {
    sp_bytes rest = *text;
    size_t digits = 0;
    if (text->size && sp_take_prefix(&rest, "e|d|×10^|x10^|*10^|*^")) {
        *negative = sp_take_prefix(&rest, MINUS_SIGNS);
        sp_take_prefix(&rest, *negative ? "" : "+");
        while (digits < rest.size && sp_is_digit(rest.data[digits]))
            digits++;
    }
    if (digits)
        *text = (sp_bytes){rest.data + digits, rest.size - digits};
    return (sp_bytes){rest.data, digits};
}

static bool take_magnitude(sp_bytes *text, char preferred, sp_cell *cell) {
    figures f = {.size = 0};
    for (char c; text->size && (c = take_figure(text));)
        f.text[f.size++] = c;
    bool negative = false;
    sp_bytes exponent = take_exponent(text, &negative);
    size_t decimal = find_decimal(&f, preferred, &cell->clues), size = 0;
    if (decimal == SIZE_MAX)
        return false;
    if (exponent.size && f.size > 4 && cell->clues >= 1U << SP_CLUE_DOUBTFUL_POINT) {
        /* Nobody groups thousands in front of an exponent. */
        decimal = f.size - 4;
        cell->clues = 1U << (f.text[decimal] == '.' ? SP_CLUE_POINT : SP_CLUE_COMMA);
    }
    char plain[LONGEST_VALUE + 3];
    for (size_t i = 0; i < f.size; i++)
        if (i == decimal || sp_is_digit(f.text[i]))
            plain[size++] = (char)(i == decimal ? '.' : f.text[i]);
    if (exponent.size) {
        plain[size++] = 'e';
        plain[size++] = negative ? '-' : '+';
        memcpy(plain + size, exponent.data, exponent.size);
        size += exponent.size;
    }
    return size && sp_scan_number(plain, plain + size, &cell->value) == plain + size;
}

/* A number with whatever people put round it: (5), 5-, -$5, 5 %. */
static bool read_dressed_number(sp_bytes text, char preferred, sp_cell *cell) {
    sp_bytes inner = text;
    int minuses = sp_take_prefix(&inner, "(") && sp_take_suffix(&inner, ")");
    text = minuses ? inner : text;
    minuses += sp_take_prefix(&text, MINUS_SIGNS);
    const char *currency = text.data;
    if (sp_take_prefix(&text, CURRENCIES)) {
        cell->unit = sp_between(currency, text.data);
        text = sp_trim(text);
        minuses += sp_take_prefix(&text, MINUS_SIGNS);
    }
    sp_take_prefix(&text, minuses ? "" : "+");
    if (!take_magnitude(&text, preferred, cell))
        return false;
    minuses += sp_take_prefix(&text, MINUS_SIGNS);
    cell->value = minuses ? -cell->value : cell->value;
    sp_bytes unit = sp_trim(text);
    if (!unit.size)
        return minuses <= 1;
    /* 12A is a label, and 5k is not 5. */
    bool glued_letter = text.size == 1 && sp_is_letter(text.data[0]) && !strchr("sV", text.data[0]);
    bool sole = !cell->unit.size;
    cell->unit = unit;
    return minuses <= 1 && sole && !glued_letter && sp_is_unit(unit);
}

/* Most cells: digits with the column's own mark. */
static bool read_plain_number(sp_bytes text, char decimal, sp_cell *cell) {
    const char *end = text.data + text.size;
    if (sp_scan_decimal(text.data, end, decimal, &cell->value) != end)
        return false;
    const char *first = text.data + (text.data[0] == '-' || text.data[0] == '+'), *mark = first;
    while (mark < end && *mark != decimal)
        mark++;
    if (mark == end)
        return true;
    if (end - mark == 4 && mark > first && mark - first <= 3 && *first != '0' &&
        sp_is_digit(mark[1]) && sp_is_digit(mark[2]))
        cell->clues = 1U << (decimal == '.' ? SP_CLUE_DOUBTFUL_POINT : SP_CLUE_DOUBTFUL_COMMA);
    else
        cell->clues = 1U << (decimal == '.' ? SP_CLUE_POINT : SP_CLUE_COMMA);
    return true;
}

/* Spreadsheets keep a cell from being converted with ="..." or a leading apostrophe. */
static sp_bytes without_guard(sp_bytes text) {
    if (text.size && (text.data[0] == '=' || text.data[0] == '\'') &&
        sp_take_prefix(&text, "=\"\"|=\"|'"))
        sp_take_suffix(&text, "\"\"|\"|'");
    return text;
}

sp_cell sp_read_cell(sp_bytes text, const sp_spelling *spelling) {
    const sp_cell number = {.kind = SP_CELL_NUMBER};
    sp_cell cell = number, none = {.kind = SP_CELL_MISSING, .value = NAN};
    if (!text.size || (spelling->missing && sp_match_word(spelling->missing, text) >= 0))
        return none;
    if (read_plain_number(text, spelling->decimal, &cell))
        return cell;
    text = without_guard(text);
    bool may_have_value = false;
    for (size_t i = 0; i < text.size && text.size <= LONGEST_VALUE && !may_have_value; i++)
        may_have_value = sp_is_digit(text.data[i]) || text.data[i] == '\xEF';
    if (may_have_value && sp_read_date(text, spelling->order, &cell))
        return cell;
    cell = number;
    if (may_have_value && read_dressed_number(text, spelling->decimal, &cell))
        return cell;
    none.kind = text.size <= 24 && is_missing(text) ? SP_CELL_MISSING : SP_CELL_TEXT;
    return none;
}
