#include "driver/space/contours.h"

#include "driver/scene/text.h"
#include "driver/space/details.h"
#include "driver/space/heights.h"
#include "protocol/base/number.h"

/* In units of the font size. */
static const double LABEL_SIZE = 0.85, PADDING = 0.25, ELBOW_ROOM = 5, HEADROOM = 0.3;
enum {
    CANDIDATES = 48,
    MOST_LABELS = 150,
    MOST_CELLS_A_SIDE = 1000,
    /* Levels have marks from FIRST_MARK on. */
    NO_LEVEL = 0,
    SEVERAL_LEVELS,
    FIRST_MARK
};

typedef struct {
    sp_xy at;
    double radius;
} spot;

typedef struct {
    const sp_canvas *canvas;
    sp_rect frame;
    spot taken[MOST_LABELS];
    size_t taken_count;
    /* The frame in square cells, each with the mark of the level that passes through it. */
    uint32_t *cells;
    size_t columns, rows;
    double cell;
    uint32_t mark; /* that of the level at hand */
} labeller;

/* A polyline with the length up to each of its points. */
typedef struct {
    sp_polyline line;
    double *lengths;
} measured;

static measured measure(sp_pool *pool, sp_polyline line) {
    measured m = {line, SP_NEW(pool, double, line.count)};
    for (size_t i = 1; i < line.count; i++) {
        const sp_xy *at = &line.points[i];
        m.lengths[i] = m.lengths[i - 1] + hypot(at->x - at[-1].x, at->y - at[-1].y);
    }
    return m;
}

