/* Covers ranges of a function with panels, from left to right. */
#ifndef SP_SERVER_FIT_FUNCTION_COVER_H
#define SP_SERVER_FIT_FUNCTION_COVER_H

#include "server/fit/function/goal.h"
#include "server/fit/function/panel.h"
#include "server/fit/function/verification.h"

typedef struct {
    sp_panel *panels;
    size_t count;
    sp_ranges sketched;            /* what was too fine to follow */
    sp_range reach[SP_COMPONENTS]; /* beyond these values, some part of the curve was left out */
} sp_trace;

/* Halving a range more often than this leaves less than the smallest double. */
#define SP_COVER_DEPTH 1100

typedef struct {
    const sp_function *f;
    const sp_goal *goal;
    const sp_chebyshev *tables;
    sp_trace trace;
    size_t capacity;
    int next_smoothness; /* of the joint before the next panel */
    sp_care care;
    bool trusting;              /* no proofs are tried */
    size_t effort, most_effort; /* in ranges tried within cells; a proof counts as several */
    /* In the cell under way, how many ranges at each depth were too rough, or lacked a proof. */
    unsigned short rough[SP_COVER_DEPTH], doubtful[SP_COVER_DEPTH];
    unsigned crowd; /* how many of each it may have */
    size_t deepest, bends;
} sp_cover;

/* Appends a panel, joined as `next_smoothness` says. */
void sp_cover_add(sp_cover *cover, const sp_panel *panel);

/* Covers a range in which the function is continuous; an empty one is ignored. False if the effort
 * is spent or the work is called off. */
bool sp_cover_range(sp_cover *cover, sp_range range);

/* Notes that the curve was cut short at this point, on its way out of the view. */
void sp_cover_note_cut(sp_cover *cover, const double *value);

#endif
