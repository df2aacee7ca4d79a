"""The last thruster command, and what remains of it as it ages."""

import math
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.ros.adapters.rivalry import RIVAL, Rivalry

_PERIODS_OF_SILENCE = 3
_LEAST_SILENCE = 0.3  # s; a desktop kernel or Wi-Fi can pause for a good part of this
_JITTER = 0.5  # periods by which the next command may be late without a gap in the duty


class HeldCommand:
    """Times are the adapter's own, since the stamps on commands have the sensor's origin."""

    def __init__(self, valves: int, period: float) -> None:
        self.timeout = max(_PERIODS_OF_SILENCE * period, _LEAST_SILENCE)
        self.on_time: Array = np.zeros(valves)
        self._period, self._received, self._refusal = period, -math.inf, ""
        self.rivalry = Rivalry(period)

    def receive(self, now: float, on_time: Sequence[float], number: int | None = None) -> None:
        """A malformed command closes every valve, as does a `number` from a second commander."""
        values, count = np.array(on_time, dtype=float), len(self.on_time)
        self._received, self._refusal = now, ""
        self.rivalry.hear(now, number)
        if self.rivalry.suspected(now):
            self._refusal = RIVAL if self.rivalry.proved(now) else "the commander has changed"
        elif len(values) != count:
            self._refusal = f"a command has {len(values)} on-times for {count} thrusters"
        elif not np.all(np.isfinite(values) & (values >= 0)):
            self._refusal = "a command has an on-time that is negative or not finite"
        self.on_time = np.zeros(count) if self._refusal else values

    def trouble(self, now: float) -> str:
        """Why the controller cannot be trusted, or nothing."""
        # A negative age means that the clock was reset, as when a simulation restarts.
        return self._refusal if 0 <= now - self._received <= self.timeout else "no commands"

    def duty(self, now: float) -> Array:
        """The share of a period to open each valve for, on outputs that repeat their last value."""
        if self.trouble(now):
            return np.zeros_like(self.on_time)
        spent = max(math.floor((now - self._received) / self._period - _JITTER), 0)
        return np.clip(self.on_time / self._period - spent, 0.0, 1.0)
