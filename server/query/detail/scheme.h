/*
 * Ways to halve a spline's control points and to undo that (Sarfraz 2008, chapter 15). They work on
 * curves without weights, of any dimension, so a surface passes through them once each way.
 */
#ifndef SP_SERVER_QUERY_DETAIL_SCHEME_H
#define SP_SERVER_QUERY_DETAIL_SCHEME_H

#include "protocol/base/read.h"
#include "protocol/nurbs/curve.h"

/* What a halving takes away. These numbers are stored, so their meaning may never change. */
typedef struct {
    sp_numbers knots, values;
} sp_detail;

typedef struct {
    const char *name;
    bool projects; /* it mixes points, so those of a rational spline must be homogeneous */
    /* Whether a curve has anything left to drop. */
    bool (*can_split)(const sp_curve *fine);
    /* Both allocate their results from `keep`. Merging checks that the detail suits the curve. */
    bool (*split)(sp_context *cx, sp_pool *keep, const sp_curve *fine, sp_curve *coarse,
                  sp_detail *detail);
    bool (*merge)(sp_context *cx, sp_pool *keep, const sp_curve *coarse, sp_detail detail,
                  sp_curve *fine);
} sp_scheme;

/* The choices of the option "scheme". */
extern const sp_scheme sp_knots_scheme, sp_wavelets_scheme, sp_points_scheme;

/* The scheme of this name, or NULL. */
const sp_scheme *sp_find_scheme(const char *name);

/* Checks that stored numbers are as many as they must be. */
bool sp_expect_numbers(sp_context *cx, sp_numbers numbers, size_t count, const char *key);

/* Checks that a curve's knots are in order and clamped. */
bool sp_check_stored_knots(sp_context *cx, const sp_curve *curve);

#endif
