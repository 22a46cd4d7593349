#include "client/read/series/objects.h"

#include "client/read/series/choice.h"
#include "client/read/series/groups.h"
#include "protocol/version.h"

enum {
    MOST_GROUPS = 1000,
    MOST_SUGGESTED_GROUPS = 30,
    MOST_NAMED_TICKS = 100
};

typedef struct {
    sp_pool *pool;
    const sp_table *table;
    const sp_choice *choice;
    const double *x; /* NULL for 1, 2, 3... */
    const sp_row_group *group;
    sp_reading *reading;
    const char *facet, *subplot;
    sp_options options;
} builder;

static void set_values(const builder *b, sp_value *map, const char *key, const double *values) {
    if (values)
        sp_map_set(b->pool, map, key, sp_group_values(b->pool, b->group, values));
}

static sp_read_object start_object(const builder *b, const char *type, const sp_column *y) {
    sp_read_object object = {
        .map = sp_map(), .source = b->table->source, .facet = b->facet, .subplot = b->subplot};
    sp_map_set(b->pool, &object.map, "type", sp_str(type));
    set_values(b, &object.map, "x", b->x);
    set_values(b, &object.map, "y", y ? y->values : NULL);
    return object;
}

/* `keys` are those for one column, for the lower of two and for the upper. */
static void set_spread(const builder *b, sp_value *map, sp_spread spread,
                       const char *const keys[3]) {
    if (spread.low)
        set_values(b, map, keys[spread.high != NULL], spread.low->values);
    if (spread.high)
        set_values(b, map, keys[2], spread.high->values);
}

/* Bars and stems take their error bars themselves, since those move with them. */
static bool is_chart(const builder *b) {
    return sp_has_style(b->options, SP_CHART_STYLES);
}

/* The key for the axis along which rows or bins have their places. */
static const char *place_key(const builder *b, const char *suffix) {
    return sp_format(b->pool, "%c%s", sp_option_on(b->options, "horizontal") ? 'y' : 'x', suffix);
}

static const char *height_key(const builder *b, const char *suffix) {
    return sp_format(b->pool, "%c%s", sp_option_on(b->options, "horizontal") ? 'x' : 'y', suffix);
}

static void add_companions(const builder *b, size_t index) {
    const sp_column *y = b->choice->y.items[index];
    sp_spread band = b->choice->band[index], yerr = b->choice->yerr[index];
    if (band.low) {
        sp_read_object object = start_object(b, "band", band.high ? NULL : y);
        set_spread(b, &object.map, band, (const char *[]){"yerr", "low", "high"});
        object.companion = true;
        SP_APPEND(b->pool, b->reading->objects, b->reading->count, object);
    }
    if ((yerr.low && !is_chart(b)) || b->choice->xerr.low) {
        sp_read_object object = start_object(b, "errorbars", y);
        set_spread(b, &object.map, yerr, (const char *[]){"yerr", "yminus", "yplus"});
        set_spread(b, &object.map, b->choice->xerr, (const char *[]){"xerr", "xminus", "xplus"});
        object.companion = true;
        SP_APPEND(b->pool, b->reading->objects, b->reading->count, object);
    }
}

static bool has_fit_options(sp_pool *pool, sp_options options) {
    for (size_t i = 0; i < sp_length(options.map); i++)
        if (sp_option_find(sp_text_of(pool, sp_key_at(options.map, i)), SP_SCOPE_FIT, NULL))
            return true;
    return false;
}

static bool has_namesake(sp_columns all, const sp_column *one) {
    const size_t most_compared = 100;
    for (size_t i = 0; i < all.count && all.count <= most_compared && *one->label; i++)
        if (all.items[i] != one && sp_same(all.items[i]->label, one->label))
            return true;
    return false;
}

static void label_values(const builder *b, sp_value *map) {
    for (size_t i = 0; i < b->choice->passed_count; i++) {
        const sp_passed_column *passed = &b->choice->passed[i];
        if (*passed->column->label && sp_same(passed->key, "color_values"))
            sp_suggest_key(b->pool, b->reading, "zlabel", sp_str(passed->column->label));
        if (sp_is_temporal(passed->column) && sp_same(passed->key, "color_values"))
            sp_suggest_key(b->pool, b->reading, "color_dates", sp_bool(true));
        if (*passed->column->label && sp_same(passed->key, "size_values"))
            sp_map_set(b->pool, map, "size_label", sp_str(passed->column->label));
    }
}

static bool is_scatter(sp_options options) {
    return sp_option_given(options, "color_by") || sp_option_given(options, "size_by");
}

