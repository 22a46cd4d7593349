#include "server/fit/outline/tracing/stroke.h"

#include <string.h>

void sp_stroke_denoise(sp_pool *pool, sp_stroke *stroke, size_t passes) {
    sp_complex *clean = stroke->clean;
    for (size_t pass = 0; pass < passes; pass++) {
        sp_complex before = clean[stroke->last - 1];
        for (size_t i = 0; i < stroke->last; i++) {
            sp_complex own = clean[i];
            if (!stroke->corner[i])
                clean[i] = sp_complex_within(stroke->raw[i], stroke->tolerance / 2,
                                             (before + 2 * own + clean[i + 1]) / 4);
            before = own;
        }
        if (stroke->closed)
            clean[stroke->last] = clean[0];
    }
    stroke->along = SP_NEW(pool, double, stroke->last + 1);
    for (size_t i = 1; i <= stroke->last; i++)
        stroke->along[i] = stroke->along[i - 1] + sp_complex_length(clean[i] - clean[i - 1]);
}

static void *restarted(sp_pool *pool, const void *items, size_t size, size_t last, size_t start) {
    char *copy = sp_alloc(pool, last + 1, size);
    memcpy(copy, (const char *)items + start * size, (last - start) * size);
    memcpy(copy + (last - start) * size, items, (start + 1) * size);
    return copy;
}

void sp_stroke_restart(sp_pool *pool, sp_stroke *stroke, size_t start) {
    stroke->raw = restarted(pool, stroke->raw, sizeof(sp_complex), stroke->last, start);
    stroke->clean = restarted(pool, stroke->clean, sizeof(sp_complex), stroke->last, start);
    stroke->corner = restarted(pool, stroke->corner, sizeof(bool), stroke->last, start);
}
