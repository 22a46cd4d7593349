/* {"type": "line"|"circle"|"ellipse"|"arc"|"conic"|"spiral", ...}: exact figures. */
#include "protocol/base/number.h"
#include "server/fit/curve/conic/pieces.h"
#include "server/fit/source.h"

typedef struct {
    sp_context *cx;
    sp_value map;
    size_t dimension; /* the highest among the points read */
    sp_vector from, to;
    sp_conic conic;
} figure;

static bool has(const figure *f, const char *key) {
    return !sp_is_nil(sp_get(f->map, key));
}

static bool read_vector(figure *f, sp_value value, sp_vector *vector) {
    sp_numbers numbers = {0};
    if (!sp_is_nil(value) && !sp_read_numbers(f->cx, value, SP_ALL_FINITE, &numbers))
        return false;
    if (sp_is_nil(value) || numbers.count < 2 || numbers.count > 3)
        return sp_fail(f->cx, SP_INVALID, "expected [x, y] or [x, y, z], not %s",
                       sp_describe(f->cx->pool, value));
    f->dimension = SP_MAX(f->dimension, numbers.count);
    *vector =
        (sp_vector){numbers.items[0], numbers.items[1], numbers.count == 3 ? numbers.items[2] : 0};
    return true;
}

static bool read_point(figure *f, const char *key, sp_vector *point) {
    return read_vector(f, sp_get(f->map, key), point) || sp_fail_in(f->cx, "%s", key);
}

static bool read_directions(figure *f, const char *key, sp_vector pair[2]) {
    sp_value list = sp_get(f->map, key);
    bool valid = sp_length(list) == 2 && read_vector(f, sp_item(list, 0), &pair[0]) &&
                 read_vector(f, sp_item(list, 1), &pair[1]) && sp_norm3(pair[0]) > 0 &&
                 sp_norm3(pair[1]) > 0;
    return valid || sp_fail(f->cx, SP_INVALID, "expected two vectors, neither of them zero") ||
           sp_fail_in(f->cx, "%s", key);
}

/* Leaves `*number` as it is if the key is absent; NaN there makes the key a must. */
static bool read_number(figure *f, const char *key, bool positive, double *number) {
    bool valid =
        (!has(f, key) && !isnan(*number)) || sp_read_number(f->cx, sp_get(f->map, key), number);
    return (valid && (!positive || *number > 0 ||
                      sp_fail(f->cx, SP_INVALID, "expected a number above 0, not %s",
                              sp_number_text(*number).text))) ||
           sp_fail_in(f->cx, "%s", key);
}

static bool read_pair(figure *f, const char *key, double pair[2]) {
    sp_numbers numbers;
    if (!sp_read_numbers(f->cx, sp_get(f->map, key), SP_ALL_FINITE, &numbers) ||
        (numbers.count != 2 && !sp_fail(f->cx, SP_INVALID, "expected two numbers")))
        return sp_fail_in(f->cx, "%s", key);
    pair[0] = numbers.items[0];
    pair[1] = numbers.items[1];
    return true;
}

static bool read_switch(figure *f, const char *key, bool *on) {
    *on = sp_is_true(sp_get(f->map, key));
    return !has(f, key) || sp_is_bool(sp_get(f->map, key)) ||
           sp_fail(f->cx, SP_INVALID, "expected true or false") || sp_fail_in(f->cx, "%s", key);
}

static bool read_ends(figure *f) {
    return read_point(f, "from", &f->from) && read_point(f, "to", &f->to) &&
           (sp_norm3(sp_way(f->from, f->to)) > 0 ||
            sp_fail(f->cx, SP_INVALID, "\"from\" and \"to\" are the same point; part them"));
}

static bool make_line(figure *f) {
    bool read = read_ends(f);
    f->conic = (sp_conic){.points = {f->from, f->to}};
    return read;
}

static bool sweep_axes(figure *f, const sp_vector axes[2]) {
    sp_vector center = {0};
    double angles[] = {0, 360};
    if ((has(f, "center") && !read_point(f, "center", &center)) ||
        (has(f, "angles") && !read_pair(f, "angles", angles)))
        return false;
    double sweep = angles[1] - angles[0];
    if (sweep == 0 || fabs(sweep) > 360)
        return sp_fail(f->cx, SP_INVALID, "the angles must differ, by at most 360 degrees") ||
               sp_fail_in(f->cx, "angles");
    f->conic =
        sp_elliptic_arc(center, axes[0], axes[1], angles[0] * M_PI / 180, sweep * M_PI / 180);
    return true;
}

