"""Turns a run's ticks into its summary, in memory that does not grow with the run."""

import pickle
from typing import Any

from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.signals.directive import Outcome
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.tools.record.folder import make_summary
from gnc_nodes.tools.record.gauge import Findings, gauges
from gnc_nodes.tools.record.history import FaultHistory, GuidanceHistory
from gnc_nodes.tools.record.pulses import Pulse, PulseCount
from gnc_nodes.tools.record.tick import Block, Tick

_BLOCK = 256  # vehicle-ticks. Fixed, so that sums do not depend on when the files are flushed


class Tally:
    def __init__(self, scenario: Scenario, seed: int | None) -> None:
        self._seed = seed
        self._names = list(scenario.vehicles)
        self._guidance = {
            name: GuidanceHistory([leg.kind for leg in vehicle.mission])
            for name, vehicle in scenario.vehicles.items()
        }
        self._pulses = {
            name: PulseCount(vehicle.thrusters.array().thrust)
            for name, vehicle in scenario.vehicles.items()
        }
        self._gauges = gauges(scenario)
        self._held: list[Tick] = []
        self._packed: list[bytes] = []  # the first of those, as the last checkpoint had them
        self._latest: dict[str, Estimate] = {}
        self._block = max(_BLOCK // len(self._names), 8)
        self._has_truth = False
        self.faults = FaultHistory()
        self.t = 0.0

    def __getstate__(self) -> dict[str, Any]:
        """Each held tick is packed just once, and without the samples, which no gauge reads."""
        new = self._held[len(self._packed) :]
        self._packed += [pickle.dumps(tick._replace(measurements={})) for tick in new]
        return vars(self) | {"_held": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _held=[pickle.loads(tick) for tick in state["_packed"]])

    def add(self, tick: Tick) -> dict[str, list[Pulse]]:
        """Returns the pulses that this tick's commands have ended."""
        self.t = max(self.t, tick.t)
        t, origin, see, ended = tick.t, tick.origin, self.faults.see, {}
        for name, estimate in tick.estimates.items():
            see(t, origin, name, "navigation", estimate.faults)
        for name, directive in tick.directives.items():
            see(t, origin, name, "guidance", directive.faults)
            self._guidance[name].add(t, origin, directive)
        for name, actuation in tick.actuations.items():
            see(t, origin, name, "control", actuation.faults)
            ended[name] = self._pulses[name].command(actuation.t - origin, actuation)
        if len(tick.estimates) < len(self._names):  # on hardware, vehicles report one by one
            self._latest = {**self._latest, **tick.estimates}
            tick = tick._replace(estimates=self._latest)
        self._held.append(tick)
        if len(self._held) >= self._block:
            self._measure()
        return ended

    def finish(self) -> dict[str, list[Pulse]]:
        """Returns the pulses of the last commands, which nothing has replaced."""
        self._measure()
        return {name: count.finish() for name, count in self._pulses.items()}

    def summary(self, cut_short: str, finished: bool, spoilt: str = "") -> dict[str, Any]:
        """`cut_short` is the reason if a vehicle is still flying; `spoilt` fails any run."""
        findings = Findings(
            {
                name: {"delta_v": count.delta_v, "pulses": count.count}
                for name, count in self._pulses.items()
            },
            {name: history.legs() for name, history in self._guidance.items()},
        )
        for gauge in self._gauges:
            gauge.report(findings)
        reasons = [*findings.breaches, *self._failures(cut_short), *findings.misses]
        if len(reasons) > 3:
            reasons[3:] = [f"and {len(reasons) - 3} more"]
        reasons += [spoilt] if spoilt else []
        for name, figures in findings.vehicles.items():
            figures |= {"legs": findings.legs[name], "states": self._guidance[name].states.events()}
        return make_summary(
            not reasons,
            "; ".join(reasons) or "the mission was met",
            seed=self._seed,
            finished=finished,
            duration=self.t,
            truth=self._has_truth,
            breaches=findings.breaches,
            faults=self.faults.log.events(),
            fleet=findings.fleet,
            vehicles=findings.vehicles,
        )

    def _failures(self, cut_short: str) -> list[str]:
        failures, flying = [], False
        for name, history in self._guidance.items():
            flying |= history.last is None or history.last.outcome is Outcome.FLYING
            if history.last and history.last.outcome is Outcome.FAILED:
                reason = history.last.reason
                faults = ", ".join(k for k in self.faults.active_kinds(name) if k not in reason)
                failures.append(f"{name}: {reason}" + (faults and f" ({faults})"))
        return [cut_short] * flying + failures

    def _measure(self) -> None:
        if self._held:
            block, self._held, self._packed = Block(self._held, self._names), [], []
            self._has_truth |= block.has_truth
            for gauge in self._gauges:
                gauge.add(block)
