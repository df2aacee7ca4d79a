"""The distance from the goal of each `goto` leg."""

import numpy as np

from gnc_nodes.tools.report.page import Section
from gnc_nodes.tools.report.plot import RED
from gnc_nodes.tools.report.run import Run

ORDER = 30


def build(run: Run) -> Section | None:
    plot = run.time_plot("Distance from the goal", "m")
    for name, (t, position) in run.paths.items():
        for leg, times in run.legs(name, "goto"):
            goal, end = leg["position"], times["end"] or run.end
            flown = (t >= times["start"]) & (t <= end)
            error = np.linalg.norm(position[flown, : len(goal)] - goal, axis=1)
            plot.line(run.time(t[flown]), error, name, run.colour(name))
            if leg.get("tolerance"):
                hold = run.time(np.array([min(times["start"] + leg["within"], end), end]))
                plot.line(hold, 2 * [leg["tolerance"]], "tolerance (rms)", RED, dash="dot")
    plot.logarithmic()
    return Section("Tracking", [plot]) if plot.traces else None
