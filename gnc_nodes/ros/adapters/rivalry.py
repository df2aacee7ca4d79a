"""Whether a driver hears one commander or several, by the sequence numbers of their messages.

The ROS graph cannot tell: a killed controller stays in it, beside its successor, until its lease
runs out. Nor can a publisher's id, which rclpy does not give before Kilted.
"""

import math

RIVAL = "another node is commanding these thrusters"
_MOST_LOST = 20  # commands in a row
_HOLD = 1.0  # s


class Rivalry:
    """One change of publisher may be a restart. A second, soon after, proves a rival."""

    def __init__(self, period: float) -> None:
        self._turn, self._hold = 1.5 * period + 0.1, _HOLD + period
        self._number: int | None = None
        self._heard = self._changed = self._displaced = self._proved = -math.inf

    def hear(self, now: float, number: int | None) -> None:
        """`number` counts one publisher's messages. It is None if the middleware does not."""
        last, self._number = self._number, number
        if last is not None and number is not None and not 0 < number - last <= _MOST_LOST:
            if 0 <= now - self._changed <= self._turn:
                self._proved = now
            self._changed, self._displaced = now, self._heard
        self._heard = now

    def proved(self, now: float) -> bool:
        return 0 <= now - self._proved <= self._hold

    def suspected(self, now: float) -> bool:
        """Also while a commander that another has displaced may yet speak again."""
        return self.proved(now) or 0 <= now - self._displaced <= self._turn
