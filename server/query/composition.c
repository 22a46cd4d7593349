#include "server/query/composition.h"

#include "protocol/plot/figure.h"
#include "protocol/plot/series_numbers.h"
#include "protocol/version.h"

bool sp_append_panels(sp_context *cx, sp_plot *figure, const sp_plot *plot) {
    static const char *const looks[] = {"background", "font", "font_size", "math"};
    size_t count = SP_MAX(plot->panel_count, (size_t)1);
    if (figure->panel_count + count > SP_MAX_PANELS)
        return sp_fail(cx, SP_LIMIT, "a figure may have %d panels", SP_MAX_PANELS);
    for (size_t i = 0; i < SP_COUNT(looks); i++)
        if (sp_is_nil(sp_get(figure->options.map, looks[i])))
            sp_map_set(cx->pool, &figure->options.map, looks[i],
                       sp_get(plot->options.map, looks[i]));
    for (size_t i = 0; i < count; i++) {
        sp_plot part = sp_panel_plot(cx->pool, plot, i);
        for (size_t k = 0; k < part.count; k++) {
            sp_plot_add(cx->pool, figure, &part.objects[k]);
            figure->objects[figure->count - 1].panel = figure->panel_count;
        }
        sp_panel panel = {sp_options_of_whole(cx->pool, part.options, false), part.view,
                          part.y2_view};
        SP_APPEND(cx->pool, figure->panels, figure->panel_count, panel);
    }
    return true;
}

bool sp_finish_figure(sp_context *cx, sp_options options, sp_plot *figure) {
    sp_series_name *names = SP_NEW(cx->pool, sp_series_name, figure->count);
    figure->options =
        sp_options_merge(cx->pool, figure->options, sp_options_of_whole(cx->pool, options, true));
    for (sp_panel *panel = figure->panels; panel < figure->panels + figure->panel_count; panel++)
        panel->options =
            sp_options_merge(cx->pool, panel->options,
                             sp_given_to_panel(cx->pool, panel->options,
                                               sp_options_of_whole(cx->pool, options, false)));
    for (size_t i = 0; i < figure->count; i++) {
        const sp_object *object = &figure->objects[i];
        names[i] =
            (sp_series_name){object->panel, object->series, sp_option_text(object->style, "label"),
                             sp_option_text(figure->panels[object->panel].options,
                                            object->y2 ? "y2label" : "ylabel")};
    }
    sp_unify_series(names, figure->count);
    for (size_t i = 0; i < figure->count; i++)
        figure->objects[i].series = names[i].series;
    return sp_check_figure(cx, figure, (sp_options){0});
}
