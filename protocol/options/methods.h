/*
 * What clients and the server both know of the fit methods. The build copies these facts from the
 * `.about` of each file in server/fit/methods, in the order of the server's own table.
 */
#ifndef SP_PROTOCOL_OPTIONS_METHODS_H
#define SP_PROTOCOL_OPTIONS_METHODS_H

#include "protocol/options/options.h"

typedef enum {
    SP_THROUGH_ROWS,
    SP_NEAR_ROWS,
    SP_ON_CONTROL_POINTS,
    SP_FOR_EXPRESSIONS
} sp_method_kind;

/* Lists are separated by `|`. */
typedef struct {
    const char *names; /* the option "method" says which was asked for */
    sp_method_kind kind;
    const char *phrases;    /* what a legend calls each; NULL for "NAME spline" */
    const char *options;    /* the fit options that it heeds, besides those that arrange the rows */
    const char *implied_by; /* options that choose it when no method is named; may be NULL */
} sp_method_facts;

/* The method that a map of fit options names. Else, of those that it implies, the first that
 * ignores the fewest of them. Else "auto". */
const char *sp_method_of(sp_pool *pool, sp_value fit);

/* What a legend calls a method. */
const char *sp_method_phrase(sp_pool *pool, const char *name);

/* An option's help, which for "method" lists the methods. */
const char *sp_option_help(sp_pool *pool, const sp_option *option);

#endif
