/* The operations of the language on Arb's balls. */
#ifndef SP_SERVER_EXPR_BALL_OPERATIONS_H
#define SP_SERVER_EXPR_BALL_OPERATIONS_H

#include "server/expr/arb_library.h"
#include "server/expr/step.h"

/* One operation: any but SP_OP_SELECT, on finite balls. */
typedef struct {
    const sp_arb *arb;
    sp_op op;
    arb_srcptr a, b; /* b is ignored if there is one operand */
    arb_ptr spare;   /* room to work in */
    slong precision; /* in bits */
} sp_ball_operation;

/* Sets the result. It is not finite where the operation has no real value, or where the balls are
 * too wide to tell. */
void sp_ball_apply(const sp_ball_operation *operation, arb_ptr result);

/* Whether the operation has no real value for any numbers in its balls. */
bool sp_ball_is_undefined(const sp_ball_operation *operation);

#endif
