#include "server/fit/function/notes.h"

#include "server/expr/step.h"

static double shown(const sp_subject *subject, double x) {
    return subject->log_variable ? pow(10, x) : x;
}

static const char *complaint(const sp_subject *subject, unsigned hazards) {
    if (!(hazards & SP_NOWHERE_REAL))
        return "has no finite value";
    return subject->log_value ? "has no positive value for the logarithmic axis"
                              : "has no real value";
}

/* People who write x^(1/3) often mean the odd root. */
static const char *root_advice(const sp_expr *expr) {
    for (size_t i = 0; i < expr->count; i++) {
        const sp_step *exponent = &expr->steps[expr->steps[i].operands[1]];
        if (expr->steps[i].op != SP_OP_POWER || exponent->op != SP_OP_CONSTANT ||
            exponent->number == floor(exponent->number))
            continue;
        for (int odd = 3; odd <= 9; odd += 2)
            if (fabs(exponent->number * odd - round(exponent->number * odd)) < 1e-9)
                return "; for odd roots of negative numbers write cbrt(x) or surd(x, n)";
    }
    return "";
}

/* An absent zone ends, for the user, at the event beside it. */
static double end_of(const sp_zones *zones, const sp_zone *zone, size_t side) {
    bool outermost = zone == zones->items + (side ? zones->count - 1 : 0);
    if (!outermost && zone[side ? 1 : -1].kind == SP_ZONE_EVENT)
        return zone[side ? 1 : -1].at;
    return side ? zone->range.high : zone->range.low;
}

void sp_note_omissions(sp_context *cx, const sp_subject *subject, const sp_zones *zones,
                       sp_range dense) {
    const sp_formula *formula = subject->formula;
    const sp_zone *first = NULL, *end = zones->items + zones->count;
    double domain = end[-1].range.high - zones->items[0].range.low;
    size_t count = 0;
    /* An overflow just beside a pole is no news. */
    for (const sp_zone *zone = zones->items; zone < end; zone++)
        if (zone->kind == SP_ZONE_ABSENT &&
            ((zone->hazards & SP_NOWHERE_REAL) || sp_width(zone->range) > domain / 100) &&
            count++ == 0)
            first = zone;
    if (first)
        sp_warn(cx, "%.100s %s for %s from %g to %g%s, which is left out%s", formula->text,
                complaint(subject, first->hazards), formula->variable,
                shown(subject, end_of(zones, first, 0)), shown(subject, end_of(zones, first, 1)),
                count > 1 ? sp_format(cx->pool, " and in %zu more stretch%s", count - 1,
                                      count > 2 ? "es" : "")
                          : "",
                root_advice(&formula->expr));
    if (dense.low <= dense.high)
        sp_warn(
            cx,
            "%.100s has more detail than can be followed between %s = %.3g and %.3g, so it is "
            "sketched from samples there and the fit is not certified; a narrower range shows more",
            formula->text, formula->variable, shown(subject, dense.low),
            shown(subject, dense.high));
}

bool sp_refuse_absent(sp_context *cx, const sp_subject *subject, const sp_zones *zones) {
    const sp_formula *formula = subject->formula;
    unsigned hazards = 0;
    for (size_t i = 0; i < zones->count; i++)
        hazards |= zones->items[i].hazards;
    return sp_fail(cx, SP_INVALID,
                   "the function %s on any stretch of %s = %g..%g; choose another range%s",
                   complaint(subject, hazards), formula->variable, formula->range.low,
                   formula->range.high, root_advice(&formula->expr));
}
