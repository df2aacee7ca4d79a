"""How far each leg ended from its aim: in truth, or by the estimate in a run that has none."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.mean import to_mean
from gnc_nodes.astro.roe import to_roe
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.signals.directive import LegTimes
from gnc_nodes.tools.record.gauge import Findings
from gnc_nodes.tools.record.tick import TARGET, Block, Tick

FIGURES = {"error": ("final error", "m")}

_GATE_TOLERANCE, _GATE_SHARE = 25.0, 0.02


def mean_roe(tick: Tick, name: str, body: Body) -> Array:
    """The vehicle's true mean relative elements (m), or else its estimate of them."""
    if name in tick.truth:
        return to_roe(*(to_mean(tick.truth[craft].state, body) for craft in (TARGET, name)))
    orbit = tick.estimates[name].orbit if name in tick.estimates else None
    return orbit.roe if orbit else np.full(6, np.nan)


class Aim:
    """One vehicle's legs."""

    def __init__(self, scenario: Scenario, name: str) -> None:
        self._name, self._body = name, scenario.body
        self._mission = [(leg.kind, leg.settings) for leg in scenario.vehicles[name].mission]
        self._column = list(scenario.vehicles).index(name)
        self._ended = 0
        self._errors: dict[int, float] = {}
        self._held: dict[int, list[float]] = defaultdict([0.0, 0].copy)  # squares, ticks

    def add(self, block: Block) -> None:
        for row, tick in enumerate(block.ticks):
            if self._ended == len(self._mission):
                return
            directive = tick.directives.get(self._name)
            for times in directive.legs[self._ended : len(self._mission)] if directive else ():
                if not math.isnan(times.arrived):
                    self._arrived(block, row, times)

    def _arrived(self, block: Block, row: int, times: LegTimes) -> None:
        (kind, leg), tick = self._mission[self._ended], block.ticks[row]
        ended = not math.isnan(times.end)
        if kind == "goto" and (ended or tick.origin + tick.t >= times.start + leg.within):
            position = block.position[row, self._column, : len(leg.position)]
            if math.isfinite(square := math.dist(position, leg.position) ** 2):
                held = self._held[self._ended]
                held[:] = held[0] + square, held[1] + 1
                self._errors[self._ended] = math.sqrt(held[0] / held[1])
        elif kind == "transfer" and ended:
            miss = mean_roe(tick, self._name, self._body) - leg.roe
            self._errors[self._ended] = float(abs(miss).max())
        elif kind == "gate" and ended:
            along_track = mean_roe(tick, self._name, self._body)[1]
            self._errors[self._ended] = float(abs(along_track - leg.along_track))
        self._ended += ended

    def report(self, findings: Findings) -> None:
        for index, error in self._errors.items():
            kind, leg = self._mission[index]
            for entry in findings.legs[self._name][index : index + 1]:
                entry["error"] = findings.vehicles[self._name]["error"] = error
            if index < self._ended and error > (tolerance := _tolerance(kind, leg)):
                findings.misses.append(
                    f"{self._name} missed the aim of leg {index} ({kind}) by {error:.3g} m, "
                    f"with {tolerance:.3g} m allowed"
                )


def _tolerance(kind: str, leg: Any) -> float:
    if kind == "gate":
        return float(max(_GATE_TOLERANCE, _GATE_SHARE * abs(leg.along_track)))
    return float(leg.tolerance or math.inf)


class Aims:
    def __init__(self, scenario: Scenario) -> None:
        self._aims = [Aim(scenario, name) for name in scenario.vehicles]

    def add(self, block: Block) -> None:
        for aim in self._aims:
            aim.add(block)

    def report(self, findings: Findings) -> None:
        for aim in self._aims:
            aim.report(findings)


make = Aims
