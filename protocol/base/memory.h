/*
 * Blocks of memory whose owner remembers their size, and a quota that threads share. The first
 * touch of a page costs more than most work on it, on virtual machines by far. So large blocks come
 * straight from the system in huge pages, and a quota keeps some that are freed for the next job.
 */
#ifndef SP_PROTOCOL_BASE_MEMORY_H
#define SP_PROTOCOL_BASE_MEMORY_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Whether a sanitizer that maps shadow memory is built in. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SP_SANITIZED 1
#elif defined(__has_feature)
#define SP_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SP_SANITIZED 0
#endif

typedef struct {
    char *start;
    size_t length;
} sp_spare;

/* Start with SP_QUOTA(bytes), and end with sp_quota_trim(). Wherever one is taken, NULL stands for
 * no limit and no spares. */
typedef struct {
    atomic_size_t used;
    size_t limit;
    pthread_mutex_t lock; /* of the spares */
    sp_spare spares[32];
    size_t spare_count, spare_bytes;
    size_t unneeded; /* the least that `spare_bytes` has been since `reviewed` */
    double reviewed;
} sp_quota;

#define SP_QUOTA(bytes) ((sp_quota){.limit = (bytes), .lock = PTHREAD_MUTEX_INITIALIZER})

/* A holder of no more than this is never refused, so large jobs cannot shut out small ones. */
#define SP_QUOTA_ALLOWANCE ((size_t)4 << 20)

/* Changes what one holder has of a quota from `held` to `wanted` bytes. False, with nothing
 * changed, if that is too much. The functions below leave this to their callers. */
bool sp_quota_change(sp_quota *quota, size_t held, size_t wanted);

/* Gives the spare blocks back to the system. */
void sp_quota_trim(sp_quota *quota);

/* Gives back as much as no job has needed for ten seconds, so that a run of small jobs does not
 * keep what a large one left. Call it often, with the time in seconds. */
void sp_quota_review(sp_quota *quota, double now);

/* A zeroed block, or NULL. */
void *sp_memory_zeroed(sp_quota *quota, size_t size);

/* Resizes a block of `size` bytes, or allocates one for NULL and 0. New room is not zeroed. NULL
 * if that fails, and the block is then as it was. */
void *sp_memory_resize(sp_quota *quota, void *block, size_t size, size_t new_size);

/* Frees a block of this size. NULL is harmless. */
void sp_memory_free(sp_quota *quota, void *block, size_t size);

/* For the main() of a program that stays warm: has malloc keep smaller blocks between jobs too. */
void sp_memory_stay_warm(void);

#endif
