#include "client/read/lines.h"

#include <string.h>

size_t sp_count_lines(sp_bytes text) {
    typedef signed char lanes __attribute__((vector_size(16)));
    const size_t batch = 127 * sizeof(lanes); /* which no lane's count overflows in */
    size_t count = 0, at = 0;
    while (text.size - at > batch) {
        lanes sums = {0}, here, next;
        for (size_t stop = at + batch; at < stop; at += sizeof here) {
            /* This pass is the first to touch the text, and the hardware stops at each page. */
            __builtin_prefetch(text.data + SP_MIN(at + 4096, text.size));
            memcpy(&here, text.data + at, sizeof here);
            memcpy(&next, text.data + at + 1, sizeof next);
            sums -= (here == '\n') | ((here == '\r') & (next != '\n'));
        }
        for (size_t i = 0; i < sizeof sums; i++)
            count += (size_t)sums[i];
    }
    for (; at < text.size; at++)
        count += text.data[at] == '\n' ||
                 (text.data[at] == '\r' && (at + 1 == text.size || text.data[at + 1] != '\n'));
    return count;
}
