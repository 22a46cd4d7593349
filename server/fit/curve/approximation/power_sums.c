#include "server/fit/curve/approximation/power_sums.h"

#include <string.h>

enum {
    LANES = 4
};
typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));

typedef struct {
    lanes powers[2 * SP_MAX_FIT_DEGREE + 1], moments[SP_MAX_FIT_DEGREE + 1];
} lane_sums;

typedef struct {
    lanes t, value, weight;
} lane_rows;

/* Each caller gets a copy of its own, compiled for its processor and its constant arguments. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED void add_lanes(lane_sums *sums, const lane_rows *rows, size_t degree) {
    lanes power = rows->weight;
#pragma GCC unroll 7
    for (size_t k = 0; k <= 2 * degree; k++) {
        sums->powers[k] += power;
        if (k <= degree)
            sums->moments[k] += power * rows->value;
        power *= rows->t;
    }
}

/* `plain` rows have no weights, and their values side by side. */
SPECIALISED sp_power_sums sum_rows(const sp_span_rows *rows, size_t degree, bool plain) {
    lane_sums sums = {0};
    size_t i = 0;
    for (; plain && i + LANES <= rows->count; i += LANES) {
        lanes u, value;
        memcpy(&u, rows->u + i, sizeof u);
        memcpy(&value, rows->values + i, sizeof value);
        lane_rows next = {(u - rows->middle) * rows->scale, value - rows->offset, {1, 1, 1, 1}};
        add_lanes(&sums, &next, degree);
    }
    for (; i < rows->count; i += LANES) {
        lane_rows next = {0};
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++)
            if (i + lane < rows->count) {
                next.t[lane] = (rows->u[i + lane] - rows->middle) * rows->scale;
                next.value[lane] = rows->values[(i + lane) * rows->stride] - rows->offset;
                next.weight[lane] = rows->weights ? rows->weights[i + lane] : 1;
            }
        add_lanes(&sums, &next, degree);
    }
    sp_power_sums total = {0};
#pragma GCC unroll 7
    for (size_t k = 0; k <= 2 * degree; k++) {
        lanes power = sums.powers[k], moment = sums.moments[SP_MIN(k, degree)];
        total.powers[k] = (power[0] + power[1]) + (power[2] + power[3]);
        total.moments[SP_MIN(k, degree)] = (moment[0] + moment[1]) + (moment[2] + moment[3]);
    }
    return total;
}

SPECIALISED sp_power_sums sum_any_rows(const sp_span_rows *rows) {
    bool plain = !rows->weights && rows->stride == 1;
    return rows->degree == 3 ? sum_rows(rows, 3, plain) : sum_rows(rows, rows->degree, plain);
}

sp_power_sums sp_sum_powers_portably(const sp_span_rows *rows) {
    return sum_any_rows(rows);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static sp_power_sums sum_with_avx2(const sp_span_rows *rows) {
    return sum_any_rows(rows);
}
#endif

sp_power_sums sp_sum_powers(const sp_span_rows *rows) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return sum_with_avx2(rows);
#endif
    return sp_sum_powers_portably(rows);
}
