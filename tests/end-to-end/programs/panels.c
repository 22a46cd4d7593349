/* Builds a figure of two panels, with a second axis in the lower one, and then a histogram. */
#include <splineplot.h>

int main(void) {
    splineplot_figure *figure = splineplot_new();
    splineplot_set(figure, "layout", "2x1");
    splineplot_add_expression(figure, "sin(x)", -10, 10);
    splineplot_set(figure, "xlabel", "Above");
    splineplot_add_panel(figure);
    splineplot_add_expression(figure, "x", -10, 10);
    splineplot_set(figure, "xlabel", "Below");
    splineplot_add_expression(figure, "x^2", -10, 10);
    splineplot_set(figure, "y2", "on");
    int status = splineplot_save(figure, "panels.png");
    splineplot_free(figure);

    const double values[] = {1, 2, 2, 4};
    figure = splineplot_new();
    splineplot_add_xy(figure, values, values, 4);
    splineplot_set(figure, "style", "histogram");
    splineplot_set(figure, "name", "counts");
    status = status ? status : (int)splineplot_fit(figure);
    splineplot_free(figure);
    return status;
}
