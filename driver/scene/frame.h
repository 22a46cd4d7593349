/* The frame of a plane plot: where the data goes, and the axes, labels and title around it. */
#ifndef SP_DRIVER_SCENE_FRAME_H
#define SP_DRIVER_SCENE_FRAME_H

#include "driver/scene/text.h"
#include "driver/scene/ticks.h"

/* In units of the font size. */
#define SP_TICK_LENGTH 0.35
#define SP_LABEL_GAP 0.3

typedef struct {
    sp_ticks ticks;
    sp_text *labels; /* one for each tick; empty where it has no room */
    double slant;    /* of the labels, in degrees */
    sp_text note, title;
} sp_axis;

typedef struct {
    union {
        sp_viewport viewport;
        struct {
            sp_rect rect;
            sp_scale scale[2];
        };
    };
    sp_axis axis[2];
    sp_text title;
    sp_rect room;     /* that its labels need on each side */
    double y2_room;   /* the part of that on the right which a second axis takes */
    double font_size; /* the canvas's, or less if the labels would not fit */
    bool has_axes, boxed;
    bool xlabel_at_end; /* of the axis, where a short name of a variable belongs if they cross */
    bool ylabel_at_end;
    bool crossed;       /* the axes go through the origin */
    bool polar;         /* it has rings and spokes, and `has_axes` is false */
    bool wordless;      /* their labels are left to the device */
    sp_options options; /* of its job */
} sp_frame;

/* Finds the largest frame for a view in the canvas's area, leaving each label the room it needs and
 * this much more on the right. An open end of x that just misses a tick is moved out to it. If the
 * canvas's slot is pinned, the frame is there. */
sp_frame sp_frame_measure(const sp_canvas *canvas, const sp_job *job, const sp_box *view,
                          double right_room);

/* Puts a measured frame on a rectangle, its own or another, with ticks to suit. It can then be
 * drawn. */
void sp_frame_place(const sp_canvas *canvas, sp_options options, sp_rect rect, sp_frame *frame);

/* Where a value lands along axis 0 or 1. */
double sp_frame_along(const sp_frame *frame, size_t axis, double value);

/* Where the line of that axis lies across it. */
double sp_frame_axis_line(const sp_frame *frame, size_t axis);

/* How far that axis's ticks and their labels reach out of the frame. */
double sp_frame_label_depth(const sp_frame *frame, size_t axis);

/* How far from the frame the y title ends. */
double sp_frame_ylabel_depth(const sp_canvas *canvas, const sp_frame *frame);

/* How far below the x axis's labels its title starts, and how far above the frame the title ends:
 * each makes way for a note that it would run into. */
double sp_frame_xlabel_drop(const sp_frame *frame);
double sp_frame_title_lift(const sp_frame *frame);

#endif
