#include "server/daemon/drivers/backoff.h"

#include "protocol/driver/catalogue.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The wait after a second failure in a row. It doubles with each further one. */
static const double FIRST_DELAY = 0.1, LONGEST_DELAY = 2;

/* A driver whose last requests failed. */
struct sp_backoff {
    SLIST_ENTRY(sp_backoff) link;
    char name[SP_LONGEST_DRIVER_NAME + 1];
    double delay, until;
};

static sp_backoff *backoff_of(const sp_server *server, const char *name) {
    sp_backoff *backoff;
    SLIST_FOREACH(backoff, &server->backoffs, link) {
        if (sp_same(backoff->name, name))
            return backoff;
    }
    return NULL;
}

void sp_backoff_note(sp_server *server, const char *name, bool failed) {
    sp_backoff *backoff = backoff_of(server, name);
    if (backoff && failed) {
        backoff->delay = fmin(LONGEST_DELAY, fmax(FIRST_DELAY, 2 * backoff->delay));
        backoff->until = sp_now() + backoff->delay;
    } else if (backoff) {
        SLIST_REMOVE(&server->backoffs, backoff, sp_backoff, link);
        free(backoff);
    } else if (failed && (backoff = calloc(1, sizeof *backoff))) {
        snprintf(backoff->name, sizeof backoff->name, "%s", name);
        SLIST_INSERT_HEAD(&server->backoffs, backoff, link);
    }
}

void sp_backoff_forget(sp_server *server) {
    for (sp_backoff *backoff; (backoff = SLIST_FIRST(&server->backoffs));) {
        SLIST_REMOVE_HEAD(&server->backoffs, link);
        free(backoff);
    }
}

bool sp_backoff_is_over(const sp_server *server, const char *name, double now) {
    const sp_backoff *backoff = backoff_of(server, name);
    return !backoff || now >= backoff->until;
}
