#include "server/fit/formula/function/branches.h"

enum {
    SAMPLES = 1024, /* on the whole domain */
    LEAST_SAMPLES = 8,
    CONFIRMATIONS = 4,
    CALM_SAMPLES = 3, /* alike in a row, which end a dense zone */
    LONGEST_LULL = 6,
    MOST_CHANGES = 6 /* between two samples; an undefined point makes two */
};

typedef struct {
    double x;
    sp_outcome outcome;
    uint64_t branch;
} sample;

static sample sample_at(const sp_function *f, double x) {
    double values[SP_COMPONENTS], errors[SP_COMPONENTS];
    sample s = {.x = x};
    s.outcome = sp_evaluate_in_balls(f->evaluator, (sp_ball_place){.variables = {x}},
                                     &(sp_accuracy){0}, values, errors, &s.branch);
    return s;
}

static bool alike(sample a, sample b) {
    return a.outcome == b.outcome && a.branch == b.branch;
}

static sp_zone zone_between(sample from, double to) {
    return (sp_zone){.kind = from.outcome == SP_FOUND ? SP_ZONE_SMOOTH : SP_ZONE_ABSENT,
                     .range = {from.x, to},
                     .reason = from.outcome};
}

/* Moves the two together, keeping the first as it is in kind and the second different from it. */
static void bisect(const sp_function *f, sample *before, sample *after, size_t *budget) {
    for (;;) {
        sp_range range = {before->x, after->x};
        double x = sp_split_point(range);
        if (x == range.low || x == range.high || sp_width(range) <= sp_finest_width(f))
            return;
        sample middle = sample_at(f, x);
        *(alike(middle, *before) ? before : after) = middle;
        *budget -= *budget > 0;
    }
}

/* Among changes far closer than the samples, any two may be alike by chance. */
static bool holds_between(const sp_function *f, sample from, double to) {
    for (size_t i = 0; i < CONFIRMATIONS && !sp_is_narrow(f, (sp_range){from.x, to}); i++)
        if (!alike(from, sample_at(f, from.x + sp_jitter(i) * (to - from.x))))
            return false;
    return true;
}

/* False, with nothing added, if the changes are too many. */
static bool add_between(const sp_function *f, sample from, sample to, unsigned hazards,
                        size_t *budget, sp_zones *zones) {
    sp_zone found[2 * MOST_CHANGES + 1];
    size_t count = 0;
    while (!alike(from, to) && count + 1 < SP_COUNT(found) && *budget > 0) {
        sample before = from, after = to;
        bisect(f, &before, &after, budget);
        if (!holds_between(f, from, before.x))
            return false;
        found[count++] = zone_between(from, before.x);
        found[count++] =
            (sp_zone){.kind = SP_ZONE_EVENT, .range = {before.x, after.x}, .hazards = hazards};
        from = after;
    }
    if (!alike(from, to) || (count > 0 && !holds_between(f, from, to.x)))
        return false;
    found[count++] = zone_between(from, to.x);
    for (size_t i = 0; i < count; i++)
        if (sp_width(found[i].range) > 0)
            sp_append_zone(f->cx->pool, zones, found[i]);
    return true;
}

/* A lull of a few samples between two dense zones is chance, and joins them. */
static void add_dense(const sp_function *f, sp_range range, unsigned hazards, sp_zones *zones) {
    double lull = LONGEST_LULL * sp_width(f->domain) / SAMPLES;
    for (size_t i = zones->count; i-- > 0 && range.low - zones->items[i].range.high < lull;)
        if (zones->items[i].kind == SP_ZONE_DENSE) {
            zones->count = i + 1;
            break;
        }
    sp_append_zone(f->cx->pool, zones,
                   (sp_zone){.kind = SP_ZONE_DENSE, .range = range, .hazards = hazards});
}

void sp_sample_branches(const sp_function *f, const sp_zone *doubt, size_t *budget,
                        sp_zones *zones) {
    sp_range range = doubt->range;
    unsigned hazards = doubt->hazards | SP_MAY_JUMP;
    size_t count = LEAST_SAMPLES + (size_t)(SAMPLES * (sp_width(range) / sp_width(f->domain)));
    sample last = sample_at(f, range.low);
    size_t calm = CALM_SAMPLES;
    for (size_t i = 1; i <= count && sp_may_continue(f->cx); i++) {
        double share = ((double)i - 0.25 + sp_jitter(i) / 2) / (double)count;
        double x = i == count ? range.high : range.low + share * sp_width(range);
        /* A pole or a 0/0 at 0 may change no branch on either side. */
        x = last.x < 0 && x > 0 && i < count ? 0 : x;
        if (x <= last.x)
            continue;
        sample next = sample_at(f, x);
        /* The first samples may be alike by chance, and no earlier ones have shown the stretch to
         * be calm. */
        if (i <= CALM_SAMPLES && alike(last, next) && !holds_between(f, last, x))
            calm = 0;
        else if (calm < CALM_SAMPLES)
            calm = alike(last, next) && holds_between(f, last, x) ? calm + 1 : 0;
        if (calm < CALM_SAMPLES || !add_between(f, last, next, hazards, budget, zones)) {
            calm = calm < CALM_SAMPLES ? calm : 0;
            add_dense(f, (sp_range){last.x, x}, hazards, zones);
        }
        last = next;
    }
}
