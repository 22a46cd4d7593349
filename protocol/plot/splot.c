#include "protocol/plot/splot.h"

#include "protocol/version.h"

#include <inttypes.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

/* As in PNG, the first byte and the line ends show up a transfer that treated the file as text. */
#define SIGNATURE "\x89SPLOT\r\n"

typedef struct {
    char signature[8];
    uint64_t format, size, checksum;
} file_header;

_Static_assert(sizeof(file_header) == 32, "the header has no padding");

sp_parts sp_splot_wrap(sp_pool *pool, sp_parts packed, uint64_t format) {
    XXH3_state_t hash;
    XXH3_INITSTATE(&hash);
    XXH3_64bits_reset(&hash);
    for (size_t i = 0; i < packed.count; i++)
        XXH3_64bits_update(&hash, packed.items[i].data, packed.items[i].size);
    file_header header = {SIGNATURE, format, packed.size, XXH3_64bits_digest(&hash)};
    sp_parts file = {SP_NEW(pool, sp_bytes, packed.count + 1), packed.count + 1,
                     packed.size + sizeof header};
    file.items[0] = (sp_bytes){sp_copy(pool, &header, 1, sizeof header), sizeof header};
    memcpy(file.items + 1, packed.items, packed.count * sizeof *packed.items);
    return file;
}

sp_parts sp_splot_file(sp_pool *pool, sp_value compact) {
    return sp_splot_wrap(pool, sp_pack_in_parts((sp_buffer){.pool = pool}, compact),
                         (uint64_t)sp_number_of(sp_get(compact, "format")));
}

bool sp_is_splot(sp_bytes file) {
    return file.size >= strlen(SIGNATURE) && memcmp(file.data, SIGNATURE, strlen(SIGNATURE)) == 0;
}

static bool damaged(sp_context *cx, const char *name, const char *how) {
    return sp_fail(cx, SP_DAMAGED, "%s is damaged (%s); restore it from a copy or plot it again",
                   name, how);
}

bool sp_splot_open(sp_context *cx, sp_bytes file, const char *name, sp_bytes *packed) {
    file_header header;
    if (file.size < sizeof header)
        return damaged(cx, name, "it is truncated");
    if (!sp_is_splot(file))
        return damaged(cx, name, "it does not start as a .splot file does");
    memcpy(&header, file.data, sizeof header);
    if (header.format > UINT16_MAX)
        return damaged(cx, name, "its header is garbled");
    if (header.format > SP_FORMAT_VERSION)
        return sp_fail(cx, SP_INVALID,
                       "%s has format %" PRIu64
                       ", newer than this release's %d; upgrade splineplot to open it",
                       name, header.format, SP_FORMAT_VERSION);
    *packed = (sp_bytes){file.data + sizeof header, file.size - sizeof header};
    if (packed->size < header.size)
        return damaged(cx, name, "it is truncated");
    if (header.format == 0 || packed->size != header.size ||
        XXH3_64bits(packed->data, packed->size) != header.checksum)
        return damaged(cx, name, "its checksum does not match");
    return true;
}

uint64_t sp_splot_format(sp_bytes file) {
    file_header header;
    memcpy(&header, file.data, sizeof header);
    return header.format;
}
