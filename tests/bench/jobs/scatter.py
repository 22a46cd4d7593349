"""Points coloured by a column."""

import numpy as np
import pandas
from matplotlib.figure import Figure
from measure import Row, race, splineplot, timed


def job_coloured_scatter(sp):
    x, y = np.random.default_rng(1).normal(size=(2, 1_000_000))
    np.savetxt(sp / "scatter.csv", np.c_[x, y, x * y], "%.6f", ",", header="x,y,c", comments="")

    def rival():
        table, figure = pandas.read_csv(sp / "scatter.csv"), Figure(figsize=(8, 6), dpi=100)
        figure.colorbar(figure.subplots().scatter(table.x, table.y, c=table.c, s=9, linewidths=0))
        figure.savefig(sp / "rival.png")

    command = splineplot(sp, "plot", "scatter.csv", "--color-by", "c", "--size", "800x600", "-o", "scatter.png")
    ours, theirs = race(command, timed(rival), rounds=3)
    yield Row("A coloured scatter of 1e6 points, CSV to PNG", ours, "pandas and matplotlib, loaded",
              theirs, target=20)
