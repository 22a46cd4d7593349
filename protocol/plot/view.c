/* Ranges are worked out along the axis, so in log10 where that is logarithmic. */
#include "protocol/plot/view.h"

#include "protocol/options/marks.h"
#include "protocol/plot/band.h"
#include "protocol/plot/polar.h"
#include "protocol/plot/primitive.h"
#include "protocol/version.h"

#include <float.h>
#include <math.h>

static const double PADDING = 0.05, DAY = 86400;
/* Values that differ by less than this fraction of their size differ by rounding alone. */
static const double ROUNDING_NOISE = 256 * DBL_EPSILON;
/* The same for values that were given rather than worked out. */
static const double GIVEN_NOISE = 16 * DBL_EPSILON;
/* How much of a curve that dives to zero a logarithmic axis shows: no fit knows more. */
static const double DEEPEST_DIVE = 1e-6;
/* How many times as long as wide equal scales may make the frame of a path. */
static const double LONGEST_FRAME = 3;
static const sp_range EMPTY = {INFINITY, -INFINITY}, ALL = {-INFINITY, INFINITY};

typedef struct {
    const sp_plot *plot;
    sp_options options;
    bool log[3];
    sp_box window; /* in data units */
    bool windowed;
    bool y2;       /* y is the right-hand axis */
    bool in_space; /* z is an axis, and not only the colour of a map */
} survey;

bool sp_axis_is_log(sp_options options, size_t axis) {
    return sp_option_on(options, (const char *[]){"logx", "logy", "logz", "logy2"}[axis]);
}

bool sp_axis_is_date(sp_options options, size_t axis) {
    return axis < 2 && sp_option_on(options, axis == 0 ? "xdate" : "ydate");
}

sp_range sp_axis_given_range(sp_options options, size_t axis) {
    return sp_option_range(options,
                           (const char *[]){"xrange", "yrange", "zrange", "y2range"}[axis]);
}

/* The number under which the options know an axis. */
static size_t option_axis(const survey *s, size_t axis) {
    return s->y2 && axis == 1 ? SP_Y2 : axis;
}

static double logarithm(double value) {
    return value > 0 ? log10(value) : -INFINITY;
}

static double power(double exponent) {
    return pow(10, fmax(-SP_MOST_DECADES, fmin(exponent, SP_MOST_DECADES)));
}

/* The least coordinate above zero among an object's control points or vertices. */
static double least_positive(const sp_object *object, sp_box window, size_t axis) {
    sp_box bounds = sp_box_empty();
    window.axis[axis].low = fmax(window.axis[axis].low, DBL_MIN);
    if (object->type == SP_NURBS)
        sp_points_extend_bounds(object->curve.points, object->curve.count, object->dimension,
                                &window, &bounds);
    else
        sp_kind_of(object->type)->extend_bounds(object, &window, &bounds);
    return bounds.axis[axis].low;
}

/* From an object's stored coordinates to those of the axis. */
static sp_range along_axis(const survey *s, const sp_object *object, const sp_box *window,
                           size_t axis, sp_range range) {
    if (range.low > range.high || object->log[axis] == s->log[axis])
        return range;
    if (object->log[axis])
        return (sp_range){power(range.low), power(range.high)};
    if (range.high <= 0)
        return EMPTY;
    if (range.low <= 0) {
        bool curved =
            object->type == SP_TP_NURBS || (object->type == SP_NURBS && object->curve.degree > 1);
        double least = least_positive(object, *window, axis), deepest = DEEPEST_DIVE * range.high;
        range.low = least > range.high ? deepest : curved ? fmax(least, deepest) : least;
    }
    return (sp_range){log10(range.low), log10(range.high)};
}

/* An object's own view stands in for its extent, and in a window it bounds what is seen there. */
static sp_range wanted_range(const survey *s, const sp_object *object, size_t axis, sp_range seen) {
    if (!object->has_view[axis])
        return seen;
    sp_range own = object->view.axis[axis],
             both = {fmax(own.low, seen.low), fmin(own.high, seen.high)};
    return !s->windowed ? own : both.low < both.high ? both : seen;
}

static bool has_style(const survey *s, const sp_object *object, const char *styles) {
    const char *style =
        sp_option_text(sp_option_given(s->options, "style") ? s->options : object->style, "style");
    return style && sp_word_index(styles, style) >= 0;
}

