/* Box plots, after Tukey, and violins: one for the rows of a series at each value of x. */
#include "protocol/base/number.h"
#include "server/fit/chart/places.h"
#include "server/fit/chart/sample.h"

#include <math.h>

/* How far a whisker may reach, in interquartile ranges; the opacity of a body; its share of its
 * slot. */
static const double FENCE = 1.5, TINT = 0.35, BOX_WIDTH = 0.75, VIOLIN_WIDTH = 0.95;

enum {
    MOST_SUMMARIES = 500,
    VIOLIN_POINTS = 160
};

typedef struct {
    sp_pool *pool;
    const sp_chart_series *series;
    sp_range slot;
    sp_polygons bodies, lines, outliers;
} drawing;

/* `side` runs from -1 to 1 across the slot. */
static double across(const drawing *d, double side) {
    return sp_across_slot(d->series, d->slot, (1 + side) / 2);
}

static void add_level(drawing *d, double height, double half) {
    sp_add_shape(d->pool, d->series, &d->lines,
                 (double[]){across(d, -half), height, across(d, half), height}, 2);
}

static void add_upright(drawing *d, double from, double to) {
    sp_add_shape(d->pool, d->series, &d->lines, (double[]){across(d, 0), from, across(d, 0), to},
                 2);
}

/* Returns the ends of the whiskers. */
static sp_range add_box(drawing *d, sp_sorted_values sample, const double quartiles[3]) {
    sp_range box = {quartiles[0], quartiles[2]}, whiskers = box,
             sides = {across(d, -BOX_WIDTH), across(d, BOX_WIDTH)};
    for (size_t i = 0; i < sample.count; i++) {
        double value = sample.values[i];
        if (value >= box.low - FENCE * sp_width(box) && value <= box.high + FENCE * sp_width(box))
            sp_range_include(&whiskers, value);
        else if (i == 0 || value > sample.values[i - 1])
            sp_add_shape(d->pool, d->series, &d->outliers, (double[]){across(d, 0), value}, 1);
    }
    sp_add_rectangle(d->pool, d->series, &d->bodies, sides, box);
    sp_add_rectangle(d->pool, d->series, &d->lines, sides, box);
    add_level(d, quartiles[1], BOX_WIDTH);
    add_upright(d, box.low, whiskers.low);
    add_upright(d, box.high, whiskers.high);
    add_level(d, whiskers.low, BOX_WIDTH / 2);
    add_level(d, whiskers.high, BOX_WIDTH / 2);
    return whiskers;
}

/* The body ends where the data does. A sample of one value has none. */
static bool add_violin(sp_context *cx, drawing *d, sp_sorted_values data,
                       const double quartiles[3]) {
    const sp_chart_series *s = d->series;
    sp_sorted_values sample =
        s->log_heights ? sp_sorted_copy(cx->pool, data.values, data.count, true) : data;
    sp_range over = {sample.values[0], sample.values[sample.count - 1]};
    double outline[4 * VIOLIN_POINTS], points[VIOLIN_POINTS][2], widest = 0;
    sp_curve density;
    add_level(d, quartiles[1], VIOLIN_WIDTH / 4);
    add_upright(d, quartiles[0], quartiles[2]);
    if (sp_width(over) == 0)
        return true;
    double bandwidth = sp_option_given(s->source->fit, "bandwidth")
                           ? sp_option_number(s->source->fit, "bandwidth")
                           : sp_scott_bandwidth(sample);
    if (!sp_kernel_density(cx, sample, bandwidth, (sp_range){NAN, NAN}, over, &density))
        return false;
    for (size_t i = 0; i < VIOLIN_POINTS; i++) {
        sp_curve_point(&density,
                       fmin(over.high, over.low + sp_width(over) * (double)i / (VIOLIN_POINTS - 1)),
                       points[i]);
        widest = fmax(widest, points[i][1]);
    }
    for (size_t i = 0; i < VIOLIN_POINTS; i++) {
        double *right = outline + 2 * i, *left = outline + SP_COUNT(outline) - 2 * (i + 1);
        right[0] = across(d, VIOLIN_WIDTH * points[i][1] / widest);
        left[0] = across(d, -VIOLIN_WIDTH * points[i][1] / widest);
        right[1] = left[1] = s->log_heights ? pow(10, points[i][0]) : points[i][0];
    }
    sp_add_shape(d->pool, s, &d->bodies, outline, SP_COUNT(outline) / 2);
    sp_add_shape(d->pool, s, &d->lines, outline, SP_COUNT(outline) / 2);
    return true;
}

