/* {"type": "image", "width": W, "height": H, "pixels": bin}: a picture whose outlines are traced.
 */
#include "server/fit/outline/mapping.h"
#include "server/fit/outline/tracing/boundaries.h"
#include "server/fit/outline/tracing/capture.h"
#include "server/fit/series/series.h"

#define IMAGE_OPTIONS "threshold|invert|speckle"

enum {
    MANY_GRAINS = 50
};

static bool read_pixels(sp_context *cx, sp_value given, sp_image *image) {
    size_t count = image->width * image->height;
    image->pixels = (const unsigned char *)sp_bytes_of(given).data;
    if (sp_is_bin(given) && sp_bytes_of(given).size == count)
        return true;
    if (!sp_is_list(given) || sp_length(given) != count)
        return sp_fail(cx, SP_INVALID,
                       "expected %zu pixels from 0 to 255, as a bin or a list, row by row from the "
                       "top",
                       count);
    unsigned char *pixels = SP_NEW(cx->pool, unsigned char, count);
    for (size_t i = 0, shade; i < count; i++) {
        if (!sp_read_count(cx, sp_item(given, i), 0, 255, &shade))
            return false;
        pixels[i] = (unsigned char)shade;
    }
    image->pixels = pixels;
    return true;
}

static bool read_image(sp_context *cx, sp_value map, sp_image *image) {
    return (sp_read_count(cx, sp_get(map, "width"), 1, SP_MAX_IMAGE_PIXELS, &image->width) ||
            sp_fail_in(cx, "width")) &&
           (sp_read_count(cx, sp_get(map, "height"), 1, SP_MAX_IMAGE_PIXELS, &image->height) ||
            sp_fail_in(cx, "height")) &&
           sp_check_image_size(cx, "the image", image->width, image->height) &&
           (read_pixels(cx, sp_get(map, "pixels"), image) || sp_fail_in(cx, "pixels"));
}

static bool find_ink(sp_context *cx, const sp_image *image, sp_options options, sp_ink *ink,
                     sp_boundaries *found) {
    bool given = sp_option_given(options, "threshold");
    *ink = (sp_ink){given ? 255 * sp_option_number(options, "threshold") : sp_otsu_level(image),
                    sp_option_on(options, "invert"), sp_option_number(options, "speckle")};
    if (isnan(ink->level))
        return sp_fail(cx, SP_INVALID,
                       "the image is blank: all of it has one shade, so there is nothing to trace");
    if (!sp_find_boundaries(cx, image, *ink, found))
        return false;
    if (found->count == 0 && found->specks)
        return sp_fail(cx, SP_INVALID, "the image has only specks; give a smaller --speckle");
    if (found->count == 0)
        return sp_fail(cx, SP_INVALID,
                       "no pixel is %s than --threshold %g, so there is nothing to trace; give "
                       "another or leave it out",
                       ink->invert ? "lighter" : "darker", ink->level / 255);
    /* A scan of blank paper has many shades, and Otsu's threshold parts its noise. */
    if (found->grains >= MANY_GRAINS && 2 * found->grains > found->count &&
        !sp_option_given(options, "speckle"))
        sp_warn(cx,
                "%zu of the %zu outlines enclose at most %d pixels, as noise or blank paper would; "
                "--speckle leaves them out, and --threshold sets what is ink",
                found->grains, found->count, SP_GRAIN);
    return true;
}

static bool capture(sp_context *cx, const sp_source *source, const sp_samples *loop) {
    sp_fit fit;
    if (!sp_capture_outline(cx, loop, source->fit, true, &fit))
        return false;
    sp_value report =
        sp_fit_report(cx->pool, "outline", fit.curve.count, fit.errors.largest, fit.errors.rms);
    sp_map_set(cx->pool, &report, "pieces", sp_get(fit.report, "pieces"));
    sp_source_add(
        source,
        (sp_object){.type = SP_NURBS, .dimension = 2, .curve = fit.curve, .report = report});
    return true;
}

