/* A plot in straight pieces and data units, for devices and formats that have no NURBS. */
#ifndef SP_PROTOCOL_PLOT_STRAIGHTEN_H
#define SP_PROTOCOL_PLOT_STRAIGHTEN_H

#include "protocol/mesh/tessellate.h"
#include "protocol/plot/plot.h"

/* How finely to cut. */
typedef struct {
    double tolerance; /* as a share of each side of the view */
    size_t samples;   /* if not 0, exactly this many chords for each knot span instead */
} sp_density;

/* The density that the render options "quality", "size" and "samples" ask for. */
sp_density sp_density_of(sp_options options);

/* The triangles of a surface or of polygons, cut to the plot's view. */
bool sp_object_mesh(sp_context *cx, const sp_plot *plot, const sp_object *object,
                    sp_density density, sp_mesh *mesh);

/* The polylines of a curve, cut to the plot's view. */
bool sp_object_polylines(sp_context *cx, const sp_plot *plot, const sp_object *object,
                         sp_density density, sp_polylines3 *polylines);

/* The same plot with curves as nurbs of degree 1, surfaces as polygons, and nothing stored as a
 * logarithm. */
bool sp_straighten_plot(sp_context *cx, const sp_plot *plot, sp_density density, sp_plot *straight);

#endif
