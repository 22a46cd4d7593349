#include "client/read/maple/tree.h"

#include "client/read/words.h"

#include <math.h>
#include <string.h>

const sp_maple *sp_maple_item(const sp_maple *node, size_t index) {
    static const sp_maple nothing = {
        .kind = SP_MAPLE_NAME, .name = "", .value = NAN, .text = {"", 0}};
    return index < node->count ? &node->items[index] : &nothing;
}

bool sp_maple_calls(const sp_maple *node, const char *names) {
    return node->kind == SP_MAPLE_CALL && sp_word_index(names, node->name) >= 0;
}

bool sp_maple_is_undefined(const sp_maple *node) {
    return node->kind == SP_MAPLE_NAME && sp_word_index("undefined|FAIL|infinity", node->name) >= 0;
}

sp_value sp_maple_number(sp_pool *pool, const sp_maple *node) {
    if (isfinite(node->value) || sp_maple_is_undefined(node))
        return isfinite(node->value) ? sp_real(node->value) : sp_nil();
    char *text = sp_format(pool, "%s", sp_cell_text(pool, node->text, SIZE_MAX));
    for (char *at = text; (at = strstr(at, "Pi"));)
        *at = 'p';
    return sp_str(text);
}
