#include "protocol/nurbs/curvature.h"
#include "server/query/evaluation/patches.h"

#include <math.h>

enum {
    MOST_ORDER = 2
};

/* at[i][j] is the point differentiated i times by u and j times by v, for i + j <= 2. */
typedef struct {
    double at[MOST_ORDER + 1][MOST_ORDER + 1][4];
} partials;

/* Those of (wx, wy, wz, w). */
static partials homogeneous_partials(const sp_surface *surface, const double place[2]) {
    double basis[2][MOST_ORDER + 1][SP_MAX_DEGREE + 1];
    size_t first[2];
    partials p = {0};
    for (size_t d = 0; d < 2; d++) {
        size_t span =
            sp_find_span(surface->knots[d], surface->degree[d], surface->count[d], place[d]);
        first[d] = span - surface->degree[d];
        for (size_t order = 0; order <= MOST_ORDER; order++)
            sp_basis_derivative(surface->knots[d], surface->degree[d], span, place[d], order,
                                basis[d][order]);
    }
    for (size_t a = 0; a <= surface->degree[0]; a++)
        for (size_t b = 0; b <= surface->degree[1]; b++) {
            size_t index = (first[0] + a) * surface->count[1] + first[1] + b;
            double weight = surface->weights ? surface->weights[index] : 1;
            for (size_t i = 0; i <= MOST_ORDER; i++)
                for (size_t j = 0; i + j <= MOST_ORDER; j++)
                    for (size_t c = 0; c < 4; c++)
                        p.at[i][j][c] += basis[0][i][a] * basis[1][j][b] * weight *
                                         (c < 3 ? surface->points[3 * index + c] : 1);
        }
    return p;
}

/* Leibniz's rule, as for curves. */
static void divide_by_weight(partials *p, size_t c) {
    for (size_t i = 0; i <= MOST_ORDER; i++)
        for (size_t j = 0; i + j <= MOST_ORDER; j++) {
            for (size_t a = 0; a <= i; a++)
                for (size_t b = a == 0; b <= j; b++) {
                    double binomial = (i == 2 && a == 1) || (j == 2 && b == 1) ? 2 : 1;
                    p->at[i][j][c] -= binomial * p->at[a][b][3] * p->at[i - a][j - b][c];
                }
            p->at[i][j][c] /= p->at[0][0][3];
        }
}

static void raise_ten(partials *p, size_t c) {
    double by_u = M_LN10 * p->at[1][0][c], by_v = M_LN10 * p->at[0][1][c],
           value = pow(10, p->at[0][0][c]);
    p->at[0][0][c] = value;
    p->at[1][0][c] = value * by_u;
    p->at[0][1][c] = value * by_v;
    p->at[2][0][c] = value * (M_LN10 * p->at[2][0][c] + by_u * by_u);
    p->at[1][1][c] = value * (M_LN10 * p->at[1][1][c] + by_u * by_v);
    p->at[0][2][c] = value * (M_LN10 * p->at[0][2][c] + by_v * by_v);
}

/* From derivatives by log10(x) to those by x, in one direction. */
static void by_data_place(partials *p, size_t c, size_t direction, double x) {
    size_t i = direction == 0, j = direction == 1;
    double rate = 1 / (x * M_LN10);
    p->at[i][j][c] *= rate;
    p->at[1][1][c] *= rate;
    p->at[2 * i][2 * j][c] = p->at[2 * i][2 * j][c] * rate * rate - p->at[i][j][c] / x;
}

/* From derivatives by a patch's parameters to those by x and y, where x depends on u alone. */
static void by_plan(partials *p) {
    const double *u = p->at[1][0], *v = p->at[0][1], *uu = p->at[2][0], *uv = p->at[1][1],
                 *vv = p->at[0][2];
    double y = v[2] / v[1], x = (u[2] - y * u[1]) / u[0];
    double yy = (vv[2] - y * vv[1]) / (v[1] * v[1]);
    double xy = (uv[2] - y * uv[1] - yy * u[1] * v[1]) / (u[0] * v[1]);
    double xx =
        (uu[2] - x * uu[0] - y * uu[1] - (2 * xy * u[0] + yy * u[1]) * u[1]) / (u[0] * u[0]);
    const double *point = p->at[0][0];
    *p = (partials){{{{point[0], point[1], point[2], 1}, {0, 1, y}, {0, 0, yy}},
                     {{1, 0, x}, {0, 0, xy}},
                     {{0, 0, xx}}}};
}

static partials data_partials(const sp_object *object, const double u[2], const double place[2]) {
    partials p = homogeneous_partials(&object->surface, u);
    for (size_t c = 0; c < 3 && object->surface.weights; c++)
        divide_by_weight(&p, c);
    if (sp_is_patch(object) && !object->graph)
        by_plan(&p);
    for (size_t c = 0; c < 3; c++) {
        if (object->log[c])
            raise_ten(&p, c);
        for (size_t d = 0; d < 2; d++)
            if (sp_parameter_is_log(object, d))
                by_data_place(&p, c, d, place[d]);
    }
    return p;
}

static bool covers(const sp_surface *surface, const double u[2]) {
    for (size_t d = 0; d < 2; d++)
        if (!(u[d] >= sp_surface_domain(surface, d).low &&
              u[d] <= sp_surface_domain(surface, d).high))
            return false;
    return sp_surface_contains(surface, u[0], u[1]);
}

