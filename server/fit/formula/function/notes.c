#include "server/fit/formula/function/notes.h"

#include "protocol/plot/view.h"
#include "server/expr/step.h"

static double shown(const sp_subject *subject, double x) {
    return subject->log_variable ? pow(10, x) : x;
}

static const char *complaint(const sp_subject *subject, sp_outcome reason) {
    if (reason == SP_TOO_LARGE)
        return "has no finite value that a double can hold";
    if (reason == SP_UNDECIDED)
        return "has no value that 600 digits can tell";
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

static void note_absence(sp_context *cx, const sp_subject *subject, const sp_zones *zones,
                         sp_outcome reason) {
    const sp_formula *formula = subject->formula;
    const sp_zone *first = NULL, *end = zones->items + zones->count;
    double domain = end[-1].range.high - zones->items[0].range.low;
    /* An overflow just beside a pole is no news. */
    double least = reason == SP_TOO_LARGE ? domain / 100 : 0;
    size_t count = 0;
    for (const sp_zone *zone = zones->items; zone < end; zone++)
        if (zone->reason == reason && sp_width(zone->range) > least && count++ == 0)
            first = zone;
    if (first)
        sp_warn(cx, "%.100s %s for %s from %g to %g%s, which is left out%s", formula->text,
                complaint(subject, reason), formula->variable,
                shown(subject, end_of(zones, first, 0)), shown(subject, end_of(zones, first, 1)),
                count > 1 ? sp_format(cx->pool, " and in %zu more stretch%s", count - 1,
                                      count > 2 ? "es" : "")
                          : "",
                reason == SP_NOT_REAL ? root_advice(&formula->expr) : "");
}

void sp_note_omissions(sp_context *cx, const sp_subject *subject, const sp_zones *zones) {
    note_absence(cx, subject, zones, SP_NOT_REAL);
    note_absence(cx, subject, zones, SP_TOO_LARGE);
    note_absence(cx, subject, zones, SP_UNDECIDED);
}

/* With digits enough to show a stretch's width to a tenth, rounded outwards. */
static const char *name_stretch(sp_pool *pool, const sp_subject *subject, sp_range stretch) {
    double low = shown(subject, stretch.low), high = shown(subject, stretch.high);
    double unit =
        pow(10, floor(log10(fmin(high - low, subject->log_variable ? low : INFINITY))) - 1);
    if (!isnormal(unit))
        return sp_format(pool, "at %.15g", low);
    return sp_format(pool, "from %.15g to %.15g", floor(low / unit + 1e-6) * unit + 0.0,
                     ceil(high / unit - 1e-6) * unit + 0.0);
}

const char *sp_name_stretches(sp_pool *pool, const sp_subject *subject, sp_ranges stretches) {
    enum {
        MOST_NAMED = 6
    };
    sp_buffer text = {.pool = pool};
    sp_buffer_printf(&text, "for %s", subject->formula->variable);
    for (size_t i = 0; i < SP_MIN(stretches.count, (size_t)MOST_NAMED); i++)
        sp_buffer_printf(&text, "%s %s",
                         i == 0                    ? ""
                         : i + 1 < stretches.count ? ","
                                                   : " and",
                         name_stretch(pool, subject, stretches.items[i]));
    if (stretches.count > MOST_NAMED)
        sp_buffer_printf(&text, " and in %zu more", stretches.count - MOST_NAMED);
    return text.data;
}

sp_value sp_list_stretches(sp_pool *pool, const sp_subject *subject, sp_ranges stretches,
                           sp_range within) {
    sp_value list = sp_list();
    for (const sp_range *it = stretches.items; it && it < stretches.items + stretches.count; it++)
        if (it->low < within.high && it->high > within.low)
            sp_list_add(
                pool, &list,
                SP_LIST(pool, sp_real(shown(subject, it->low)), sp_real(shown(subject, it->high))));
    return sp_length(list) ? list : sp_nil();
}

/* The largest log10 |f| among samples: minus infinity if they are all 0. */
static double largest_decade(const sp_function *f) {
    enum {
        SAMPLES = 64
    };
    sp_pool *scratch = sp_pool_child(f->cx->pool);
    sp_builder builder = {.pool = scratch};
    size_t variable = sp_build_variable(&builder, 0), step;
    sp_build_expr(&builder, &f->evaluator->expr, &variable, &step);
    step = sp_build_unary(&builder, SP_OP_LOG10, sp_build_unary(&builder, SP_OP_ABS, step));
    sp_expr expr = sp_build_finish(&builder, &step, 1);
    sp_function decades = {
        .evaluator = sp_evaluator_new(scratch, &expr), .accuracy.absolute = {0.1}, .width = 1};
    double largest = -INFINITY, value;
    for (size_t i = 0; i < SAMPLES; i++)
        if (sp_function_value(&decades,
                              f->domain.low +
                                  sp_width(f->domain) * (((double)i + sp_jitter(i)) / SAMPLES),
                              &value))
            largest = fmax(largest, value);
    sp_pool_free(scratch);
    return largest;
}

void sp_note_lost_magnitude(const sp_function *f, const sp_subject *subject, sp_range extent) {
    double decade = NAN;
    if (f->width > 1 || extent.low > extent.high)
        return;
    if (subject->log_value && (extent.high < -SP_MOST_DECADES || extent.low > SP_MOST_DECADES))
        decade = extent.high < 0 ? extent.high : extent.low;
    else if (!subject->log_value && sp_magnitude(extent) < SP_NEGLIGIBLE_VIEW)
        decade = largest_decade(f);
    if (isfinite(decade) && fabs(decade) > -log10(SP_NEGLIGIBLE_VIEW))
        sp_warn(f->cx,
                "the values of %.100s, near 1e%.0f, are too %s for a double and cannot be shown; "
                "scale the expression, or plot its log10",
                subject->formula->text, decade, decade < 0 ? "small" : "large");
}

bool sp_refuse_absent(sp_context *cx, const sp_subject *subject, const sp_zones *zones) {
    const sp_formula *formula = subject->formula;
    const sp_zone *widest = zones->items;
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++)
        widest = sp_width(zone->range) > sp_width(widest->range) ? zone : widest;
    /* Where a value could not be told, it would be false to say that there is none. */
    for (const sp_zone *zone = zones->items; zone < zones->items + zones->count; zone++)
        if (zone->reason == SP_UNDECIDED &&
            sp_width(zone->range) > sp_width(formula->range) / SP_CELLS)
            widest = zone;
    return sp_fail(cx, SP_INVALID,
                   "the function %s on any stretch of %s = %g..%g; choose another range%s",
                   complaint(subject, widest->reason), formula->variable, formula->range.low,
                   formula->range.high, root_advice(&formula->expr));
}
