#include "server/daemon/drivers/printout.h"

#include <string.h>
#include <unistd.h>

static void keep(sp_printout *printout, const char *text, size_t size) {
    size_t room = sizeof printout->last, taken = SP_MIN(size, room),
           older = SP_MIN(printout->kept, room - taken);
    memmove(printout->last, printout->last + printout->kept - older, older);
    memcpy(printout->last + older, text + size - taken, taken);
    printout->kept = older + taken;
    printout->total += size;
}

bool sp_printout_read(sp_printout *printout, int descriptor) {
    char text[1 << 16];
    ssize_t size = read(descriptor, text, sizeof text);
    if (size > 0)
        keep(printout, text, (size_t)size);
    return size != 0;
}

const char *sp_printout_line(sp_pool *pool, const sp_printout *printout) {
    size_t size = printout->kept;
    char *line = sp_text_copy(pool, printout->last, size);
    for (size_t i = 0; i < size; i++)
        if (line[i] == '\n' || line[i] == '\0')
            line[i] = ' ';
    while (size > 0 && line[size - 1] == ' ')
        line[--size] = '\0';
    return line;
}