static bool add_row(sp_context *cx, sp_value_table *table, const sp_series_part *subject,
                    const double u[2], const double place[2]) {
    size_t order = sp_option_count(table->options, "derivative"), count = 2;
    double cells[2 + 3 * (MOST_ORDER + 1) + 2] = {place[0], place[1]};
    double at[2] = {u[0], u[1]};
    const sp_object *object =
        sp_is_patch(subject->objects[0]) ? sp_find_patch(subject, u, at) : subject->objects[0];
    bool covered = object && covers(&object->surface, at);
    partials p = covered ? data_partials(object, at, place) : (partials){0};
    for (size_t j = 0; j <= order; j++)
        for (size_t c = table->graphs ? 2 : 0; c < 3; c++)
            cells[count++] = p.at[order - j][j][c];
    if (sp_option_on(table->options, "curvature")) {
        sp_surface_curvatures((const double *[]){p.at[1][0], p.at[0][1]},
                              (const double *[]){p.at[2][0], p.at[1][1], p.at[0][2]}, &cells[count],
                              &cells[count + 1]);
        count += 2;
    }
    for (size_t i = 2; !covered && i < count; i++)
        cells[i] = NAN;
    if (!covered)
        sp_warn(cx, "some places lie where series %zu has no surface; their values are nan",
                subject->series);
    table->found += covered;
    return sp_value_table_add(cx, table, subject, cells, count);
}

static sp_range domain_of(const sp_series_part *subject, size_t direction) {
    return sp_is_patch(subject->objects[0])
               ? sp_patches_extent(subject, direction)
               : sp_surface_domain(&subject->objects[0]->surface, direction);
}

static bool add_grid(sp_context *cx, sp_value_table *table, const sp_series_part *subject) {
    const sp_object *object = subject->objects[0];
    const sp_range domain[2] = {domain_of(subject, 0), domain_of(subject, 1)};
    size_t counts[2];
    for (size_t d = 0; d < 2; d++)
        counts[d] = sp_option_count(sp_options_along(cx->pool, table->options, d), "count");
    for (size_t i = 0; i < counts[0]; i++)
        for (size_t j = 0; j < counts[1]; j++) {
            double u[2] = {sp_even_place(domain[0], i, counts[0]),
                           sp_even_place(domain[1], j, counts[1])};
            if (!add_row(
                    cx, table, subject, u,
                    (double[]){sp_data_place(object, 0, u[0]), sp_data_place(object, 1, u[1])}))
                return false;
        }
    return true;
}

static void name_columns(sp_pool *pool, sp_value_table *table) {
    int order = (int)sp_option_count(table->options, "derivative");
    const char *first = table->graphs ? "xx" : "uu", *second = table->graphs ? "yy" : "vv";
    sp_list_add(pool, &table->columns, sp_strn(first, 1));
    sp_list_add(pool, &table->columns, sp_strn(second, 1));
    for (int j = 0; j <= order; j++)
        for (size_t c = table->graphs ? 2 : 0; c < 3; c++)
            sp_list_add(pool, &table->columns,
                        sp_str(sp_format(pool, "%s%s%.*s%.*s", sp_axis_name(c), order ? "_" : "",
                                         order - j, first, j, second)));
    if (sp_option_on(table->options, "curvature")) {
        sp_list_add(pool, &table->columns, sp_str("gaussian_curvature"));
        sp_list_add(pool, &table->columns, sp_str("mean_curvature"));
    }
}

bool sp_tabulate_surfaces(sp_context *cx, sp_value_table *table) {
    sp_numbers places = sp_option_numbers(cx->pool, table->options, "at");
    if (places.count % 2)
        return sp_fail(
            cx, SP_USAGE,
            "a place on a surface is two numbers, so give --at pairs, as in --at 0,1,0.5,1");
    if (sp_option_given(table->options, "over"))
        return sp_fail(cx, SP_USAGE, "--over is for curves; choose places on a surface with --at");
    if (sp_option_count(table->options, "derivative") > MOST_ORDER)
        return sp_fail(cx, SP_USAGE, "a surface has --derivative up to %d", MOST_ORDER);
    name_columns(cx->pool, table);
    for (const sp_series_part *subject = table->subjects; subject < table->subjects + table->count;
         subject++) {
        if (places.count == 0 && !add_grid(cx, table, subject))
            return false;
        for (const double *place = places.items; place < places.items + places.count; place += 2) {
            double u[2] = {sp_stored_place(subject->objects[0], 0, place[0]),
                           sp_stored_place(subject->objects[0], 1, place[1])};
            if (!add_row(cx, table, subject, u, place))
                return false;
        }
    }
    const sp_object *first = table->subjects[0].objects[0];
    sp_range u = domain_of(table->subjects, 0), v = domain_of(table->subjects, 1);
    return table->found > 0 ||
           sp_fail(cx, SP_INVALID,
                   "there is no surface at any of these places; choose --at within %g..%g by "
                   "%g..%g and outside its holes",
                   sp_data_place(first, 0, u.low), sp_data_place(first, 0, u.high),
                   sp_data_place(first, 1, v.low), sp_data_place(first, 1, v.high));
}