static sp_xy point_along(const measured *m, double length) {
    size_t next = SP_MAX(1, sp_count_up_to(m->lengths, m->line.count - 1, length));
    sp_xy a = m->line.points[next - 1], b = m->line.points[next];
    double t =
        (length - m->lengths[next - 1]) / fmax(m->lengths[next] - m->lengths[next - 1], 1e-12);
    return (sp_xy){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

static void add_stretch(sp_pool *pool, const measured *m, double from, double to, sp_path *path) {
    sp_polyline part = {0};
    SP_APPEND(pool, part.points, part.count, point_along(m, from));
    for (size_t i = 0; i < m->line.count; i++)
        if (m->lengths[i] > from && m->lengths[i] < to)
            SP_APPEND(pool, part.points, part.count, m->line.points[i]);
    SP_APPEND(pool, part.points, part.count, point_along(m, to));
    SP_APPEND(pool, path->lines, path->count, part);
}

static uint32_t *cell_at(const labeller *l, sp_xy at) {
    double column = fmax(0, fmin((at.x - l->frame.left) / l->cell, (double)l->columns - 1)),
           row = fmax(0, fmin((at.y - l->frame.top) / l->cell, (double)l->rows - 1));
    return &l->cells[(size_t)row * l->columns + (size_t)column];
}

static void mark_segment(const labeller *l, sp_xy from, sp_xy to) {
    int steps = 1 + (int)(fmax(fabs(to.x - from.x), fabs(to.y - from.y)) / l->cell);
    for (int i = 0; i < steps; i++) {
        uint32_t *cell = cell_at(
            l, (sp_xy){from.x + (to.x - from.x) * i / steps, from.y + (to.y - from.y) * i / steps});
        *cell = *cell == NO_LEVEL || *cell == l->mark ? l->mark : SEVERAL_LEVELS;
    }
}

static void mark_contours(labeller *l, const sp_camera *camera, const sp_polylines3 *contours,
                          size_t levels) {
    double across = sp_rect_width(l->frame), down = sp_rect_height(l->frame);
    l->cell = fmax(l->canvas->font_size / 8, fmax(across, down) / MOST_CELLS_A_SIDE);
    l->columns = 1 + (size_t)(across / l->cell);
    l->rows = 1 + (size_t)(down / l->cell);
    l->cells = SP_NEW(l->canvas->cx->pool, uint32_t, l->columns * l->rows);
    for (size_t level = 0; level < levels; level++) {
        l->mark = FIRST_MARK + (uint32_t)level;
        for (const sp_polyline3 *line = contours[level].items;
             line < contours[level].items + contours[level].count; line++)
            for (size_t i = 1; i < line->count; i++)
                mark_segment(l, sp_project(camera, line->points[i - 1]).at,
                             sp_project(camera, line->points[i]).at);
    }
}

/* Whether a contour of another level would run through a label between these points. */
static bool is_struck(const labeller *l, sp_xy from, sp_xy to) {
    double length = fmax(hypot(to.x - from.x, to.y - from.y), 1e-9);
    sp_xy step = {(to.x - from.x) / length * l->cell, (to.y - from.y) / length * l->cell};
    int aside = (int)lround(HEADROOM * l->canvas->font_size / l->cell),
        along = (int)(length / l->cell);
    for (int i = 1; i < along; i++)
        for (int k = -aside; k <= aside; k++) {
            uint32_t mark = *cell_at(
                l, (sp_xy){from.x + i * step.x - k * step.y, from.y + i * step.y + k * step.x});
            if (mark != NO_LEVEL && mark != l->mark)
                return true;
        }
    return false;
}

/* A good place is straight, nearly level and away from other labels. Negative if it will not do. */
static double merit_of(const labeller *l, const measured *m, double middle, double half) {
    double em = l->canvas->font_size, clear = ELBOW_ROOM * em;
    sp_xy at = point_along(m, middle), from = point_along(m, middle - half),
          to = point_along(m, middle + half);
    sp_rect inner = sp_rect_grown(l->frame, -0.7 * em);
    double bend = sqrt(sp_segment_distance2(at, from, to)) / em;
    for (const spot *other = l->taken; other < l->taken + l->taken_count; other++)
        clear = fmin(clear, hypot(at.x - other->at.x, at.y - other->at.y) - half - other->radius);
    if (clear < 0 || bend > 0.45 || !sp_rect_holds(inner, from) || !sp_rect_holds(inner, to) ||
        is_struck(l, from, to))
        return -1;
    return 2 - 4 * bend + clear / (ELBOW_ROOM * em) + 0.5 * fabs(to.x - from.x) / (2 * half);
}

/* Adds the line to the path, with a gap where it has written the label. */
static void add_labelled(labeller *l, const measured *m, const sp_text *label, sp_path *path) {
    sp_pool *pool = l->canvas->cx->pool;
    double length = m->lengths[m->line.count - 1], best = 0, middle = 0;
    double half = label->width / 2 + PADDING * l->canvas->font_size;
    bool wanted = label->layout && length > 6 * half && l->taken_count < MOST_LABELS;
    for (int i = 0; wanted && i < CANDIDATES; i++) {
        double tried = half + (length - 2 * half) * (i + 0.5) / CANDIDATES;
        double merit = merit_of(l, m, tried, half);
        middle = merit > best ? tried : middle;
        best = fmax(best, merit);
    }
    if (best == 0) {
        SP_APPEND(pool, path->lines, path->count, m->line);
        return;
    }
    add_stretch(pool, m, 0, middle - half, path);
    add_stretch(pool, m, middle + half, length, path);
    sp_xy from = point_along(m, middle - half), to = point_along(m, middle + half),
          at = {(from.x + to.x) / 2, (from.y + to.y) / 2};
    l->taken[l->taken_count++] = (spot){at, half};
    sp_text_draw(l->canvas, label, at, (sp_xy){0.5, 0.5},
                 atan2(to.x < from.x ? to.y - from.y : from.y - to.y, fabs(to.x - from.x)) * 180 /
                     M_PI);
}

void sp_contours_draw(const sp_projection *projection, const sp_body *body, sp_rect frame) {
    const sp_canvas *canvas = projection->canvas;
    sp_pool *pool = canvas->cx->pool;
    labeller l = {canvas, .frame = frame};
    sp_levels levels = sp_model_levels(pool, projection->model, body);
    const sp_polylines3 *contours = sp_body_contours(pool, body, levels);
    bool labelled =
        body->look == SP_FLAT_CONTOURS && sp_option_on(body->pen.style, "contour_labels");
    if (labelled)
        mark_contours(&l, &projection->camera, contours, levels.count);
    bool inked = body->palette && !sp_lies_on_heat_map(projection->model, body);
    for (size_t i = 0; i < levels.count && sp_may_continue(canvas->cx); i++) {
        sp_pen pen = sp_contour_pen(canvas, projection->model, body, levels.items[i].position);
        sp_text label = sp_text_new(canvas, labelled ? levels.items[i].label : NULL,
                                    LABEL_SIZE * canvas->font_size, INFINITY);
        sp_path path = {0};
        l.mark = FIRST_MARK + (uint32_t)i;
        sp_canvas_color(canvas, inked ? canvas->ink : pen.color);
        for (size_t k = 0; k < contours[i].count; k++) {
            measured line = measure(
                pool, sp_project_polyline(pool, &projection->camera, &contours[i].items[k]));
            add_labelled(&l, &line, &label, &path);
        }
        sp_pen_stroke(canvas, &pen, &path, !canvas->page.samples);
    }
}
