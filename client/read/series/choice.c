#include "client/read/series/choice.h"

#include "client/read/series/guess.h"

/* Options that name a column with a value for each row, and the key of "samples" that takes it. A
 * further one needs a row here, its option, and the server's key. */
static const struct {
    const char *option, *key;
} passed_columns[] = {{"z", "z"}, {"t", "t"}, {"weights", "weights"}, {"size_by", "size_values"}};

static bool take(const sp_chooser *c, const sp_column *column) {
    sp_mark_taken(c, column);
    return sp_check_column(c->cx, c->table, column);
}

static bool find(const sp_chooser *c, const char *option, const sp_column **column) {
    if (!sp_find_column(c->cx, c->table, sp_option_text(c->options, option), column))
        return false;
    sp_mark_taken(c, *column);
    return true;
}

static bool find_spread(const sp_chooser *c, const char *option, sp_value given,
                        sp_spread *spread) {
    sp_columns found = {0};
    if (!sp_find_columns(c->cx, c->table, sp_text_of(c->cx->pool, given), &found))
        return false;
    if (found.count < 1 || found.count > 2)
        return sp_fail(c->cx, SP_USAGE,
                       "--%s takes one column, or a lower and an upper one, not %zu", option,
                       found.count);
    *spread = (sp_spread){found.items[0], found.count == 2 ? found.items[1] : NULL};
    return take(c, spread->low) && take(c, spread->high);
}

typedef struct {
    sp_spread *items;
    size_t count;
} spreads;

static bool find_spreads(const sp_chooser *c, const char *option, spreads *found) {
    sp_value given = sp_get(c->options.map, option);
    given = sp_is_str(given) ? SP_LIST(c->cx->pool, given) : given;
    *found = (spreads){SP_NEW(c->cx->pool, sp_spread, sp_length(given)), sp_length(given)};
    for (size_t i = 0; i < found->count; i++)
        if (!find_spread(c, option, sp_item(given, i), &found->items[i]))
            return false;
    return true;
}

static bool match_spreads(const sp_chooser *c, const char *option, spreads found, size_t y_count,
                          sp_spread **each) {
    *each = found.count ? found.items : SP_NEW(c->cx->pool, sp_spread, y_count);
    return found.count == 0 || found.count == y_count ||
           sp_fail(c->cx, SP_USAGE,
                   "--%s is given %zu time%s for %zu column%s of y; give it once for each, or "
                   "choose the columns with -y",
                   option, found.count, sp_plural(found.count), y_count, sp_plural(y_count));
}

/* A fit option such as --tension takes a number, a constant expression or a column's name. */
static bool find_fit_columns(const sp_chooser *c, sp_choice *choice) {
    sp_pool *pool = c->cx->pool;
    for (size_t i = 0; i < sp_length(c->options.map); i++) {
        const sp_option *option =
            sp_option_find(sp_text_of(pool, sp_key_at(c->options.map, i)), SP_SCOPE_FIT, NULL);
        sp_value given = sp_value_at(c->options.map, i);
        if (!option || !option->per_row || !sp_is_str(given))
            continue;
        sp_passed_column passed = {option->name,
                                   sp_column_named(c->cx, c->table, sp_text_of(pool, given)), true};
        if (!take(c, passed.column))
            return false;
        if (passed.column)
            SP_APPEND(pool, choice->passed, choice->passed_count, passed);
    }
    return true;
}

/* Names make a series each, as with --by. Numbers go with the points. */
static bool find_colors(const sp_chooser *c, sp_choice *choice) {
    sp_passed_column passed = {.key = "color_values"};
    if (!find(c, "color_by", &passed.column))
        return false;
    if ((passed.column || sp_option_given(c->options, "size_by")) &&
        sp_has_style(c->options, SP_CHART_STYLES))
        return sp_fail(c->cx, SP_USAGE,
                       "--color-by and --size-by are for points; with --style %s, use --by",
                       sp_option_text(c->options, "style"));
    if (!passed.column)
        return true;
    if (passed.column->kind != SP_CELL_TEXT) {
        SP_APPEND(c->cx->pool, choice->passed, choice->passed_count, passed);
        return take(c, passed.column);
    }
    if (choice->by && choice->by != passed.column)
        return sp_fail(c->cx, SP_USAGE,
                       "--by and a --color-by of names both choose the colours; give one of the "
                       "columns to --facet");
    choice->by = passed.column;
    return true;
}

