/*
 * What every piece of work carries: its memory, its first error, its warnings and the means to
 * stop it. A function that takes a context and returns bool has set the error when it returns
 * false, and whatever it allocated stays with the context's pool.
 */
#ifndef SP_PROTOCOL_BASE_CONTEXT_H
#define SP_PROTOCOL_BASE_CONTEXT_H

#include "protocol/base/pool.h"

#include <stdatomic.h>
#include <stdbool.h>

#define SP_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* The codes and their words on the wire; docs/protocol.md says what each means. */
#define SP_ERROR_CODES(X)                                                                          \
    X(SP_OK, "ok")                                                                                 \
    X(SP_USAGE, "usage")                                                                           \
    X(SP_INVALID, "invalid")                                                                       \
    X(SP_NOT_FOUND, "not_found")                                                                   \
    X(SP_FIT_FAILED, "fit_failed")                                                                 \
    X(SP_DRIVER_FAILED, "driver_failed")                                                           \
    X(SP_LIMIT, "limit")                                                                           \
    X(SP_IO, "io")                                                                                 \
    X(SP_DAMAGED, "damaged")                                                                       \
    X(SP_PROTOCOL, "protocol")                                                                     \
    X(SP_CANCELLED, "cancelled")                                                                   \
    X(SP_TIMEOUT, "timeout")                                                                       \
    X(SP_UNAVAILABLE, "unavailable")                                                               \
    X(SP_DENIED, "denied")

#define SP_ERROR_ENUMERATOR(code, word) code,
typedef enum {
    SP_ERROR_CODES(SP_ERROR_ENUMERATOR)
} sp_code;

typedef struct {
    sp_code code;
    char message[1024]; /* one sentence: the cause, and the remedy if there is one */
    char path[128];     /* the field at fault, such as objects[1].fit.degree; may be empty */
} sp_error;

typedef struct sp_context sp_context;
struct sp_context {
    sp_pool *pool;    /* where work allocates now */
    sp_pool *lasting; /* outlives every scratch pool */
    sp_error error;
    const char **warnings;
    size_t warning_count;
    atomic_bool cancelled; /* may be set from another thread */
    double deadline;       /* on the clock of sp_now(); 0 for none */
    _Atomic double done;   /* the fraction of the work, 0 if unknown; another thread may read it */
    size_t part, parts;    /* see sp_begin_part() */
    /* Evaluates a constant such as "2*pi". Only the server has one. */
    bool (*evaluate)(sp_context *cx, const char *text, double *value);
};

/* Starts a context with a pool of this budget (0: no bound). Fails if out of memory. */
bool sp_context_open(sp_context *cx, size_t budget);

/* Frees everything that was allocated through the context. Its error stays readable. */
void sp_context_close(sp_context *cx);

/* Runs `task`, turning exhausted memory into a `limit` error. Calls may nest. */
bool sp_run(sp_context *cx, bool (*task)(sp_context *cx, void *data), void *data);

/* Directs allocation to a new scratch pool and returns the outer one, to copy results into. */
sp_pool *sp_scratch_begin(sp_context *cx);

/* Frees the scratch pool and goes back to `outer`. */
void sp_scratch_end(sp_context *cx, sp_pool *outer);

/* Records an error, unless one is recorded already. sp_fail() does so and is false. */
void sp_set_error(sp_context *cx, sp_code code, const char *format, ...) SP_PRINTF(3);
#define sp_fail(...) (sp_set_error(__VA_ARGS__), false)

/* Puts a key or an [index] in front of the error's path, on the way out of nested values.
 * sp_fail_in() does so and is false. */
void sp_prefix_path(sp_context *cx, const char *format, ...) SP_PRINTF(2);
#define sp_fail_in(...) (sp_prefix_path(__VA_ARGS__), false)

/* Forgets the error, before trying something else. */
void sp_clear_error(sp_context *cx);

/* The same, but returns it, to be said in other words. */
sp_error sp_take_error(sp_context *cx);

/* Adds a line for the user. Repeats are dropped, and so is all past the first fifty. */
void sp_warn(sp_context *cx, const char *format, ...) SP_PRINTF(2);

/* False, with the error set, once the work is cancelled or overdue. Long loops must ask. */
bool sp_may_continue(sp_context *cx);

/* Says that the work has `count` parts, and that the one with this index now begins. */
void sp_begin_part(sp_context *cx, size_t index, size_t count);

/* Says what fraction of the present part is done, for a progress bar, which never moves back. */
void sp_report_progress(sp_context *cx, double fraction);

/* Seconds on a clock that never steps. */
double sp_now(void);

/* A code's word on the wire. */
const char *sp_code_word(sp_code code);

/* The code with this word, or `otherwise`. */
sp_code sp_code_from_word(const char *word, sp_code otherwise);

#endif
