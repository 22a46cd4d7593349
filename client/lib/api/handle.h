/* What a splineplot_figure holds, and how each public function runs. */
#ifndef SP_CLIENT_LIB_API_HANDLE_H
#define SP_CLIENT_LIB_API_HANDLE_H

#include "client/lib/figure.h"
#include "client/lib/splineplot.h"
#include "protocol/plot/plot.h"

#include <locale.h>

/* An option of the whole plot, as text: setting it again and again must not take more memory. */
typedef struct {
    const sp_option *option;
    size_t panel; /* 0 unless it is one of a later panel */
    char *text;
    bool given;
} sp_setting;

struct splineplot_figure {
    sp_client client;
    locale_t locale;
    sp_context settings_memory;
    sp_setting *settings;
    size_t setting_count;
    /* What splineplot_clear() forgets. An error here fails every call. */
    sp_context sources;
    sp_group *groups;
    size_t count;
    const char *opened; /* the stored plot that stands in for the sources, or NULL */
    size_t panel;       /* that takes the next source */
    char id[SP_ID_LENGTH + 1];
    sp_context last; /* of the last call that asked for a result */
};

typedef bool sp_figure_task(sp_context *cx, splineplot_figure *figure, void *data);

/* Runs a task that adds to the figure, in the memory of its sources. */
splineplot_status sp_change_figure(splineplot_figure *figure, sp_figure_task *task, void *data);

/* Runs a task in fresh memory, which lasts until the next such task. If `lasting` its error is the
 * figure's from then on. */
splineplot_status sp_use_figure(splineplot_figure *figure, sp_figure_task *task, void *data,
                                bool lasting);

/* Those of the figure's settings that are of these scopes, and were set for this panel. */
bool sp_figure_settings(sp_context *cx, const splineplot_figure *figure, unsigned scopes,
                        size_t panel, sp_options *options);

/* Refuses a NULL argument by its name. */
bool sp_require(sp_context *cx, const void *argument, const char *name);

#endif
