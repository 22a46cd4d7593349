/* splineplot-driver-svg */
#include "driver/picture/output.h"
#include "driver/picture/picture.h"
#include "driver/scene/svg_text.h"

#include <cairo-svg.h>

#include <stdlib.h>
#include <string.h>

/* The number after a name such as "surface" or "#image" at `at`, or NULL if there is none. */
static const char *numbered_name(const char *at) {
    for (const char *const *name = (const char *[]){"surface", "image", NULL}; *name; name++)
        if (strncmp(at + 1, *name, strlen(*name)) == 0 &&
            strspn(at + 1 + strlen(*name), "0123456789"))
            return at + 1 + strlen(*name);
    return NULL;
}

/* Cairo numbers some elements by how many surfaces the process has made. Numbered in their order
 * instead, the same plot gives the same bytes. */
static void renumber_ids(sp_buffer *output) {
    sp_buffer out = {.pool = output->pool};
    unsigned long *seen = NULL;
    size_t count = 0;
    const char *copied = output->data;
    for (const char *at = copied; (at = strpbrk(at, "\"#")); at++) {
        const char *digits = numbered_name(at);
        if (!digits)
            continue;
        char *end;
        unsigned long id = strtoul(digits, &end, 10);
        size_t index = 0;
        while (index < count && seen[index] != id)
            index++;
        if (index == count)
            SP_APPEND(out.pool, seen, count, id);
        sp_buffer_add(&out, copied, (size_t)(digits - copied));
        sp_buffer_printf(&out, "%zu", index);
        copied = end;
    }
    sp_buffer_add(&out, copied, strlen(copied));
    *output = out;
}

static bool draw(sp_context *cx, sp_job *job) {
    sp_page page;
    if (!sp_page_from_options(cx, job->options, &page))
        return false;
    double units = page.in_pixels ? 1 / page.pixel : 1;
    cairo_surface_t *surface = cairo_svg_surface_create_for_stream(
        sp_append_output, &job->output, page.in_pixels ? page.columns : page.width,
        page.in_pixels ? page.rows : page.height);
    cairo_svg_surface_set_document_unit(surface,
                                        page.in_pixels ? CAIRO_SVG_UNIT_PX : CAIRO_SVG_UNIT_PT);
    sp_buffer text = {.pool = cx->pool};
    sp_svg_text_collect(surface, &text);
    if (!sp_picture_write(cx, job, &page, surface, &(cairo_matrix_t){.xx = units, .yy = units}))
        return false;
    renumber_ids(&job->output);
    sp_svg_text_insert(&text, &job->output);
    return true;
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {.name = "svg",
                                     .formats = {{"svg", "image/svg+xml"}},
                                     .warm_up = sp_picture_warm_up,
                                     .draw = draw};
    return sp_device_main(&device, arguments);
}
