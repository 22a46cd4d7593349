#include "client/cli/arguments.h"

#include "protocol/options/types.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const sp_option *option;
    sp_scope scope;
    const char *value; /* NULL if the next word is to give it */
} flag;

static const sp_option *option_with_letter(char letter) {
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++)
        for (size_t i = 0; i < group->count; i++)
            if (group->options[i].letter == letter)
                return &group->options[i];
    return NULL;
}

/* Anything else that starts with a minus, such as -x^2 or -3..3, is an operand. */
static bool is_flag(const char *word) {
    bool letter = word[0] == '-' &&
                  ((word[1] >= 'a' && word[1] <= 'z') || (word[1] >= 'A' && word[1] <= 'Z'));
    return strncmp(word, "--", 2) == 0 || (letter && word[2] == '\0');
}

/* What gnuplot, matplotlib, pandas and R call our options; NULL if `name` is none of those. */
static const char *our_name_for(const char *name) {
    static const char *const names[][2] = {{"xlim", "xrange"},
                                           {"ylim", "yrange"},
                                           {"zlim", "zrange"},
                                           {"xmin|xmax", "xrange"},
                                           {"ymin|ymax", "yrange"},
                                           {"delimiter|delim|sep", "separator"},
                                           {"skiprows|skip-rows", "skip"},
                                           {"na|na-values", "missing"},
                                           {"linewidth|lw", "thickness"},
                                           {"colour|lc", "color"},
                                           {"marker|pointtype|pt", "symbol"},
                                           {"markersize|pointsize", "symbol_size"},
                                           {"figsize|width|height", "size"},
                                           {"out|save|outfile", "output"},
                                           {"with|kind", "style"},
                                           {"group|groupby|group-by|hue", "by"},
                                           {"ylog|semilogy|yscale|log", "logy"},
                                           {"xlog|semilogx|xscale", "logx"},
                                           {"key", "legend"},
                                           {"aspect|equal", "scaling"}};
    for (size_t i = 0; i < SP_COUNT(names); i++)
        if (sp_word_index(names[i][0], name) >= 0)
            return names[i][1];
    return NULL;
}

static bool refuse_flag(sp_context *cx, const sp_verb *verb, const char *word) {
    sp_buffer flags = {.pool = cx->pool};
    sp_buffer_printf(&flags, "--help");
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++)
        for (size_t i = 0; i < group->count; i++)
            if (sp_verb_takes(verb, &group->options[i], group->scope))
                sp_buffer_printf(&flags, "|%s", sp_option_flag(cx->pool, group->options[i].name));
    const char *typed = sp_text_copy(cx->pool, word, strcspn(word, "="));
    const char *ours = our_name_for(typed + strspn(typed, "-"));
    if (ours && sp_word_index(flags.data, sp_option_flag(cx->pool, ours)) >= 0)
        typed =
            sp_format(cx->pool, "%s; did you mean '%s'?", typed, sp_option_flag(cx->pool, ours));
    else
        typed = sp_format(cx->pool, "%s; %s", typed, sp_suggest(cx->pool, flags.data, typed));
    return sp_fail(cx, SP_USAGE, "%s has no option %s", verb->name, typed);
}

/* The key that a long flag stands for. */
static const char *name_in(sp_pool *pool, const char *word) {
    return sp_key_of_flag(pool, word + 2, strcspn(word + 2, "="));
}

static bool identify(sp_context *cx, const sp_verb *verb, const char *word, flag *found) {
    const char *equals = strchr(word, '=');
    const char *name = name_in(cx->pool, word);
    const sp_option *lettered = word[1] != '-' ? option_with_letter(word[1]) : NULL;
    *found = (flag){.value = equals ? equals + 1 : NULL};
    name = lettered ? lettered->name : name;
    found->option = sp_option_find(name, verb->scopes, &found->scope);
    found->option = found->option ? found->option : sp_option_find(name, ~0U, &found->scope);
    if (!found->option && !equals && strncmp(name, "no_", 3) == 0) {
        const sp_option *negated = sp_option_find(name + 3, ~0U, &found->scope);
        found->option = negated && negated->type == sp_type_switch ? negated : NULL;
        found->value = "off";
    }
    if (!found->option || !sp_verb_takes(verb, found->option, found->scope))
        return refuse_flag(cx, verb, word);
    if (!found->value && found->option->type == sp_type_switch)
        found->value = "on";
    return true;
}

