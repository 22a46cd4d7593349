/* A function's domain, divided by what intervals can tell about it. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_PARTITION_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_PARTITION_H

#include "server/fit/formula/function/function.h"

typedef enum {
    SP_ZONE_SMOOTH,
    SP_ZONE_ABSENT, /* it has no finite real value */
    SP_ZONE_EVENT,  /* as narrow as rounding allows, around a pole, jump, corner or edge */
    SP_ZONE_DENSE   /* there are more events than can be told apart */
} sp_zone_kind;

/* What the function does as it comes up to an event. */
typedef enum {
    SP_SIDE_NONE,  /* it is not smooth on this side */
    SP_SIDE_PLAIN, /* its values can be taken right up to the event */
    SP_SIDE_LIMIT, /* it has a limit that the formula cannot give, as sin(x)/x has */
    SP_SIDE_POLE
} sp_side_kind;

typedef struct {
    sp_side_kind kind;
    double room;   /* the length of the smooth zone there */
    bool restless; /* it keeps swinging, as sin(1/x) does */
    /* Unless it is plain: each component's limit, infinite if it diverges, and how far that may be
     * off. */
    double limit[SP_COMPONENTS], doubt[SP_COMPONENTS];
} sp_side;

typedef struct {
    sp_zone_kind kind;
    sp_range range;
    unsigned hazards;
    sp_outcome reason; /* why it is absent */
    double at;         /* the roundest number in an event */
    sp_side sides[2];  /* of an event, left and right; sp_find_one_sided_limits() fills them in */
} sp_zone;

/* Zones in order, which together are the domain. */
typedef struct {
    sp_zone *items;
    size_t count;
} sp_zones;

/* Adds a zone at the end, or extends the last one by it. */
void sp_append_zone(sp_pool *pool, sp_zones *zones, sp_zone zone);

/* Fails only if the work is called off. */
bool sp_partition_domain(const sp_function *f, sp_zones *zones);

#endif
