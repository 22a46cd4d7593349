#include "client/read/table/spelling.h"

#include "protocol/base/number.h"
#include "protocol/options/types.h"

#include <string.h>

sp_spelling sp_given_spelling(sp_pool *pool, sp_options options) {
    int order = sp_option_choice(options, "dates");
    sp_spelling spelling = {.decimal = sp_option_is(options, "decimal", "comma") ? ',' : '.',
                            .order = order >= 0 && order <= SP_YEAR_FIRST ? (sp_date_order)order
                                                                          : SP_DAY_FIRST};
    sp_value given = sp_split_text(pool, sp_get(options.map, "missing"), ",");
    sp_buffer words = {.pool = pool};
    for (size_t i = 0; i < sp_length(given); i++) {
        sp_bytes word = sp_trim(sp_bytes_of(sp_item(given, i)));
        sp_buffer_printf(&words, "%s%.*s", i ? "|" : "", (int)word.size, word.data);
    }
    spelling.missing = words.data;
    return spelling;
}

static bool order_given(sp_options options) {
    return sp_option_given(options, "dates") && !sp_option_is(options, "dates", "numbers");
}

/* Positive if most of the cells that tell have the clue `one`, negative if the clue `other`. */
static int vote(const sp_tally *tally, sp_clue one, sp_clue other) {
    size_t ayes = tally->clues[one].count, noes = tally->clues[other].count;
    return (ayes > noes) - (ayes < noes);
}

/* A column without a telling cell follows the other columns. If none tells, its mark is a decimal
 * one, except that a file apart by commas has quoted its commas to group thousands. */
static char decimal_of(const sp_layout *layout, const sp_tally *tally, int others) {
    int commas = vote(tally, SP_CLUE_COMMA, SP_CLUE_POINT);
    commas = commas ? commas : others;
    if (commas == 0 && layout->rows.separator != ',')
        commas = vote(tally, SP_CLUE_DOUBTFUL_COMMA, SP_CLUE_DOUBTFUL_POINT);
    return commas > 0 ? ',' : '.';
}

bool sp_settle_spellings(const sp_layout *layout, const sp_tally *tallies, sp_options options,
                         sp_spelling *spellings) {
    int commas = 0;
    bool changed = false;
    for (size_t c = 0; c < layout->width; c++)
        if (tallies[c].kinds[SP_CELL_NUMBER].count >= tallies[c].kinds[SP_CELL_TEXT].count)
            commas += vote(&tallies[c], SP_CLUE_COMMA, SP_CLUE_POINT);
    for (size_t c = 0; c < layout->width; c++) {
        sp_spelling old = spellings[c];
        if (!sp_option_given(options, "decimal"))
            spellings[c].decimal = decimal_of(layout, &tallies[c], commas);
        if (!order_given(options))
            spellings[c].order = vote(&tallies[c], SP_CLUE_MONTH_FIRST, SP_CLUE_DAY_FIRST) > 0
                                     ? SP_MONTH_FIRST
                                     : SP_DAY_FIRST;
        changed |= old.decimal != spellings[c].decimal || old.order != spellings[c].order;
    }
    return changed;
}

static const char *example(sp_pool *pool, const sp_sightings *seen) {
    return sp_cell_text(pool, seen->text, 60);
}

sp_remark sp_doubt_dates(sp_pool *pool, const sp_tally *tally, sp_options options) {
    const sp_sightings *day = &tally->clues[SP_CLUE_DAY_FIRST],
                       *month = &tally->clues[SP_CLUE_MONTH_FIRST],
                       *either = &tally->clues[SP_CLUE_DOUBTFUL_ORDER];
    if (day->count && month->count)
        return (sp_remark){month->line,
                           sp_format(pool,
                                     "'%s' has the month first, but '%s' in line %zu has the day "
                                     "first; write all dates alike",
                                     example(pool, month), example(pool, day), day->line)};
    const sp_sightings *contrary = sp_option_is(options, "dates", "dmy") ? month : day;
    if (order_given(options) && contrary->count)
        return (sp_remark){contrary->line,
                           sp_format(pool, "'%s' is no date in the order %s; leave out --dates",
                                     example(pool, contrary), sp_option_text(options, "dates"))};
    if (!order_given(options) && either->count && !day->count && !month->count)
        return (sp_remark){either->line, sp_format(pool,
                                                   "'%s' is ambiguous, and no other date shows "
                                                   "whether the day or the month comes first; "
                                                   "say which with --dates dmy or --dates mdy",
                                                   example(pool, either))};
    return (sp_remark){0, NULL};
}

sp_remark sp_doubt_decimals(sp_pool *pool, const sp_layout *layout, const sp_tally *tally,
                            sp_spelling spelling, sp_options options) {
    const sp_sightings *point = &tally->clues[SP_CLUE_POINT], *comma = &tally->clues[SP_CLUE_COMMA];
    bool commas = spelling.decimal == ',', told = sp_option_given(options, "decimal");
    const sp_sightings *foreign = commas ? point : comma, *own = commas ? comma : point;
    if (foreign->count)
        return (sp_remark){
            foreign->line,
            sp_format(pool,
                      "'%s' has another decimal mark than the column, and is read as %s; correct "
                      "it if that is wrong",
                      example(pool, foreign),
                      sp_number_text(sp_read_cell(foreign->text, &spelling).value).text)};
    const sp_sightings *doubtful = &tally->clues[SP_CLUE_DOUBTFUL_COMMA];
    if (!doubtful->count && (commas || layout->rows.separator == ';'))
        doubtful = &tally->clues[SP_CLUE_DOUBTFUL_POINT];
    if (!told && own->count && commas && layout->rows.separator == '\n' &&
        (own->text.data == layout->rows.at || own->text.data[-1] != '"'))
        return (sp_remark){
            own->line,
            sp_format(
                pool,
                "'%s' is read as one number with a decimal comma; --separator comma makes it two",
                example(pool, own))};
    /* No price has three decimals and a sign in front. */
    bool price = !commas && doubtful->count && !sp_is_digit(doubtful->text.data[0]) &&
                 sp_match_word("$|£|US$", tally->unit) >= 0 &&
                 memchr(doubtful->text.data, ',', doubtful->text.size);
    if (told || own->count || !doubtful->count || price)
        return (sp_remark){0, NULL};
    return (sp_remark){
        doubtful->line,
        sp_format(pool, "'%s' is ambiguous and is read as %s; --decimal %s reads it the other way",
                  example(pool, doubtful),
                  sp_number_text(sp_read_cell(doubtful->text, &spelling).value).text,
                  commas ? "point" : "comma")};
}