static sp_options *destination(sp_command *command, sp_scope scope) {
    switch (scope) {
    case SP_SCOPE_PLOT:
        return &command->plot;
    case SP_SCOPE_RENDER:
        return &command->render;
    case SP_SCOPE_EVAL:
        return &command->eval;
    case SP_SCOPE_COMMAND:
    case SP_SCOPE_DETAIL:
        return &command->command;
    default:
        return sp_group_options(&command->groups[command->count - 1], scope);
    }
}

/* A value that is itself one of our flags has most likely been forgotten. */
static bool names_an_option(sp_pool *pool, const char *word) {
    return sp_same(word, "-o") ||
           (strncmp(word, "--", 2) == 0 && sp_option_find(name_in(pool, word), ~0U, NULL));
}

/* Takes the flag at `*words`, and its value if that is the next word. */
static bool take_flag(sp_context *cx, char ***words, sp_command *command) {
    const char *word = **words;
    flag found;
    if (!identify(cx, command->verb, word, &found))
        return false;
    if (!found.value && (!(*words)[1] || names_an_option(cx->pool, (*words)[1])))
        return sp_fail(cx, SP_USAGE, "%s needs a value: %s%s", word,
                       found.option->argument ? found.option->argument : found.option->choices,
                       sp_same(word, "--grid") ? "; for lines behind the plot, use --gridlines"
                                               : "");
    if (!found.value)
        found.value = *++*words;
    return sp_set_from_text(cx, found.option, found.scope, found.value,
                            destination(command, found.scope));
}

/* Words that would be taken for a source and fail as one: -title, or a picture without its -o. */
static bool check_source(sp_context *cx, const char *word, bool after_another) {
    const char *dot = strrchr(word, '.');
    if (access(word, F_OK) == 0)
        return true;
    if (word[0] == '-' && strlen(word) > 4 && word[1] != '-' &&
        sp_option_find(word + 1, ~(unsigned)SP_SCOPE_FIT, NULL))
        return sp_fail(cx, SP_USAGE, "%s needs two dashes: -%s", word, word);
    if (!after_another || !dot || sp_word_index("png|pdf|svg|eps|ps", dot + 1) < 0)
        return true;
    return sp_fail(cx, SP_USAGE, "there is no file %s; to write it, say -o %s", word,
                   strncmp(word, "-o", 2) == 0 ? word + 2 : word);
}

static bool check_operands(sp_context *cx, const sp_command *command) {
    const sp_verb *verb = command->verb;
    for (const sp_group *group = command->groups; group < command->groups + command->count;
         group++) {
        if (group->count < verb->least)
            return sp_fail(cx, SP_USAGE, "%s needs %s%s; see `splineplot %s --help`", verb->name,
                           verb->operands,
                           command->count > 1 ? command->panel_count ? " on each side of + and ++"
                                                                     : " on each side of +"
                                              : "",
                           verb->name);
        for (size_t i = 0; i < group->count && verb->grouped; i++)
            if (!check_source(cx, group->words[i], i > 0))
                return false;
        if (group->count > verb->most)
            return sp_fail(cx, SP_USAGE, "%s does not expect '%s'; see `splineplot %s --help`",
                           verb->name, group->words[verb->most], verb->name);
    }
    return true;
}

static void start_group(sp_pool *pool, sp_command *command, bool new_panel) {
    if (new_panel) {
        SP_APPEND(pool, command->panels, command->panel_count, command->plot);
        command->plot = (sp_options){0};
    }
    SP_APPEND(pool, command->groups, command->count, (sp_group){.panel = command->panel_count});
}

bool sp_parse_arguments(sp_context *cx, char **words, sp_command *command) {
    start_group(cx->pool, command, false);
    for (bool flags = true; *words; words++) {
        sp_group *group = &command->groups[command->count - 1];
        if (flags && (sp_same(*words, "--help") || sp_same(*words, "-h"))) {
            command->help = true;
            return true;
        }
        if (flags && sp_same(*words, "--"))
            flags = false;
        else if (command->verb->grouped && sp_word_index("+|++", *words) >= 0)
            start_group(cx->pool, command, sp_same(*words, "++"));
        else if (!flags || !is_flag(*words))
            SP_APPEND(cx->pool, group->words, group->count, *words);
        else if (!take_flag(cx, &words, command))
            return false;
    }
    return check_operands(cx, command);
}
