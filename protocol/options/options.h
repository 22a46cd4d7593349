/*
 * The options table. It feeds the command line, --help, validation on the wire and the reference
 * page. Each file in groups/ holds one group of rows, as `const sp_option_group sp_FILE_options`.
 * An option's name is its key; its flag has `-` for `_`.
 */
#ifndef SP_PROTOCOL_OPTIONS_OPTIONS_H
#define SP_PROTOCOL_OPTIONS_OPTIONS_H

#include "protocol/base/read.h"
#include "protocol/nurbs/curve.h"

/* Where an option may stand. */
typedef enum {
    SP_SCOPE_READ = 1 << 0,    /* how the client reads a source; never sent */
    SP_SCOPE_FIT = 1 << 1,     /* an object's "fit" */
    SP_SCOPE_STYLE = 1 << 2,   /* an object's "style", or a render's options */
    SP_SCOPE_PLOT = 1 << 3,    /* the top of the structure, or a render's options */
    SP_SCOPE_RENDER = 1 << 4,  /* a render's options */
    SP_SCOPE_EVAL = 1 << 5,    /* an evaluation's options */
    SP_SCOPE_COMMAND = 1 << 6, /* the command line alone; each verb names those it takes */
    SP_SCOPE_DETAIL = 1 << 7   /* the choice of a level of detail */
} sp_scope;

typedef struct sp_option sp_option;

/* An option's type. Takes the value as a client gave it, natively or as a flag's text, and gives
 * its one normal form. Reading a normal form again changes nothing. */
typedef bool sp_option_type(sp_context *cx, const sp_option *option, sp_value given,
                            sp_value *normal);

struct sp_option {
    const char *name;
    sp_option_type *type;
    const char *argument; /* stands for the value in help; the choices do if this is NULL */
    double least, most;   /* of a number, unless both are 0 */
    const char *choices;  /* separated by `|` */
    const char *fallback; /* the default, as a flag's text */
    const char *help;
    const char *newer; /* if only some of its choices need the format below, those */
    int format;  /* the first format of stored plots that may hold it; 0 for the first of all */
    char letter; /* of the short flag, if any */
    bool above_least;   /* `least` itself is out of range */
    bool per_direction; /* a surface may have two: 3x2, natural,closed or a list */
    bool per_row;       /* a table's column may give a value for each row */
    bool whole;         /* it holds for a whole figure, and not for one panel */
    bool repeats;       /* the flag may be given again, which adds to a list */
};

typedef struct {
    const char *title;
    int rank; /* groups are listed in rising rank */
    sp_scope scope;
    const sp_option *options;
    size_t count;
} sp_option_group;

/* The groups in the order of help; NULL past the last. */
const sp_option_group *sp_option_group_at(size_t index);

/* The option of this name in any of `scopes`, or NULL. `scope` may be NULL. */
const sp_option *sp_option_find(const char *name, unsigned scopes, sp_scope *scope);

/* The names of all options in `scopes`, separated by `|`. */
const char *sp_option_names(sp_pool *pool, unsigned scopes);

/* An option's name as it is typed: --weight-norm, or -x. */
const char *sp_option_flag(sp_pool *pool, const char *name);

/* Checks one value. Errors have the code `usage`. */
bool sp_option_read(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal);

/* Options in normal form: only those that were given. Zeroed, it has none. */
typedef struct {
    sp_value map;
} sp_options;

/* Checks a map (or nil) of options from `scopes`. Keys among `others`, separated by `|`, are left
 * to the caller; any other key is an error that suggests the nearest known one. */
bool sp_options_read(sp_context *cx, sp_value given, unsigned scopes, const char *others,
                     sp_options *options);

/* Those of `base`, with those of `over` added or taking their place. */
sp_options sp_options_merge(sp_pool *pool, sp_options base, sp_options over);

/* The options for one direction of a surface, 0 or 1: each pair is replaced by one of its two. */
sp_options sp_options_along(sp_pool *pool, sp_options options, size_t direction);

/* Sets an option to a value in normal form, or removes it if that is nil. */
void sp_options_set(sp_pool *pool, sp_options *options, const char *name, sp_value normal);

/* The getters below take the name of a row of the table. Each gives the option's value, else the
 * table's default, else what is stated. */

/* Whether the option was given. */
bool sp_option_given(sp_options options, const char *name);

/* A switch. */
bool sp_option_on(sp_options options, const char *name);

/* A number; NaN. */
double sp_option_number(sp_options options, const char *name);

/* A whole number that cannot be negative; 0. */
size_t sp_option_count(sp_options options, const char *name);

/* Text or a choice; NULL. */
const char *sp_option_text(sp_options options, const char *name);

/* Whether a choice is this word. */
bool sp_option_is(sp_options options, const char *name, const char *word);

/* A choice's place in the table's list, to match an enum; -1. */
int sp_option_choice(sp_options options, const char *name);

/* A range as given, so perhaps reversed; NaN for an end that is left open. */
sp_range sp_option_range(sp_options options, const char *name);

/* A list of numbers, as a fresh array; empty. */
sp_numbers sp_option_numbers(sp_pool *pool, sp_options options, const char *name);

/* The name of the option at a place in the map: the table's own string, which lasts and ends in
 * NUL. */
const char *sp_option_name_at(sp_options options, size_t index);

#endif
