"""Distributions of many values."""

import matplotlib
import numpy as np
import pandas
from measure import Row, race, splineplot, timed

matplotlib.use("agg")


def job_histogram(sp):
    from matplotlib import pyplot

    with open(sp / "values.csv", "w") as file:
        file.write("value\n")
        for part in np.random.default_rng(1).normal(size=(100, 100_000)):
            file.write("%.9g\n" * len(part) % tuple(part))

    @timed
    def peer():
        figure, axes = pyplot.subplots(figsize=(8, 6), dpi=100)
        counts = axes.hist(pandas.read_csv(sp / "values.csv")["value"].to_numpy(), bins=100)[0]
        figure.savefig(sp / "theirs.png")
        pyplot.close(figure)
        return counts

    words = ["plot", "values.csv", "--style", "histogram", "--bins", 100, "-o", "ours.png"]
    ours, theirs = race(splineplot(sp, *words), peer, rounds=5)
    assert sp.fitted(*words[1:])[0]["fit"]["counts"] == peer.result.tolist()
    yield Row("A histogram of 1e7 values, CSV to PNG", ours, "pandas and matplotlib, loaded", theirs, 4)
