"""The recorder, with a commentary for whoever watches the terminal."""

import contextlib
import sys
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive, Outcome
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.measurements import Measurement
from gnc_nodes.signals.truth import TrueState
from gnc_nodes.tools.record.printed import duration_text, printed
from gnc_nodes.tools.record.recorder import Recorder

_REPEAT = 5.0  # s of wall time between lines, when nothing changes
_FEW = 3  # vehicles. A larger fleet is counted by state, and not followed one by one


class Logbook:
    def __init__(
        self, scenario: Scenario, seed: int | None, out: Path, record: str, progress: bool
    ) -> None:
        self._recorder, self._out = Recorder(scenario, seed, out, record), out
        self._progress = _Progress(len(scenario.vehicles) <= _FEW) if progress else None

    def tick(
        self,
        t: float,
        truth: Mapping[str, TrueState],
        measurements: Mapping[str, Sequence[Measurement]],
        estimates: Mapping[str, Estimate],
        directives: Mapping[str, Directive],
        actuations: Mapping[str, Actuation],
    ) -> None:
        self._recorder.tick(t, truth, measurements, estimates, directives, actuations)
        if self._progress:
            self._progress.tick(t, directives, actuations)

    def fault(self, vehicle: str | None, source: str, kind: str, detail: str) -> None:
        self._recorder.fault(vehicle, source, kind, detail)

    def close(self, reason: str | None) -> dict[str, Any]:
        summary = self._recorder.close(reason)
        if self._progress:
            _say(f"{printed(summary)}\nThe run is in {self._out}", sys.stdout)
        return summary

    def conclude(self, reason: str | None) -> int:
        return 0 if self.close(reason)["success"] else 1


class _Progress:
    """A line for each change of state, and a sign of life in between."""

    def __init__(self, one_by_one: bool) -> None:
        self._one_by_one, self._origin = one_by_one, float("nan")
        self._states: dict[str, tuple[str, int, Outcome]] = {}
        self._spent: dict[str, float] = {}
        self._repeat_at = 0.0

    def tick(
        self, t: float, directives: Mapping[str, Directive], actuations: Mapping[str, Actuation]
    ) -> None:
        if not self._states:
            self._origin = t
        for name, actuation in actuations.items():
            self._spent[name] = actuation.delta_v
        for name, directive in directives.items():
            state = directive.state, len(directive.legs), directive.outcome
            if state != self._states.get(name):
                self._states[name] = state
                if self._one_by_one:
                    self._line(t, f"{name} {_told(directive)}")
        if self._states and time.monotonic() >= self._repeat_at:
            counts = Counter(state for state, _, _ in self._states.values())
            self._line(t, ", ".join(f"{count} {state}" for state, count in counts.items()))

    def _line(self, t: float, text: str) -> None:
        self._repeat_at = time.monotonic() + _REPEAT
        when, spent = duration_text(max(t - self._origin, 0.0)), sum(self._spent.values())
        _say(f"{when:>10} {spent:8.3f} m/s  {text}", sys.stderr)


def _told(directive: Directive) -> str:
    outcome = {Outcome.MET: " (mission met)", Outcome.FAILED: " (mission failed)"}
    leg = f"leg {len(directive.legs) - 1}, " if directive.legs else ""
    why = f": {directive.reason}" if directive.reason else ""
    return f"{leg}{directive.state}{why}{outcome.get(directive.outcome, '')}"


def _say(text: str, stream: Any) -> None:
    with contextlib.suppress(OSError):  # a closed terminal must not end a flight
        print(text, file=stream, flush=True)
