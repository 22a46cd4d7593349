/* The names that the language knows. */
#ifndef SP_SERVER_EXPR_VOCABULARY_H
#define SP_SERVER_EXPR_VOCABULARY_H

#include "server/expr/step.h"

/* Any number of arguments from two up. */
#define SP_SEVERAL ((size_t)-1)

typedef struct {
    const char *names; /* its spellings, separated by `|` */
    size_t arguments;
    sp_op op;
    const char *definition; /* in the arguments a and b; if NULL, it is `op` */
} sp_expr_function;

/* The function of this name that takes so many arguments, else any of this name, else NULL. */
const sp_expr_function *sp_expr_find_function(const char *name, size_t arguments);

/* Whether the name is that of a built-in constant, its value, and its literal if that is not exact.
 */
bool sp_expr_find_constant(const char *name, double *value, const char **literal);

/* What to tell someone who called a function that does not exist. */
const char *sp_expr_suggest_function(sp_pool *pool, const char *name);

#endif
