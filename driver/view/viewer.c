#include "driver/view/viewer.h"

#include "driver/view/status.h"
#include "protocol/plot/figure.h"

#include <math.h>
#include <stdio.h>

static const double REST_SECONDS = 0.2, MOVING_ERROR_PIXELS = 2;
static const double ZOOM_STEP = 1.25, DEGREES_A_PIXEL = 0.4, KEY_PIXELS = 25;

static sp_xy pointer_on_page(const sp_viewer *v) {
    return (sp_xy){v->pointer.x * v->page.pixel, v->pointer.y * v->page.pixel};
}

/* In a figure the pointer acts on the panel under it, an inset first; beside all frames, on those
 * in space. */
static void find_panel(sp_viewer *v) {
    for (size_t i = 0; i < v->drawn.panel_count; i++)
        v->drawn.flat &= sp_rect_width(v->drawn.panels[i].rect) > 0;
    for (size_t i = 0; i < v->drawn.panel_count; i++)
        if (sp_rect_width(v->drawn.panels[i].rect) > 0 &&
            sp_rect_holds(v->drawn.panels[i].rect, pointer_on_page(v))) {
            v->drawn.viewport = v->drawn.panels[i];
            v->drawn.flat = true;
        }
}

static void keep_moving(sp_viewer *v) {
    v->stale = true;
    v->rests_at = sp_now() + REST_SECONDS;
}

/* A frame may show a little more than its view, so the first move starts from the picture. */
static sp_scale shown_scale(const sp_viewer *v, const sp_job *navigated, size_t axis) {
    if (v->drawn.flat && !v->stale)
        return v->drawn.viewport.scale[axis];
    if (v->drawn.panel_count > 1 && axis < 2) {
        sp_scale shown = v->drawn.viewport.scale[axis];
        return v->navigation.moved[axis]
                   ? sp_scale_new(v->navigation.ranges[axis], shown.log, shown.date)
                   : shown;
    }
    sp_box view = sp_job_view(navigated);
    return sp_scale_of(navigated, &view, axis);
}

static void steer_axis(sp_viewer *v, const sp_job *navigated, size_t axis, double fixed,
                       double factor, double shift) {
    sp_scale shown = shown_scale(v, navigated, axis);
    /* A range holds for all panels, so only one that they share can move. */
    if (v->drawn.panel_count > 1 &&
        !(axis < 2 && v->drawn.flat && sp_shares_axis(navigated->options, axis))) {
        if (!sp_option_given(navigated->options, "share"))
            snprintf(v->message, sizeof v->message,
                     "only shared axes move; view --panel N shows a panel alone");
        return;
    }
    sp_navigate_axis(&v->navigation, axis, &shown, fixed, factor, shift);
}

/* The picture follows the pointer: a plane plot slides, and one in space turns. */
static void drag(sp_pool *pool, sp_viewer *v, double right, double down) {
    sp_job job = sp_navigated_job(pool, &v->job, &v->navigation);
    sp_rect rect = v->drawn.viewport.rect;
    if (v->drawn.flat) {
        steer_axis(v, &job, 0, 0, 1, -right * v->page.pixel / sp_rect_width(rect));
        steer_axis(v, &job, 1, 0, 1, down * v->page.pixel / sp_rect_height(rect));
    } else {
        sp_navigate_eye(pool, &v->navigation, &job, -right * DEGREES_A_PIXEL,
                        -down * DEGREES_A_PIXEL);
    }
    keep_moving(v);
}

/* What is under the pointer stays there. Shift zooms x alone, and Control y alone. */
static void zoom(sp_pool *pool, sp_viewer *v, sp_window_event input) {
    sp_job job = sp_navigated_job(pool, &v->job, &v->navigation);
    sp_rect rect = v->drawn.viewport.rect;
    sp_xy at = pointer_on_page(v);
    double factor = input.code == SP_WHEEL_UP ? 1 / ZOOM_STEP : ZOOM_STEP,
           fixed[] = {0.5, 0.5, 0.5};
    if (v->drawn.flat) {
        fixed[0] = (at.x - rect.left) / sp_rect_width(rect);
        fixed[1] = (rect.bottom - at.y) / sp_rect_height(rect);
    }
    for (size_t axis = 0; axis < (v->drawn.flat ? 2U : 3U); axis++)
        if ((!input.shift || axis == 0) && (!input.control || axis == 1))
            steer_axis(v, &job, axis, fixed[axis], factor, 0);
    keep_moving(v);
}

static bool press(sp_context *cx, sp_viewer *v, sp_window_event input) {
    v->dragging |= input.code == SP_BUTTON_LEFT;
    if (input.code == SP_WHEEL_UP || input.code == SP_WHEEL_DOWN)
        zoom(cx->pool, v, input);
    if (input.code != SP_BUTTON_RIGHT || !v->drawn.flat)
        return true;
    sp_xy data = sp_viewport_data(&v->drawn.viewport, pointer_on_page(v));
    return sp_stream_notify(cx, v->command, "pick",
                            SP_LIST(cx->pool, sp_real(data.x), sp_real(data.y)));
}

/* The command renders the file, so that it can be in any format. */
static bool save(sp_context *cx, sp_viewer *v) {
    sp_options options = sp_navigated_job(cx->pool, &v->job, &v->navigation).given;
    if (!sp_option_given(options, "size") && !sp_option_given(options, "dpi"))
        sp_options_set(cx->pool, &options, "size",
                       sp_str(sp_format(cx->pool, "%dx%d", v->page.columns, v->page.rows)));
    return sp_stream_notify(cx, v->command, "save", SP_LIST(cx->pool, options.map));
}