static bool is_filled_graph(const survey *s, const sp_object *object) {
    return object->type == SP_NURBS && object->graph && object->y2 == s->y2 &&
           has_style(s, object, "fill");
}

static bool is_in_space(const survey *s) {
    bool maps = false;
    for (size_t i = 0; s->plot->dimension == 3 && i < s->plot->count; i++) {
        if (s->plot->objects[i].type != SP_TP_NURBS)
            continue;
        if (!has_style(s, &s->plot->objects[i], "contour|filledcontour|heatmap|cells"))
            return true;
        maps = true;
    }
    return s->plot->dimension == 3 && !maps;
}

static void include_object(const survey *s, const sp_object *object, sp_box *bounds) {
    sp_box seen = sp_box_empty(), window = s->window;
    for (size_t axis = 0; axis < 3; axis++)
        if (object->log[axis])
            window.axis[axis] =
                (sp_range){logarithm(window.axis[axis].low), logarithm(window.axis[axis].high)};
    sp_kind_of(object->type)->extend_bounds(object, &window, &seen);
    if (s->in_space && object->dimension == 2 && seen.axis[0].low <= seen.axis[0].high)
        seen.axis[2] = (sp_range){0, 0};
    for (size_t axis = 0; axis < 3; axis++) {
        sp_range range =
            along_axis(s, object, &window, axis, wanted_range(s, object, axis, seen.axis[axis]));
        if (range.low > range.high || (axis == 1 && object->y2 != s->y2))
            continue;
        sp_range_include(&bounds->axis[axis], range.low);
        sp_range_include(&bounds->axis[axis], range.high);
        if (axis == 1 && !s->log[1] && is_filled_graph(s, object))
            sp_range_include(&bounds->axis[1], 0);
    }
}

/* A mark beyond the ends of a graph needs room, or it would lie on the frame. One so far off that
 * the data would shrink to a pixel is left out. */
static void include_place(const survey *s, size_t axis, double value, sp_range data,
                          sp_range *bounds) {
    const double farthest = 500;
    if (sp_axis_is_date(s->options, option_axis(s, axis)) && data.low <= data.high)
        value = sp_year_or_seconds(value, data.high);
    value = s->log[axis] ? logarithm(value) : value;
    double beyond = fmax(value - data.high, data.low - value),
           size = fmax(sp_width(data), axis ? fabs(data.high) : 0);
    if (!isfinite(value) || (sp_width(data) > 0 && beyond > farthest * size))
        return;
    if (axis == 0 && sp_width(data) > 0 && beyond > 0)
        value += copysign(PADDING * (sp_width(data) + beyond), value - data.high);
    sp_range_include(bounds, value);
}

/* A line or an arrow of reference is of no use out of sight. */
static void include_marks(const survey *s, sp_box *bounds) {
    static const struct {
        const char *option;
        size_t first_axis, coordinates;
    } kinds[] = {{"vline", 0, 1}, {"hline", 1, 1}, {"arrow", 0, 4}};
    sp_box data = *bounds;
    for (size_t k = 0; k < SP_COUNT(kinds) && s->plot->dimension == 2; k++) {
        sp_value marks = sp_get(s->options.map, kinds[k].option);
        for (size_t i = 0; i < sp_length(marks) * kinds[k].coordinates; i++) {
            size_t c = i % kinds[k].coordinates, axis = (kinds[k].first_axis + c) % 2;
            sp_reference mark = sp_reference_of(sp_item(marks, i / kinds[k].coordinates));
            if (!mark.at[c].on_frame && (axis == 0 || sp_option_on(mark.style, "y2") == s->y2))
                include_place(s, axis, mark.at[c].value, data.axis[axis], &bounds->axis[axis]);
        }
    }
}

/* Takes the bounds of what is in the window, on those axes where there is anything. */
static void look(const survey *s, sp_box *bounds) {
    sp_box seen = sp_box_empty();
    for (size_t i = 0; i < s->plot->count; i++)
        include_object(s, &s->plot->objects[i], &seen);
    if (seen.axis[1].low <= seen.axis[1].high || !s->windowed)
        include_marks(s, &seen);
    for (size_t axis = 0; axis < 3; axis++)
        if (seen.axis[axis].low <= seen.axis[axis].high)
            bounds->axis[axis] = seen.axis[axis];
}

