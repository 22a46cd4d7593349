/* One object on the view box: its triangles, lines and points. */
#ifndef SP_DRIVER_SPACE_BODY_H
#define SP_DRIVER_SPACE_BODY_H

#include "driver/scene/palette.h"
#include "driver/scene/pen.h"
#include "driver/space/view_box.h"
#include "protocol/mesh/polylines.h"

/* How a surface or a polygon is drawn, in the order of the words of `style`. Code relies on
 * it: the looks with parameter lines stand together, and those with heights come last. */
typedef enum {
    SP_SHADED,
    SP_MESHED,
    SP_WIREFRAME,
    SP_HIDDEN_LINE,
    SP_CONTOURED,
    SP_FLAT_CONTOURS,
    SP_HEAT_MAP
} sp_look;

typedef struct {
    const sp_object *object;
    sp_pen pen;
    sp_look look;
    const char *colormap; /* NULL for the pen's one colour */
    const sp_palette *palette;
    sp_mesh mesh;
    const double *tilted; /* if not NULL, the vertices' heights for its contours */
    bool in_cells;        /* that is level around each knot */
    size_t too_few;      /* the lines each way that a vector file allows it, if it needs far more */
    sp_polylines3 lines; /* of a curve */
    sp_polyline3 dots;   /* markers, or the position of a text */
} sp_body;

typedef struct {
    const sp_view_box *view_box;
    double scale;     /* points to a unit of the view box */
    double tolerance; /* of triangles, in points */
} sp_cutting;

/* The look that a style asks of a surface. */
sp_look sp_look_of(sp_options style);

/* Whether that is a map, which lies flat. */
bool sp_lies_flat(sp_look look);

/* Whether a heat map has been asked for in bands between contours. */
bool sp_is_banded(const sp_body *body);

/* Whether lines are drawn along its contours. */
bool sp_has_contour_lines(const sp_body *body);

/* How much detail the page's quality asks for: 1 if normal, about a half for a draft and two for
 * fine work. */
double sp_fineness(const sp_page *page);

/* Fills in the geometry of a body that has its object, pen and look, cut to the view box's box. */
bool sp_body_place(const sp_canvas *canvas, const sp_cutting *cutting, sp_body *body);

#endif
