/*
 * From the rows of a table to the primitives of one series, in these stages:
 *
 *   logarithmic.c   takes the logarithms that the axes ask for;
 *   arrangement.c   orders the rows as a graph or a path, and closing.c closes them;
 *   parameterize.c  gives a path its parameter values (Heidrich 1995, chapter 4);
 *   series.c        breaks them at gaps, and has the method fit each piece;
 *   statistics.c    estimates the noise of a least-squares fit, and confidence.c adds its band.
 */
#ifndef SP_SERVER_FIT_SERIES_SERIES_H
#define SP_SERVER_FIT_SERIES_SERIES_H

#include "server/fit/series/rows.h"
#include "server/fit/source.h"

/* Arranges the rows, breaks them where values are missing, fits each piece by the source's method
 * and adds the results to the plot. `handled` lists fit options that the caller has dealt with,
 * separated by `|`; "confidence" among them says that the rows are measurements, which may have a
 * band. The rows are in data units: logarithmic axes are dealt with here.
 *
 * A method that needs a further number for each row finds the row through sp_sample_row(). */
bool sp_fit_rows(sp_context *cx, const sp_source *source, sp_rows rows, const char *handled);

#endif
