#include "server/query/detail/scheme.h"

#include "protocol/plot/primitive.h"

const sp_scheme *sp_find_scheme(const char *name) {
    static const sp_scheme *const schemes[] = {&sp_knots_scheme, &sp_wavelets_scheme,
                                               &sp_points_scheme, NULL};
    for (size_t i = 0; schemes[i]; i++)
        if (sp_same(schemes[i]->name, name))
            return schemes[i];
    return NULL;
}

bool sp_expect_numbers(sp_context *cx, sp_numbers numbers, size_t count, const char *key) {
    if (numbers.count == count)
        return true;
    sp_set_error(cx, SP_INVALID, "expected %zu number%s, not %zu", count, sp_plural(count),
                 numbers.count);
    return sp_fail_in(cx, "%s", key);
}

bool sp_check_stored_knots(sp_context *cx, const sp_curve *curve) {
    return (sp_check_knot_order(cx, curve->knots, curve->degree, curve->count) &&
            (sp_knots_clamped(curve->knots, curve->degree, curve->count) ||
             sp_fail(cx, SP_INVALID, "the knots are not clamped"))) ||
           sp_fail_in(cx, "knots");
}
