#include "client/cli/help/completion.h"

#include "client/cli/verb.h"

#include <stdio.h>

static void print_flags(sp_pool *pool, const sp_verb *verb) {
    printf("    %s) flags='--help", verb->name);
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++)
        for (size_t i = 0; i < group->count; i++)
            if (sp_verb_takes(verb, &group->options[i], group->scope))
                printf(" %s", sp_option_flag(pool, group->options[i].name));
    printf("' ;;\n");
}

static void print_choices(sp_pool *pool, const sp_option *option) {
    printf("    %s) words='", sp_option_flag(pool, option->name));
    for (const char *at = option->choices; *at; at++)
        putchar(*at == '|' ? ' ' : *at);
    printf("' ;;\n");
}

/* Where the script offers nothing, bash falls back on the names of files. */
void sp_print_completion(sp_pool *pool) {
    printf("# Completion of splineplot for bash, written by `splineplot help --completion`.\n"
           "_splineplot() {\n"
           "    local word=${COMP_WORDS[COMP_CWORD]} flags= words=\n"
           "    case ${COMP_WORDS[1]} in\n");
    for (size_t i = 0; sp_verb_at(i); i++)
        print_flags(pool, sp_verb_at(i));
    printf("    esac\n    [[ $word == -* ]] && words=$flags\n"
           "    case ${COMP_WORDS[COMP_CWORD-1]} in\n");
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++)
        for (size_t i = 0; i < group->count; i++)
            if (group->options[i].choices)
                print_choices(pool, &group->options[i]);
    printf("    esac\n    ((COMP_CWORD == 1)) && words='--help --version");
    for (size_t i = 0; sp_verb_at(i); i++)
        printf(" %s", sp_verb_at(i)->name);
    printf("'\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\n"
           "complete -o default -F _splineplot splineplot\n");
}
