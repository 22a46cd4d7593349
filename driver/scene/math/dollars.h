/* Which dollar signs enclose a formula, and which are money. */
#ifndef SP_DRIVER_SCENE_MATH_DOLLARS_H
#define SP_DRIVER_SCENE_MATH_DOLLARS_H

/* The dollar that closes the formula opened by the one at `opening`, or NULL if that one is text.
 * The text runs from `start` to `end`, and a NUL comes at or after its end. */
const char *sp_closing_dollar(const char *start, const char *opening, const char *end);

#endif