static bool make_circle(figure *f) {
    double radius = 1;
    return read_number(f, "radius", true, &radius) &&
           sweep_axes(f, (sp_vector[]){{radius, 0, 0}, {0, radius, 0}});
}

static bool make_ellipse(figure *f) {
    double radii[2], rotation = 0;
    if (!read_pair(f, "radii", radii) || !read_number(f, "rotation", false, &rotation))
        return false;
    if (fmin(radii[0], radii[1]) <= 0)
        return sp_fail(f->cx, SP_INVALID, "both must be above 0") || sp_fail_in(f->cx, "radii");
    rotation *= M_PI / 180;
    return sweep_axes(f, (sp_vector[]){sp_turned((sp_vector){radii[0], 0, 0}, rotation),
                                       sp_turned((sp_vector){0, radii[1], 0}, rotation)});
}

static bool make_ellipse_on_axes(figure *f) {
    sp_vector axes[2];
    return read_directions(f, "axes", axes) && sweep_axes(f, axes);
}

static bool make_arc_by_tangent(figure *f) {
    sp_vector tangent;
    return read_ends(f) && read_point(f, "tangent", &tangent) &&
           sp_circular_arc(f->cx, f->from, f->to, tangent, &f->conic);
}

static sp_vector inverse(sp_vector a) {
    return sp_multiple(1 / fmax(sp_norm3(a), 1e-300), sp_direction(a));
}

/* Inversion about the start turns the circle into a line, parallel to the tangent there. */
static bool make_arc_through(figure *f) {
    sp_vector point;
    if (!read_ends(f) || !read_point(f, "through", &point))
        return false;
    return sp_circular_arc(f->cx, f->from, f->to,
                           sp_way(inverse(sp_way(f->from, f->to)), inverse(sp_way(f->from, point))),
                           &f->conic);
}

static bool make_arc_by_radius(figure *f) {
    double radius = NAN;
    bool clockwise, large;
    if (!read_ends(f) || !read_number(f, "radius", true, &radius) ||
        !read_switch(f, "clockwise", &clockwise) || !read_switch(f, "large", &large))
        return false;
    sp_vector chord = sp_way(f->from, f->to);
    double least = sp_norm3(chord) / 2, angle = asin(fmin(1, least / radius));
    if (f->dimension == 3)
        return sp_fail(f->cx, SP_INVALID,
                       "a radius does not settle an arc in space; give \"through\"");
    if (radius < least * (1 - 1e-9))
        return sp_fail(f->cx, SP_INVALID, "it must be at least half the chord, %s",
                       sp_number_text(least).text) ||
               sp_fail_in(f->cx, "radius");
    angle = large ? M_PI - angle : angle;
    return sp_circular_arc(f->cx, f->from, f->to, sp_turned(chord, clockwise ? angle : -angle),
                           &f->conic);
}

/* In space there is no clockwise, and the arc goes the shorter way. */
static bool make_arc_by_center(figure *f) {
    sp_vector center;
    bool clockwise;
    if (!read_ends(f) || !read_point(f, "center", &center) ||
        !read_switch(f, "clockwise", &clockwise))
        return false;
    sp_vector start = sp_way(center, f->from), end = sp_way(center, f->to);
    if (fabs(sp_norm3(start) - sp_norm3(end)) > 1e-4 * sp_norm3(start))
        return sp_fail(f->cx, SP_INVALID,
                       "it is %.6g from one end and %.6g from the other; they must agree",
                       sp_norm3(start), sp_norm3(end)) ||
               sp_fail_in(f->cx, "center");
    sp_vector tangent = f->dimension == 3
                            ? sp_across(end, sp_direction(start))
                            : sp_multiple(clockwise ? -1 : 1, (sp_vector){-start.y, start.x, 0});
    if (sp_norm3(tangent) < 1e-9 * sp_norm3(start) || (f->dimension == 3 && clockwise))
        return sp_fail(f->cx, SP_INVALID, "that does not settle an arc in space; give \"through\"");
    return sp_circular_arc(f->cx, f->from, f->to, tangent, &f->conic);
}

static bool read_weight(figure *f) {
    double gamma = 2;
    bool read = read_number(f, "gamma", true, &gamma);
    f->conic.weights[0] = gamma / 2;
    return read;
}

