"""Figures of several panels."""

from measure import Row, race, timed


def job_six_panels(sp):
    plots, wire = [sp.plot(f"sin({k}*x)*exp(-x^2/{9 * k})", "--title", f"Mode {k}") for k in range(1, 7)], sp.wire()
    figure = wire.call("figure", plots, {"layout": [2, 3]})["id"]

    def drawing(ids, size):
        return timed(lambda: [wire.call("render", plot, {"format": "png", "size": size}) for plot in ids])

    together, apart = race(drawing([figure], "1200x600"), drawing(plots, "400x300"), rounds=99)
    yield Row("Six panels, rendered again at 1200x600", together, "ours for six plots at 400x300", apart, target=1)
