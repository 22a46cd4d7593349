/* A line with a confidence band, which must still give its values. */
#include <math.h>
#include <splineplot.h>
#include <stdio.h>

int main(void) {
    const double x[] = {0, 1, 2, 3}, y[] = {1, 2, 2, 5}, middle = 1.5;
    double value = 0;
    splineplot_figure *figure = splineplot_new();
    splineplot_add_xy(figure, x, y, 4);
    splineplot_set(figure, "degree", "1");
    splineplot_set(figure, "segments", "1");
    splineplot_set_number(figure, "confidence", 0.95);
    splineplot_set(figure, "name", "line");
    if (splineplot_eval(figure, 0, 0, &middle, &value, 1) != SPLINEPLOT_OK)
        fprintf(stderr, "%s\n", splineplot_error(figure));
    splineplot_free(figure);
    return fabs(value - 2.5) > 1e-12;
}
