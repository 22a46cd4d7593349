/*
 * libsplineplot: plots from C and C++. Build with `pkg-config --cflags --libs splineplot`.
 *
 *     splineplot_figure *figure = splineplot_new();
 *     splineplot_add_xy(figure, x, y, count);
 *     splineplot_set(figure, "title", "Decay");
 *     if (splineplot_save(figure, "decay.png") != SPLINEPLOT_OK)
 *         fprintf(stderr, "%s\n", splineplot_error(figure));
 *     splineplot_free(figure);
 *
 * A figure collects sources and options. The server, which is started if none is running, fits
 * them once, when a result is first asked for.
 *
 * If adding a source or setting an option fails, every later call fails in the same way until
 * splineplot_clear() or splineplot_open(), so checking the last call is enough. Other failures
 * leave the figure as it was.
 *
 * The library never exits, prints or changes a signal's handler, and no locale affects it. Threads
 * may use different figures at once. Arrays and strings are copied, and text is UTF-8.
 */
#ifndef SPLINEPLOT_H
#define SPLINEPLOT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct splineplot_figure splineplot_figure;

/* Later releases may add codes. */
typedef enum {
    SPLINEPLOT_OK = 0,
    SPLINEPLOT_USAGE = 1,     /* an unknown option, a value out of range, a missing argument */
    SPLINEPLOT_INVALID = 2,   /* bad data */
    SPLINEPLOT_NOT_FOUND = 3, /* no such file, plot, driver or format */
    SPLINEPLOT_FAILED = 4,    /* the fit or the driver failed, or ran out of time */
    SPLINEPLOT_LIMIT = 5,     /* too large, or out of memory */
    SPLINEPLOT_IO = 6         /* a file, the store or the server could not be used */
} splineplot_status;

/* The library's version, such as "1.2.3". */
const char *splineplot_version(void);

/* An empty figure. NULL if memory has run out; every function takes that, and fails. */
splineplot_figure *splineplot_new(void);

/* Frees the figure and closes its connection. What it stored stays. */
void splineplot_free(splineplot_figure *figure);

/* Removes the sources and any error. The options of the whole plot stay, its name among them. */
void splineplot_clear(splineplot_figure *figure);

/* Adds a series of rows. NaN marks a missing value. With `x` NULL, x is 1, 2, 3... */
splineplot_status splineplot_add_xy(splineplot_figure *figure, const double *x, const double *y,
                                    size_t count);

/* Adds rows in space, as a curve. */
splineplot_status splineplot_add_xyz(splineplot_figure *figure, const double *x, const double *y,
                                     const double *z, size_t count);

/* Adds a surface with the height z[i * y_count + j] over (x[i], y[j]). An axis that is NULL counts
 * 1, 2, 3... */
splineplot_status splineplot_add_matrix(splineplot_figure *figure, const double *x, size_t x_count,
                                        const double *y, size_t y_count, const double *z);

/* Adds y = function(x, data) from `low` to `high`. The function is called before this returns, on
 * this thread, more densely where it bends. The curve breaks at poles and jumps and where the value
 * is NaN. Set "logx" and "logy" first, since they change where it bends. */
splineplot_status splineplot_add_function(splineplot_figure *figure,
                                          double (*function)(double x, void *data), void *data,
                                          double low, double high);

/* Adds an expression such as "sin(x)/x" or "[cos(t), sin(2*t)]" over that range. */
splineplot_status splineplot_add_expression(splineplot_figure *figure, const char *expression,
                                            double low, double high);

/* Adds a table, Maple text or a JSON structure from a file, which is read at the time of the fit.
 */
splineplot_status splineplot_add_file(splineplot_figure *figure, const char *path);

/* The same for such contents in a string. JSON reaches every kind of object that the server has. */
splineplot_status splineplot_add_text(splineplot_figure *figure, const char *text);

/* Starts a new panel, as `++` does. It takes the sources and the plot options that follow, except
 * those of the whole figure, such as "layout", "share" and "font". */
splineplot_status splineplot_add_panel(splineplot_figure *figure);

/* Sets any option of `splineplot plot`, by its flag's name without the dashes in front, to the
 * flag's text: ("xrange", "0..5"), ("logy", "on"), ("name", "run"). NULL removes it. Column, fit
 * and style options hold for the source added last; the others for the whole plot. */
splineplot_status splineplot_set(splineplot_figure *figure, const char *option, const char *value);

/* The same for a number. */
splineplot_status splineplot_set_number(splineplot_figure *figure, const char *option,
                                        double value);

/* Makes the figure stand for a stored plot, by id or name, in the place of its sources. Style, plot
 * and render options then apply as at `splineplot render`. */
splineplot_status splineplot_open(splineplot_figure *figure, const char *plot);

/* Has the figure fitted and stored, under its "name" if it has one, without drawing it. */
splineplot_status splineplot_fit(splineplot_figure *figure);

/* Renders it to a file, whole or not at all, in the format of the path's extension. */
splineplot_status splineplot_save(splineplot_figure *figure, const char *path);

/* Renders it to memory in a format such as "png". The bytes last until the next call that changes
 * or uses the figure. */
splineplot_status splineplot_render(splineplot_figure *figure, const char *format,
                                    const void **data, size_t *size);

/* Evaluates the graph that is the figure's series number `series`, counted from 0, or its
 * derivative of that order, at `count` places. Where it has no curve the result is NaN. */
splineplot_status splineplot_eval(splineplot_figure *figure, size_t series, unsigned derivative,
                                  const double *x, double *y, size_t count);

/* The id of the stored plot; "" until the figure as it now stands has been fitted. */
const char *splineplot_id(const splineplot_figure *figure);

/* One sentence on why the last call failed, or "". */
const char *splineplot_error(const splineplot_figure *figure);

/* The notes from the last call that asked for a result, from index 0; NULL past the last. */
const char *splineplot_warning(const splineplot_figure *figure, size_t index);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
