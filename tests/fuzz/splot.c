/* A .splot file: its header, then the plot, which must come back from its own encoding. */
#include "protocol/plot/splot.h"
#include "protocol/plot/codec.h"
#include "server/query/detail/levels.h"
#include "server/query/evaluation/evaluate.h"
#include "tests/fuzz/support/target.h"

#include <string.h>

static sp_bytes encode(sp_context *cx, const sp_plot *plot, bool compact) {
    sp_buffer packed = {.pool = cx->pool};
    sp_pack(&packed, sp_plot_encode(cx->pool, plot, compact));
    return sp_buffer_bytes(&packed);
}

static void check_round_trip(sp_context *cx, const sp_plot *plot, bool compact) {
    sp_plot again;
    sp_bytes first = encode(cx, plot, compact);
    if (!sp_plot_unpack(cx, first, &again)) {
        require(cx->error.code == SP_TIMEOUT);
        return;
    }
    sp_bytes second = encode(cx, &again, compact);
    require(first.size == second.size && memcmp(first.data, second.data, first.size) == 0);
}

/* First the input's own detail, which may be anything, and then what `coarsen` makes. */
static void check_detail(sp_context *cx, sp_bytes packed) {
    sp_plot plot;
    sp_value summary = sp_map();
    if (accepted(cx, sp_plot_unpack(cx, packed, &plot)))
        accepted(cx, sp_restore_plot(cx, &plot));
    if (accepted(cx, sp_plot_unpack(cx, packed, &plot) &&
                         sp_coarsen_plot(cx, &plot, (sp_options){0}, &summary)))
        accepted(cx, sp_restore_plot(cx, &plot));
}

/* Hardly a mutation would pass the checksum, so the input is also tried behind a true header. */
void fuzz(sp_context *cx, sp_bytes input) {
    sp_bytes packed;
    accepted(cx, sp_splot_open(cx, input, "the input", &packed));

    sp_buffer file = {.pool = cx->pool};
    sp_parts parts = sp_splot_wrap(cx->pool, (sp_parts){&input, 1, input.size}, 2);
    for (size_t i = 0; i < parts.count; i++)
        sp_buffer_add(&file, parts.items[i].data, parts.items[i].size);
    require(sp_splot_open(cx, sp_buffer_bytes(&file), "the input", &packed));

    sp_plot plot;
    sp_value table;
    if (!accepted(cx, sp_plot_unpack(cx, packed, &plot)))
        return;
    accepted(cx, sp_evaluate_plot(cx, &plot, (sp_options){0}, &table));
    check_detail(cx, packed);
    check_round_trip(cx, &plot, true);
    check_round_trip(cx, &plot, false);
}
