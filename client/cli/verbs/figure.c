#include "client/cli/plotting.h"

const sp_verb sp_figure_verb = {
    .name = "figure",
    .rank = 16,
    .operands = "PLOT...",
    .summary = "Compose stored plots as the panels of a figure, without a fit, and print the id.",
    .examples = "splineplot figure runs sketch --layout 1x2 --panel-labels -o both.pdf\n",
    .least = 1,
    .most = SIZE_MAX,
    .scopes = SP_SCOPE_PLOT | SP_SCOPE_RENDER,
    .options = "output|name",
    .run = sp_compose_command};
