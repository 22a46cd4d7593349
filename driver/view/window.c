#include "driver/view/window.h"

#include <cairo-xcb.h>
#include <stdlib.h>
#include <string.h>

struct sp_window {
    xcb_connection_t *display;
    xcb_window_t id;
    xcb_atom_t close_request;
    xcb_get_keyboard_mapping_reply_t *keys;
    cairo_surface_t *surface;
};

static void close_window(void *data) {
    sp_window *window = data;
    if (window->surface) {
        cairo_device_t *device = cairo_device_reference(cairo_surface_get_device(window->surface));
        cairo_surface_destroy(window->surface);
        cairo_device_finish(device);
        cairo_device_destroy(device);
    }
    free(window->keys);
    xcb_disconnect(window->display);
}

static xcb_atom_t atom(xcb_connection_t *display, const char *name) {
    xcb_intern_atom_reply_t *reply = xcb_intern_atom_reply(
        display, xcb_intern_atom(display, 0, (uint16_t)strlen(name), name), NULL);
    xcb_atom_t found = reply ? reply->atom : XCB_ATOM_NONE;
    free(reply);
    return found;
}

static void read_keys(sp_window *window) {
    const xcb_setup_t *setup = xcb_get_setup(window->display);
    uint8_t count = (uint8_t)(setup->max_keycode - setup->min_keycode + 1);
    free(window->keys);
    window->keys = xcb_get_keyboard_mapping_reply(
        window->display, xcb_get_keyboard_mapping(window->display, setup->min_keycode, count),
        NULL);
}

static xcb_visualtype_t *root_visual(const xcb_screen_t *screen) {
    for (xcb_depth_iterator_t depth = xcb_screen_allowed_depths_iterator(screen); depth.rem;
         xcb_depth_next(&depth))
        for (xcb_visualtype_iterator_t visual = xcb_depth_visuals_iterator(depth.data); visual.rem;
             xcb_visualtype_next(&visual))
            if (visual.data->visual_id == screen->root_visual)
                return visual.data;
    return NULL;
}

static void describe(sp_window *window, const char *title) {
    static const char class[] = "splineplot\0splineplot";
    xcb_connection_t *display = window->display;
    xcb_atom_t names[] = {XCB_ATOM_WM_NAME, atom(display, "_NET_WM_NAME")};
    for (size_t i = 0; i < SP_COUNT(names); i++)
        xcb_change_property(display, XCB_PROP_MODE_REPLACE, window->id, names[i],
                            atom(display, "UTF8_STRING"), 8, (uint32_t)strlen(title), title);
    xcb_change_property(display, XCB_PROP_MODE_REPLACE, window->id, XCB_ATOM_WM_CLASS,
                        XCB_ATOM_STRING, 8, sizeof class, class);
    window->close_request = atom(display, "WM_DELETE_WINDOW");
    xcb_change_property(display, XCB_PROP_MODE_REPLACE, window->id, atom(display, "WM_PROTOCOLS"),
                        XCB_ATOM_ATOM, 32, 1, &window->close_request);
}

bool sp_window_open(sp_context *cx, const char *title, sp_xy size, sp_window **opened) {
    static const uint32_t events = XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_STRUCTURE_NOTIFY |
                                   XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_BUTTON_PRESS |
                                   XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_POINTER_MOTION |
                                   XCB_EVENT_MASK_LEAVE_WINDOW;
    sp_window *window = *opened = SP_NEW(cx->pool, sp_window, 1);
    int number = 0;
    window->display = xcb_connect(NULL, &number);
    sp_pool_defer(cx->pool, close_window, window);
    if (xcb_connection_has_error(window->display))
        return sp_fail(cx, SP_IO,
                       "no X11 display answers; set DISPLAY (over ssh, use -X), or leave out -o at "
                       "`splineplot render` to see the plot in the terminal");
    xcb_screen_iterator_t screen = xcb_setup_roots_iterator(xcb_get_setup(window->display));
    for (; number > 0; number--)
        xcb_screen_next(&screen);
    window->id = xcb_generate_id(window->display);
    xcb_create_window(window->display, XCB_COPY_FROM_PARENT, window->id, screen.data->root, 0, 0,
                      (uint16_t)size.x, (uint16_t)size.y, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT,
                      screen.data->root_visual, XCB_CW_EVENT_MASK, &events);
    describe(window, title);
    read_keys(window);
    window->surface = cairo_xcb_surface_create(window->display, window->id,
                                               root_visual(screen.data), (int)size.x, (int)size.y);
    xcb_map_window(window->display, window->id);
    xcb_flush(window->display);
    return true;
}

