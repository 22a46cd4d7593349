/* An X11 window to draw in with Cairo, and what the user does to it. */
#ifndef SP_DRIVER_VIEW_WINDOW_H
#define SP_DRIVER_VIEW_WINDOW_H

#include "driver/scene/geometry.h"
#include "protocol/base/context.h"

#include <cairo.h>

typedef struct sp_window sp_window;

typedef enum {
    SP_INPUT_NONE,
    SP_INPUT_EXPOSE,
    SP_INPUT_RESIZE,
    SP_INPUT_PRESS,
    SP_INPUT_RELEASE,
    SP_INPUT_MOTION,
    SP_INPUT_LEAVE,
    SP_INPUT_KEY,
    SP_INPUT_CLOSE
} sp_input_kind;

/* X's numbers for buttons, and for the keys that are not characters. */
enum {
    SP_BUTTON_LEFT = 1,
    SP_BUTTON_RIGHT = 3,
    SP_WHEEL_UP,
    SP_WHEEL_DOWN,
    SP_KEY_ESCAPE = 0xff1b,
    SP_KEY_HOME = 0xff50,
    SP_KEY_LEFT,
    SP_KEY_UP,
    SP_KEY_RIGHT,
    SP_KEY_DOWN,
    SP_KEY_PAD_PLUS = 0xffab,
    SP_KEY_PAD_MINUS = 0xffad
};

typedef struct {
    sp_input_kind kind;
    sp_xy at;      /* the pointer, or the new size, in pixels */
    unsigned code; /* a button, a key or a character */
    bool shift, control;
} sp_window_event;

/* Opens a window on $DISPLAY, which is closed with the context's pool. */
bool sp_window_open(sp_context *cx, const char *title, sp_xy size, sp_window **window);

/* The descriptor that is readable when there may be input. */
int sp_window_descriptor(const sp_window *window);

/* The next input, without waiting. Losing the display counts as closing. */
sp_window_event sp_window_input(sp_window *window);

/* Copies an image to the window, with its top this many pixels down. */
void sp_window_paint(sp_window *window, cairo_surface_t *image, double top);

#endif
