#include "server/fit/surface/net.h"

#include "server/fit/surface/errors.h"
#include "server/numeric/band.h"

#include <math.h>
#include <string.h>

size_t sp_net_size(const sp_net *net) {
    return net->along[0].count * net->along[1].count;
}

sp_net sp_net_homogeneous(sp_pool *pool, const sp_net *net) {
    size_t size = sp_net_size(net), width = net->width;
    sp_net wide = {
        {net->along[0], net->along[1]}, width + 1, SP_NEW(pool, double, size *(width + 1)), NULL};
    for (size_t i = 0; i < size; i++) {
        double *point = wide.points + i * wide.width;
        point[width] = net->weights ? net->weights[i] : 1;
        for (size_t c = 0; c < width; c++)
            point[c] = point[width] * net->points[i * width + c];
    }
    return wide;
}

sp_net sp_net_projected(sp_pool *pool, const sp_net *homogeneous) {
    sp_net net = *homogeneous;
    size_t size = sp_net_size(&net), width = --net.width;
    net.points = SP_NEW(pool, double, size *width);
    net.weights = SP_NEW(pool, double, size);
    for (size_t i = 0; i < size; i++) {
        const double *point = homogeneous->points + i * (width + 1);
        net.weights[i] = point[width];
        for (size_t c = 0; c < width; c++)
            net.points[i * width + c] = point[c] / point[width];
    }
    return net;
}

sp_curve sp_net_as_curve(const sp_net *net) {
    return (sp_curve){.degree = net->along[0].degree,
                      .count = net->along[0].count,
                      .dimension = net->along[1].count * net->width,
                      .knots = net->along[0].knots,
                      .points = net->points};
}

sp_net sp_net_transposed(sp_pool *pool, const sp_net *net) {
    size_t rows = net->along[0].count, columns = net->along[1].count, width = net->width;
    sp_net swapped = {{net->along[1], net->along[0]},
                      width,
                      sp_resize(pool, NULL, rows * columns * width, sizeof(double)),
                      NULL};
    if (width == 1)
        sp_transpose(net->points, rows, columns, swapped.points);
    for (size_t i = 0; i < rows && width > 1; i++)
        for (size_t j = 0; j < columns; j++)
            memcpy(swapped.points + (j * rows + i) * width, net->points + (i * columns + j) * width,
                   width * sizeof(double));
    return swapped;
}

sp_net_reader sp_net_reader_new(sp_pool *pool, const sp_net *net, const double *v, size_t count) {
    const sp_curve *along = &net->along[1];
    sp_net_reader reader = {.net = net->weights ? sp_net_homogeneous(pool, net) : *net,
                            .width = net->width,
                            .count = count,
                            .first = SP_NEW(pool, size_t, count),
                            .basis = SP_NEW(pool, double, count *(along->degree + 1)),
                            .line = SP_NEW(pool, double, along->count *(net->width + 1)),
                            .values = SP_NEW(pool, double, count *(net->width + 1))};
    for (size_t j = 0, span = along->degree; j < count; j++) {
        span = sp_next_span(along->knots, along->degree, along->count, v[j], span);
        sp_basis(along->knots, along->degree, span, v[j], reader.basis + j * (along->degree + 1));
        reader.first[j] = span - along->degree;
    }
    return reader;
}

/* Inlined with constant sizes for the usual case, bicubic heights. */
static inline void blend_line(sp_net_reader *reader, size_t order, size_t width) {
    for (size_t j = 0; j < reader->count; j++) {
        const double *basis = reader->basis + j * order;
        const double *points = reader->line + reader->first[j] * width;
        for (size_t c = 0; c < width; c++) {
            double sum = 0;
#pragma GCC unroll 4
            for (size_t k = 0; k < order; k++)
                sum += basis[k] * points[k * width + c];
            reader->values[j * width + c] = sum;
        }
    }
}

static void blend_rows(sp_net_reader *reader, double u) {
    sp_curve rows = sp_net_as_curve(&reader->net);
    size_t span = sp_find_span(rows.knots, rows.degree, rows.count, u), size = rows.dimension;
    const double *first = rows.points + (span - rows.degree) * size;
    double basis[SP_MAX_DEGREE + 1], *restrict line = reader->line;
    sp_basis(rows.knots, rows.degree, span, u, basis);
    memset(line, 0, size * sizeof *line);
    size_t k = 0;
    for (; k + 3 <= rows.degree; k += 4, first += 4 * size)
        for (size_t j = 0; j < size; j++)
            line[j] += (basis[k] * first[j] + basis[k + 1] * first[size + j]) +
                       (basis[k + 2] * first[2 * size + j] + basis[k + 3] * first[3 * size + j]);
    for (; k <= rows.degree; k++, first += size)
        for (size_t j = 0; j < size; j++)
            line[j] += basis[k] * first[j];
}