int sp_window_descriptor(const sp_window *window) {
    return xcb_get_file_descriptor(window->display);
}

static unsigned key_of(const sp_window *window, unsigned keycode, bool shift) {
    if (!window->keys || window->keys->keysyms_per_keycode < 2)
        return 0;
    size_t row = keycode - xcb_get_setup(window->display)->min_keycode;
    const xcb_keysym_t *symbols =
        xcb_get_keyboard_mapping_keysyms(window->keys) + row * window->keys->keysyms_per_keycode;
    return shift && symbols[1] ? symbols[1] : symbols[0];
}

/* The events of keys, buttons and the pointer all start alike. */
static sp_window_event from_device(const sp_window *window, sp_input_kind kind, const void *event) {
    const xcb_button_press_event_t *device = event;
    bool shift = device->state & XCB_MOD_MASK_SHIFT;
    return (sp_window_event){kind,
                             {device->event_x, device->event_y},
                             kind == SP_INPUT_KEY ? key_of(window, device->detail, shift)
                                                  : device->detail,
                             shift,
                             device->state & XCB_MOD_MASK_CONTROL};
}

static sp_window_event translate(sp_window *window, const xcb_generic_event_t *event) {
    const xcb_configure_notify_event_t *resized = (const void *)event;
    const xcb_client_message_event_t *message = (const void *)event;
    switch (event->response_type & 0x7f) {
    case XCB_EXPOSE:
        return (sp_window_event){.kind = SP_INPUT_EXPOSE};
    case XCB_CONFIGURE_NOTIFY:
        cairo_xcb_surface_set_size(window->surface, resized->width, resized->height);
        return (sp_window_event){.kind = SP_INPUT_RESIZE, .at = {resized->width, resized->height}};
    case XCB_BUTTON_PRESS:
        return from_device(window, SP_INPUT_PRESS, event);
    case XCB_BUTTON_RELEASE:
        return from_device(window, SP_INPUT_RELEASE, event);
    case XCB_MOTION_NOTIFY:
        return from_device(window, SP_INPUT_MOTION, event);
    case XCB_KEY_PRESS:
        return from_device(window, SP_INPUT_KEY, event);
    case XCB_LEAVE_NOTIFY:
        return (sp_window_event){.kind = SP_INPUT_LEAVE};
    case XCB_DESTROY_NOTIFY:
        return (sp_window_event){.kind = SP_INPUT_CLOSE};
    case XCB_CLIENT_MESSAGE:
        return (sp_window_event){.kind = message->data.data32[0] == window->close_request
                                             ? SP_INPUT_CLOSE
                                             : SP_INPUT_NONE};
    case XCB_MAPPING_NOTIFY:
        read_keys(window);
        break;
    }
    return (sp_window_event){.kind = SP_INPUT_NONE};
}

sp_window_event sp_window_input(sp_window *window) {
    for (xcb_generic_event_t *event; (event = xcb_poll_for_event(window->display));) {
        sp_window_event input = translate(window, event);
        free(event);
        if (input.kind != SP_INPUT_NONE)
            return input;
    }
    return (sp_window_event){.kind = xcb_connection_has_error(window->display) ? SP_INPUT_CLOSE
                                                                               : SP_INPUT_NONE};
}

void sp_window_paint(sp_window *window, cairo_surface_t *image, double top) {
    cairo_t *cairo = cairo_create(window->surface);
    cairo_set_source_surface(cairo, image, 0, top);
    cairo_paint(cairo);
    cairo_destroy(cairo);
    cairo_surface_flush(window->surface);
    xcb_flush(window->display);
}
