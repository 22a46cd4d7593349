#include "driver/space/axes.h"

#include <string.h>

/* In units of the font size. */
static const double GAP = 0.25, TITLE_SIZE = 1.1, SHORTEST_AXIS = 2, TICK_SPACING = 2.7,
                    TURNING_RIM = 2.2;

int sp_face_turned(const sp_view_box *view_box, const sp_camera *camera, size_t axis, double side) {
    const double eye[3] = {camera->eye.x, camera->eye.y, camera->eye.z};
    double facing = side * eye[axis] - camera->nearness * view_box->size[axis] / 2;
    return (facing > 1e-9) - (facing < -1e-9);
}

sp_seen sp_axis_point(const sp_axes *axes, const sp_camera *camera, size_t axis, double position) {
    double point[3];
    memcpy(point, axes->axis[axis].through, sizeof point);
    point[axis] = position;
    return sp_project(camera, point);
}

double sp_tick_position(const sp_axes *axes, size_t axis, size_t tick) {
    double half = axes->view_box->size[axis] / 2;
    return fmax(-half, fmin(sp_view_box_position(axes->view_box, axis,
                                                 axes->axis[axis].ticks.items[tick].value),
                            half));
}

static double dot(sp_xy a, sp_xy b) {
    return a.x * b.x + a.y * b.y;
}

static sp_xy unit(sp_xy a) {
    double length = fmax(hypot(a.x, a.y), 1e-12);
    return (sp_xy){a.x / length, a.y / length};
}

/* From the axis's low end to its high end, on the page. */
static sp_xy course_of(const sp_axes *axes, const sp_camera *camera, size_t axis) {
    double half = axes->view_box->size[axis] / 2;
    return sp_moved(sp_axis_point(axes, camera, axis, half).at,
                    sp_axis_point(axes, camera, axis, -half).at, -1);
}

/* Only an edge of the box's silhouette has free room beside it. z takes the leftmost; x and y the
 * lowest, and between equals the side that z leaves free. */
static void choose_edge(sp_axes *axes, const sp_camera *camera, size_t axis) {
    const sp_view_box *view_box = axes->view_box;
    sp_xy liked = axis == 2 ? (sp_xy){-1, 1e-3} : (sp_xy){axes->axis[2].shown ? 1e-3 : -1e-3, 1};
    size_t first = (axis + 1) % 3, second = (axis + 2) % 3;
    double best = -INFINITY;
    for (unsigned edge = 0; edge < 4; edge++) {
        double a = edge & 1 ? 1 : -1, b = edge & 2 ? 1 : -1, point[3] = {0};
        point[first] = a * view_box->size[first] / 2;
        point[second] = b * view_box->size[second] / 2;
        double score = dot(liked, sp_project(camera, point).at);
        if (sp_face_turned(view_box, camera, first, a) *
                    sp_face_turned(view_box, camera, second, b) <=
                0 &&
            score > best) {
            best = score;
            memcpy(axes->axis[axis].through, point, sizeof point);
            axes->axis[axis].shown = true;
        }
    }
}

static void pass_through_origin(sp_axes *axes, size_t axis) {
    for (size_t other = 0; other < 3; other++) {
        const sp_scale *scale = &axes->view_box->scales[other];
        double half = axes->view_box->size[other] / 2,
               zero = sp_view_box_position(axes->view_box, other, scale->log ? 1 : 0);
        axes->axis[axis].through[other] = other == axis ? 0 : fmax(-half, fmin(zero, half));
    }
    axes->axis[axis].shown = true;
}

/* Ticks carry on the grid's lines where those leave the axis clearly, which shows the plane that
 * they belong to. */
