"""A run folder, as the sections of its report see it."""

import functools
from pathlib import Path
from typing import Any

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.tools.record import folder as files
from gnc_nodes.tools.record.printed import time_unit
from gnc_nodes.tools.record.tick import TARGET, rtn_positions
from gnc_nodes.tools.report.plot import GREY, Plot, colour
from gnc_nodes.tools.report.reading import Columns, summed_pulses, thinned, time_span

ROE_TITLES = ("a δa", "a δλ", "a δex", "a δey", "a δix", "a δiy")
_MOST_POINTS, _MOST_POINTS_EACH = 30_000, 8_000


def stacked(columns: Columns, names: str) -> Array:
    return np.column_stack([columns[name] for name in names.split()])


class Run:
    """`truth`, `estimate` and `pulses` are by vehicle and column, thinned to a row each `step`.

    A replay has no truth, pulses or `scenario`; a run on hardware has no truth.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.summary = files.read_json(folder / files.SUMMARY)
        if not self.summary.keys() >= files.make_summary(False, "").keys():
            raise InputError("is not the summary of a run", folder / files.SUMMARY)
        scenario = folder / files.SCENARIO
        self.scenario = files.read_json(scenario) if scenario.exists() else {}
        spans = [s for name in (files.TRUTH, files.ESTIMATE) if (s := time_span(folder / name))]
        self.start = min((first for first, _ in spans), default=0.0)
        self.end = max((last for _, last in spans), default=self.summary.get("duration") or 0.0)
        points = min(_MOST_POINTS // max(len(self.summary["vehicles"]), 1), _MOST_POINTS_EACH)
        self.step = (self.end - self.start) / points or 1.0
        self.truth = thinned(folder / files.TRUTH, self.start, self.step)
        self.estimate = thinned(folder / files.ESTIMATE, self.start, self.step)
        self.pulses = summed_pulses(folder / files.PULSES, self.start, self.step)
        self.names = list(dict.fromkeys([*self.summary["vehicles"], *self.estimate]))
        self.in_orbit = any("ada" in columns for columns in self.estimate.values())
        self.unit, self._unit_length = time_unit(self.end - self.start)

    def time(self, t: Any) -> Any:
        """Seconds as the plots show them: from the first row, in `unit`."""
        return None if t is None else (t - self.start) / self._unit_length

    def time_cell(self, t: float | None) -> float | None:
        """As `time`, rounded so that a table's column is easy to read."""
        return None if t is None else float(round(self.time(t), 3))

    def colour(self, name: str) -> str:
        return colour(self.names.index(name))

    def time_plot(self, title: str, y: str, per_row: int = 1, height: int = 300) -> Plot:
        """A plot over the whole run, with its faults marked."""
        plot = Plot(title, f"time ({self.unit})", y, per_row, height)
        plot.layout["xaxis"]["range"] = [0, 1.01 * self.time(self.end) or 1]
        for t in sorted({fault["t"] for fault in self.summary["faults"]})[:20]:
            plot.rule("x", self.time(t), "fault")
        if (t := self.summary.get("prediction_start")) is not None:
            plot.rule("x", self.time(t), "last measurement", GREY)
        return plot

    @functools.cached_property
    def paths(self) -> dict[str, tuple[Array, Array]]:
        """Each vehicle's times and positions, in RTN or on the table: true, or else estimated."""
        if not self.truth:
            return {name: (own["t"], stacked(own, "x y z")) for name, own in self.estimate.items()}
        names = [name for name in self.names if name in self.truth]
        t = functools.reduce(np.intersect1d, [own["t"] for own in self.truth.values()])
        if not names or not len(t):
            return {}

        def at(name: str, columns: str) -> Array:
            return stacked(self.truth[name], columns)[np.searchsorted(self.truth[name]["t"], t)]

        position = np.stack([at(name, "x y z") for name in names], axis=1)
        if TARGET in self.truth:
            position = rtn_positions(at(TARGET, "x y z vx vy vz"), position)
        return {name: (t, position[:, k]) for k, name in enumerate(names)}

    def legs(self, name: str, kind: str) -> list[tuple[dict[str, Any], dict[str, Any]]]:
        """The settings and the times of each leg of that kind that the vehicle began."""
        mission = self.scenario.get("vehicles", {}).get(name, {}).get("mission", [])
        flown = self.summary["vehicles"].get(name, {}).get("legs", [])
        pairs = zip(mission, flown, strict=False)
        return [(entry[kind], times) for entry, times in pairs if entry.get(kind)]
