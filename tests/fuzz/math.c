/* Any bytes as a formula, and any text as a label that is typeset, wrapped and drawn. */
#include "driver/scene/math/parse.h"
#include "driver/scene/math/unicode.h"
#include "driver/scene/typeset.h"
#include "tests/fuzz/support/target.h"

#include <math.h>
#include <string.h>

/* Fontconfig keeps its configuration by offsets, which the leak checker cannot follow. */
const char *__lsan_default_suppressions(void); /* NOLINT(bugprone-reserved-identifier) */
__attribute__((visibility("default"))) const char *
__lsan_default_suppressions(void) { /* NOLINT(bugprone-reserved-identifier) */
    return "leak:libfontconfig\n";
}

static void check_label(sp_pool *pool, const char *text, sp_formula_mode mode, double room) {
    sp_marked_text marked = sp_parse_markup(pool, text, mode);
    size_t covered = 0;
    for (size_t i = 0; i < marked.count; covered = marked.runs[i++].end)
        require(marked.runs[i].start == covered);
    require(covered == strlen(marked.plain) && sp_utf8_valid(marked.plain, covered));
    sp_typeset *set =
        sp_typeset_text(pool, (sp_text_style){.font = "serif", .formulas = mode}, text, room);
    require(sp_rect_width(set->box) >= 0 && sp_rect_height(set->box) > 0);
    require(cairo_surface_status(sp_typeset_image(set, 0.01, false)->mask) == CAIRO_STATUS_SUCCESS);
}

void fuzz(sp_context *cx, sp_bytes input) {
    sp_parsed_math math = sp_parse_math(cx->pool, input);
    require(math.valid || (math.note && !math.atoms));
    const char *reading = sp_math_unicode(cx->pool, math.atoms);
    require(sp_utf8_valid(reading, strlen(reading)));
    if (input.size > SP_MATH_LONGEST || !sp_utf8_valid(input.data, input.size))
        return;
    sp_typeset_trim();
    check_label(cx->pool, input.data, SP_FORMULAS_WHOLE, INFINITY);
    check_label(cx->pool, sp_format(cx->pool, "$%s$", input.data), SP_FORMULAS_IN_TERMS, 600);
}
