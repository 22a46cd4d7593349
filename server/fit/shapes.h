/* The shapes that a graph may promise to have everywhere. */
#ifndef SP_SERVER_FIT_SHAPES_H
#define SP_SERVER_FIT_SHAPES_H

/* In the order of the option "shape". */
typedef enum {
    SP_POSITIVE = 1 << 0,
    SP_INCREASING = 1 << 1,
    SP_DECREASING = 1 << 2,
    SP_MONOTONE = 1 << 3, /* either of those two; the caller must choose */
    SP_CONVEX = 1 << 4,
    SP_CONCAVE = 1 << 5
} sp_shape;

#endif
