/* Any bytes as a PBM, PGM or PPM image, and whatever that gives as a request to the tracer. */
#include "client/read/image/netpbm.h"
#include "server/fit/assembly/structure.h"
#include "tests/fuzz/support/target.h"

void fuzz(sp_context *cx, sp_bytes input) {
    sp_image image;
    if (!sp_is_netpbm(input) || !accepted(cx, sp_read_netpbm(cx, input, "f", &image)))
        return;
    require(image.width > 0 && image.height > 0 && image.width * image.height <= 8 * input.size);
    sp_value object = sp_map(), structure = sp_map();
    sp_map_set(cx->pool, &object, "type", sp_str("image"));
    sp_map_set(cx->pool, &object, "width", sp_count(image.width));
    sp_map_set(cx->pool, &object, "height", sp_count(image.height));
    sp_map_set(cx->pool, &object, "pixels", sp_bin(image.pixels, image.width * image.height));
    sp_map_set(cx->pool, &structure, "objects", SP_LIST(cx->pool, object));
    sp_value plot;
    bool traced = sp_fit_structure(cx, structure, "0123456789abcdef", &plot);
    require(cx->error.code != SP_FIT_FAILED);
    accepted(cx, traced);
}