static bool needs_room_at_ends(sp_options style) {
    return sp_word_index("points|linespoints|steps|errorbars", sp_option_text(style, "style")) >= 0;
}

/* Surfaces fill their box, and graphs and their bands run from edge to edge. Markers and paths
 * need room on every side. */
static double padding_of(const survey *s, size_t axis) {
    bool graphs = false, others = needs_room_at_ends(s->options);
    for (size_t i = 0; i < s->plot->count; i++) {
        const sp_object *object = &s->plot->objects[i];
        if (object->type == SP_TP_NURBS)
            return 0;
        graphs |= object->graph || sp_is_word(sp_get(object->report, "method"), "stack");
        others |= needs_room_at_ends(object->style);
        others |= !object->graph && object->type != SP_POLYGONS && !sp_is_band(object);
    }
    return axis == 0 && graphs && !others ? 0 : PADDING;
}

/* The x of a graph is given. So are counters and time stamps, whose ends are whole numbers, as
 * those of noise seldom are while doubles still have fractions. */
static double noise_of(const survey *s, size_t axis, sp_range range) {
    bool given = range.low == floor(range.low) && range.high == floor(range.high) &&
                 fmax(-range.low, range.high) <= 1 / DBL_EPSILON / 2;
    for (size_t i = 0; axis == 0 && i < s->plot->count; i++)
        given |= s->plot->objects[i].graph;
    return given ? GIVEN_NOISE : ROUNDING_NOISE;
}

static sp_range with_room(const survey *s, size_t axis, sp_range range) {
    if (range.low > range.high)
        return (sp_range){0, 1};
    if (s->log[axis] && range.high > -SP_MOST_DECADES && range.low < SP_MOST_DECADES)
        range = (sp_range){fmax(range.low, -SP_MOST_DECADES), fmin(range.high, SP_MOST_DECADES)};
    double size = fmax(fabs(range.low), fabs(range.high)),
           room = padding_of(s, axis) * sp_width(range);
    if (s->log[axis])
        size = fmax(size, 1);
    if (sp_width(range) <= noise_of(s, axis, range) * size || size < DBL_MIN / ROUNDING_NOISE) {
        /* Rounded, so that the noise leaves no trace in the range. */
        int exponent;
        double fraction = frexp(range.low / 2 + range.high / 2, &exponent);
        range.low = range.high = ldexp(round(ldexp(fraction, 32)), exponent - 32);
        room = sp_axis_is_date(s->options, option_axis(s, axis)) ? fmax(DAY, size * 1e-6)
               : s->log[axis] || size < DBL_MIN / ROUNDING_NOISE ? 1
                                                                 : fabs(range.low) / 10;
    }
    return (sp_range){fmax(range.low - room, -SP_MAX_COORDINATE),
                      fmin(range.high + room, SP_MAX_COORDINATE)};
}

/* The given ends, with an open one filled in on its proper side; all in data units. */
static sp_range complete(sp_range given, sp_range automatic, bool log) {
    if (!isnan(given.low) && !isnan(given.high))
        return given;
    sp_range range = {isnan(given.low) ? automatic.low : given.low,
                      isnan(given.high) ? automatic.high : given.high};
    if (range.low < range.high)
        return range;
    double end = fmin(given.low, given.high);
    if (log) {
        end = isnan(end) ? range.low : end;
        return isnan(given.low) ? (sp_range){end / 10, end} : (sp_range){end, end * 10};
    }
    double length = fmax(sp_width(automatic), fabs(end) / 10);
    return isnan(given.low) ? (sp_range){end - length, end} : (sp_range){end, end + length};
}

/* An end that a logarithmic axis cannot show counts as open. */
static sp_range usable_range(const survey *s, size_t axis) {
    sp_range given = sp_axis_given_range(s->options, option_axis(s, axis));
    if (!s->log[axis])
        return given;
    return (sp_range){given.low > 1e-305 ? given.low : NAN, given.high > 1e-305 ? given.high : NAN};
}

static bool rises_from_zero(const sp_object *object) {
    sp_value method = sp_get(object->report, "method");
    return sp_is_word(method, "bars") || sp_is_word(method, "histogram") ||
           sp_is_word(method, "stack");
}

