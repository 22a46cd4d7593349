/* The corner detectors of Sarfraz 2008, chapter 11: each only says how strong a corner is. */
#ifndef SP_SERVER_FIT_OUTLINE_DETECTORS_H
#define SP_SERVER_FIT_OUTLINE_DETECTORS_H

#include "server/fit/outline/contour.h"

typedef struct {
    double strength;   /* starts as -INFINITY */
    ptrdiff_t support; /* a stronger place within this many steps is the corner instead */
} sp_corner_score;

typedef struct {
    const char *name;
    /* Scores the places of a contour whose steps are about 1 long. */
    void (*score)(sp_pool *pool, const sp_contour *contour, sp_corner_score *scores);
    double threshold; /* a corner is stronger than this */
    size_t window;    /* the fewest points that it can work on */
    ptrdiff_t margin; /* the steps at an open end in which its windows are incomplete */
    bool strict;      /* of two equal places neither is a corner; otherwise the first is */
    bool plane;       /* it cannot work in space */
} sp_detector;

/* The detector with this name; the best one for any other name. */
const sp_detector *sp_detector_named(const char *name);

#endif