static void add_series(const builder *b, size_t index, bool fitted) {
    const sp_choice *choice = b->choice;
    const sp_column *y = choice->y.items[index], *x = choice->x ? choice->x : choice->categories;
    add_companions(b, index);
    sp_read_object object = start_object(b, "samples", y);
    object.argument = x && *x->label ? x->label : NULL;
    object.quantity =
        *y->label || choice->y.count > 1 ? sp_column_title(b->pool, b->table, y) : NULL;
    if (object.quantity && has_namesake(choice->y, y))
        object.quantity = sp_format(b->pool, "%s, column %zu", object.quantity,
                                    (size_t)(y - b->table->columns) + 1);
    if (is_chart(b))
        set_spread(b, &object.map, choice->yerr[index],
                   (const char *[]){"yerr", "yminus", "yplus"});
    if (sp_has_style(b->options, SP_FREQUENCY_STYLES))
        object.argument = object.quantity;
    object.sideways = sp_option_on(b->options, "horizontal");
    object.group = sp_group_label(b->pool, choice->by, b->group);
    sp_value fit = sp_nil();
    for (size_t i = 0; i < choice->passed_count; i++)
        set_values(b, choice->passed[i].in_fit ? &fit : &object.map, choice->passed[i].key,
                   choice->passed[i].column->values);
    sp_map_set(b->pool, &object.map, "fit", fit);
    label_values(b, &object.map);
    /* Measurements with errors, and named things, have nothing between them unless it is asked for.
     */
    if (!fitted && !choice->band[index].low &&
        (choice->yerr[index].low || choice->xerr.low || choice->categories ||
         is_scatter(b->options))) {
        sp_value style = sp_map();
        sp_map_set(b->pool, &style, "style", sp_str("points"));
        sp_map_set(b->pool, &object.map, "style", style);
    }
    SP_APPEND(b->pool, b->reading->objects, b->reading->count, object);
}

/* Names stand at 1, 2, 3... in the order in which they first appear, or from the top down. */
static void place_categories(sp_context *cx, builder *b) {
    const sp_column *column = b->choice->categories;
    sp_row_groups names;
    if (!sp_group_rows(b->pool, b->table, column, MOST_NAMED_TICKS, &names)) {
        sp_warn(cx,
                "%s: %s is text such as '%s', with too many values for an axis, so x is the row "
                "number; -x chooses another column",
                b->table->source, sp_column_title(b->pool, b->table, column), names.items[0].name);
        return;
    }
    double *x = SP_NEW(b->pool, double, b->table->rows);
    sp_value ticks = sp_list();
    for (size_t g = 0; g < names.count; g++) {
        size_t place = sp_option_on(b->options, "horizontal") ? names.count - g : g + 1;
        for (size_t i = 0; i < names.items[g].count; i++)
            x[names.items[g].rows[i]] = (double)place;
        sp_list_add(b->pool, &ticks,
                    SP_LIST(b->pool, sp_count(place), sp_str(names.items[g].name)));
    }
    b->x = x;
    sp_suggest_key(b->pool, b->reading, place_key(b, "ticks"), ticks);
}

static void suggest_axes(sp_context *cx, builder *b) {
    const sp_choice *choice = b->choice;
    if (choice->categories)
        place_categories(cx, b);
    if (choice->x && sp_is_temporal(choice->x))
        sp_suggest_key(b->pool, b->reading, place_key(b, "date"), sp_bool(true));
    bool frequency = sp_has_style(b->options, SP_FREQUENCY_STYLES);
    if (sp_is_temporal(choice->y.items[0]))
        sp_suggest_key(b->pool, b->reading, (frequency ? place_key : height_key)(b, "date"),
                       sp_bool(true));
    if (frequency)
        sp_suggest_key(
            b->pool, b->reading,
            sp_option_on(b->options, "y2") ? "y2label" : height_key(b, "label"),
            sp_str(sp_has_style(b->options, "ecdf") ? "Cumulative share"
                   : sp_has_style(b->options, "density") || sp_option_on(b->options, "density")
                       ? "Density"
                       : "Count"));
    if (choice->z && *choice->z->label)
        sp_suggest_key(b->pool, b->reading, "zlabel", sp_str(choice->z->label));
}

static bool steps_back(const double *x, size_t rows) {
    for (size_t row = 1; row < rows; row++)
        if (x[row] <= x[row - 1])
            return true;
    return false;
}

/* Several curves in one table: gnuplot's blocks, which are parted at once, or long-form data, for
 * which the flag is named. */
