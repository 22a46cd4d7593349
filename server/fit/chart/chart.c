#include "server/fit/chart/chart.h"

#include "protocol/options/charts.h"
#include "protocol/plot/view.h"
#include "server/fit/chart/series.h"

#include <math.h>

typedef struct {
    const char *style, *options, *keys;
    sp_chart_maker *make;
} kind;

static const kind kinds[] = {
    {"bars", "stacked|horizontal", "yerr|yminus|yplus", sp_make_bars},
    {"stems", "horizontal", "yerr|yminus|yplus", sp_make_stems},
    {"histogram", "bins|density|stacked|horizontal", "weights", sp_make_histograms},
    {"density", "bandwidth|bounds", "", sp_make_densities},
    {"ecdf", "", "", sp_make_ecdfs},
    {"box", "horizontal", "", sp_make_boxes},
    {"violin", "bandwidth|horizontal", "", sp_make_violins},
    {"histogram2d", "bins", "weights", sp_make_histograms2d},
    {"arrows", "arrow_scale", "u|v", sp_make_arrows},
    {"fill", "stacked", "", sp_make_stack},
};

const char *sp_chart_style(sp_pool *pool, sp_value object) {
    const char *style = sp_text_of(pool, sp_get(sp_get(object, "style"), "style"));
    sp_value stacked = sp_get(sp_get(object, "fit"), "stacked");
    return sp_word_index(SP_CHART_STYLES, style) >= 0 ||
                   (sp_same(style, "fill") && sp_is_true(stacked))
               ? style
               : NULL;
}

/* What would be ignored is refused. */
static bool check_request(sp_context *cx, const kind *k, const sp_source *source) {
    static const char *const columns[] = {"weights", "u", "v", "yerr", "yminus", "yplus"};
    for (size_t i = 0; i < sp_length(source->fit.map); i++) {
        const char *name = sp_option_name_at(source->fit, i);
        if (sp_word_index(k->options, name) < 0)
            return sp_fail(cx, SP_USAGE, "%s does not apply to --style %s; leave it out",
                           sp_option_flag(cx->pool, name), k->style);
    }
    for (size_t i = 0; i < SP_COUNT(columns); i++)
        if (!sp_is_nil(sp_get(source->map, columns[i])) && sp_word_index(k->keys, columns[i]) < 0)
            return sp_fail(cx, SP_USAGE, "--style %s takes no %s; leave them out", k->style,
                           i == 0  ? "weights"
                           : i < 3 ? "vectors"
                                   : "error bars");
    return true;
}

/* Returns how many complete rows a logarithmic axis cannot show. */
static size_t keep_usable_rows(sp_chart_series *s, bool log_x, bool log_y) {
    double *columns[] = {s->x,          s->y,          s->weights,    s->vectors[0],
                         s->vectors[1], s->errors.low, s->errors.high};
    const size_t required = 5;
    size_t kept = 0, unseen = 0;
    for (size_t row = 0; row < s->count; row++) {
        bool missing = false;
        for (size_t c = 0; c < required; c++)
            missing |= columns[c] && isnan(columns[c][row]);
        if (missing)
            continue;
        if ((log_x && s->x && s->x[row] <= 0) || (log_y && s->y[row] <= 0)) {
            unseen++;
            continue;
        }
        for (size_t c = 0; c < SP_COUNT(columns) && kept < row; c++)
            if (columns[c])
                columns[c][kept] = columns[c][row];
        kept++;
    }
    s->count = kept;
    return unseen;
}

/* Names have no logarithm, and the user more likely meant the other axis. */
static bool check_places(sp_context *cx, const kind *k, const sp_chart_series *s) {
    sp_value ticks = sp_get(s->source->plot->options.map, s->horizontal ? "yticks" : "xticks");
    bool named = !s->x || sp_length(sp_item(ticks, 0)) == 2;
    return !s->log_places || !named ||
           sp_word_index("bars|stems|" SP_SUMMARY_STYLES, k->style) < 0 ||
           sp_fail(
               cx, SP_USAGE,
               "the %s axis has names, and the values lie along the other; give --log%s instead",
               s->horizontal ? "y" : "x", s->horizontal ? "x" : "y");
}

static bool read_series(sp_context *cx, const kind *k, sp_chart_series *s) {
    sp_sent_columns columns = {.map = s->source->map};
    bool frequency = sp_word_index(SP_FREQUENCY_STYLES, k->style) >= 0,
         summary = sp_word_index(SP_SUMMARY_STYLES, k->style) >= 0;
    if (!check_request(cx, k, s->source) || !sp_read_sent_column(cx, &columns, "y", &s->y) ||
        (!frequency && !(summary ? sp_read_optional_column(cx, &columns, "x", &s->x)
                                 : sp_read_x_column(cx, &columns, &s->x))) ||
        !sp_read_optional_column(cx, &columns, "weights", &s->weights) ||
        !sp_read_optional_column(cx, &columns, "u", &s->vectors[0]) ||
        !sp_read_optional_column(cx, &columns, "v", &s->vectors[1]) ||
        !sp_read_errors(cx, &columns, 1, s->y, &s->errors))
        return false;
    s->count = columns.count;
    s->horizontal = sp_option_on(s->source->fit, "horizontal");
    s->log_places = sp_axis_is_log(s->source->plot->options, s->horizontal);
    s->log_heights = sp_axis_is_log(s->source->plot->options, !s->horizontal);
    if (!check_places(cx, k, s))
        return false;
    size_t unseen = keep_usable_rows(
        s, s->log_places,
        frequency ? s->log_places : (summary || k->make == sp_make_histograms2d) && s->log_heights);
    if (unseen)
        sp_warn(cx, "%zu row%s left out, not being above zero on a logarithmic axis", unseen,
                unseen == 1 ? " is" : "s are");
    return true;
}

bool sp_fit_charts(sp_context *cx, const sp_source *sources, const size_t *frames, size_t count,
                   size_t *culprit) {
    const kind *k = kinds;
    while (k + 1 < kinds + SP_COUNT(kinds) && !sp_option_is(sources->style, "style", k->style))
        k++;
    sp_chart chart = {SP_NEW(cx->pool, sp_chart_series, count), 0, 0};
    for (*culprit = 0; *culprit < count; ++*culprit) {
        sp_chart_series *s = &chart.series[chart.count];
        *s = (sp_chart_series){&sources[*culprit], .frame = frames[*culprit]};
        if (!read_series(cx, k, s))
            return false;
        chart.count += s->count > 0;
    }
    *culprit = 0;
    if (chart.count == 0)
        return sp_fail(cx, SP_INVALID, "there is no finite value for --style %s to draw", k->style);
    if (chart.count < count)
        sp_warn(cx, "%zu series without a finite value %s left out", count - chart.count,
                count - chart.count == 1 ? "is" : "are");
    bool made = k->make(cx, &chart);
    *culprit = (size_t)(chart.series[chart.culprit].source - sources);
    return made;
}
