#include "client/cli/operands.h"

#include "protocol/options/types.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define DIGITS "0123456789"
#define OPERATORS "+-*/^%()[]{}<>=!&|?:,. "

static bool is_name_character(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c > 0x7F;
}

bool sp_mentions(const char *text, const char *name) {
    for (const char *at = *name ? strstr(text, name) : NULL; at; at = strstr(at + 1, name)) {
        const char *start = at;
        while (start > text && isdigit((unsigned char)start[-1]))
            start--;
        if ((start == text || !is_name_character(start[-1])) &&
            !is_name_character(at[strlen(name)]))
            return true;
    }
    return false;
}

static bool consists_of(const char *text, const char *characters) {
    return text[strspn(text, characters)] == '\0';
}

static char *trimmed(sp_pool *pool, const char *text, size_t size) {
    while (size && *text == ' ')
        text++, size--;
    while (size && text[size - 1] == ' ')
        size--;
    return sp_text_copy(pool, text, size);
}

/* As in runs.csv, but not as in 2.e3, x=0..pi or np.pi. */
static bool has_extension(const char *word) {
    const char *dot = strrchr(word, '.');
    if (!dot || !dot[1] || !strchr(LETTERS, dot[1]) || !consists_of(dot + 1, LETTERS DIGITS))
        return false;
    bool exponent = dot > word && strchr(DIGITS, dot[-1]) && strchr("eE", dot[1]) &&
                    consists_of(dot + 2, DIGITS);
    return !exponent && !(dot > word && dot[-1] == '.') && sp_word_index("pi|e|inf", dot + 1) < 0;
}

static bool is_file(const char *word) {
    struct stat status;
    if (sp_is_inline_json(word))
        return true;
    bool exists = stat(word, &status) == 0;
    if (exists && (!S_ISDIR(status.st_mode) || strlen(word) > 1))
        return true;
    return sp_same(word, "-") || word[0] == '/' || word[0] == '~' || strncmp(word, "./", 2) == 0 ||
           strstr(word, "../") || has_extension(word) || (!exists && errno == EACCES);
}

/* y = f, z = f and f(x) = ... all stand for their right side. */
static const char *right_side(const char *text) {
    const char *at = text + (*text && strchr("yzfgh", *text));
    if (at > text && *at == '(' && at[1 + strspn(at + 1, LETTERS ", ")] == ')')
        at = strchr(at, ')') + 1;
    at += strspn(at, " ");
    return at > text && at[0] == '=' && at[1] != '=' ? at + 1 + strspn(at + 1, " ") : text;
}

static void add_part(sp_pool *pool, const char *part, sp_operands *operands) {
    const char *dots = strstr(part, ".."), *equals = strchr(part, '=');
    if (!dots) {
        sp_source_operand source = {.text = right_side(part)};
        SP_APPEND(pool, operands->sources, operands->count, source);
        return;
    }
    sp_range_operand range = {.ends = part};
    if (equals && equals < dots) {
        /* The expression may stand in the same word: 'sin(x) x=0..1'. */
        const char *before = trimmed(pool, part, (size_t)(equals - part));
        const char *blank = strrchr(before, ' ');
        if (blank)
            add_part(pool, trimmed(pool, before, (size_t)(blank - before)), operands);
        range = (sp_range_operand){.variable = blank ? blank + 1 : before, .ends = equals + 1};
    }
    range.after = operands->count;
    SP_APPEND(pool, operands->ranges, operands->range_count, range);
}

static void add_parts(sp_pool *pool, const char *word, sp_operands *operands) {
    size_t size = strlen(word);
    if (size > 2 && word[0] == '{' && word[size - 1] == '}') /* a Maple set */
        word = sp_text_copy(pool, word + 1, size - 2);
    sp_value parts = sp_split_text(pool, sp_str(word), ",");
    for (size_t i = 0; i < sp_length(parts); i++) {
        sp_bytes part = sp_bytes_of(sp_item(parts, i));
        const char *text = trimmed(pool, part.data, part.size);
        if (*text || i == 0)
            add_part(pool, text, operands);
    }
}

bool sp_sort_operands(sp_context *cx, const sp_group *group, sp_operands *operands) {
    *operands = (sp_operands){0};
    for (size_t i = 0; i < group->count; i++) {
        sp_source_operand file = {.text = group->words[i], .is_file = true};
        if (is_file(file.text))
            SP_APPEND(cx->pool, operands->sources, operands->count, file);
        else
            add_parts(cx->pool, file.text, operands);
    }
    if (operands->count == 0)
        return sp_fail(cx, SP_USAGE,
                       "a range needs an expression before it, as in 'sin(x)' x=0..5");
    return sp_group_constants(cx, group, &operands->constants);
}

/* A group's own settings come last, and so prevail. */
static void share_constants(sp_pool *pool, sp_command *command) {
    sp_value *own = SP_NEW(pool, sp_value, command->count);
    for (size_t g = 0; g < command->count; g++)
        own[g] = sp_get(command->groups[g].read.map, "set");
    for (size_t g = 0; g < command->count; g++) {
        sp_value all = sp_list();
        for (size_t from = 0; from <= command->count; from++) {
            sp_value settings = own[from < command->count ? from : g];
            for (size_t i = 0; i < sp_length(settings); i++)
                sp_list_add(pool, &all, sp_item(settings, i));
        }
        if (sp_length(all))
            sp_options_set(pool, &command->groups[g].read, "set", all);
    }
}

static bool could_be_a_path(const char *word) {
    for (const char *at = word; *at; at++)
        if (strchr(OPERATORS, *at) && !strchr("-/. ", *at))
            return false;
    return *word != '\0';
}

/* Only the server can tell that a word is no expression either. Its error starts with the word. */
static bool mention_missing_file(sp_context *cx, const sp_command *command) {
    sp_error cause = cx->error;
    for (const sp_group *group = command->groups; group < command->groups + command->count; group++)
        for (size_t i = 0; i < group->count; i++) {
            const char *word = group->words[i], *rest = cause.message + strlen(word);
            if (strncmp(cause.message, word, strlen(word)) != 0 || *rest != ':' ||
                !strstr(rest, sp_format(cx->pool, "\n  %s\n", word)) || !could_be_a_path(word) ||
                is_file(word))
                continue;
            sp_clear_error(cx);
            return sp_fail(cx, SP_NOT_FOUND, "there is no file '%s', and it is not an expression%s",
                           word, rest);
        }
    return false;
}

bool sp_plot_operands(sp_context *cx, sp_command *command, sp_group_reader *read_group) {
    share_constants(cx->pool, command);
    return sp_plot_command(cx, command, read_group) || mention_missing_file(cx, command);
}
