#include "client/cli/help/manual.h"

#include "client/cli/help/help.h"
#include "protocol/version.h"

#include <stdio.h>
#include <string.h>

static const char HEAD[] =
    ".TH SPLINEPLOT 1 \"\" \"splineplot " SP_VERSION "\"\n.nh\n.ad l\n"
    ".SH NAME\nsplineplot \\- plot functions and data: fit once, render at any quality\n"
    ".SH SYNOPSIS\n.B splineplot\nCOMMAND [ARGUMENT...] [OPTION...]\n"
    ".SH DESCRIPTION\nA server, started on first use, fits functions and data with splines and "
    "stores the result. Drivers render it at any size without fitting again.\n.PP\n"
    "A SOURCE is an expression, a file, or \\- for standard input. A + separates groups of "
    "sources: "
    "column, fit and style options hold for their group, the others for the whole plot. "
    "A PLOT is an id, a name, or the path of a .splot file.\n";

static const char TAIL[] =
    ".SH ENVIRONMENT\n.TP\n.B SPLINEPLOT_SOCKET\nThe server's socket.\n"
    ".TP\n.B SPLINEPLOT_STORE\nThe directory of fitted plots.\n"
    ".TP\n.B SPLINEPLOT_DRIVER_PATH\nMore directories with drivers, searched first.\n"
    ".SH EXIT STATUS\n0 on success, 1 for bad data or a failed job, 2 for wrong usage.\n"
    ".SH SEE ALSO\n.BR splineplotd (1),\nand the manual in share/doc/splineplot.\n";

/* Hyphens and quotes must come out as they are typed, so that they can be copied to a shell. */
static void print_line(const char *text, size_t size) {
    static const char special[] = "-\\'`^~";
    static const char *const escapes[] = {"\\-", "\\e", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
    printf("\\&");
    for (size_t i = 0; i < size; i++) {
        const char *found = strchr(special, text[i]);
        if (found)
            printf("%s", escapes[found - special]);
        else
            putchar(text[i]);
    }
    putchar('\n');
}

static void print_entry(const char *term, const char *meaning) {
    printf(".TP\n.B\n");
    print_line(term, strlen(term));
    print_line(meaning, strlen(meaning));
}

static void print_verb(sp_pool *pool, const sp_verb *verb) {
    print_entry(sp_format(pool, "%s %s", verb->name, verb->operands), verb->summary);
    if (!verb->examples)
        return;
    printf(".IP\n.EX\n");
    for (const char *line = verb->examples; *line;) {
        size_t length = strcspn(line, "\n");
        print_line(line, length);
        line += length + (line[length] == '\n');
    }
    printf(".EE\n");
}

static void print_group(sp_pool *pool, const sp_option_group *group) {
    printf(".SS %s\n", group->title);
    for (const sp_option *option = group->options; option < group->options + group->count; option++)
        print_entry(sp_option_synopsis(pool, option), sp_option_meaning(pool, option));
}

void sp_print_manual(sp_pool *pool) {
    printf("%s.SH COMMANDS\n", HEAD);
    for (size_t i = 0; sp_verb_at(i); i++)
        print_verb(pool, sp_verb_at(i));
    printf(".SH OPTIONS\nA switch is turned off by \\-\\-no\\-NAME.\n");
    for (size_t i = 0; sp_option_group_at(i); i++)
        print_group(pool, sp_option_group_at(i));
    printf("%s", TAIL);
}
