/* Settles each column's decimal mark and order of dates from what its cells show. */
#ifndef SP_CLIENT_READ_TABLE_SPELLING_H
#define SP_CLIENT_READ_TABLE_SPELLING_H

#include "client/read/table/body.h"

/* The spelling to start from: what the options say, else a point and the day first. */
sp_spelling sp_given_spelling(sp_pool *pool, sp_options options);

/* Brings the spellings into line with the tallies. Returns whether that changed any. */
bool sp_settle_spellings(const sp_layout *layout, const sp_tally *tallies, sp_options options,
                         sp_spelling *spellings);

/* What is to be said of how a column was read. */
typedef struct {
    size_t line;
    const char *text; /* NULL if there is nothing to say */
} sp_remark;

/* Why the column's dates cannot be trusted. */
sp_remark sp_doubt_dates(sp_pool *pool, const sp_tally *tally, sp_options options);

/* The guess, if any, behind the column's decimal mark. */
sp_remark sp_doubt_decimals(sp_pool *pool, const sp_layout *layout, const sp_tally *tally,
                            sp_spelling spelling, sp_options options);

#endif
