/* splineplot: runs one verb, prints its warnings and its error, and sets the exit status. */
#include "client/cli/arguments.h"
#include "client/cli/defaults.h"
#include "client/cli/help/help.h"
#include "client/cli/progress.h"
#include "protocol/version.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    char **words;
    sp_command command;
} invocation;

static bool run(sp_context *cx, void *data) {
    invocation *call = data;
    const char *first = call->words[0];
    if (!first)
        return sp_fail(
            cx, SP_USAGE,
            "give a command, as in `splineplot plot data.csv -o data.png`; --help lists them all");
    if (sp_word_index("--version|-V|version", first) >= 0)
        return puts("splineplot " SP_VERSION) >= 0;
    if (first[0] != '-' && strpbrk(first, "./(^*"))
        return sp_fail(cx, SP_USAGE,
                       "a command must come first, as in: splineplot plot %s -o plot.png",
                       sp_describe(cx->pool, sp_str(first)));
    if (!sp_find_verb(cx, sp_same(first, "--help") || sp_same(first, "-h") ? "help" : first,
                      &call->command.verb) ||
        !sp_parse_arguments(cx, call->words + 1, &call->command))
        return false;
    sp_show_progress(cx->pool, &call->command.client);
    if (!call->command.help)
        return sp_apply_defaults(cx, &call->command) && call->command.verb->run(cx, &call->command);
    sp_print_verb_help(cx->pool, call->command.verb);
    return true;
}

static void report(const sp_context *cx) {
    for (size_t i = 0; i < cx->warning_count; i++)
        fprintf(stderr, "splineplot: note: %s\n", cx->warnings[i]);
    if (cx->error.code != SP_OK)
        fprintf(stderr, "splineplot: %s%s%s\n", cx->error.path, cx->error.path[0] ? ": " : "",
                cx->error.message);
}

/* Large files are read in place, and touching a page that has been cut off raises SIGBUS. No output
 * file has been opened by then. */
static void leave_cut_file(int number) {
    static const char message[] = "splineplot: a file was cut short while it was being read; try "
                                  "again once it is written, or plot a copy\n";
    (void)number;
    ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(1);
}

int main(int count, char **words) {
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = leave_cut_file}, NULL);
    sp_context cx;
    invocation call = {.words = words + (count > 0), .command.client = SP_NOT_CONNECTED};
    bool done = sp_context_open(&cx, 0) && sp_run(&cx, run, &call);
    if (fflush(stdout) != 0 || ferror(stdout))
        done = sp_fail(&cx, SP_IO, "cannot write standard output: %s", strerror(errno));
    report(&cx);
    sp_client_close(&call.command.client);
    sp_context_close(&cx);
    return done ? 0 : cx.error.code == SP_USAGE ? 2 : 1;
}
