#include "server/fit/function/branches.h"

enum {
    SAMPLES = 1024, /* on the whole domain */
    LEAST_SAMPLES = 8,
    CALM_SAMPLES = 4, /* alike in a row, which end a dense zone */
    MOST_CHANGES = 6 /* between two samples; an undefined point makes two */
};

static const unsigned ANYTHING = SP_MAY_JUMP | SP_MAY_BE_UNDEFINED | SP_MAY_DIVERGE;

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

/* False, with nothing added, if the changes are too many. */
static bool add_between(const sp_function *f, sample from, sample to, size_t *budget,
                        sp_zones *zones) {
    sp_zone found[2 * MOST_CHANGES + 1];
    size_t count = 0;
    while (!alike(from, to) && count + 1 < SP_COUNT(found) && *budget > 0) {
        sample before = from, after = to;
        bisect(f, &before, &after, budget);
        found[count++] = zone_between(from, before.x);
        found[count++] =
            (sp_zone){.kind = SP_ZONE_EVENT, .range = {before.x, after.x}, .hazards = ANYTHING};
        from = after;
    }
    found[count++] = zone_between(from, to.x);
    for (size_t i = 0; i < count && alike(from, to); i++)
        if (sp_width(found[i].range) > 0)
            sp_append_zone(f->cx->pool, zones, found[i]);
    return alike(from, to);
}

void sp_sample_branches(const sp_function *f, sp_range range, size_t *budget, sp_zones *zones) {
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
        /* Among crowded changes, two samples may well be alike by chance. */
        calm = alike(last, next) ? calm + 1 : calm < CALM_SAMPLES ? 0 : calm;
        if (calm < CALM_SAMPLES || !add_between(f, last, next, budget, zones)) {
            calm = alike(last, next) ? calm : 0;
            sp_append_zone(f->cx->pool, zones,
                           (sp_zone){.kind = SP_ZONE_DENSE, .range = {last.x, x}, .hazards = ANYTHING});
        }
        last = next;
    }
}
