"""The relative trajectory in orbit."""

import numpy as np

from gnc_nodes.tools.report.page import Section
from gnc_nodes.tools.report.plot import RED, Plot
from gnc_nodes.tools.report.run import Run

ORDER = 20
_MOST_BURNS_MARKED = 300
_LOST_IN_SCALE = 20  # a last leg so many times smaller than the whole gets views of its own


def build(run: Run) -> Section | None:
    if not run.in_orbit:
        return None
    views, target = _views(run, run.start, ""), run.scenario.get("target") or {}
    last = [own["legs"][-1] for own in run.summary["vehicles"].values() if own.get("legs")]
    since = max((_settled(leg) for leg in last), default=run.start)
    if 0 < _LOST_IN_SCALE * _reach(run, since) < _reach(run, run.start):
        views += _views(run, since, ", on the last leg")
    distance = run.time_plot("Distance from the target", "distance (m)")
    for name, (t, position) in run.paths.items():
        distance.line(run.time(t), np.linalg.norm(position, axis=1), name, run.colour(name))
    if target.get("keep_out"):
        distance.line([0, run.time(run.end)], 2 * [target["keep_out"]], "keep-out", RED, dash="dot")
        distance.logarithmic()
    return Section("Trajectory", [*views, distance])


def _settled(leg: dict[str, float]) -> float:
    """When the leg arrived, or when it began if it arrives only as it ends."""
    return leg["arrived"] if leg["arrived"] and leg["arrived"] != leg["end"] else leg["start"]


def _reach(run: Run, since: float) -> float:
    parts = (np.abs(position[t >= since]) for t, position in run.paths.values())
    return max((float(np.nanmax(part, initial=0.0)) for part in parts), default=0.0)


def _views(run: Run, since: float, when: str) -> list[Plot]:
    side = Plot(f"In the orbit's plane{when}", "along-track (m)", "radial (m)", 2, 480)
    end_on = Plot(f"Looking along the track{when}", "normal (m)", "radial (m)", 2, 480, equal=True)
    target = run.scenario.get("target") or {}
    for plot, across in ((side, 1), (end_on, 2)):
        _draw_paths(run, plot, across, since)
        if target:
            plot.points([0], [0], "target", "#1d2733", symbol="cross-thin", line={"width": 1.5})
        if target.get("keep_out"):
            plot.disc(0, 0, target["keep_out"], "keep-out zone", RED)
    return [side, end_on]


def _draw_paths(run: Run, plot: Plot, across: int, since: float) -> None:
    paths = {name: (t[t >= since], path[t >= since]) for name, (t, path) in run.paths.items()}
    for name, (_, position) in paths.items():
        plot.line(position[:, across], position[:, 0], name, run.colour(name), width=1.1)
    for name, (t, position) in paths.items():
        x, y = position[:, across], position[:, 0]
        burns = np.unique(run.pulses[name]["t"]) if name in run.pulses else np.empty(0)
        burns = burns[burns >= since]
        if len(paths) == 1 and 0 < len(burns) <= _MOST_BURNS_MARKED:
            at = np.interp(burns, t, x), np.interp(burns, t, y)
            plot.points(*at, "burn", "#d55e00", symbol="diamond", size=7)
        known = np.flatnonzero(np.isfinite(x))
        plot.points(x[known[:1]], y[known[:1]], "start", run.colour(name), symbol="circle-open")
        plot.points(x[known[-1:]], y[known[-1:]], "end", run.colour(name), symbol="square")