static void choose_directions(sp_axes *axes, const sp_camera *camera, size_t index) {
    sp_space_axis *axis = &axes->axis[index];
    sp_xy course = unit(course_of(axes, camera, index)),
          middle = sp_axis_point(axes, camera, index, 0).at;
    sp_xy away = axes->central ? (sp_xy){-0.05, 1} : sp_moved(middle, camera->centre, -1);
    double side = dot((sp_xy){-course.y, course.x}, away) < 0 ? -1 : 1, best = 0.55;
    axis->tick = axis->outwards = (sp_xy){-side * course.y, side * course.x};
    for (size_t other = 0; other < 2 && !axes->central; other++) {
        double point[3];
        memcpy(point, axis->through, sizeof point);
        point[other] += copysign(0.01, point[other]);
        sp_xy step = sp_moved(sp_project(camera, point).at, middle, -1);
        if (other != index && hypot(step.x, step.y) > 1e-3 * camera->scale.x &&
            dot(unit(step), axis->outwards) > best) {
            axis->tick = unit(step);
            best = dot(axis->tick, axis->outwards);
        }
    }
}

/* How far a caption's box reaches from its centre in a direction. A line of type is mostly blank
 * above and below its figures. */
static double extent_of(const sp_placed_text *caption, sp_xy direction) {
    double angle = caption->angle * M_PI / 180;
    return fabs(dot(direction, (sp_xy){cos(angle), -sin(angle)})) * caption->text.width / 2 +
           fabs(dot(direction, (sp_xy){sin(angle), cos(angle)})) * caption->text.height * 0.42;
}

static sp_rect box_of(const sp_placed_text *caption) {
    double across = extent_of(caption, (sp_xy){1, 0}), down = extent_of(caption, (sp_xy){0, 1});
    return (sp_rect){caption->at.x - across, caption->at.y - down, caption->at.x + across,
                     caption->at.y + down};
}

static bool collide(const sp_placed_text *first, const sp_placed_text *second, double clearance) {
    sp_rect a = box_of(first), b = box_of(second);
    return first->text.layout && second->text.layout && a.left < b.right + clearance &&
           b.left < a.right + clearance && a.top < b.bottom && b.top < a.bottom;
}

/* Text along a line reads from left to right, or upwards if the line is nearly upright. */
static double reading_angle(sp_xy course) {
    double angle = atan2(-course.y, course.x) * 180 / M_PI;
    return angle > 100 ? angle - 180 : angle <= -80 ? angle + 180 : angle;
}

static void place_captions(const sp_canvas *canvas, sp_axes *axes, const sp_camera *camera,
                           size_t index) {
    sp_space_axis *axis = &axes->axis[index];
    double em = canvas->font_size, slant = dot(axis->tick, axis->outwards), farthest = 0;
    for (size_t i = 0; i < axis->ticks.count; i++) {
        sp_placed_text *label = &axis->labels[i];
        double extent = extent_of(label, axis->outwards), out = (SP_SPACE_TICK + GAP) * em;
        sp_xy foot = sp_axis_point(axes, camera, index, sp_tick_position(axes, index, i)).at;
        label->at = sp_moved(sp_moved(foot, axis->tick, out), axis->outwards, extent);
        farthest = fmax(farthest, out * slant + 2 * extent);
    }
    sp_xy course = unit(course_of(axes, camera, index));
    /* A letter or two reads best level; more runs along the axis. */
    bool level = axes->central || axis->title.text.width < 2 * em;
    axis->title.angle = level ? 0 : reading_angle(course);
    if (axes->central)
        axis->title.at =
            sp_moved(sp_axis_point(axes, camera, index, axes->view_box->size[index] / 2).at, course,
                     em + extent_of(&axis->title, course));
    else
        axis->title.at =
            sp_moved(sp_axis_point(axes, camera, index, 0).at, axis->outwards,
                     farthest + 2 * GAP * em + extent_of(&axis->title, axis->outwards));
}

static bool is_crowded(const sp_space_axis *axis, double em) {
    for (size_t i = 1; i < axis->ticks.count; i++)
        if (collide(&axis->labels[i - 1], &axis->labels[i], 0.6 * em))
            return true;
    return false;
}