const double *sp_net_read(sp_net_reader *reader, double u) {
    size_t order = reader->net.along[1].degree + 1, width = reader->width;
    blend_rows(reader, u);
    if (order == 4 && reader->net.width == 1)
        blend_line(reader, 4, 1);
    else
        blend_line(reader, order, reader->net.width);
    for (size_t j = 0; j < reader->count && reader->net.width > width; j++) {
        double weight = reader->values[j * (width + 1) + width];
        for (size_t c = 0; c < width; c++)
            reader->values[j * width + c] = reader->values[j * (width + 1) + c] / weight;
    }
    return reader->values;
}

sp_errors sp_net_errors(sp_pool *pool, const sp_net *net, const sp_grid *grid) {
    sp_pool *scratch = sp_pool_child(pool);
    size_t rows = grid->count[0] - grid->closed[0], columns = grid->count[1] - grid->closed[1];
    sp_net_reader reader = sp_net_reader_new(scratch, net, grid->at[1], columns);
    sp_error_sum sum = {0};
    for (size_t i = 0; i < rows; i++) {
        const double *fitted = sp_net_read(&reader, grid->at[0][i]);
        const double *given = sp_grid_node(grid, 0, i, 0);
        for (size_t j = 0; j < columns * grid->width; j += grid->width)
            if (!isnan(given[j]))
                sp_error_sum_add(&sum, sp_distance(fitted + j, given + j, grid->width), 1);
    }
    sp_pool_free(scratch);
    return sp_error_sum_total(&sum);
}

static double *grevilles(sp_pool *pool, const sp_curve *along) {
    double *at = SP_NEW(pool, double, along->count);
    for (size_t i = 0; i < along->count; i++)
        at[i] = sp_greville(along->knots, along->degree, i);
    return at;
}

/* The knots on which the same spline has one degree more. */
static sp_curve raised(sp_pool *pool, const sp_curve *along) {
    size_t given = sp_curve_knot_count(along), count = 0;
    double *knots = SP_NEW(pool, double, 2 * given);
    for (size_t i = 0; i < given; i++) {
        if (i == 0 || along->knots[i] != along->knots[i - 1])
            knots[count++] = along->knots[i];
        knots[count++] = along->knots[i];
    }
    return (sp_curve){
        .degree = along->degree + 1, .count = count - along->degree - 2, .knots = knots};
}

/* Replaces values at the Greville abscissae along u by control points. */
static bool solve_at_grevilles(sp_pool *pool, sp_net *net) {
    sp_curve curve = sp_net_as_curve(net);
    sp_band matrix = sp_band_new(pool, curve.count, curve.degree, curve.degree);
    for (size_t i = 0; i < curve.count; i++) {
        double basis[SP_MAX_DEGREE + 1], at = sp_greville(curve.knots, curve.degree, i);
        size_t span = sp_find_span(curve.knots, curve.degree, curve.count, at);
        sp_basis(curve.knots, curve.degree, span, at, basis);
        for (size_t k = 0; k <= curve.degree; k++)
            *sp_band_at(&matrix, i, span - curve.degree + k) = basis[k];
    }
    return sp_band_solve(pool, &matrix, curve.points, curve.dimension);
}

/* With heights N / W the graph is (uW, vW, N) / W, which interpolation on raised knots recovers. */
static bool rational_graph(sp_context *cx, const sp_net *heights, sp_net *graph) {
    sp_pool *pool = cx->pool;
    sp_net wide = {.along = {raised(pool, &heights->along[0]), raised(pool, &heights->along[1])},
                   .width = 4};
    const double *u = grevilles(pool, &wide.along[0]), *v = grevilles(pool, &wide.along[1]);
    sp_net fraction = sp_net_homogeneous(pool, heights);
    sp_net_reader reader = sp_net_reader_new(pool, &fraction, v, wide.along[1].count);
    double *point = wide.points = SP_NEW(pool, double, 4 * sp_net_size(&wide));
    for (size_t i = 0; i < wide.along[0].count; i++) {
        const double *parts = sp_net_read(&reader, u[i]);
        for (size_t j = 0; j < wide.along[1].count; j++, point += 4, parts += 2)
            memcpy(point, (double[]){u[i] * parts[1], v[j] * parts[1], parts[0], parts[1]},
                   4 * sizeof *point);
    }
    for (size_t d = 0; d < 2; d++) {
        if (!solve_at_grevilles(pool, &wide))
            return sp_fail(
                cx, SP_FIT_FAILED,
                "the knots lie too close together for a rational surface; use fewer segments");
        wide = sp_net_transposed(pool, &wide);
    }
    *graph = sp_net_projected(pool, &wide);
    return true;
}

bool sp_net_surface(sp_context *cx, const sp_net *net, sp_surface *surface) {
    sp_net full = *net;
    if (net->width == 1 && net->weights && !rational_graph(cx, net, &full))
        return false;
    *surface = (sp_surface){.degree = {full.along[0].degree, full.along[1].degree},
                            .count = {full.along[0].count, full.along[1].count},
                            .knots = {full.along[0].knots, full.along[1].knots},
                            .points = full.points,
                            .weights = full.weights};
    if (full.width == 1)
        sp_surface_set_heights(cx->pool, surface, full.points);
    return true;
}
