/* Any bytes as Maple text, and whatever that gives as a request to the fitters. */
#include "client/read/maple/plot.h"
#include "server/fit/assembly/structure.h"
#include "tests/fuzz/support/target.h"

void fuzz(sp_context *cx, sp_bytes input) {
    sp_reading reading = {0};
    if (!sp_is_maple_text(input) || !accepted(cx, sp_read_maple(cx, input, "f", &reading)))
        return;
    require(reading.count > 0);
    sp_value objects = sp_list();
    for (size_t i = 0; i < reading.count; i++)
        sp_list_add(cx->pool, &objects, reading.objects[i].map);
    sp_map_set(cx->pool, &reading.plot, "objects", objects);
    sp_value plot;
    accepted(cx, sp_fit_structure(cx, reading.plot, "0123456789abcdef", &plot));
}