/* Takes fewer ticks until their labels stand clear of one another, but at least two. */
static void choose_ticks(const sp_canvas *canvas, const sp_job *job, sp_axes *axes,
                         const sp_camera *camera, size_t index) {
    sp_pool *pool = canvas->cx->pool;
    sp_space_axis *axis = &axes->axis[index];
    const char *name = sp_axis_name(index),
               *title = sp_option_text(job->options, sp_format(pool, "%slabel", name));
    sp_value wish = sp_get(job->options.map, sp_format(pool, "%sticks", name));
    sp_xy course = course_of(axes, camera, index);
    double em = canvas->font_size, length = hypot(course.x, course.y);
    double intervals = fmax(7, fmin(length / (TICK_SPACING * em), 8));
    for (int tries = 0; tries < 6 && (tries == 0 || is_crowded(axis, em)); tries++) {
        sp_ticks ticks = sp_generous_ticks(pool, &axes->view_box->scales[index], wish,
                                           intervals / pow(1.4, tries));
        if (tries > 0 && (ticks.count < 2 || ticks.count == axis->ticks.count))
            continue;
        axis->ticks = ticks;
        axis->labels = SP_NEW(pool, sp_placed_text, ticks.count);
        for (size_t i = 0; i < ticks.count; i++)
            axis->labels[i].text = sp_text_new(canvas, ticks.items[i].label, em, INFINITY);
        place_captions(canvas, axes, camera, index);
    }
    /* Unlike a plane plot's, these axes cannot be told apart by where they stand. */
    title = title ? title : name;
    if (axis->ticks.note)
        title = sp_format(pool, "%s (%s)", title, axis->ticks.note);
    axis->title.text = sp_text_new(canvas, title, TITLE_SIZE * em, fmax(1.1 * length, 10 * em));
}

static sp_rect joined(sp_rect a, sp_rect b) {
    return (sp_rect){fmin(a.left, b.left), fmin(a.top, b.top), fmax(a.right, b.right),
                     fmax(a.bottom, b.bottom)};
}

static sp_rect place_all(const sp_canvas *canvas, sp_axes *axes, const sp_camera *camera) {
    sp_box box = sp_view_box_box(axes->view_box, 0);
    sp_rect covered = sp_project_box(camera, &box);
    for (size_t index = 0; index < 3; index++) {
        const sp_space_axis *axis = &axes->axis[index];
        if (!axis->shown)
            continue;
        place_captions(canvas, axes, camera, index);
        covered = joined(covered, box_of(&axis->title));
        for (size_t i = 0; i < axis->ticks.count; i++)
            covered = joined(covered, box_of(&axis->labels[i]));
    }
    return covered;
}

/* Where axes meet, their end labels may too. The later one gives way, and the origin has none. */
static void drop_colliding_labels(sp_axes *axes, double em) {
    for (size_t index = 0; index < 3; index++)
        for (size_t i = 0; i < axes->axis[index].ticks.count; i++) {
            sp_placed_text *label = &axes->axis[index].labels[i];
            double crossing = axes->axis[(index + 1) % 3].through[index];
            if (axes->central && fabs(sp_tick_position(axes, index, i) - crossing) < 1e-9)
                label->text = (sp_text){0};
            for (size_t other = 0; other <= index; other++)
                for (size_t k = 0; k < (other < index ? axes->axis[other].ticks.count : i); k++)
                    if (collide(label, &axes->axis[other].labels[k], 0.4 * em))
                        label->text = (sp_text){0};
        }
}

void sp_fit_view_box(const sp_view_box *view_box, sp_rect area, sp_camera *camera) {
    sp_box box = sp_view_box_box(view_box, 0);
    camera->centre = (sp_xy){0, 0};
    camera->scale = (sp_xy){1, 1};
    sp_rect rect = sp_project_box(camera, &box);
    /* A thin box seen end on must not be blown up without bound. */
    double scale = fmax(1, fmin(sp_rect_width(area) / fmax(sp_rect_width(rect), 0.1),
                                sp_rect_height(area) / fmax(sp_rect_height(rect), 0.1)));
    camera->scale = (sp_xy){scale, scale};
    camera->centre = (sp_xy){(area.left + area.right - scale * (rect.left + rect.right)) / 2,
                             (area.top + area.bottom - scale * (rect.top + rect.bottom)) / 2};
}

