#include "server/store/identity.h"

#include "protocol/version.h"

#include <inttypes.h>
#include <stdio.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

/* Raise this with any change to what a fit gives, or the store will answer with the old result. */
enum {
    FITTERS_REVISION = 3
};

static uint64_t mix(uint64_t a, uint64_t b) {
    return XXH3_64bits_withSeed(&b, sizeof b, a);
}

static uint64_t hash_value(sp_value value, bool top) {
    if (sp_is_number(value)) {
        double number = sp_number_of(value);
        return XXH3_64bits(&number, sizeof number);
    }
    if (sp_is_str(value) || sp_is_bin(value))
        return XXH3_64bits_withSeed(sp_bytes_of(value).data, sp_bytes_of(value).size, value.type);
    uint64_t hash = mix(value.type, sp_is_true(value));
    for (size_t i = 0; i < sp_length(value); i++)
        if (sp_is_list(value))
            hash = mix(hash, hash_value(sp_item(value, i), false));
        else if (!top || !sp_is_word(sp_key_at(value, i), "name"))
            hash += mix(hash_value(sp_key_at(value, i), false),
                        hash_value(sp_value_at(value, i), false));
    return hash;
}

void sp_structure_id(sp_value structure, char id[SP_ID_LENGTH + 1]) {
    uint64_t fitters = mix(FITTERS_REVISION, hash_value(sp_str(SP_VERSION), false));
    snprintf(id, SP_ID_LENGTH + 1, "%016" PRIx64, mix(fitters, hash_value(structure, true)));
}
