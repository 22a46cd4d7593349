#include "server/fit/series/polar.h"

#include "protocol/plot/polar.h"
#include "protocol/plot/primitive.h"
#include "server/fit/outline/mapping.h"

/* Each span becomes at least one arc, and the map makes no more than twice this many. */
enum {
    MOST_CONTROL_POINTS = 100000
};

static bool check_bendable(sp_context *cx, const sp_source *source, size_t first) {
    if (sp_option_is(source->style, "style", "steps"))
        return sp_fail(cx, SP_USAGE, "polar axes cannot show --style steps; use --method linear");
    for (size_t i = first; i < source->plot->count; i++) {
        const sp_object *object = &source->plot->objects[i];
        if (object->type == SP_NURBS && object->curve.count > MOST_CONTROL_POINTS)
            return sp_fail(cx, SP_LIMIT,
                           "polar axes bend a curve of at most %d control points, not %zu; use "
                           "--style points or --method smooth",
                           MOST_CONTROL_POINTS, object->curve.count);
    }
    return sp_check_polar(cx, source->plot, source->plot->options);
}

/* Rows that were evidently meant otherwise make a picture that looks right and is not. */
static void note_likely_slips(sp_context *cx, const sp_plot *plot, size_t first) {
    const double many_turns = 50, full_circle = 360;
    sp_box everything = sp_box_everything(), rows = sp_box_empty();
    for (const sp_object *object = plot->objects + first; object < plot->objects + plot->count;
         object++)
        sp_kind_of(object->type)->extend_bounds(object, &everything, &rows);
    if (!sp_option_given(plot->options, "angle_unit") && sp_width(rows.axis[0]) > many_turns &&
        sp_width(rows.axis[0]) <= full_circle + 1)
        sp_warn(cx, "the angles are taken as radians, and go round many times; for degrees, give "
                    "--angle-unit degrees");
    if (rows.axis[1].low < 0 && rows.axis[1].high <= 0)
        sp_warn(cx, "no radius is above zero, so the rows lie opposite their angles; --map '[x, y "
                    "+ 40]' puts -40 at the centre");
}

bool sp_map_rows(sp_context *cx, const sp_source *source, size_t first) {
    sp_options *options = &source->plot->options;
    if (!sp_map_objects(cx, source, first))
        return false;
    if (!sp_is_polar(*options))
        return true;
    note_likely_slips(cx, source->plot, first);
    sp_source bent = *source;
    bent.fit = (sp_options){0};
    sp_options_set(cx->pool, &bent.fit, "map",
                   sp_str(sp_option_is(*options, "angle_unit", "degrees")
                              ? "[y*cos(x*pi/180), y*sin(x*pi/180)]"
                              : "[y*cos(x), y*sin(x)]"));
    if (!sp_option_given(*options, "scaling"))
        sp_options_set(source->plot_pool, options, "scaling", sp_str("constrained"));
    return check_bendable(cx, source, first) && sp_map_objects(cx, &bent, first);
}