static bool type(sp_context *cx, sp_viewer *v, unsigned key) {
    bool finer = key == '+' || key == '=' || key == SP_KEY_PAD_PLUS;
    if (key == 's')
        return save(cx, v);
    if (key == 'q' || key == SP_KEY_ESCAPE)
        v->closed = true;
    else if (key == 'r' || key == SP_KEY_HOME)
        v->navigation = (sp_navigation){0};
    else if (key == 'c')
        v->navigation.control_points = !v->navigation.control_points;
    else if (key == 'g')
        v->navigation.grid = !v->navigation.grid;
    else if (finer || key == '-' || key == SP_KEY_PAD_MINUS)
        sp_navigate_density(&v->navigation, finer);
    else if (key >= SP_KEY_LEFT && key <= SP_KEY_DOWN)
        drag(cx->pool, v, KEY_PIXELS * ((key == SP_KEY_LEFT) - (key == SP_KEY_RIGHT)),
             KEY_PIXELS * ((key == SP_KEY_UP) - (key == SP_KEY_DOWN)));
    else
        return true;
    v->stale = true;
    return true;
}

static void resize(sp_viewer *v, sp_xy size) {
    int columns = (int)size.x, rows = (int)fmax(1, size.y - sp_status_height(&v->page));
    if (columns == v->page.columns && rows == v->page.rows)
        return;
    v->page.columns = columns;
    v->page.rows = rows;
    v->page.width = columns * v->page.pixel;
    v->page.height = rows * v->page.pixel;
    keep_moving(v);
}

bool sp_viewer_respond(sp_context *cx, sp_viewer *v, sp_window_event input) {
    v->exposed |= input.kind == SP_INPUT_EXPOSE;
    v->closed |= input.kind == SP_INPUT_CLOSE;
    v->inside &= input.kind != SP_INPUT_LEAVE;
    v->dragging &= input.kind != SP_INPUT_RELEASE || input.code != SP_BUTTON_LEFT;
    v->status_stale = true;
    if (input.kind == SP_INPUT_RESIZE)
        resize(v, input.at);
    if (input.kind != SP_INPUT_MOTION && input.kind != SP_INPUT_PRESS && input.kind != SP_INPUT_KEY)
        return true;
    v->message[0] = '\0';
    if (input.kind == SP_INPUT_KEY)
        return type(cx, v, input.code);
    if (v->dragging && input.kind == SP_INPUT_MOTION)
        drag(cx->pool, v, input.at.x - v->pointer.x, input.at.y - v->pointer.y);
    v->pointer = input.at;
    v->inside = true;
    find_panel(v);
    return input.kind != SP_INPUT_PRESS || press(cx, v, input);
}

/* The window's size changes the room, and not the size of the type. */
static void draw(sp_context *cx, sp_viewer *v) {
    sp_job job = sp_navigated_job(cx->pool, &v->job, &v->navigation);
    sp_page page = v->page;
    if (v->rests_at > 0) {
        page.tolerance = fmax(page.tolerance, MOVING_ERROR_PIXELS * page.pixel);
        sp_options_set(cx->pool, &job.options, "quality", sp_str("draft"));
    }
    page.samples = sp_option_count(job.options, "samples");
    if (!v->image || cairo_image_surface_get_width(v->image) != page.columns ||
        cairo_image_surface_get_height(v->image) != page.rows) {
        cairo_surface_destroy(v->image);
        v->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, page.columns, page.rows);
    }
    if (!sp_picture_draw(cx, &job, &page, v->image, &v->drawn) || cx->warning_count) {
        snprintf(v->message, sizeof v->message, "%.250s",
                 cx->error.code == SP_OK ? cx->warnings[0] : cx->error.message);
        sp_make_printable(v->message);
    }
    v->navigation.legend = v->drawn.legend;
    find_panel(v);
    sp_clear_error(cx);
}

static const char *status_of(sp_pool *pool, const sp_viewer *v) {
    size_t samples = v->navigation.samples;
    const char *density =
        samples ? sp_format(pool, "   (%zu chord%s a span)", samples, sp_plural(samples)) : "";
    if (v->message[0])
        return v->message;
    if (v->drawn.flat && v->inside && sp_rect_holds(v->drawn.viewport.rect, pointer_on_page(v)))
        return sp_format(
            pool, "%s%s",
            sp_describe_place(pool, &v->drawn.viewport, pointer_on_page(v), v->page.pixel),
            density);
    if (!v->drawn.flat && v->navigation.turned)
        return sp_format(pool, "--orientation %.0f,%.0f%s", v->navigation.theta, v->navigation.phi,
                         density);
    return sp_format(pool,
                     "drag: %s   wheel: zoom   + −: density   c: control points   g: grid   r: "
                     "reset   s: save%s",
                     v->drawn.flat ? "pan" : "turn", density);
}

void sp_viewer_refresh(sp_context *cx, sp_viewer *v) {
    if (v->rests_at > 0 && sp_now() >= v->rests_at) {
        v->rests_at = 0;
        v->stale = true;
    }
    if (v->stale)
        draw(cx, v);
    if (v->stale || v->exposed)
        sp_window_paint(v->window, v->image, 0);
    if (v->stale || v->exposed || v->status_stale)
        sp_paint_status(cx, v->window, &v->page, status_of(cx->pool, v));
    v->stale = v->exposed = v->status_stale = false;
}
