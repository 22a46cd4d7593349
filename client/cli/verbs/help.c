#include "client/cli/help/help.h"
#include "client/cli/help/completion.h"
#include "client/cli/help/manual.h"
#include "client/cli/help/reference.h"

static bool help(sp_context *cx, sp_command *command) {
    const sp_group *group = &command->groups[0];
    const sp_verb *verb;
    if (sp_option_on(command->command, "markdown"))
        sp_print_option_reference(cx->pool);
    else if (sp_option_on(command->command, "man"))
        sp_print_manual(cx->pool);
    else if (sp_option_on(command->command, "completion"))
        sp_print_completion(cx->pool);
    else if (group->count == 0)
        sp_print_overview();
    else if (sp_find_verb(cx, group->words[0], &verb))
        sp_print_verb_help(cx->pool, verb);
    return cx->error.code == SP_OK;
}

const sp_verb sp_help_verb = {.name = "help",
                              .rank = 100,
                              .operands = "[COMMAND]",
                              .summary = "Explain the commands, or one of them.",
                              .most = 1,
                              .options = "markdown|man|completion",
                              .run = help};
