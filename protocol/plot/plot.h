/* The fitted plot: primitives, their styles and the plot's options. */
#ifndef SP_PROTOCOL_PLOT_PLOT_H
#define SP_PROTOCOL_PLOT_PLOT_H

#include "protocol/nurbs/bounds.h"
#include "protocol/nurbs/surface.h"
#include "protocol/options/options.h"

/* Hexadecimal digits in a plot's id. */
#define SP_ID_LENGTH 16
#define SP_MAX_SERIES 1000000000

typedef enum {
    SP_NURBS,
    SP_TP_NURBS,
    SP_POINTS,
    SP_POLYGONS,
    SP_TEXT
} sp_primitive;

/* Their "type" words, in that order. */
#define SP_PRIMITIVE_WORDS "nurbs|tp_nurbs|points|polygons|text"

typedef struct {
    size_t count;
    double *points; /* `count` rows of the object's dimension */
} sp_points;

typedef struct {
    size_t count;
    sp_points *outlines; /* each closed implicitly */
} sp_polygons;

typedef struct {
    double position[3];
    const char *text;
} sp_label;

typedef struct {
    sp_primitive type;
    size_t dimension; /* 2 or 3 */
    size_t series;    /* objects of one series share a colour and a legend entry */
    size_t panel;     /* of a figure; otherwise 0 */
    bool y2;          /* it stands on the right-hand axis */
    sp_options style;
    sp_value report; /* "fit": what the method says of its result; nil if there was no fit */
    sp_value detail; /* of a coarsened spline, what restores it, else nil; checked only when used */
    bool graph;      /* x is the curve's parameter */
    bool log[3];     /* this coordinate is stored as its log10 */
    /* What the automatic view should show of it, in stored coordinates, where that is not simply
     * its extent (beside a pole). Holds only on the axes marked in `has_view`. */
    sp_box view;
    bool has_view[3];
    /* Of points: NULL, or a value for each, which its colour or its area shows. */
    double *color_values, *size_values;
    const char *size_label; /* what the sizes stand for, or NULL */
    union {
        sp_curve curve;
        sp_surface surface;
        sp_points points;
        sp_polygons polygons;
        sp_label label;
    };
} sp_object;

/* One set of axes in a figure. */
typedef struct {
    sp_options options; /* its own, which go on top of the figure's */
    sp_box view;
    sp_range y2_view;
} sp_panel;

typedef struct {
    char id[SP_ID_LENGTH + 1];
    size_t dimension;
    sp_options options;
    sp_box view;      /* in data units; an axis that runs backwards has low > high */
    sp_range y2_view; /* of the right-hand axis, if an object stands on that */
    sp_panel *panels; /* none unless it is a figure, whose own view is that of the first */
    size_t panel_count;
    sp_value warnings; /* those of the fit, as a list of strings */
    sp_object *objects;
    size_t count;
} sp_plot;

/* "x", "y" or "z". */
const char *sp_axis_name(size_t axis);

/* Appends an object, raising the plot's dimension to the object's. Give the same pool each time. */
void sp_plot_add(sp_pool *pool, sp_plot *plot, const sp_object *object);

/* Whether text has the form of an id. */
bool sp_is_plot_id(const char *text);

#endif
