#include "client/cli/help/reference.h"

#include "client/cli/help/help.h"
#include "protocol/base/number.h"
#include "protocol/options/methods.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A long run of zeros is hard to count. */
static const char *bound_text(sp_pool *pool, double bound) {
    sp_digits full = sp_number_text(bound);
    const char *brief = sp_format(pool, "%.0e", bound), *mark = strchr(brief, 'e');
    if (fabs(bound) < 1e6 || isinf(bound) || strtod(brief, NULL) != bound)
        return sp_format(pool, "%s", full.text);
    return sp_format(pool, "%.*se%ld", (int)(mark - brief), brief, strtol(mark + 1, NULL, 10));
}

static const char *range_of(sp_pool *pool, const sp_option *option) {
    if (option->least == 0 && option->most == 0)
        return "";
    const char *least = bound_text(pool, option->least), *most = bound_text(pool, option->most);
    if (isinf(option->most))
        return sp_format(pool, "%s %s", option->above_least ? "above" : "from", least);
    return sp_format(pool, option->above_least ? "above %s, up to %s" : "%s to %s", least, most);
}

static void print_cell(const char *text) {
    printf("| ");
    for (; *text; text++)
        printf("%s%c", *text == '|' ? "\\" : "", *text);
    putchar(' ');
}

static const char *place_of(sp_scope scope) {
    switch (scope) {
    case SP_SCOPE_FIT:
        return "Keys of an object's `fit`.";
    case SP_SCOPE_STYLE:
        return "Keys of an object's `style`; at `render` they restyle every object.";
    case SP_SCOPE_PLOT:
        return "Keys at the top of the structure, or options of `render`.";
    case SP_SCOPE_RENDER:
        return "Options of `render`.";
    case SP_SCOPE_EVAL:
        return "Options of `eval`.";
    case SP_SCOPE_DETAIL:
        return "Options of `coarsen` and `levels`.";
    default:
        return "Flags of the command alone.";
    }
}

void sp_print_option_reference(sp_pool *pool) {
    printf("# Options\n\n`make docs` writes this page from the table in "
           "`protocol/options/groups/`. A flag's key in JSON and on\n"
           "the wire is its name with `_` for `-`, and takes the flag's text or the natural "
           "MessagePack value.\n"
           "A switch is turned off by `--no-NAME`.\n");
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++) {
        printf("\n## %s\n\n%s\n\n| Flag | Meaning | Range | Default |\n|---|---|---|---|\n",
               group->title, place_of(group->scope));
        for (const sp_option *option = group->options; option < group->options + group->count;
             option++) {
            print_cell(sp_format(pool, "`%s`", sp_option_synopsis(pool, option)));
            print_cell(sp_option_help(pool, option));
            print_cell(range_of(pool, option));
            print_cell(option->fallback ? option->fallback : "");
            puts("|");
        }
    }
}
