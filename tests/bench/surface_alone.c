/*
 * Times the interpolation of a matrix without the socket, the store and the report, as a library
 * call is timed. Standard input is a square matrix of doubles; standard output is the median time
 * and then the control heights, as doubles.
 */
#include "protocol/base/file.h"
#include "protocol/base/memory.h"
#include "server/fit/surface/separable_fit.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

static bool time_fits(sp_context *cx, void *unused) {
    (void)unused;
    sp_bytes input;
    if (!sp_read_descriptor(cx, STDIN_FILENO, "standard input", &input))
        return false;
    size_t side = (size_t)sqrt((double)input.size / sizeof(double));
    double *lines = sp_even_values(cx->pool, (sp_range){0, 1}, side), seconds[3];
    sp_grid grid = {.count = {side, side},
                    .width = 1,
                    .at = {lines, lines},
                    .values = sp_copy(cx->pool, input.data, input.size, 1)};
    sp_net net;
    for (size_t run = 0; run <= 3; run++) {
        sp_pool *outer = sp_scratch_begin(cx);
        double start = sp_now();
        if (!sp_interpolate_grid(cx, &grid, (sp_options[2]){0}, &net))
            return false;
        seconds[run % 3] = sp_now() - start; /* the first, which warms up, is overwritten */
        if (run < 3)
            sp_scratch_end(cx, outer);
    }
    double median =
        fmax(fmin(seconds[0], seconds[1]), fmin(fmax(seconds[0], seconds[1]), seconds[2]));
    return sp_write_all(STDOUT_FILENO, (sp_bytes){(const char *)&median, sizeof median}) &&
           sp_write_all(STDOUT_FILENO,
                        (sp_bytes){(const char *)net.points, sp_net_size(&net) * sizeof(double)});
}

int main(void) {
    sp_context cx;
    sp_quota quota =
        SP_QUOTA(SIZE_MAX); /* keeps freed blocks for the next fit, as the server's does */
    if (!sp_context_open(&cx, 0))
        return 1;
    sp_pool_share(cx.pool, &quota);
    bool done = sp_run(&cx, time_fits, NULL);
    if (!done)
        fprintf(stderr, "surface_alone: %s\n", cx.error.message);
    sp_context_close(&cx);
    sp_quota_trim(&quota);
    return !done;
}
