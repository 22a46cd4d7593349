/*
 * The table of fit methods. Each file in methods/ defines `const sp_fit_method sp_FILE_method`
 * and is thereby a row.
 */
#ifndef SP_SERVER_FIT_METHOD_H
#define SP_SERVER_FIT_METHOD_H

#include "protocol/options/methods.h"
#include "server/fit/samples.h"
#include "server/fit/shapes.h"

/* A graph fitted by least squares without constraints, so that its statistics are known. */
typedef struct {
    sp_curve spline;      /* on the knots of the fit, which for closed samples are periodic */
    double smoothing;     /* the factor of the penalty on bending */
    double effective_dof; /* 0 if the fit is not of this kind */
} sp_linear_fit;

typedef struct {
    /* Of the samples' width. For a graph it may instead be the plane curve, with x(u) = u. */
    sp_curve curve;
    const char *method; /* what was really done, if not the method asked for */
    sp_value report;    /* more keys for the object's "fit", or nil */
    const double *u;    /* the samples' parameter values on the curve, if the method moved them */
    bool measured;      /* the method has found its true `errors`, which saves a pass */
    sp_errors errors;
    unsigned shapes; /* the set of sp_shape that a graph is promised to have */
    sp_linear_fit linear;
    /* Set by the caller, for a method that stiffens: the least smoothness, or 0. */
    double bending;
    /* Set by the caller: a graph's polyline goes straight to the store, which keeps no knots for
     * one, so if its errors are measured they may stay NULL. That is a third of its memory. */
    bool knots_optional;
} sp_fit;

typedef struct {
    sp_method_facts about;
    const char *param; /* the "param" that it wants by default, or NULL for the usual one */
    bool path_only;    /* the rows are never sorted or taken as a graph */
    bool stiffens;     /* where it approximates, it heeds the fit's `bending` */
    /* Whether, with these options, it passes near the samples rather than through them. If so it
     * gets repeated parameter values as they are, and one curve across missing rows. NULL: never.
     */
    bool (*approximates)(sp_options options);
    /* Fits samples with at least two different parameter values. It may change none of them, and
     * its curve may share none of their arrays, which are freed before the plot is stored. */
    bool (*fit)(sp_context *cx, const sp_samples *samples, sp_options options, sp_fit *fit);
} sp_fit_method;

/* For `approximates`. */
bool sp_always_approximates(sp_options options);

/* The method that the options name or imply, which is then written into them. Refuses any option
 * that it would ignore, other than those in `handled` (separated by `|`). */
bool sp_choose_method(sp_context *cx, sp_options *options, const char *handled,
                      const sp_fit_method **method);

/* The first given option that is not among `names` (separated by `|`), or NULL. */
const char *sp_option_outside(sp_pool *pool, sp_options options, const char *names);

/* Sets "param" to the method's own, if it has one and the options leave the choice open. */
void sp_prefer_own_param(sp_pool *pool, const sp_fit_method *method, sp_options *options);

/* Fails with a usage error that blames a fit option. */
bool sp_refuse_option(sp_context *cx, const char *option, const char *sentence);

/* Refuses any "ends" but closed, for a method whose open ends are not the user's to choose. */
bool sp_check_free_ends(sp_context *cx, sp_options options);

/* The method with this name, or NULL. */
const sp_fit_method *sp_find_method(const char *name);

/* The names of all methods, separated by `|`. */
const char *sp_method_names(sp_pool *pool);

/* Warns that `distinct` parameter values settle only a lower degree than the one wanted. */
void sp_note_lower_degree(sp_context *cx, size_t distinct, size_t wanted, size_t degree);

/* The option "degree", lowered with a warning if `distinct` parameter values cannot settle it. */
size_t sp_feasible_degree(sp_context *cx, sp_options options, size_t distinct);

#endif
