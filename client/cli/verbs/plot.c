#include "client/cli/operands.h"
#include "client/cli/space.h"

/* As in Maple, y=c..d after the range of the variable is the range of the view. */
static bool is_view(const sp_operands *operands, size_t index) {
    const sp_range_operand *range = &operands->ranges[index];
    return index > 0 && range[-1].after == range->after && range->variable &&
           sp_same(range->variable, "y");
}

/* The first range after a source, or else the last one; NULL if there is none. */
static const sp_range_operand *range_of(const sp_operands *operands, size_t source) {
    size_t found = 0;
    for (size_t i = 1; i < operands->range_count && operands->ranges[found].after <= source; i++)
        if (!is_view(operands, i))
            found = i;
    return operands->range_count ? &operands->ranges[found] : NULL;
}

/* For a legend or the start of a message. In a label ^ raises what follows, and ** does not. */
static const char *short_form(sp_pool *pool, const char *text) {
    enum {
        LONGEST = 72
    };
    sp_buffer name = {.pool = pool};
    size_t last_term = 0;
    sp_buffer_add(&name, "", 0);
    for (const char *at = text; *at; at++) {
        bool power = at[0] == '*' && at[1] == '*', starts_character = (*at & 0xC0) != 0x80;
        if (name.size >= LONGEST && starts_character)
            return sp_format(pool, "%.*s...",
                             (int)(last_term > LONGEST / 2 ? last_term : name.size), name.data);
        sp_buffer_add(&name, power ? "^" : at, 1);
        last_term = *at == '+' || *at == '-' ? name.size : last_term;
        at += power;
    }
    return name.data;
}

/* Without a range that names it, the variable is one of the usual ones; NULL for a constant. */
static const char *unnamed_variable(const char *text, sp_value constants) {
    static const char *const usual[] = {"x", "t", "theta", "phi"};
    for (size_t i = 0; i < SP_COUNT(usual); i++)
        if (sp_mentions(text, usual[i]) && sp_is_nil(sp_get(constants, usual[i])))
            return usual[i];
    return NULL;
}

static void add_function(sp_pool *pool, const sp_group *group, const sp_operands *operands,
                         size_t source, sp_reading *reading) {
    const char *text = operands->sources[source].text;
    const sp_range_operand *range = range_of(operands, source);
    bool polar = sp_option_on(group->read, "polar"), graph = !polar && text[0] != '[';
    const char *name = short_form(pool, text);
    sp_read_object object = {.map = sp_map(),
                             .source = name,
                             .quantity = name,
                             .argument = graph ? unnamed_variable(text, operands->constants) : "x"};
    if (!graph && sp_is_nil(sp_get(reading->plot, "ylabel")))
        sp_map_set(pool, &reading->plot, "ylabel", sp_str("y"));
    sp_map_set(pool, &object.map, "type", sp_str("function"));
    sp_map_set(pool, &object.map, "expr", sp_str(text));
    sp_map_set(pool, &object.map, "set", operands->constants);
    if (polar)
        sp_map_set(pool, &object.map, "polar", sp_bool(true));
    if (range)
        sp_map_set(pool, &object.map, "range", sp_str(range->ends));
    if (range && range->variable) {
        sp_map_set(pool, &object.map, "variable", sp_str(range->variable));
        object.argument = graph ? range->variable : object.argument;
    }
    SP_APPEND(pool, reading->objects, reading->count, object);
}

static bool check_ranges(sp_context *cx, const sp_group *group, const sp_operands *operands,
                         sp_reading *reading) {
    bool expressions = false;
    for (size_t i = 0; i < operands->count; i++)
        expressions |= !operands->sources[i].is_file;
    if (!expressions && sp_option_on(group->read, "polar"))
        return sp_fail(cx, SP_USAGE, "--polar applies to expressions, not to files");
    if (!expressions && operands->range_count)
        return sp_fail(cx, SP_USAGE, "a range applies to expressions; for a file use --xrange %s",
                       operands->ranges[0].ends);
    for (size_t i = 0; i < operands->range_count; i++) {
        const sp_range_operand *range = &operands->ranges[i];
        if (is_view(operands, i))
            sp_map_set(cx->pool, &reading->plot, "yrange", sp_str(range->ends));
        else if (i > 0 && range[-1].after == range->after)
            return sp_fail(cx, SP_USAGE,
                           "a curve has one variable, and so one range; for a surface use "
                           "`splineplot plot3d`");
    }
    return true;
}

/* So that a panel of `plot` can hold a surface. */
static bool is_surface(const sp_group *group, const sp_operands *operands) {
    return sp_word_index("surface|mesh|wireframe|hidden|surfacecontour",
                         sp_option_text(group->style, "style")) >= 0 &&
           !operands->sources[0].is_file &&
           (sp_mentions(operands->sources[0].text, "y") ||
            (operands->range_count > 1 && !is_view(operands, 1)));
}

static bool read_group(sp_context *cx, const sp_group *group, sp_reading *reading) {
    if (sp_is_map_group(group))
        return sp_read_map_group(cx, group, reading);
    sp_operands operands;
    if (!sp_sort_operands(cx, group, &operands))
        return false;
    if (is_surface(group, &operands))
        return sp_read_space_group(cx, group, reading);
    if (!check_ranges(cx, group, &operands, reading))
        return false;
    for (size_t i = 0; i < operands.count; i++)
        if (!operands.sources[i].is_file)
            add_function(cx->pool, group, &operands, i, reading);
        else if (!sp_read_source(cx, operands.sources[i].text,
                                 sp_options_merge(cx->pool, group->read, group->fit), reading))
            return false;
    return true;
}

static bool plot(sp_context *cx, sp_command *command) {
    return sp_plot_operands(cx, command, read_group);
}

const sp_verb sp_plot_verb = {
    .name = "plot",
    .rank = 10,
    .operands = "SOURCE... [x=A..B] [+ SOURCE...] [++ SOURCE...]",
    .summary = "Fit expressions and files (- is standard input), render them, and print the id.",
    .examples =
        "splineplot plot 'sin(x)/x' x=-20..20 -o sinc.png\n"
        "splineplot plot '[cos(a*t), sin(2*t)]' t=0..2*pi --set a=3 -o figure.svg\n"
        "splineplot plot runs.csv -o runs.png\n"
        "splineplot plot runs.csv -x time -y speed,height --name runs -o runs.pdf -o runs.eps\n"
        "splineplot plot runs.csv -y speed --style points + runs.csv -y speed --segments 4 -o "
        "fit.svg\n",
    .least = 1,
    .most = SIZE_MAX,
    .grouped = true,
    .scopes = SP_SCOPE_READ | SP_SCOPE_FIT | SP_SCOPE_STYLE | SP_SCOPE_PLOT | SP_SCOPE_RENDER,
    .options = "output|name",
    .run = plot};
