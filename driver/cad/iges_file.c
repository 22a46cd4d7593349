#include "driver/cad/iges_file.h"

#include "protocol/base/number.h"
#include "protocol/version.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    TEXT_COLUMNS = 72,
    PARAMETER_COLUMNS = 64,
    MOST_LINES = 9999999
};

static sp_iges_section new_section(sp_pool *pool, char letter) {
    return (sp_iges_section){.text.pool = pool, .letter = letter};
}

static void add_line(sp_iges_section *section, const char *text) {
    sp_buffer_printf(&section->text, "%-72s%c%7zu\n", text, section->letter, ++section->lines);
}

static void close_line(sp_iges_section *section) {
    size_t used = strlen(section->open);
    if (section->owner)
        snprintf(section->open + used, sizeof section->open - used, "%*zu",
                 (int)(TEXT_COLUMNS - used), section->owner);
    add_line(section, section->open);
    section->open[0] = '\0';
}

/* A field and its comma stay on one line. */
static void add_field(sp_iges_section *section, const char *field) {
    size_t used = strlen(section->open), size = strlen(field);
    if (used + size + 1 > (section->owner ? PARAMETER_COLUMNS : TEXT_COLUMNS)) {
        close_line(section);
        used = 0;
    }
    memcpy(section->open + used, field, size);
    memcpy(section->open + used + size, ",", 2);
}

static void close_record(sp_iges_section *section) {
    section->open[strlen(section->open) - 1] = ';';
    close_line(section);
}

/* A real must have a point, and D marks an exponent of double precision. */
static void add_real(sp_iges_section *section, double number) {
    sp_digits digits = sp_number_text(number);
    size_t mantissa = strcspn(digits.text, "e");
    bool scaled = digits.text[mantissa] != '\0';
    char field[sizeof digits.text + 2];
    snprintf(field, sizeof field, "%.*s%s%s%s", (int)mantissa, digits.text,
             strchr(digits.text, '.') ? "" : ".", scaled ? "D" : "",
             digits.text + mantissa + scaled);
    add_field(section, field);
}

sp_iges sp_iges_new(sp_pool *pool) {
    return (sp_iges){.directory = new_section(pool, 'D'), .parameters = new_section(pool, 'P')};
}

void sp_iges_begin(sp_iges *file, int type) {
    file->type = type;
    file->first_line = file->parameters.lines + 1;
    file->parameters.owner = file->directory.lines + 1;
    sp_iges_integer(file, (size_t)type);
}

void sp_iges_integer(sp_iges *file, size_t number) {
    char field[24];
    snprintf(field, sizeof field, "%zu", number);
    add_field(&file->parameters, field);
}

void sp_iges_reals(sp_iges *file, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        add_real(&file->parameters, numbers[i]);
}

size_t sp_iges_end(sp_iges *file, sp_iges_status status, size_t level) {
    char line[160];
    close_record(&file->parameters);
    snprintf(line, sizeof line, "%8d%8zu%8d%8d%8zu%8d%8d%8d%08d", file->type, file->first_line, 0,
             0, level % MOST_LINES, 0, 0, 0, (int)status);
    add_line(&file->directory, line);
    snprintf(line, sizeof line, "%8d%8d%8d%8zu%8d%32d", file->type, 0, 0,
             file->parameters.lines + 1 - file->first_line, 0, 0);
    add_line(&file->directory, line);
    return file->parameters.owner;
}

/* Quoted words stand for strings, which IGES prefixes with their length. */
static void add_fields(sp_iges_section *section, const char *const *fields, size_t count) {
    for (size_t i = 0; i < count; i++)
        add_field(section, fields[i][0] == '\'' ? sp_format(section->text.pool, "%zuH%s",
                                                            strlen(fields[i] + 1), fields[i] + 1)
                                                : fields[i]);
}

/* The unit is the millimetre, which readers leave unscaled. The dates are fixed so that the same
 * plot gives the same bytes. */
static sp_iges_section global_section(sp_pool *pool, const sp_box *extent) {
    static const char product[] = "'splineplot", version[] = "'" SP_VERSION;
    static const char date[] = "'19700101.000000";
    static const char *const before[] = {"',", "';", product, "'plot.igs", product, version,
                                         "32", "38", "6",     "308",       "15",    product,
                                         "1.", "2",  "'MM",   "1",         "1.",    date};
    static const char *const after[] = {"", "", "11", "0", date};
    double size = 0, farthest = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        sp_range range = extent->axis[axis];
        size = fmax(size, sp_width(range));
        farthest = fmax(farthest, fmax(fabs(range.low), fabs(range.high)));
    }
    sp_iges_section section = new_section(pool, 'G');
    add_fields(&section, before, SP_COUNT(before));
    add_real(&section, 1e-9 * (size > 0 ? size : 1));
    add_real(&section, farthest);
    add_fields(&section, after, SP_COUNT(after));
    close_record(&section);
    return section;
}

bool sp_iges_finish(sp_context *cx, const sp_iges *file, const sp_box *extent, sp_buffer *out) {
    if (SP_MAX(file->directory.lines, file->parameters.lines) > MOST_LINES)
        return sp_fail(
            cx, SP_LIMIT,
            "the plot has more numbers than an IGES file holds; fit it with --tolerance");
    sp_iges_section start = new_section(cx->pool, 'S'), end = new_section(cx->pool, 'T');
    sp_iges_section global = global_section(cx->pool, extent);
    add_line(&start, "NURBS geometry from splineplot");
    add_line(&end, sp_format(cx->pool, "S%7zuG%7zuD%7zuP%7zu", start.lines, global.lines,
                             file->directory.lines, file->parameters.lines));
    const sp_iges_section *sections[] = {&start, &global, &file->directory, &file->parameters,
                                         &end};
    for (size_t i = 0; i < SP_COUNT(sections); i++)
        sp_buffer_add(out, sp_buffer_bytes(&sections[i]->text).data, sections[i]->text.size);
    return true;
}
