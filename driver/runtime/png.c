#include "driver/runtime/png.h"

#include <arpa/inet.h>
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <math.h>
#include <string.h>

#ifdef __x86_64__
#include <tmmintrin.h>
#endif

enum {
    COLOR_RGB = 2,
    COLOR_RGBA = 6,
    FILTER_NONE = 0,
    UNIT_METRE = 1,
    OVERRUN = 4,
    BAND_BYTES = 1 << 17
};

static void add_number(sp_buffer *out, size_t number) {
    uint32_t big_endian = htonl((uint32_t)number);
    sp_buffer_add(out, &big_endian, sizeof big_endian);
}

/* Returns where the chunk starts, for end_chunk(). */
static size_t begin_chunk(sp_buffer *out, const char *type) {
    add_number(out, 0);
    sp_buffer_add(out, type, 4);
    return out->size - 8;
}

static void end_chunk(sp_buffer *out, size_t start) {
    uint32_t length = htonl((uint32_t)(out->size - start - 8));
    memcpy(out->data + start, &length, sizeof length);
    add_number(out, crc32_gzip_refl(0, (const unsigned char *)out->data + start + 4,
                                    out->size - start - 4));
}

#ifdef __x86_64__
/* Packs whole groups of four pixels, and returns how many pixels those are. */
__attribute__((target("ssse3"))) static size_t pack_fours(const uint32_t *pixels, size_t width,
                                                          unsigned char *row) {
    const __m128i order = _mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, -1, -1, -1, -1);
    size_t x = 0;
    for (; x + 4 <= width; x += 4)
        _mm_storeu_si128((__m128i *)(row + 3 * x),
                         _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)(pixels + x)), order));
    return x;
}
#endif

/* Writes up to OVERRUN bytes past the row. */
static void pack_opaque_row(const uint32_t *pixels, size_t width, unsigned char *row) {
    size_t x = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("ssse3"))
        x = pack_fours(pixels, width, row);
#endif
    for (; x < width; x++) {
        uint32_t rgb = htonl(pixels[x] << 8);
        memcpy(row + 3 * x, &rgb, sizeof rgb);
    }
}

/* Cairo's colours are multiplied by their alpha; PNG's are not. */
static void pack_translucent_row(const uint32_t *pixels, size_t width, unsigned char *row) {
    for (size_t x = 0; x < width; x++) {
        uint32_t alpha = pixels[x] >> 24;
        for (size_t c = 0; c < 3; c++)
            row[4 * x + c] =
                (unsigned char)(alpha
                                    ? ((pixels[x] >> (16 - 8 * c) & 255) * 255 + alpha / 2) / alpha
                                    : 0);
        row[4 * x + 3] = (unsigned char)alpha;
    }
}

static bool compress(struct isal_zstream *stream, sp_buffer *out) {
    do {
        stream->next_out = (uint8_t *)sp_buffer_reserve(out, BAND_BYTES);
        stream->avail_out = BAND_BYTES;
        if (isal_deflate(stream) != COMP_OK)
            return false;
        out->size += BAND_BYTES - stream->avail_out;
    } while (stream->avail_in > 0 ||
             (stream->end_of_stream && stream->internal_state.state != ZSTATE_END));
    return true;
}

/* When ISA-L's fast loop starts a stream, its choice of matches depends on where the stream lies in
 * memory, so one picture could give two files. A byte that is flushed alone bypasses that loop. */
static bool compress_first_byte(struct isal_zstream *stream, sp_buffer *out) {
    stream->avail_in = 1;
    stream->flush = SYNC_FLUSH;
    bool compressed = compress(stream, out);
    stream->flush = NO_FLUSH;
    return compressed;
}

/* Rows are packed a band at a time, which stays in the cache until it is compressed. A plot is
 * mostly runs of one colour, so filtering the rows gains little. */
static bool add_pixels(sp_pool *pool, cairo_surface_t *image, bool opaque, sp_buffer *out) {
    size_t width = (size_t)cairo_image_surface_get_width(image),
           height = (size_t)cairo_image_surface_get_height(image);
    size_t stride = (size_t)cairo_image_surface_get_stride(image) / sizeof(uint32_t);
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(image);
    size_t row_bytes = 1 + width * (opaque ? 3 : 4), band_rows = 1 + BAND_BYTES / row_bytes;
    unsigned char *band = sp_resize(pool, NULL, band_rows * row_bytes + OVERRUN, 1);
    struct isal_zstream *stream = SP_NEW(pool, struct isal_zstream, 1);
    isal_deflate_init(stream);
    stream->level = 1;
    stream->level_buf_size = ISAL_DEF_LVL1_DEFAULT;
    stream->level_buf = SP_NEW(pool, uint8_t, ISAL_DEF_LVL1_DEFAULT);
    stream->gzip_flag = IGZIP_ZLIB;
    for (size_t top = 0; top < height; top += band_rows) {
        size_t rows = SP_MIN(band_rows, height - top);
        for (size_t y = 0; y < rows; y++) {
            band[y * row_bytes] = FILTER_NONE;
            (opaque ? pack_opaque_row : pack_translucent_row)(pixels + (top + y) * stride, width,
                                                              band + y * row_bytes + 1);
        }
        stream->next_in = band;
        if (top == 0 && !compress_first_byte(stream, out))
            return false;
        stream->avail_in = (uint32_t)(band + rows * row_bytes - stream->next_in);
        stream->end_of_stream = top + rows == height;
        if (!compress(stream, out))
            return false;
    }
    return true;
}

bool sp_write_png(sp_context *cx, cairo_surface_t *image, double dpi, sp_buffer *out) {
    bool opaque = cairo_image_surface_get_format(image) == CAIRO_FORMAT_RGB24;
    cairo_surface_flush(image);
    sp_buffer_add(out, "\x89PNG\r\n\x1a\n", 8);
    size_t chunk = begin_chunk(out, "IHDR");
    add_number(out, (size_t)cairo_image_surface_get_width(image));
    add_number(out, (size_t)cairo_image_surface_get_height(image));
    sp_buffer_add(out, (unsigned char[]){8, opaque ? COLOR_RGB : COLOR_RGBA, 0, 0, 0}, 5);
    end_chunk(out, chunk);
    chunk = begin_chunk(out, "pHYs");
    for (int axis = 0; axis < 2; axis++)
        add_number(out, (size_t)lround(dpi / 0.0254));
    sp_buffer_add(out, (unsigned char[]){UNIT_METRE}, 1);
    end_chunk(out, chunk);
    chunk = begin_chunk(out, "IDAT");
    if (!add_pixels(cx->pool, image, opaque, out))
        return sp_fail(cx, SP_DRIVER_FAILED, "the picture could not be compressed");
    end_chunk(out, chunk);
    end_chunk(out, begin_chunk(out, "IEND"));
    return true;
}
