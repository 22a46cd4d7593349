#include "protocol/options/types.h"

/* A file's name is any bytes, not only UTF-8. */
static bool type_path(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    (void)option;
    *normal = sp_str(sp_text_of(cx->pool, given));
    return sp_bytes_of(given).size > 0 ||
           sp_fail(cx, SP_USAGE, "expected a file's name, or - for standard output");
}

static const sp_option options[] = {
    {.name = "output",
     .letter = 'o',
     SP_TAKES("FILE", type_path),
     .repeats = true,
     .help = "render to this file, or with - to standard output; may be repeated"},
    {.name = "name",
     SP_TAKES("NAME", sp_type_text),
     .help = "keep the plot under this name until it is removed or replaced"},
    {.name = "json", .type = sp_type_switch, .help = "print JSON instead of a table"},
};

const sp_option_group sp_command_options = {.title = "Output",
                                            .rank = 80,
                                            .scope = SP_SCOPE_COMMAND,
                                            .options = options,
                                            .count = SP_COUNT(options)};
