#include "server/fit/formula/function/poles.h"

#include "server/fit/formula/function/one_sided_limits.h"

enum {
    MOST_STATIONS = 72
};

/* Within this share of the domain, about a pixel, a peak cannot be told from a pole beside it. */
static const double BLUR = 0.001;
/* Within this share of the domain from a pole, straight lines pass for the curve at any likely
 * zoom.
 */
static const double UPRIGHT = 1e-9;
/* A curve that ends this share of the view beyond the frame has left the picture. */
static const double BEYOND_THE_FRAME = 0.25;
/* A polynomial's error is about this many times what the rounding of x does to a value. */
static const double ROUNDING_GROWTH = 24;

static bool within(const sp_probe *probe, const sp_range *ranges, double margin, size_t width) {
    for (size_t c = 0; c < width; c++) {
        double room = margin * sp_width(ranges[c]);
        if (probe->value[c] < ranges[c].low - room || probe->value[c] > ranges[c].high + room)
            return false;
    }
    return true;
}

/* The station half way from `from` to the event; false if there is none, or it has no value. */
static bool next_station(const sp_function *f, const sp_zone *event, size_t side, double from,
                         sp_probe *next) {
    double edge = sp_event_edge(event, side), x = from / 2 + edge / 2;
    return x != from && x != edge && fabs(x - edge) >= sp_width(event->range) / 2 &&
           sp_function_probe(f, x, next);
}

static bool is_too_steep(const sp_subdivision *division, const sp_probe *before,
                         const sp_probe *here) {
    double share = fabs(here->x) * DBL_EPSILON / fabs(here->x - before->x);
    for (size_t c = 0; c < division->f->width; c++)
        if (ROUNDING_GROWTH * 2 * share * fabs(here->value[c] - before->value[c]) >
            division->goal->unit[c])
            return true;
    return false;
}

double sp_pole_edge(const sp_subdivision *division, const sp_zone *event, size_t side) {
    const sp_function *f = division->f;
    const sp_tolerances *goal = division->goal;
    double domain = sp_width(f->domain), room = event->sides[side].room;
    if (goal->survey)
        return sp_beside_event(event, side, fmin(BLUR * domain, room));
    sp_probe last, next;
    bool known = sp_function_probe(f, sp_beside_event(event, side, 0.49 * room), &last);
    bool in_doubles = false;
    for (size_t k = 0; k < MOST_STATIONS; k++) {
        size_t work = f->evaluator->ball_work;
        if (!next_station(f, event, side, last.x, &next))
            break;
        /* What only ball arithmetic could add would cost much, and be out of sight. */
        bool costly = in_doubles && f->evaluator->ball_work > work;
        in_doubles = f->evaluator->ball_work == work;
        double distance = fabs(last.x - sp_event_edge(event, side));
        /* Further out the function may yet come back from beyond the window. */
        bool gone = distance < UPRIGHT * domain && !within(&last, goal->window, 1e-3, f->width);
        /* In the view it is better to lose accuracy than to end in mid-air. */
        bool may_end =
            distance < UPRIGHT * domain || (within(&last, goal->window, 1e-3, f->width) &&
                                            !within(&last, goal->view, BEYOND_THE_FRAME, f->width));
        if (known && (gone || (may_end && (costly || is_too_steep(division, &last, &next)))))
            break;
        last = next;
        known = true;
    }
    return last.x;
}

/* The point at the event's edge where the last step, carried on, leaves the window. */
static sp_probe way_out(const sp_subdivision *division, const sp_zone *event, size_t side,
                        sp_probe last) {
    for (size_t c = 0; c < division->f->width; c++) {
        double limit = event->sides[side].limit[c];
        sp_range window = division->goal->window[c];
        if (isinf(limit) && isfinite(sp_width(window)))
            last.value[c] = limit > 0 ? window.high : window.low;
    }
    last.x = sp_event_edge(event, side);
    return last;
}

void sp_finish_pole(sp_subdivision *division, const sp_zone *event, size_t side, double from) {
    const sp_function *f = division->f;
    const sp_tolerances *goal = division->goal;
    sp_probe stations[MOST_STATIONS + 1];
    size_t count = 1;
    if (goal->survey || !sp_function_probe(f, from, stations))
        return;
    if (within(stations, goal->view, BEYOND_THE_FRAME, f->width) && !event->sides[side].restless &&
        from != sp_event_edge(event, side)) {
        while (count < MOST_STATIONS &&
               next_station(f, event, side, stations[count - 1].x, &stations[count]) &&
               within(&stations[count], goal->window, 0, f->width))
            count++;
        stations[count] = way_out(division, event, side, stations[count - 1]);
        count++;
    }
    sp_subdivision_note_cut(division, stations[count - 1].value);
    for (size_t i = 1; i < count; i++) {
        const sp_probe *left = &stations[side ? count - i : i - 1];
        sp_polynomial line = sp_chebyshev_line(left, side ? left - 1 : left + 1, f->width);
        line.straight = line.bridge = true;
        sp_subdivision_add(division, &line);
    }
}