/* Bars may lie on their side, and then start from the y axis. */
static bool stands_on_zero(const survey *s, size_t axis, sp_range bounds) {
    for (size_t i = 0; i < s->plot->count && !s->log[axis]; i++) {
        const sp_object *object = &s->plot->objects[i];
        if ((axis == 1 && is_filled_graph(s, object) && fabs(bounds.low) < 1e-4 * bounds.high) ||
            (rises_from_zero(object) && bounds.low == 0 && bounds.high > 0))
            return true;
    }
    return false;
}

static bool is_closed(sp_range range) {
    return !isnan(range.low) && !isnan(range.high);
}

static bool has_path_of_expression(const sp_plot *plot) {
    for (size_t i = 0; i < plot->count; i++)
        if (!plot->objects[i].graph && !sp_is_nil(sp_get(plot->objects[i].report, "certified")))
            return true;
    return false;
}

/* With equal scales, a path that runs along an axis, as the polar 1/cos(t) does, would get a sliver
 * of a frame. */
static void widen_sliver(const survey *s, sp_box *view) {
    if (s->plot->dimension != 2 || s->log[0] || s->log[1] ||
        !sp_option_is(s->options, "scaling", "constrained") || !has_path_of_expression(s->plot))
        return;
    for (size_t axis = 0; axis < 2; axis++) {
        sp_range *range = &view->axis[axis], other = view->axis[1 - axis],
                 given = usable_range(s, axis);
        double lack = fabs(sp_width(other)) / LONGEST_FRAME - sp_width(*range);
        if (lack > 0 && isnan(given.low) && isnan(given.high))
            *range = (sp_range){fmax(range->low - lack / 2, -SP_MAX_COORDINATE),
                                fmin(range->high + lack / 2, SP_MAX_COORDINATE)};
    }
}

static sp_box view_of(const sp_plot *plot, sp_options options, bool y2) {
    if (sp_is_polar(options))
        return sp_polar_view(plot, options);
    survey s = {.plot = plot, .options = options, .y2 = y2, .window = {{ALL, ALL, ALL}}};
    sp_box bounds = sp_box_empty(), view;
    for (size_t axis = 0; axis < 3; axis++)
        s.log[axis] = sp_axis_is_log(options, option_axis(&s, axis));
    s.in_space = is_in_space(&s);
    /* Each axis follows what the ranges given for those before it leave in sight. */
    bool stale = true;
    for (size_t axis = 0; axis < 3; axis++) {
        sp_range given = usable_range(&s, axis);
        if (stale && !is_closed(given) && axis < SP_MAX(2, plot->dimension)) {
            look(&s, &bounds);
            if (bounds.axis[axis].low > bounds.axis[axis].high && s.windowed) {
                survey whole = s;
                whole.window = sp_box_everything();
                whole.windowed = false;
                look(&whole, &bounds);
            }
            stale = false;
        }
        sp_range range = with_room(&s, axis, bounds.axis[axis]);
        if (stands_on_zero(&s, axis, bounds.axis[axis]))
            range.low = 0;
        if (s.log[axis])
            range = (sp_range){power(range.low), power(range.high)};
        range = view.axis[axis] = complete(given, range, s.log[axis]);
        if (!isnan(given.low) || !isnan(given.high)) {
            s.window.axis[axis] =
                (sp_range){fmin(range.low, range.high), fmax(range.low, range.high)};
            stale = s.windowed = true;
        }
    }
    widen_sliver(&s, &view);
    return view;
}

sp_box sp_plot_view(const sp_plot *plot, sp_options options) {
    return view_of(plot, options, false);
}

sp_range sp_plot_y2_view(const sp_plot *plot, sp_options options) {
    return view_of(plot, options, true).axis[1];
}

bool sp_is_in_space(const sp_plot *plot, sp_options options) {
    return is_in_space(&(survey){.plot = plot, .options = options});
}

bool sp_changes_view(sp_options given) {
    static const char *const keys[] = {"xrange", "yrange", "zrange", "y2range", "logx",
                                       "logy",   "logz",   "logy2",  "style",   "share",
                                       "hline",  "vline",  "arrow"};
    for (size_t i = 0; i < SP_COUNT(keys); i++)
        if (sp_option_given(given, keys[i]))
            return true;
    return sp_is_polar(given);
}