static bool find_named(const sp_chooser *c, sp_choice *choice) {
    sp_pool *pool = c->cx->pool;
    sp_value y = sp_get(c->options.map, "y"), xerr = sp_get(c->options.map, "xerr");
    y = sp_is_str(y) ? SP_LIST(pool, y) : y;
    if (!find(c, "x", &choice->x) || !find(c, "by", &choice->by) ||
        !find(c, "facet", &choice->facet) || !find(c, "z", &choice->z) ||
        (!sp_is_nil(xerr) && !find_spread(c, "xerr", xerr, &choice->xerr)))
        return false;
    for (size_t i = 0; i < sp_length(y); i++)
        if (!sp_find_columns(c->cx, c->table, sp_text_of(pool, sp_item(y, i)), &choice->y))
            return false;
    for (size_t i = 0; i < choice->y.count; i++)
        sp_mark_taken(c, choice->y.items[i]);
    for (size_t i = 0; i < SP_COUNT(passed_columns); i++) {
        sp_passed_column passed = {.key = passed_columns[i].key};
        if (!find(c, passed_columns[i].option, &passed.column) || !take(c, passed.column))
            return false;
        if (passed.column)
            SP_APPEND(pool, choice->passed, choice->passed_count, passed);
    }
    return find_colors(c, choice) && find_fit_columns(c, choice);
}

/* As in gnuplot, the style alone takes the errors from the column after y. */
static bool imply_errors(const sp_chooser *c, sp_choice *choice, spreads *yerr) {
    if (!sp_option_is(c->options, "style", "errorbars") || yerr->count || choice->xerr.low)
        return true;
    if (choice->y.count != 2 || sp_option_given(c->options, "y"))
        return sp_fail(c->cx, SP_USAGE,
                       "--style errorbars needs to know the errors; name their column with --yerr");
    *yerr = (spreads){SP_NEW(c->cx->pool, sp_spread, 1), 1};
    yerr->items[0].low = choice->y.items[--choice->y.count];
    return take(c, yerr->items[0].low);
}

/* Arrows take the columns that --vectors names, or else the two that would be further series. */
static bool find_vectors(const sp_chooser *c, sp_spread vectors, sp_choice *choice) {
    if (!vectors.low && sp_has_style(c->options, "arrows") && choice->y.count >= 3) {
        vectors = (sp_spread){choice->y.items[1], choice->y.items[2]};
        choice->y.count = 1;
    }
    const sp_passed_column passed[] = {{"u", vectors.low, false}, {"v", vectors.high, false}};
    for (size_t i = 0; i < SP_COUNT(passed); i++)
        if (passed[i].column)
            SP_APPEND(c->cx->pool, choice->passed, choice->passed_count, passed[i]);
    return take(c, vectors.low) && take(c, vectors.high);
}

static void add_spread(sp_pool *pool, sp_columns *columns, sp_spread spread) {
    sp_add_column(pool, columns, spread.low);
    sp_add_column(pool, columns, spread.high);
}

/* In a column of a fit option, no value means the default. */
static sp_columns plotted_columns(sp_pool *pool, const sp_choice *choice) {
    sp_columns all = {0};
    sp_add_column(pool, &all, choice->x);
    add_spread(pool, &all, choice->xerr);
    for (size_t i = 0; i < choice->y.count; i++) {
        sp_add_column(pool, &all, choice->own_x ? choice->own_x[i] : NULL);
        sp_add_column(pool, &all, choice->y.items[i]);
        add_spread(pool, &all, choice->yerr[i]);
        add_spread(pool, &all, choice->band[i]);
    }
    for (size_t i = 0; i < choice->passed_count; i++)
        sp_add_column(pool, &all, choice->passed[i].in_fit ? NULL : choice->passed[i].column);
    return all;
}

bool sp_choose_columns(sp_context *cx, const sp_table *table, sp_options options, sp_value plot,
                       sp_choice *choice) {
    sp_chooser c = {cx, table, options, SP_NEW(cx->pool, bool, table->count)};
    spreads yerr, band;
    sp_spread vectors = {0};
    *choice = (sp_choice){0};
    if (!find_named(&c, choice) || !find_spreads(&c, "yerr", &yerr) ||
        !find_spreads(&c, "band", &band) ||
        (sp_option_given(options, "vectors") &&
         !find_spread(&c, "vectors", sp_get(options.map, "vectors"), &vectors)) ||
        !sp_guess_columns(&c, plot, choice) || !find_vectors(&c, vectors, choice))
        return false;
    if (choice->y.count == 0)
        return sp_fail(
            cx, SP_INVALID,
            "%s has no column of numbers left to plot; check the file, or choose one with -y",
            table->source);
    if (!imply_errors(&c, choice, &yerr) || !sp_check_column(cx, table, choice->x))
        return false;
    for (size_t i = 0; i < choice->y.count; i++)
        if (!take(&c, choice->y.items[i]) || (choice->own_x && !take(&c, choice->own_x[i])))
            return false;
    if (choice->z && (yerr.count || band.count || choice->xerr.low))
        return sp_fail(cx, SP_USAGE,
                       "error bars and bands are drawn in the plane; leave them out, or -z");
    if (!match_spreads(&c, "yerr", yerr, choice->y.count, &choice->yerr) ||
        !match_spreads(&c, "band", band, choice->y.count, &choice->band))
        return false;
    sp_note_missing(cx, table, plotted_columns(cx->pool, choice));
    return true;
}
