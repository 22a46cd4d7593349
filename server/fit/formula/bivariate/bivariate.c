#include "server/fit/formula/bivariate/bivariate.h"

#include <math.h>

double *sp_uneven_values(sp_pool *pool, sp_range range, size_t count) {
    double *values = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++) {
        double shift = i > 0 && i + 1 < count ? 0.3 * sin((double)(i * i)) : 0;
        values[i] = sp_partway(range, ((double)i + shift) / (double)(count - 1));
    }
    return values;
}

sp_grid sp_bivariate_grid(sp_pool *pool, const sp_bivariate *bivariate, double *const at[2],
                          const size_t count[2]) {
    sp_grid grid = {
        .count = {count[0], count[1]},
        .width = bivariate->width,
        .at = {at[0], at[1]},
        .values = sp_resize(pool, NULL, count[0] * count[1], bivariate->width * sizeof(double))};
    double *u = SP_NEW(pool, double, count[1]);
    for (size_t i = 0; i < count[0]; i++) {
        for (size_t j = 0; j < count[1]; j++)
            u[j] = at[0][i];
        bivariate->sample(bivariate, u, at[1], count[1], sp_grid_node(&grid, 0, i, 0));
    }
    return grid;
}

bool sp_window_holds(const sp_value_window *window, size_t width, const double *values,
                     double margin) {
    for (size_t c = 0; c < width; c++) {
        double room = margin * sp_width(window->view[c]);
        if (!isfinite(values[c]) ||
            (window->clipped[c][0] && values[c] < window->view[c].low - room) ||
            (window->clipped[c][1] && values[c] > window->view[c].high + room))
            return false;
    }
    return true;
}

size_t sp_window_cut(const sp_value_window *window, sp_grid *grid, double margin) {
    for (size_t i = 0; i < grid->count[0] * grid->count[1] * grid->width; i += grid->width)
        if (!sp_window_holds(window, grid->width, grid->values + i, margin))
            grid->values[i] = NAN;
    return sp_grid_mark_missing(grid);
}