static bool make_conic_by_apex(figure *f) {
    sp_vector apex;
    if (!read_ends(f) || !read_point(f, "apex", &apex))
        return false;
    f->conic = (sp_conic){1, {f->from, apex, f->to}, {1}};
    return read_weight(f);
}

static bool make_conic_by_tangents(figure *f) {
    sp_vector tangents[2];
    return read_ends(f) && read_directions(f, "tangents", tangents) &&
           sp_conic_between(f->cx, f->from, f->to, tangents, &f->conic) && read_weight(f);
}

/* The point is met at the parameter that its distances from the ends suggest. */
static bool make_conic_through(figure *f) {
    sp_vector point;
    if (!read_ends(f) || !read_point(f, "through", &point) || !read_weight(f))
        return false;
    sp_vector start = sp_way(f->from, point), end = sp_way(f->to, point);
    double odds = sp_norm3(start) / sp_norm3(end), weight = f->conic.weights[0];
    if (!(odds > 0 && isfinite(odds)))
        return sp_fail(f->cx, SP_INVALID, "it must differ from both ends") ||
               sp_fail_in(f->cx, "through");
    sp_vector apex =
        sp_along(sp_along(point, 1 / (2 * weight * odds), start), odds / (2 * weight), end);
    f->conic = (sp_conic){1, {f->from, apex, f->to}, {weight}};
    return true;
}

static bool make_spiral(figure *f) {
    sp_vector tangents[2];
    return read_ends(f) && read_directions(f, "tangents", tangents) &&
           sp_spiral_between(f->cx, f->from, f->to, tangents, &f->conic);
}

/* Each way to give a figure: its type, the key that picks the way, and the other keys it takes. */
static const struct {
    const char *type, *key, *others;
    bool (*make)(figure *f);
} WAYS[] = {
    {"line", NULL, "from|to", make_line},
    {"circle", NULL, "center|radius|angles", make_circle},
    {"ellipse", "radii", "center|rotation|angles", make_ellipse},
    {"ellipse", "axes", "center|angles", make_ellipse_on_axes},
    {"arc", "tangent", "from|to", make_arc_by_tangent},
    {"arc", "through", "from|to", make_arc_through},
    {"arc", "radius", "from|to|clockwise|large", make_arc_by_radius},
    {"arc", "center", "from|to|clockwise", make_arc_by_center},
    {"conic", "apex", "from|to|gamma", make_conic_by_apex},
    {"conic", "tangents", "from|to|gamma", make_conic_by_tangents},
    {"conic", "through", "from|to|gamma", make_conic_through},
    {"spiral", "tangents", "from|to", make_spiral},
};

static bool make_figure(figure *f, const char *type) {
    sp_buffer choices = {.pool = f->cx->pool};
    for (size_t i = 0; i < SP_COUNT(WAYS); i++) {
        const char *key = WAYS[i].key;
        if (!sp_same(WAYS[i].type, type))
            continue;
        if (!key || has(f, key))
            return sp_check_keys(f->cx, f->map,
                                 sp_format(f->cx->pool, "%s%s%s|type|series|style|fit",
                                           WAYS[i].others, key ? "|" : "", key ? key : "")) &&
                   WAYS[i].make(f);
        sp_buffer_printf(&choices, "%s\"%s\"", choices.size ? " or " : "", key);
    }
    return sp_fail(f->cx, SP_INVALID, "this %s needs %s", type, choices.data);
}

static bool fit_figure(sp_context *cx, sp_source *source) {
    figure f = {.cx = cx, .map = source->map, .dimension = 2};
    const char *type = sp_text_of(cx->pool, sp_get(source->map, "type"));
    if (sp_length(source->fit.map))
        return sp_fail(cx, SP_USAGE,
                       "this %s is exact, so it takes no fit options; put it in a group of its own",
                       type);
    if (!make_figure(&f, type))
        return false;
    sp_curve curve = sp_conic_curve(cx->pool, &f.conic, f.dimension);
    sp_source_add(source, (sp_object){.type = SP_NURBS,
                                      .dimension = f.dimension,
                                      .curve = curve,
                                      .report = sp_fit_report(cx->pool, type, curve.count, 0, 0)});
    return true;
}

const sp_source_type sp_conic_source = {.words = "line|circle|ellipse|arc|conic|spiral",
                                        .keys =
                                            "from|to|center|radius|radii|rotation|axes|angles|"
                                            "tangent|tangents|through|clockwise|large|apex|gamma",
                                        .fit = fit_figure};
