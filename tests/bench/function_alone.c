/* function_alone EXPRESSION RANGE [TOLERANCE]: prints the least seconds that the server's work on
 * that plot takes, from the text to the checked result, without the socket and the store. */
#include "server/expr/expr.h"
#include "server/fit/assembly/structure.h"

#include <math.h>
#include <stdio.h>

enum {
    ROUNDS = 15
};

static bool fit(sp_context *cx, char **words, double *seconds) {
    sp_value object = sp_map(), options = sp_map(), structure = sp_map();
    sp_value plot;
    sp_map_set(cx->pool, &object, "type", sp_str("function"));
    sp_map_set(cx->pool, &object, "expr", sp_str(words[1]));
    sp_map_set(cx->pool, &object, "range", sp_str(words[2]));
    sp_map_set(cx->pool, &options, "tolerance", words[3] ? sp_str(words[3]) : sp_nil());
    sp_map_set(cx->pool, &object, "fit", options);
    sp_map_set(cx->pool, &structure, "objects", SP_LIST(cx->pool, object));
    double start = sp_now();
    bool fitted = sp_fit_structure(cx, structure, "0000000000000000", &plot);
    *seconds = sp_now() - start;
    return fitted;
}

int main(int count, char **words) {
    double least = INFINITY, seconds;
    if (count < 3)
        return fputs("usage: function_alone EXPRESSION RANGE [TOLERANCE]\n", stderr), 2;
    for (int round = 0; round < ROUNDS; round++) {
        sp_context cx;
        bool fitted = sp_context_open(&cx, 0) && fit(&cx, words, &seconds);
        sp_context_close(&cx);
        if (!fitted)
            return fprintf(stderr, "%s\n", cx.error.message), 1;
        least = fmin(least, seconds);
    }
    printf("%.9f\n", least);
    return 0;
}
