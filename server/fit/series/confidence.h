/* The pointwise confidence band of a graph that is fitted by least squares or smoothing. */
#ifndef SP_SERVER_FIT_SERIES_CONFIDENCE_H
#define SP_SERVER_FIT_SERIES_CONFIDENCE_H

#include "server/fit/series/statistics.h"
#include "server/fit/source.h"

/* Adds the band at the options' "confidence" to the plot, and what `eval` needs to the fit's
 * report. Call it before adding the curve, which then lies on top. Where the rows leave the noise
 * or the curve unknown, it gives a note instead. */
bool sp_add_confidence_band(sp_context *cx, const sp_source *source, sp_options options,
                            const sp_samples *samples, sp_noise noise, sp_fit *fit);

/* Notes that the source's series gets no band, and why. */
void sp_note_no_band(sp_context *cx, const sp_source *source, const char *cause);

#endif
