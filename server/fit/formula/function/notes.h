/* What to tell the user about the parts of a function that are not drawn, or only sketched. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_NOTES_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_NOTES_H

#include "server/fit/formula/function/continuous.h"
#include "server/fit/formula/function/partition.h"
#include "server/numeric/ranges.h"

typedef struct {
    const sp_formula *formula;
    bool log_variable; /* zones are in log10 of the variable */
    bool log_value;    /* a value must be positive to be drawn */
} sp_subject;

/* Warns of the absent zones. */
void sp_note_omissions(sp_context *cx, const sp_subject *subject, const sp_zones *zones);

/* The stretches in words, for a note: "for x from 1 to 2 and from 3 to 4". */
const char *sp_name_stretches(sp_pool *pool, const sp_subject *subject, sp_ranges stretches);

/* The same as a list of pairs, for a report: those that reach into `within`, or nil. */
sp_value sp_list_stretches(sp_pool *pool, const sp_subject *subject, sp_ranges stretches,
                           sp_range within);

/* Warns if a graph with this extent has values that are all too small for a double, or for a
 * logarithmic axis too large. */
void sp_note_lost_magnitude(const sp_function *f, const sp_subject *subject, sp_range extent);

/* Fails, for a function of which nothing at all can be drawn. */
bool sp_refuse_absent(sp_context *cx, const sp_subject *subject, const sp_zones *zones);

#endif
