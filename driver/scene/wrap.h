/*
 * Where a label that is too long breaks. Pango would fill the first line and leave a scrap on the
 * last, and would break a formula at any slash or in the middle of a name.
 */
#ifndef SP_DRIVER_SCENE_WRAP_H
#define SP_DRIVER_SCENE_WRAP_H

#include "protocol/base/text.h"

/* The text with newlines that make `lines` of about equal length, none with more than `share` of
 * its bytes. It breaks at spaces and after operators, by preference outside brackets, and never
 * within a script. NULL if that cannot be done, or if the text has lines of its own. */
const char *sp_break_lines(sp_pool *pool, const char *text, size_t lines, double share);

#endif
