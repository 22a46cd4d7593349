#include "server/fit/formula/bivariate/slabs.h"

#include "protocol/base/number.h"

#include <math.h>

enum {
    CROSS_LINES = 23,
    FIRST_COLUMNS = 64,
    MOST_COLUMNS = 8000
};
/* As shares of the domain: how closely a change is found, and the narrowest slab that counts. */
static const double PRECISION = 1e-11, NARROWEST = 1e-7;
/* Ends that move by less than this share of the domain from one column to the next are the same. */
static const double DRIFT = 0.015;

typedef sp_slab_column column;

typedef struct {
    sp_context *cx;
    const sp_bivariate *bivariate;
    const sp_value_window *window;
    double width;
    sp_slab open;
    int columns_left;
    sp_slabs *slabs;
} sweep;

static column column_at(sweep *s, double x, const column *before, const column *after) {
    column c = {.x = x};
    const sp_stretches *near[2] = {before ? &before->stretches : NULL,
                                   after ? &after->stretches : NULL};
    if (s->columns_left > 0 && sp_may_continue(s->cx) &&
        sp_find_stretches(s->bivariate, s->window, 1, x, before ? near : NULL, &c.stretches))
        s->columns_left--;
    else
        s->columns_left = 0;
    return c;
}

/* An edge that reaches the domain's side turns a corner there, so that is a change too. */
static bool alike(const sweep *s, const sp_stretches *a, const sp_stretches *b) {
    sp_range y = s->bivariate->domain[1];
    for (size_t k = 0; k < a->count && a->count == b->count; k++) {
        sp_range p = a->ranges[k], q = b->ranges[k];
        if (fmax(fabs(p.low - q.low), fabs(p.high - q.high)) > DRIFT * sp_width(y) ||
            (p.low == y.low) != (q.low == y.low) || (p.high == y.high) != (q.high == y.high))
            return false;
    }
    return a->count == b->count;
}

static void add_column(sweep *s, const column *c) {
    SP_APPEND(s->cx->pool, s->open.columns, s->open.count, *c);
}

static void end_slab(sweep *s) {
    double margin = PRECISION * s->width;
    double first = s->open.columns[0].x, last = s->open.columns[s->open.count - 1].x;
    sp_range domain = s->bivariate->domain[0];
    s->open.x = (sp_range){first > domain.low ? first + margin : first,
                           last < domain.high ? last - margin : last};
    if (s->open.columns[0].stretches.count > 0 && sp_width(s->open.x) > NARROWEST * s->width)
        SP_APPEND(s->cx->pool, s->slabs->items, s->slabs->count, s->open);
    s->open = (sp_slab){0};
}

static void search(sweep *s, const column *a, const column *b) {
    double x = a->x + (b->x - a->x) / 2;
    if (s->columns_left == 0 || alike(s, &a->stretches, &b->stretches)) {
        add_column(s, b);
        return;
    }
    if (b->x - a->x < PRECISION * s->width || x <= a->x || x >= b->x) {
        end_slab(s);
        add_column(s, b);
        return;
    }
    column middle = column_at(s, x, a, b);
    search(s, a, &middle);
    search(s, &middle, b);
}

static void sweep_range(sweep *s, sp_range range) {
    if (sp_width(range) < NARROWEST * s->width)
        return;
    size_t count = 3 + (size_t)(FIRST_COLUMNS * sp_width(range) / s->width);
    const double *x = sp_uneven_values(s->cx->pool, range, count);
    column before = column_at(s, range.low, NULL, NULL);
    add_column(s, &before);
    for (size_t i = 1; i < count; i++) {
        column after = column_at(s, x[i], &before, &before);
        search(s, &before, &after);
        before = after;
    }
    end_slab(s);
}

/* The x of every break on some lines along x, rising. */
static size_t breaks_across(sweep *s, double *breaks) {
    const double *y = sp_uneven_values(s->cx->pool, s->bivariate->domain[1], CROSS_LINES + 2);
    size_t count = 0;
    for (size_t line = 1; line <= CROSS_LINES; line++) {
        sp_stretches found;
        if (!sp_find_stretches(s->bivariate, s->window, 0, y[line], NULL, &found))
            s->columns_left = 0;
        for (size_t k = 0; k < found.count; k++) {
            breaks[count++] = found.ranges[k].low;
            if (k + 1 == found.count ||
                found.ranges[k + 1].low - found.ranges[k].high > PRECISION * s->width)
                breaks[count++] = found.ranges[k].high;
        }
    }
    sp_sort_numbers(breaks, count);
    return count;
}

/* Columns cannot see a break that runs along them, so an x where two lines break is cut first. */
bool sp_find_slabs(sp_context *cx, const sp_bivariate *bivariate, const sp_value_window *window,
                   sp_slabs *slabs) {
    sp_range domain = bivariate->domain[0];
    sweep s = {.cx = cx,
               .bivariate = bivariate,
               .window = window,
               .width = sp_width(domain),
               .columns_left = MOST_COLUMNS,
               .slabs = slabs};
    *slabs = (sp_slabs){0};
    double *breaks = SP_NEW(cx->pool, double, (size_t)2 * CROSS_LINES * SP_MOST_STRETCHES);
    double from = domain.low, near = PRECISION * s.width;
    for (size_t i = 1, count = breaks_across(&s, breaks); i < count; i++) {
        if (breaks[i] - breaks[i - 1] > near || breaks[i] <= from || breaks[i] == domain.high)
            continue;
        sweep_range(&s, (sp_range){from, breaks[i - 1] - near});
        from = breaks[i] + near;
    }
    sweep_range(&s, (sp_range){from, domain.high});
    if (s.columns_left == 0)
        slabs->count = 0;
    return sp_may_continue(cx);
}