static bool add_summary(sp_context *cx, drawing *d, double x, sp_sorted_values sample, bool violin,
                        sp_value *summaries) {
    double quartiles[] = {sp_quantile(sample, 0.25), sp_quantile(sample, 0.5),
                          sp_quantile(sample, 0.75)};
    sp_value summary = sp_map();
    sp_map_set(cx->pool, &summary, "x", sp_real(x));
    sp_map_set(cx->pool, &summary, "rows", sp_count(sample.count));
    sp_map_set(
        cx->pool, &summary, "quartiles",
        SP_LIST(cx->pool, sp_real(quartiles[0]), sp_real(quartiles[1]), sp_real(quartiles[2])));
    if (!violin) {
        sp_range whiskers = add_box(d, sample, quartiles);
        sp_map_set(cx->pool, &summary, "whiskers",
                   SP_LIST(cx->pool, sp_real(whiskers.low), sp_real(whiskers.high)));
    }
    sp_list_add(cx->pool, summaries, summary);
    return !violin || add_violin(cx, d, sample, quartiles);
}

static bool add_series(sp_context *cx, const sp_chart *chart, const sp_chart_places *places,
                       size_t index, bool violin) {
    const sp_chart_series *s = &chart->series[index];
    sp_sorted_values *samples = SP_NEW(cx->pool, sp_sorted_values, places->count);
    sp_value summaries = sp_list();
    drawing d = {.pool = cx->pool, .series = s};
    for (size_t row = 0; row < s->count; row++) {
        sp_sorted_values *sample = &samples[sp_place_index(places, s->x[row])];
        SP_APPEND(cx->pool, sample->values, sample->count, s->y[row]);
    }
    for (size_t i = 0; i < places->count; i++) {
        if (samples[i].count == 0)
            continue;
        sp_sort_numbers(samples[i].values, samples[i].count);
        d.slot = sp_slot_at(chart, places, index, places->at[i], true);
        if (!sp_may_continue(cx) ||
            !add_summary(cx, &d, places->at[i], samples[i], violin, &summaries))
            return false;
    }
    sp_object lines = sp_shapes_object(s, d.lines, "wireframe", 1);
    lines.report = sp_chart_report(cx->pool, violin ? "violin" : "box", s->count);
    sp_map_set(cx->pool, &lines.report, "summaries", summaries);
    if (d.bodies.count)
        sp_source_add(s->source, sp_shapes_object(s, d.bodies, "fill", TINT));
    sp_source_add(s->source, lines);
    if (d.outliers.count)
        sp_source_add(s->source, sp_markers_object(s, d.outliers));
    return true;
}

/* Series without x stand at 1, 2, 3... in each frame, or from the top down, and their labels become
 * the ticks. */
static void give_places(sp_pool *pool, sp_chart *chart) {
    for (size_t first = 0, end = 0; first < chart->count; first = end) {
        sp_value ticks = sp_list();
        while (end < chart->count && chart->series[end].frame == chart->series[first].frame)
            end++;
        for (sp_chart_series *s = chart->series + first; s < chart->series + end; s++) {
            double place = (double)(s->horizontal ? chart->series + end - s
                                                  : s - chart->series - (ptrdiff_t)first + 1);
            const char *label = sp_option_text(s->source->style, "label"),
                       *key = s->horizontal ? "yticks" : "xticks";
            if (s->x)
                continue;
            s->x = SP_NEW(pool, double, s->count);
            for (size_t row = 0; row < s->count; row++)
                s->x[row] = place;
            sp_list_add(pool, &ticks, SP_LIST(pool, sp_real(place), sp_str(label ? label : "")));
            sp_source *unlisted = sp_copy(pool, s->source, 1, sizeof *unlisted);
            sp_options_set(pool, &unlisted->style, "label", sp_nil());
            s->source = unlisted;
            sp_options_set(pool, &chart->series[first].source->plot->options, key, ticks);
        }
    }
}

static bool make(sp_context *cx, sp_chart *chart, bool violins) {
    sp_chart placed = {sp_copy(cx->pool, chart->series, chart->count, sizeof *chart->series),
                       chart->count, 0};
    sp_chart_places places;
    give_places(cx->pool, &placed);
    if (!sp_find_places(cx, &placed, &places))
        return false;
    if (places.count > MOST_SUMMARIES)
        return sp_fail(cx, SP_INVALID,
                       "x has %zu different values, each of which would get a %s; choose a column "
                       "with at most %d, or leave out -x",
                       places.count, violins ? "violin" : "box", MOST_SUMMARIES);
    if (chart->series->x && chart->count <= places.count &&
        2 * places.count > chart->series->count + 1)
        sp_warn(cx,
                "few values of x have several rows; -x groups the rows, and -y names the values");
    for (size_t i = 0; i < chart->count; i++)
        if (!add_series(cx, &placed, &places, chart->culprit = i, violins))
            return false;
    return true;
}

bool sp_make_boxes(sp_context *cx, sp_chart *chart) {
    return make(cx, chart, false);
}

bool sp_make_violins(sp_context *cx, sp_chart *chart) {
    return make(cx, chart, true);
}
