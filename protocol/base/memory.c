#include "protocol/base/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    MOST_SPARE_BYTES = 1 << 30,
    REVIEW_SECONDS = 10,
    WARM_HEAP_BYTES = 32 << 20
};

/* Sanitizers know the bounds only of what comes from malloc. */
static bool is_mapped(size_t size) {
    return size >= HUGE_PAGE && !SP_SANITIZED;
}

/* Linux aligns a mapping to huge pages if its length is a whole number of them. */
static size_t mapped_length(size_t size) {
    return (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static char *map(size_t length) {
    void *block = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
    madvise(block, length, MADV_HUGEPAGE);
    return block;
}

/* The front of a spare. The lock is held. */
static char *cut_spare(sp_quota *quota, sp_spare *spare, size_t length) {
    char *start = spare->start;
    *spare = (sp_spare){start + length, spare->length - length};
    quota->spare_bytes -= length;
    if (spare->length == 0)
        *spare = quota->spares[--quota->spare_count];
    return start;
}

static void release_spares(sp_quota *quota, size_t bytes) {
    while (bytes > 0 && quota->spare_count > 0) {
        size_t length = quota->spares[0].length < bytes ? quota->spares[0].length : bytes;
        munmap(cut_spare(quota, &quota->spares[0], length), length);
        bytes -= length;
    }
}

/* The smallest spare that will do. If there is none, the caller is about to take `otherwise` bytes
 * from the system, and as many are given back first, so that spares never raise the peak. */
static char *take_spare(sp_quota *quota, size_t length, size_t otherwise) {
    if (!quota)
        return NULL;
    sp_spare *best = NULL;
    pthread_mutex_lock(&quota->lock);
    for (sp_spare *spare = quota->spares; spare < quota->spares + quota->spare_count; spare++)
        if (spare->length >= length && (!best || spare->length < best->length))
            best = spare;
    char *block = best ? cut_spare(quota, best, length) : NULL;
    if (!block)
        release_spares(quota, otherwise);
    if (quota->unneeded > quota->spare_bytes)
        quota->unneeded = quota->spare_bytes;
    pthread_mutex_unlock(&quota->lock);
    return block;
}

/* Joins the block with the spares that it touches, and keeps that if there is room. */
static bool keep_spare(sp_quota *quota, sp_spare block) {
    if (quota->spare_bytes + block.length > MOST_SPARE_BYTES ||
        quota->spare_count == sizeof quota->spares / sizeof quota->spares[0])
        return false;
    for (size_t i = quota->spare_count; i-- > 0;) {
        sp_spare other = quota->spares[i];
        bool before = other.start + other.length == block.start;
        if (!before && block.start + block.length != other.start)
            continue;
        cut_spare(quota, &quota->spares[i], other.length);
        block = (sp_spare){before ? other.start : block.start, block.length + other.length};
    }
    quota->spares[quota->spare_count++] = block;
    quota->spare_bytes += block.length;
    return true;
}

static void unmap(sp_quota *quota, char *start, size_t length) {
    bool kept = false;
    if (quota) {
        pthread_mutex_lock(&quota->lock);
        kept = keep_spare(quota, (sp_spare){start, length});
        pthread_mutex_unlock(&quota->lock);
    }
    if (!kept)
        munmap(start, length);
}

void sp_quota_trim(sp_quota *quota) {
    pthread_mutex_lock(&quota->lock);
    release_spares(quota, SIZE_MAX);
    quota->unneeded = 0;
    pthread_mutex_unlock(&quota->lock);
}

void sp_quota_review(sp_quota *quota, double now) {
    pthread_mutex_lock(&quota->lock);
    if (now - quota->reviewed >= REVIEW_SECONDS) {
        release_spares(quota, quota->unneeded);
        quota->unneeded = quota->spare_bytes;
        quota->reviewed = now;
    }
    pthread_mutex_unlock(&quota->lock);
}

void *sp_memory_zeroed(sp_quota *quota, size_t size) {
    if (!is_mapped(size))
        return calloc(1, size);
    char *spare = take_spare(quota, mapped_length(size), mapped_length(size));
    return spare ? memset(spare, 0, size) : map(mapped_length(size));
}

void *sp_memory_resize(sp_quota *quota, void *block, size_t size, size_t new_size) {
    if (!is_mapped(size) && !is_mapped(new_size))
        return realloc(block, new_size);
    size_t length = is_mapped(size) ? mapped_length(size) : 0, wanted = mapped_length(new_size);
    if (is_mapped(new_size) && wanted <= length) {
        if (wanted < length)
            unmap(quota, (char *)block + wanted, length - wanted);
        return block;
    }
    char *other =
        is_mapped(new_size) ? take_spare(quota, wanted, wanted - length) : malloc(new_size);
    if (!other && is_mapped(new_size)) {
        /* This fails for a block that was joined from several mappings. */
        void *moved = length ? mremap(block, length, wanted, MREMAP_MAYMOVE) : MAP_FAILED;
        if (moved != MAP_FAILED)
            return moved;
        other = map(wanted);
    }
    if (other && block) {
        memcpy(other, block, size < new_size ? size : new_size);
        sp_memory_free(quota, block, size);
    }
    return other;
}

void sp_memory_free(sp_quota *quota, void *block, size_t size) {
    if (block && is_mapped(size))
        unmap(quota, block, mapped_length(size));
    else
        free(block);
}

bool sp_quota_change(sp_quota *quota, size_t held, size_t wanted) {
    if (!quota || wanted == held)
        return true;
    size_t used = atomic_load(&quota->used);
    do {
        if (wanted > held && wanted > SP_QUOTA_ALLOWANCE && used - held + wanted > quota->limit)
            return false;
    } while (!atomic_compare_exchange_weak(&quota->used, &used, used - held + wanted));
    return true;
}

void sp_memory_stay_warm(void) {
    mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, WARM_HEAP_BYTES);
}
