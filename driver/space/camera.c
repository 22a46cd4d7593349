#include "driver/space/camera.h"

#include "protocol/base/number.h"
#include "protocol/options/types.h"

/* At the widest angle the eye is 1.8 sides of the box from its centre, well outside it. */
static const double NEAREST_EYE = 1.8;
static const double AMBIENT = 0.58, DIFFUSE = 0.44, GLOSS = 0.13;

static sp_camera looking_from(double theta, double phi) {
    theta = fmod(theta, 360) * M_PI / 180;
    phi = fmod(phi, 360) * M_PI / 180;
    sp_camera camera = {.right = {-sin(theta), cos(theta), 0},
                        .eye = {cos(theta) * sin(phi), sin(theta) * sin(phi), cos(phi)},
                        .scale = {1, 1}};
    camera.up = sp_cross(camera.eye, camera.right);
    /* Over the left shoulder, as in relief maps, where hills would otherwise look like hollows. */
    camera.lamp =
        sp_unit(sp_combine(1, sp_combine(-0.42, camera.right, 0.58, camera.up), 0.7, camera.eye));
    camera.halfway = sp_unit(sp_combine(1, camera.lamp, 1, camera.eye));
    return camera;
}

sp_camera sp_camera_of(sp_pool *pool, sp_options options) {
    sp_value given = sp_get(options.map, "orientation");
    if (sp_is_nil(given))
        given = sp_split_text(pool, sp_str(sp_option_text(options, "orientation")), ",");
    double angles[2];
    for (size_t i = 0; i < 2; i++)
        if (!sp_parse_number(sp_text_of(pool, sp_item(given, i)), &angles[i]))
            angles[i] = sp_number_of(sp_item(given, i));
    sp_camera camera = looking_from(angles[0], angles[1]);
    camera.nearness = sp_option_number(options, "perspective") / NEAREST_EYE;
    return camera;
}

sp_camera sp_camera_overhead(void) {
    return (sp_camera){.right = {1, 0, 0}, .up = {0, 1, 0}, .eye = {0, 0, 1}, .scale = {1, 1}};
}

sp_polyline sp_project_polyline(sp_pool *pool, const sp_camera *camera,
                                const sp_polyline3 *polyline) {
    sp_polyline line = {SP_NEW(pool, sp_xy, polyline->count), polyline->count};
    for (size_t i = 0; i < line.count; i++)
        line.points[i] = sp_project(camera, polyline->points[i]).at;
    return line;
}

sp_rect sp_project_box(const sp_camera *camera, const sp_box *box) {
    sp_rect rect = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (unsigned corner = 0; corner < 8; corner++) {
        double point[3];
        for (unsigned axis = 0; axis < 3; axis++)
            point[axis] = corner >> axis & 1 ? box->axis[axis].high : box->axis[axis].low;
        sp_xy at = sp_project(camera, point).at;
        rect = (sp_rect){fmin(rect.left, at.x), fmin(rect.top, at.y), fmax(rect.right, at.x),
                         fmax(rect.bottom, at.y)};
    }
    return rect;
}

/* The light goes on falling past the shadow's edge, ever more gently, so that the dark side keeps
 * both its shape and its colour. */
static double diffuse(double facing) {
    return AMBIENT + DIFFUSE * facing * (facing < 0 ? 1 + facing / 2 : 1);
}

void sp_light(const sp_camera *camera, const float normal[3], float light[2]) {
    sp_vector n = {normal[0], normal[1], normal[2]};
    double facing = sp_dot(n, camera->lamp), mirror = sp_dot(n, camera->halfway), shine = mirror;
    for (int squarings = 0; squarings < 5; squarings++)
        shine = shine * shine + 1e-9;
    light[0] = (float)(diffuse(facing) + (mirror > 0 ? GLOSS * shine : 0));
    light[1] = (float)(diffuse(-facing) + (mirror < 0 ? GLOSS * shine : 0));
}
