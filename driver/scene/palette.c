#include "driver/scene/palette.h"

#include "protocol/base/number.h"

#include <math.h>
#include <string.h>

enum {
    STOPS = 17
};

/* Even samples of the published maps: viridis, plasma, inferno and magma (van der Walt, Smith and
 * Firing), cividis (Nuñez, Anderton and Renslow), turbo (Mikhailov) and coolwarm (Moreland). */
static const char NAMES[] = "viridis|plasma|inferno|magma|cividis|turbo|coolwarm|gray";
static const uint32_t maps[][STOPS] = {
    {0x440154, 0x48186a, 0x472d7b, 0x424086, 0x3b528b, 0x33638d, 0x2c728e, 0x26818e, 0x21908c,
     0x1f9f88, 0x28ae80, 0x3ebc74, 0x5dc963, 0x82d34c, 0xabdc32, 0xd5e21a, 0xfde725},
    {0x0d0887, 0x310596, 0x4c02a1, 0x6600a7, 0x7e03a8, 0x9511a2, 0xa92396, 0xbb3587, 0xcb4778,
     0xd9596a, 0xe66c5c, 0xf07f4f, 0xf89441, 0xfdab33, 0xfdc328, 0xf9dd25, 0xf0f921},
    {0x000004, 0x0b0724, 0x210c4a, 0x3c0965, 0x57106d, 0x70196e, 0x89226a, 0xa32b61, 0xbb3755,
     0xd14644, 0xe35932, 0xf1711e, 0xf98d0a, 0xfcab0f, 0xf9ca32, 0xf2e865, 0xfcffa4},
    {0x000004, 0x0a0822, 0x1d1146, 0x36106a, 0x50127c, 0x691c81, 0x822681, 0x9c2e7f, 0xb63779,
     0xcf4170, 0xe65163, 0xf5695c, 0xfb8761, 0xfea571, 0xfec387, 0xfde0a2, 0xfcfdbf},
    {0x00224e, 0x002e6a, 0x1a386f, 0x32436d, 0x434e6c, 0x52596d, 0x61656f, 0x6f7073, 0x7c7b78,
     0x8b8778, 0x9b9376, 0xaba072, 0xbbad6c, 0xccba64, 0xddc958, 0xefd748, 0xfee838},
    {0x30123b, 0x4040a1, 0x466be3, 0x4293ff, 0x29bbec, 0x18dcc3, 0x31f299, 0x6bfd64, 0xa3fd3c,
     0xcced34, 0xedd03a, 0xfdae35, 0xfb8022, 0xec520f, 0xd23105, 0xac1701, 0x7a0403},
    {0x3b4cc0, 0x4d68d7, 0x6282ea, 0x779af7, 0x8db0fe, 0xa3c2fe, 0xb8d0f9, 0xccd9ee, 0xdddddd,
     0xecd3c5, 0xf4c4ad, 0xf7b194, 0xf49a7b, 0xec7f63, 0xde604d, 0xcb3e38, 0xb40426},
    {0x000000, 0x101010, 0x202020, 0x303030, 0x404040, 0x505050, 0x606060, 0x707070, 0x808080,
     0x8f8f8f, 0x9f9f9f, 0xafafaf, 0xbfbfbf, 0xcfcfcf, 0xdfdfdf, 0xefefef, 0xffffff},
};

sp_color sp_unpack_color(uint32_t rgb, double alpha) {
    return (sp_color){(rgb >> 16 & 255) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0,
                      alpha};
}

uint32_t sp_pack_color(sp_color color) {
    return (uint32_t)(lround(255 * color.red) << 16 | lround(255 * color.green) << 8 |
                      lround(255 * color.blue));
}

static uint32_t color_at(const uint32_t *stops, double height) {
    double place = height * (STOPS - 1), below = fmin(floor(place), STOPS - 2), t = place - below;
    sp_color a = sp_unpack_color(stops[(size_t)below], 1),
             b = sp_unpack_color(stops[(size_t)below + 1], 1);
    return sp_pack_color((sp_color){a.red + t * (b.red - a.red), a.green + t * (b.green - a.green),
                                    a.blue + t * (b.blue - a.blue), 1});
}

static void find_stops(sp_pool *pool, const char *name, uint32_t stops[STOPS]) {
    size_t length = strcspn(name, "_");
    bool reversed = sp_same(name + length, "_r");
    int map = SP_MAX(0, sp_word_index(NAMES, sp_format(pool, "%.*s", (int)length, name)));
    for (size_t i = 0; i < STOPS; i++)
        stops[i] = maps[map][reversed ? STOPS - 1 - i : i];
}

static void fill_lookup(sp_palette *palette) {
    for (size_t i = 0, band = 0; i < SP_PALETTE_LOOKUP; i++) {
        while (band + 1 < palette->count &&
               palette->edges[band] <= ((double)i + 0.5) / SP_PALETTE_LOOKUP)
            band++;
        palette->lookup[i] = palette->colors[band];
    }
}

size_t sp_palette_band(const sp_palette *palette, double height) {
    return sp_count_up_to(palette->edges, palette->count - 1, height);
}

const sp_palette *sp_palette_stepped(sp_pool *pool, const char *name, const double *edges,
                                     size_t count) {
    uint32_t stops[STOPS];
    find_stops(pool, name, stops);
    sp_palette *palette = SP_NEW(pool, sp_palette, 1);
    palette->name = name;
    palette->edges = SP_NEW(pool, double, count);
    palette->colors = SP_NEW(pool, uint32_t, count + 1);
    double below = 0;
    for (size_t i = 0; i < count; i++)
        if (edges[i] > below && edges[i] < 1) {
            palette->colors[palette->count] = color_at(stops, (below + edges[i]) / 2);
            palette->edges[palette->count++] = below = edges[i];
        }
    palette->colors[palette->count++] = color_at(stops, (below + 1) / 2);
    fill_lookup(palette);
    return palette;
}

const sp_palette *sp_palette_spread(sp_pool *pool, const sp_palette *palette) {
    sp_palette *spread = sp_copy(pool, palette, 1, sizeof *palette);
    spread->edges = SP_NEW(pool, double, palette->count);
    for (size_t i = 0; i + 1 < palette->count; i++)
        spread->edges[i] = (double)(i + 1) / (double)palette->count;
    fill_lookup(spread);
    return spread;
}

const sp_palette *sp_palette_even(sp_pool *pool, const char *name, size_t count) {
    double *edges = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        edges[i] = (double)i / (double)count;
    return sp_palette_stepped(pool, name, edges, count);
}
