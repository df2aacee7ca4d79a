"""The velocity field that trackers follow: attraction paced by a deadline, and repulsion."""

import math
import operator
from collections.abc import Sequence
from typing import NamedTuple

_SETTLING = 4.0  # time constants of the last approach that are left before a deadline


class Approach(NamedTuple):
    """How to come to rest: by `braking` at first, and in the end at `slope` (1/s) x distance."""

    braking: float
    slope: float

    def speed(self, distance: float) -> float:
        """The fastest from which to stop within `distance`. Negative beyond it: a repulsion."""
        knee = self.braking / self.slope
        if self.slope * abs(distance) <= knee:
            return self.slope * distance
        return math.copysign(math.sqrt(2 * self.braking * abs(distance) - knee**2), distance)

    def pace(self, distance: float, time_left: float) -> float:
        """The slowest, and so cheapest, speed that covers `distance` and settles in time."""
        time = time_left - _SETTLING / self.slope
        spare = time**2 - 2 * distance / self.braking
        if time <= 0 or spare <= 0:
            return self.speed(distance)
        return min(2 * distance / (time + math.sqrt(spare)), self.speed(distance))


class Wall(NamedTuple):
    """Speed along the unit vector `towards` may not exceed `limit`."""

    towards: Sequence[float]
    limit: float


def repelled(velocity: Sequence[float], walls: Sequence[Wall]) -> Sequence[float]:
    """`velocity` with what would carry it into a wall taken out, by projecting on each in turn."""
    for _ in range(8):
        changed = False
        for towards, limit in walls:
            excess = sum(map(operator.mul, velocity, towards)) - limit
            if excess > 1e-9:
                velocity = [v - excess * part for v, part in zip(velocity, towards, strict=True)]
                changed = True
        if not changed:
            break
    return velocity
