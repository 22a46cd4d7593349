#include "server/query/detail/deviation.h"

#include "server/numeric/gram.h"
#include "server/query/detail/object_net.h"
#include "server/query/detail/projection.h"

#include <math.h>

enum {
    PEAKS = 32
};

typedef struct {
    double distance;
    size_t node[2];
} peak;

typedef struct {
    const sp_object *splines[2];
    sp_nodes nodes[2];
    peak peaks[PEAKS]; /* the highest, in falling order */
    size_t first;      /* coordinate that counts */
    double unit, squares, area;
} survey;

static double apart(const double *a, const double *b, size_t width, double unit) {
    double squares = 0;
    for (size_t c = 0; c < width; c++)
        squares += (a[c] - b[c]) / unit * ((a[c] - b[c]) / unit);
    return sqrt(squares);
}

static bool is_trimmed(const sp_object *object) {
    return object->type == SP_TP_NURBS && object->surface.trim_count;
}

static void note_peak(survey *s, peak found) {
    size_t place = PEAKS;
    for (; place > 0 && s->peaks[place - 1].distance < found.distance; place--)
        if (place < PEAKS)
            s->peaks[place] = s->peaks[place - 1];
    if (place < PEAKS)
        s->peaks[place] = found;
}

/* Three lines of distances at a time, so as to tell the peaks in the middle one. */
static void note_peaks(survey *s, double *const lines[3], size_t i) {
    const double *line = lines[1];
    for (size_t j = 0, count = s->nodes[1].count; j < count; j++)
        if (line[j] >= lines[0][j] && line[j] >= lines[2][j] &&
            (j == 0 || line[j] >= line[j - 1]) && (j + 1 == count || line[j] >= line[j + 1]))
            note_peak(s, (peak){line[j], {i, j}});
}

static void measure_line(survey *s, sp_net_reader readers[2], size_t i, double *distances) {
    const sp_object *original = s->splines[0];
    const sp_nodes *v = &s->nodes[1];
    double u = s->nodes[0].at[i];
    const double *one = sp_net_read(&readers[0], u), *other = sp_net_read(&readers[1], u);
    size_t width = readers[0].width;
    sp_trim_line trim;
    if (is_trimmed(original))
        sp_trim_line_at(&original->surface, u, &trim);
    for (size_t j = 0; j < v->count; j++) {
        bool kept =
            !is_trimmed(original) || sp_trim_line_contains(&original->surface, &trim, v->at[j]);
        double weight = kept ? s->nodes[0].weights[i] * v->weights[j] : 0;
        distances[j] = kept ? apart(one + j * width, other + j * width, width, s->unit) : 0;
        s->squares += weight * distances[j] * distances[j];
        s->area += weight;
    }
}

static bool scan(sp_context *cx, survey *s, const sp_net nets[2]) {
    const sp_nodes *v = &s->nodes[1];
    sp_net_reader readers[2] = {sp_net_reader_new(cx->pool, &nets[0], v->at, v->count),
                                sp_net_reader_new(cx->pool, &nets[1], v->at, v->count)};
    double *ring = SP_NEW(cx->pool, double, 3 * v->count);
    for (size_t i = 0; i <= s->nodes[0].count; i++) {
        double *lines[3] = {ring + i % 3 * v->count, ring + (i + 1) % 3 * v->count,
                            ring + (i + 2) % 3 * v->count};
        if (i < s->nodes[0].count)
            measure_line(s, readers, i, lines[2]);
        else
            lines[2] = lines[1];
        if (i > 0)
            note_peaks(s, lines, i - 1);
        if ((v->count > 1 || i % 4096 == 0) && !sp_may_continue(cx))
            return false;
    }
    return true;
}

static double distance_at(const survey *s, const double at[2]) {
    double points[2][3] = {{0}};
    for (size_t k = 0; k < 2; k++)
        if (s->splines[k]->type == SP_NURBS)
            sp_curve_point(&s->splines[k]->curve, at[0], points[k]);
        else
            sp_surface_point(&s->splines[k]->surface, at[0], at[1], points[k]);
    return apart(points[0] + s->first, points[1] + s->first, 3 - s->first, s->unit);
}

/* The top of a peak lies between the nodes, and is found by ever shorter steps uphill. */
static double climb(const survey *s, peak from) {
    double at[2], step[2], height = from.distance;
    for (size_t d = 0; d < 2; d++) {
        const sp_nodes *n = &s->nodes[d];
        size_t node = from.node[d];
        at[d] = n->at[node];
        step[d] = (n->at[SP_MIN(node + 1, n->count - 1)] - n->at[node - (node > 0)]) / 3;
    }
    for (int turn = 0; turn < 160; turn++) {
        size_t d = (size_t)turn % 2;
        const sp_nodes *n = &s->nodes[d];
        double trial[2] = {at[0], at[1]};
        trial[d] = fmax(n->at[0], fmin(at[d] + step[d], n->at[n->count - 1]));
        double reached = trial[d] != at[d] ? distance_at(s, trial) : 0;
        if (reached > height &&
            (!is_trimmed(s->splines[0]) ||
             sp_surface_contains(&s->splines[0]->surface, trial[0], trial[1]))) {
            height = reached;
            at[d] = trial[d];
        } else {
            step[d] *= -0.7;
        }
    }
    return height;
}

bool sp_measure_deviation(sp_context *cx, const sp_object *original, const sp_object *coarse,
                          sp_errors *errors) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_net nets[2] = {sp_object_net(original), sp_object_net(coarse)};
    survey s = {.splines = {original, coarse}, .unit = 1e-300};
    /* Graphs differ in their heights alone. Rounding in an x such as a date would swamp that. */
    if (original->graph)
        for (size_t k = 0; k < 2; k++)
            nets[k] = sp_free_net(cx->pool, s.splines[k]);
    for (size_t i = 0; i < sp_net_size(&nets[0]) * nets[0].width; i++)
        s.unit = fmax(s.unit, fabs(nets[0].points[i]));
    s.first = original->dimension - nets[0].width;
    for (size_t d = 0; d < 2; d++)
        s.nodes[d] = sp_nodes_of(
            cx->pool, &nets[0].along[d],
            SP_MIN(2 * nets[0].along[d].degree + (nets[0].weights ? 2 : 0), SP_MAX_GAUSS_NODES));
    bool scanned = scan(cx, &s, nets);
    *errors = (sp_errors){0, s.area > 0 ? s.unit * sqrt(s.squares / s.area) : 0};
    for (size_t k = 0; k < PEAKS && s.peaks[k].distance > 0.7 * s.peaks[0].distance; k++)
        errors->largest = fmax(errors->largest, s.unit * climb(&s, s.peaks[k]));
    sp_scratch_end(cx, outer);
    return scanned;
}