static void look_for_curves(sp_context *cx, const sp_table *table, const double *x,
                            sp_row_groups *groups) {
    sp_row_groups found;
    bool has_text = false;
    for (size_t c = 0; c < table->count; c++)
        has_text |= table->columns[c].kind == SP_CELL_TEXT;
    if (!(has_text || table->interrupted) || !steps_back(x, table->rows))
        return;
    if (table->interrupted && sp_group_blocks(cx->pool, table, MOST_GROUPS, &found) &&
        sp_groups_repeat(&found, x)) {
        sp_warn(cx,
                "%s: x starts again in each of %zu blocks of rows, so each is a series; --as graph "
                "or --as path makes them one",
                table->source, found.count);
        *groups = found;
        return;
    }
    for (size_t c = 0, said = cx->warning_count; c < table->count && cx->warning_count == said;
         c++) {
        const sp_column *column = &table->columns[c];
        sp_pool *scratch = sp_pool_child(cx->pool);
        if (column->kind == SP_CELL_TEXT &&
            sp_group_rows(scratch, table, column, MOST_SUGGESTED_GROUPS, &found) &&
            sp_groups_repeat(&found, x))
            sp_warn(cx,
                    "%s seems to hold one curve for each value of %s; --by %zu draws them apart",
                    table->source, sp_column_title(scratch, table, column), c + 1);
        sp_pool_free(scratch);
    }
}

/* A single line of numbers, as numpy and MATLAB write a vector, is one column. */
static const sp_table *upright(sp_context *cx, const sp_table *table, sp_options options) {
    bool vector = table->rows == 1 && table->count > 3 && !table->has_header;
    for (size_t c = 0; c < table->count && vector; c++)
        vector = table->columns[c].kind == SP_CELL_NUMBER;
    if (!vector || sp_option_given(options, "x") || sp_option_given(options, "y") ||
        sp_option_given(options, "by"))
        return table;
    sp_table *turned = sp_copy(cx->pool, table, 1, sizeof *table);
    turned->columns = sp_copy(cx->pool, table->columns, 1, sizeof *table->columns);
    turned->columns->values = SP_NEW(cx->pool, double, table->count);
    for (size_t c = 0; c < table->count; c++)
        turned->columns->values[c] = table->columns[c].values[0];
    turned->rows = table->count;
    turned->count = 1;
    sp_warn(cx, "%s is a single line, whose numbers are plotted in order; -x 1 takes it as a row",
            table->source);
    return turned;
}

/* Adds a series for each group that has rows in the facet. */
static void add_facet(builder *b, size_t index, const sp_row_groups *groups,
                      const sp_row_group *facet, bool fitted) {
    b->facet = sp_group_label(b->pool, b->choice->facet, facet);
    for (const sp_row_group *group = groups->items; group < groups->items + groups->count;
         group++) {
        sp_row_group common = sp_common_rows(b->pool, group, facet);
        b->group = &common;
        if (common.count > 0 || !facet->rows)
            add_series(b, index, fitted);
    }
    b->group = NULL;
}

bool sp_table_objects(sp_context *cx, const sp_table *table, sp_options options,
                      sp_reading *reading) {
    table = upright(cx, table, options);
    sp_choice choice;
    sp_row_groups groups, facets;
    if (!sp_choose_columns(cx, table, options, reading->plot, &choice))
        return false;
    if (!sp_group_by_flag(cx, table, choice.by,
                          sp_option_given(options, "by") ? "--by" : "--color-by", MOST_GROUPS,
                          &groups) ||
        !sp_group_by_flag(cx, table, choice.facet, "--facet", SP_MAX_PANELS, &facets))
        return false;
    if (choice.x && !choice.by && !choice.facet && !choice.z && !sp_option_given(options, "t") &&
        !is_scatter(options) && !sp_has_style(options, SP_CHART_STYLES) &&
        sp_is_nil(sp_get(options.map, "as")))
        look_for_curves(cx, table, choice.x->values, &groups);
    builder b = {
        cx->pool,          table, &choice, choice.x ? choice.x->values : NULL, .reading = reading,
        .options = options};
    suggest_axes(cx, &b);
    bool fitted = has_fit_options(cx->pool, options);
    for (size_t i = 0; i < choice.y.count; i++) {
        b.x = choice.own_x && choice.own_x[i] ? choice.own_x[i]->values : b.x;
        if (sp_option_on(options, "subplots"))
            b.subplot = sp_column_title(cx->pool, table, choice.y.items[i]);
        for (size_t k = 0; k < facets.count; k++)
            add_facet(&b, i, &groups, &facets.items[k], fitted);
    }
    return true;
}
