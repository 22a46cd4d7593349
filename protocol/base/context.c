#include "protocol/base/context.h"

#include "protocol/base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    MAX_WARNINGS = 50
};

#define WORD(code, word) word,
static const char *const code_words[] = {SP_ERROR_CODES(WORD)};

bool sp_context_open(sp_context *cx, size_t budget) {
    *cx = (sp_context){0};
    cx->pool = cx->lasting = sp_pool_new(budget);
    return cx->pool || sp_fail(cx, SP_LIMIT, "out of memory");
}

void sp_context_close(sp_context *cx) {
    sp_pool_free(cx->lasting);
    cx->pool = cx->lasting = NULL;
    cx->warnings = NULL;
    cx->warning_count = 0;
}

bool sp_run(sp_context *cx, bool (*task)(sp_context *cx, void *data), void *data) {
    jmp_buf escape;
    sp_pool *pool = cx->pool;
    jmp_buf *outer = sp_pool_set_escape(pool, &escape);
    if (setjmp(escape)) {
        cx->pool = pool;
        sp_pool_set_escape(pool, outer);
        return sp_fail(cx, SP_LIMIT, "this needs more memory than one job may use; send less data");
    }
    bool done = task(cx, data);
    sp_pool_set_escape(pool, outer);
    return done;
}

sp_pool *sp_scratch_begin(sp_context *cx) {
    sp_pool *outer = cx->pool;
    cx->pool = sp_pool_child(outer);
    return outer;
}

void sp_scratch_end(sp_context *cx, sp_pool *outer) {
    sp_pool_free(cx->pool);
    cx->pool = outer;
}

void sp_set_error(sp_context *cx, sp_code code, const char *format, ...) {
    if (cx->error.code != SP_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cx->error.message, sizeof cx->error.message, format, arguments);
    va_end(arguments);
    sp_make_printable(cx->error.message);
    cx->error.code = code;
}

void sp_prefix_path(sp_context *cx, const char *format, ...) {
    char step[sizeof cx->error.path], joined[2 * sizeof step + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(step, sizeof step, format, arguments);
    va_end(arguments);
    char *path = cx->error.path;
    snprintf(joined, sizeof joined, "%s%s%s", step, *path && *path != '[' ? "." : "", path);
    joined[sizeof step - 1] = '\0';
    memcpy(path, joined, strlen(joined) + 1);
    sp_make_printable(path);
}

void sp_clear_error(sp_context *cx) {
    cx->error.code = SP_OK;
    cx->error.message[0] = cx->error.path[0] = '\0';
}

sp_error sp_take_error(sp_context *cx) {
    sp_error taken = cx->error;
    sp_clear_error(cx);
    return taken;
}

void sp_warn(sp_context *cx, const char *format, ...) {
    char line[sizeof cx->error.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    sp_make_printable(line);
    for (size_t i = 0; i < cx->warning_count; i++)
        if (strcmp(cx->warnings[i], line) == 0)
            return;
    if (cx->warning_count == MAX_WARNINGS)
        return;
    const char *copy = sp_text_copy(cx->lasting, line, strlen(line));
    SP_APPEND(cx->lasting, cx->warnings, cx->warning_count, copy);
}

bool sp_may_continue(sp_context *cx) {
    if (atomic_load_explicit(&cx->cancelled, memory_order_relaxed))
        return sp_fail(cx, SP_CANCELLED, "the request was cancelled");
    if (cx->deadline > 0 && sp_now() > cx->deadline)
        return sp_fail(cx, SP_TIMEOUT, "the work ran past its deadline; ask for less");
    return true;
}

void sp_begin_part(sp_context *cx, size_t index, size_t count) {
    cx->part = index;
    cx->parts = count;
    sp_report_progress(cx, 0);
}

void sp_report_progress(sp_context *cx, double fraction) {
    double done = ((double)cx->part + SP_MIN(1, fraction)) / (double)SP_MAX(cx->parts, 1);
    if (done > atomic_load_explicit(&cx->done, memory_order_relaxed))
        atomic_store_explicit(&cx->done, done, memory_order_relaxed);
}

double sp_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

const char *sp_code_word(sp_code code) {
    return code_words[code];
}

sp_code sp_code_from_word(const char *word, sp_code otherwise) {
    for (size_t i = SP_OK + 1; i < SP_COUNT(code_words); i++)
        if (strcmp(code_words[i], word) == 0)
            return (sp_code)i;
    return otherwise;
}