/* The labels' overhang changes little with the scale, so a few rounds settle it. The view box keeps
 * a third of the area, even if labels must then be cut. */
static sp_rect fit_with_labels(const sp_canvas *canvas, sp_axes *axes, sp_rect area,
                               sp_camera *camera) {
    sp_box box = sp_view_box_box(axes->view_box, 0);
    double across = sp_rect_width(area) / 3, down = sp_rect_height(area) / 3;
    for (int round = 0; round < 4; round++) {
        sp_rect all = place_all(canvas, axes, camera), own = sp_project_box(camera, &box);
        sp_fit_view_box(axes->view_box,
                        (sp_rect){area.left + fmin(own.left - all.left, across),
                                  area.top + fmin(own.top - all.top, down),
                                  area.right - fmin(all.right - own.right, across),
                                  area.bottom - fmin(all.bottom - own.bottom, down)},
                        camera);
    }
    return place_all(canvas, axes, camera);
}

/* Fits the ball that the view box sweeps as it turns, which needs no more than a rim for the
 * labels, since the view box reaches it only at its corners. Gives the square around both. */
static sp_rect fit_for_turning(const sp_view_box *view_box, sp_rect area, double rim,
                               sp_camera *camera) {
    sp_vector diagonal = sp_vector_at(view_box->size);
    double radius = sqrt(sp_dot(diagonal, diagonal)) / 2, sine = radius * camera->nearness,
           half = fmin(sp_rect_width(area), sp_rect_height(area)) / 2,
           scale = fmax(1, fmax(half - rim, half / 2) * sqrt(1 - sine * sine) / radius);
    sp_xy centre = {(area.left + area.right) / 2, (area.top + area.bottom) / 2};
    camera->scale = (sp_xy){scale, scale};
    camera->centre = centre;
    double across = fmin(half + rim, sp_rect_width(area) / 2);
    return (sp_rect){centre.x - across, centre.y - half, centre.x + across, centre.y + half};
}

sp_axes sp_axes_layout(const sp_canvas *canvas, const sp_job *job, const sp_view_box *view_box,
                       sp_rect area, double right_room, sp_camera *camera, sp_rect *covered) {
    double em = canvas->font_size;
    bool any = !sp_option_is(job->options, "axes", "none");
    sp_axes axes = {view_box, sp_option_is(job->options, "axes", "box"),
                    .central = sp_option_is(job->options, "axes", "normal")};
    axes.gridded =
        any && (sp_option_given(job->options, "gridlines") ? sp_option_on(job->options, "gridlines")
                                                           : axes.boxed);
    area.right -= fmin(right_room, sp_rect_width(area) / 2);
    bool fixed = sp_option_on(job->options, "fixed_scale");
    if (fixed)
        *covered = fit_for_turning(view_box, area, any ? TURNING_RIM * em : 0, camera);
    else
        sp_fit_view_box(
            view_box,
            (sp_rect){area.left + 4 * em, area.top, area.right - em, area.bottom - 2 * em}, camera);
    for (size_t axis = 3; any && axis-- > 0;) {
        if (axes.central)
            pass_through_origin(&axes, axis);
        else
            choose_edge(&axes, camera, axis);
        sp_xy course = course_of(&axes, camera, axis);
        axes.axis[axis].shown &= hypot(course.x, course.y) > SHORTEST_AXIS * em;
        if (axes.axis[axis].shown) {
            choose_directions(&axes, camera, axis);
            choose_ticks(canvas, job, &axes, camera, axis);
        }
    }
    if (fixed)
        place_all(canvas, &axes, camera);
    else
        *covered = fit_with_labels(canvas, &axes, area, camera);
    drop_colliding_labels(&axes, em);
    return axes;
}
