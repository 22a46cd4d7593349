/* Any method, applied between corners. */
#ifndef SP_SERVER_FIT_OUTLINE_SPLITTING_H
#define SP_SERVER_FIT_OUTLINE_SPLITTING_H

#include "server/fit/method.h"

/* As sp_fit_as_promised(). If the options ask for corners and the method does not deal with them
 * itself, it fits each piece between two, and the result is one curve that is merely continuous
 * there. */
bool sp_fit_between_corners(sp_context *cx, const sp_fit_method *method, const sp_samples *samples,
                            sp_options options, sp_fit *fit);

#endif
