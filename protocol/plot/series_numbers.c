#include "protocol/plot/series_numbers.h"

#include "protocol/base/text.h"

/* A panel with more series than this has no colours to keep apart, and keeps its numbers. */
enum {
    MOST_SERIES = 256
};

typedef struct {
    const char *labels[MOST_SERIES]; /* by their number */
    size_t count;
} known_labels;

static bool is_named(const char *label) {
    return label && *label;
}

static size_t number_of(const known_labels *known, const char *label) {
    for (size_t i = 0; is_named(label) && i < known->count; i++)
        if (sp_same(known->labels[i], label))
            return i;
    return MOST_SERIES;
}

static void number_panel(const known_labels *known, sp_series_name *first,
                         const sp_series_name *end) {
    const char *names[MOST_SERIES] = {0};
    size_t numbers[MOST_SERIES], spare = 0;
    bool taken[MOST_SERIES + 1] = {0}, present[MOST_SERIES] = {0};
    for (const sp_series_name *one = first; one < end; one++) {
        if (one->series >= MOST_SERIES)
            return;
        present[one->series] = true;
        if (is_named(one->label) || !names[one->series])
            names[one->series] = is_named(one->label) ? one->label : one->quantity;
    }
    for (size_t i = 0; i < MOST_SERIES; i++) {
        numbers[i] = number_of(known, names[i]);
        numbers[i] = taken[numbers[i]] ? MOST_SERIES : numbers[i];
        taken[numbers[i]] = true;
    }
    for (size_t i = 0; i < MOST_SERIES; i++) {
        while (spare < MOST_SERIES && taken[spare])
            spare++;
        if (present[i] && numbers[i] == MOST_SERIES)
            taken[numbers[i] = spare] = true;
    }
    for (sp_series_name *one = first; one < end; one++)
        one->series = numbers[one->series];
}

void sp_unify_series(sp_series_name *objects, size_t count) {
    known_labels known = {0};
    for (size_t i = 0; i < count && known.count < MOST_SERIES; i++)
        if (is_named(objects[i].label) && number_of(&known, objects[i].label) == MOST_SERIES)
            known.labels[known.count++] = objects[i].label;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && objects[end].panel == objects[first].panel)
            end++;
        number_panel(&known, objects + first, objects + end);
    }
}
