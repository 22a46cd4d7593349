/* What the evaluations of curves and of surfaces share. */
#ifndef SP_SERVER_QUERY_EVALUATION_TABLE_H
#define SP_SERVER_QUERY_EVALUATION_TABLE_H

#include "protocol/plot/plot.h"
#include "server/numeric/covariance.h"
#include "server/numeric/values.h"

/* The objects of one series that make up one function of the parameter. */
typedef struct {
    size_t series, part; /* a series whose objects overlap in their parameter has several parts */
    const sp_object **objects;
    size_t count;
} sp_series_part;

typedef struct {
    sp_options options;
    sp_series_part *subjects;
    size_t count;
    size_t dimension;
    bool graphs;             /* all are graphs, so the place needs no second column */
    bool by_series, by_part; /* whether those columns are needed */
    bool standard_errors;    /* some curve has a covariance, so that column is needed too */
    const sp_object *covariance_owner;
    sp_covariance covariance;
    sp_value columns, rows;
    size_t found; /* rows that have values */
} sp_value_table;

/* Adds a row: the subject's own columns, then `count` cells. Fails if the table is full. */
bool sp_value_table_add(sp_context *cx, sp_value_table *table, const sp_series_part *subject,
                        const double *cells, size_t count);

/* Whether the object is one of the surfaces that together make a graph z(x, y). */
bool sp_is_patch(const sp_object *object);

/* Whether the object stores this parameter as its log10. */
bool sp_parameter_is_log(const sp_object *object, size_t direction);

/* A place in data units as the object's parameter, and back. */
double sp_stored_place(const sp_object *object, size_t direction, double place);
double sp_data_place(const sp_object *object, size_t direction, double u);

/* Fill a table whose subjects are all curves, or all surfaces. */
bool sp_tabulate_curves(sp_context *cx, sp_value_table *table);
bool sp_tabulate_surfaces(sp_context *cx, sp_value_table *table);

#endif
