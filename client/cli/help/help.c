#include "client/cli/help/help.h"

#include "protocol/options/methods.h"

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    LINE_WIDTH = 100
};

static void print_examples(const char *examples, size_t most) {
    for (const char *line = examples; line && *line && most > 0; most--) {
        size_t length = strcspn(line, "\n");
        printf("  %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

void sp_print_overview(void) {
    const sp_verb *verb;
    printf("Usage: splineplot COMMAND [ARGUMENT...] [OPTION...]\nFits data with splines once, and "
           "renders them at any size and quality.\n\nCommands:\n");
    for (size_t i = 0; (verb = sp_verb_at(i)); i++)
        printf("  %-9s %s\n", verb->name, verb->summary);
    printf("\nExamples:\n");
    for (size_t i = 0; (verb = sp_verb_at(i)); i++)
        print_examples(verb->examples, i == 0 ? 3 : 1);
    printf(
        "\n`splineplot COMMAND --help` lists a command's options; --version prints the version.\n");
}

const char *sp_option_synopsis(sp_pool *pool, const sp_option *option) {
    const char *value = option->argument ? option->argument : option->choices;
    bool both = option->letter && option->name[1];
    return sp_format(pool, "%s%s%s%s", both ? sp_format(pool, "-%c, ", option->letter) : "",
                     sp_option_flag(pool, option->name), value ? " " : "", value ? value : "");
}

const char *sp_option_meaning(sp_pool *pool, const sp_option *option) {
    const char *help = sp_option_help(pool, option);
    return option->fallback ? sp_format(pool, "%s (default: %s)", help, option->fallback) : help;
}

static void print_wrapped(const char *text) {
    for (size_t room = LINE_WIDTH - HELP_COLUMN; strlen(text) > room;) {
        size_t cut = room;
        while (cut > 0 && text[cut] != ' ')
            cut--;
        if (cut == 0)
            break;
        printf("%.*s\n%*s", (int)cut, text, HELP_COLUMN, "");
        text += cut + 1;
    }
    puts(text);
}

static void print_option(sp_pool *pool, const sp_option *option) {
    int used = printf("  %s", sp_option_synopsis(pool, option));
    printf("%s%*s", used < HELP_COLUMN - 1 ? "" : "\n",
           used < HELP_COLUMN - 1 ? HELP_COLUMN - used : HELP_COLUMN, "");
    print_wrapped(sp_option_meaning(pool, option));
}

void sp_print_verb_help(sp_pool *pool, const sp_verb *verb) {
    printf("Usage: splineplot %s%s%s%s\n%s\n", verb->name, *verb->operands ? " " : "",
           verb->operands, verb->scopes || verb->options ? " [OPTION...]" : "", verb->summary);
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++)
        for (size_t i = 0, printed = 0; i < group->count; i++) {
            if (!sp_verb_takes(verb, &group->options[i], group->scope))
                continue;
            if (printed++ == 0)
                printf("\n%s:\n", group->title);
            print_option(pool, &group->options[i]);
        }
    if (verb->examples)
        printf("\nExamples:\n");
    print_examples(verb->examples, SIZE_MAX);
}
