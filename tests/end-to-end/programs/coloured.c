/* Points that take their colours and sizes from a file's columns. */
#include <splineplot.h>
#include <stdio.h>

int main(void) {
    splineplot_figure *figure = splineplot_new();
    splineplot_add_file(figure, "t.csv");
    splineplot_set(figure, "color-by", "c");
    splineplot_set(figure, "size-by", "c");
    if (splineplot_save(figure, "library.png") != SPLINEPLOT_OK)
        fprintf(stderr, "%s\n", splineplot_error(figure));
    splineplot_free(figure);
    return 0;
}
