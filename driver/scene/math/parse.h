/* The parser of TeX mathematics. */
#ifndef SP_DRIVER_SCENE_MATH_PARSE_H
#define SP_DRIVER_SCENE_MATH_PARSE_H

#include "driver/scene/math/tree.h"

enum {
    SP_MATH_DEEPEST = 32,  /* atoms within atoms */
    SP_MATH_LONGEST = 2000 /* bytes */
};

typedef struct {
    sp_atom *atoms;
    bool valid;       /* otherwise there are no atoms */
    const char *note; /* why not, or else which commands are unknown; NULL if all is well */
} sp_parsed_math;

/* Reads what stands between the dollars, which may be any bytes. An unknown command and its
 * arguments become words, as they were typed. */
sp_parsed_math sp_parse_math(sp_pool *pool, sp_bytes source);

#endif
