"""The two clocks that watchdogs use. Flight time itself comes from stamps: see `timeline`."""

import math
import time
from collections.abc import Callable
from typing import Any

from rclpy.clock import Clock, ClockType

_WALL_AT_BOOT = time.time() - time.monotonic()
_PAUSE = 2.0  # s


def now(node: Any) -> float:
    """Seconds of /clock under `use_sim_time`; otherwise of a wall clock that is never stepped."""
    clock = node.get_clock()
    if clock.ros_time_is_active:
        return float(clock.now().nanoseconds / 1e9)
    return _WALL_AT_BOOT + time.monotonic()


def wall_timer(node: Any, period: float, callback: Callable[[], None]) -> Any:
    """A timer that runs on even when /clock stands still."""
    return node.create_timer(period, callback, clock=Clock(clock_type=ClockType.STEADY_TIME))


class PauseWatch:
    """Notices a clock that stands still, for longer than it does between its usual steps.

    It counts looks, not seconds, so that a stall of its own process is not taken for a pause.
    """

    def __init__(self, interval: float) -> None:
        self._interval, self._reading = interval, math.nan
        self._still = self._usual = 0.0

    def look(self, reading: float) -> bool:
        """Call it every `interval` seconds. Whether the clock has paused."""
        if reading == self._reading:
            self._still += self._interval
        else:
            self._reading, self._usual, self._still = reading, self._still, 0.0
        return self.holds(reading)

    def holds(self, reading: float) -> bool:
        return reading == self._reading and self._still >= _PAUSE + 2 * self._usual
