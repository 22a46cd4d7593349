/* The "detail" that a coarse spline stores, and restoring the original from it. */
#ifndef SP_SERVER_QUERY_DETAIL_RECONSTRUCT_H
#define SP_SERVER_QUERY_DETAIL_RECONSTRUCT_H

#include "server/query/detail/pyramid.h"

/* Gives the pyramid's spline the "detail" from which sp_restore_object() makes the original. */
bool sp_attach_detail(sp_context *cx, const sp_pyramid *pyramid, sp_object *coarse);

/* Replaces a spline that has detail by its original. The detail is checked, as a client's is. */
bool sp_restore_object(sp_context *cx, sp_object *object);

#endif