static bool fit_as_rows(sp_context *cx, const sp_source *source, const sp_samples *loop) {
    sp_rows rows = {.count = loop->count, .dimension = 2};
    for (size_t c = 0; c < 2; c++) {
        rows.coordinate[c] = SP_NEW(cx->pool, double, loop->count);
        for (size_t i = 0; i < loop->count; i++)
            rows.coordinate[c][i] = loop->values[2 * i + c];
    }
    return sp_fit_rows(cx, source, rows, IMAGE_OPTIONS);
}

/* The method is outline unless another is named, or an option is given that only another has. */
static bool choose_method(sp_context *cx, sp_options *options, bool *captures) {
    const sp_fit_method *method;
    sp_options own = *options;
    bool named = !sp_option_is(own, "method", "auto");
    if (!named)
        sp_options_set(cx->pool, &own, "method", sp_str("outline"));
    *captures = sp_option_is(own, "method", "outline") &&
                sp_choose_method(cx, &own, IMAGE_OPTIONS "|map", &method);
    if (named && cx->error.code != SP_OK)
        return false;
    sp_clear_error(cx);
    if ((sp_option_given(own, "ends") && !sp_option_is(own, "ends", "closed")) ||
        sp_option_given(own, "as"))
        return sp_fail(cx, SP_USAGE,
                       "an image's outlines are closed paths; leave out --ends and --as");
    sp_options_set(cx->pool, options, "ends", sp_str("closed"));
    sp_options_set(cx->pool, options, "as", sp_str("path"));
    bool polygon = sp_option_given(own, "polygon") ? sp_option_is(own, "polygon", "samapa")
                                                   : sp_option_is(own, "method", "polygon");
    if (polygon && !sp_option_given(own, "segments") && !sp_option_given(own, "tolerance"))
        sp_options_set(cx->pool, options, "tolerance", sp_real(1));
    return true;
}

static void set_default(sp_pool *pool, sp_options *options, const char *name, const char *text) {
    if (!sp_option_given(*options, name))
        sp_options_set(pool, options, name, sp_str(text));
}

/* Unless told otherwise, the picture looks like the image: black, filled, framed and no axes. */
static void dress(const sp_source *source, const sp_image *image, size_t first) {
    sp_plot *plot = source->plot;
    sp_pool *pool = source->plot_pool;
    bool flat = plot->objects[first].dimension == 2;
    set_default(pool, &plot->options, "scaling", "constrained");
    if (flat)
        set_default(pool, &plot->options, "axes", "none");
    for (sp_object *object = plot->objects + first; object < plot->objects + plot->count;
         object++) {
        if (flat && object->type == SP_NURBS)
            set_default(pool, &object->style, "style", "fill");
        if (source->series == 0)
            set_default(pool, &object->style, "color", "#000000");
        if (sp_option_given(source->fit, "map") || object->log[0] || object->log[1])
            continue;
        object->view.axis[0] = (sp_range){0, (double)image->width};
        object->view.axis[1] = (sp_range){0, (double)image->height};
        object->has_view[0] = object->has_view[1] = true;
    }
}

static bool fit_image(sp_context *cx, sp_source *source) {
    sp_image image;
    sp_ink ink;
    sp_boundaries found;
    bool captures;
    size_t first = source->plot->count;
    if (!read_image(cx, source->map, &image) || !choose_method(cx, &source->fit, &captures) ||
        !find_ink(cx, &image, source->fit, &ink, &found))
        return false;
    sp_source unmapped = *source;
    sp_options_set(cx->pool, &unmapped.fit, "map", sp_nil());
    for (size_t i = 0; i < found.count; i++) {
        sp_report_progress(cx, (double)i / (double)found.count);
        if (!(captures ? capture : fit_as_rows)(cx, &unmapped, &found.loops[i]))
            return false;
    }
    sp_object *outer = &source->plot->objects[first];
    if (sp_is_map(outer->report))
        sp_map_set(cx->pool, &outer->report, "threshold", sp_real(ink.level / 255));
    if (!sp_map_objects(cx, source, first))
        return false;
    dress(source, &image, first);
    return true;
}

const sp_source_type sp_image_source = {
    .words = "image", .keys = "width|height|pixels", .fit = fit_image};
