/* Maple's expressions as a tree, with no regard to what they mean in a plot. */
#ifndef SP_CLIENT_READ_MAPLE_TREE_H
#define SP_CLIENT_READ_MAPLE_TREE_H

#include "protocol/base/value.h"

typedef enum {
    SP_MAPLE_NUMBER,
    SP_MAPLE_NAME, /* also a string */
    SP_MAPLE_LIST,
    SP_MAPLE_SET,
    SP_MAPLE_CALL,     /* the items are its arguments */
    SP_MAPLE_EQUATION, /* of two items */
    SP_MAPLE_RANGE,    /* of two items */
    SP_MAPLE_FORMULA   /* arithmetic, which the server works out from the text */
} sp_maple_kind;

typedef struct sp_maple sp_maple;
struct sp_maple {
    sp_maple_kind kind;
    unsigned line;
    const char *name; /* of a name or a call; otherwise empty */
    double value;     /* of a number, of a ratio, or of the index in _AXIS[2](...); otherwise NaN */
    sp_bytes text;    /* as it was written */
    sp_maple *items;
    size_t count;
};

/* An item, or past the last one an empty name. */
const sp_maple *sp_maple_item(const sp_maple *node, size_t index);

/* Whether the node is a call of one of these names, separated by `|`. */
bool sp_maple_calls(const sp_maple *node, const char *names);

/* Whether it stands for no value: undefined, FAIL, or an infinity. */
bool sp_maple_is_undefined(const sp_maple *node);

/* A number for the wire: itself, nil if undefined, or a constant expression as text. */
sp_value sp_maple_number(sp_pool *pool, const sp_maple *node);

#endif
