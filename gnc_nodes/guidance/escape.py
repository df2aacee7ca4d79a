"""Watching the coast for an entry into the keep-out zone, and the burn that averts one."""

import itertools
import math

import numpy as np

from gnc_nodes.guidance.burn_queue import BurnQueue
from gnc_nodes.guidance.safety import SAFE_ORBITS, Approach, coast_approach
from gnc_nodes.signals.directive import Burn

_WATCH_ORBITS = 1 / 8  # between two looks
LOOK_AHEAD_ORBITS = 2 * _WATCH_ORBITS
_ALARM_SIGMAS = 1.5  # half of what plans keep, so that a plan on its limit raises no alarm
_DIRECTIONS = [
    np.array(d) / math.hypot(*d) for d in itertools.product((0.0, 1.0, -1.0), repeat=3) if any(d)
]


class EntryWatch:
    """Looks at the coast now and then. Mere doubt must last two looks: it often passes."""

    def __init__(self, queue: BurnQueue) -> None:
        self._queue, self._next_look, self._doubted = queue, -math.inf, False

    def look_now(self) -> None:
        self._next_look, self._doubted = -math.inf, True

    def alarm(self, t: float) -> Approach | None:
        queue = self._queue
        if queue.check.keep_out <= 0 or t < self._next_look or queue.firing:
            return None
        self._next_look = t + _WATCH_ORBITS * queue.orbit().period
        approach = _predicted_entry(queue)
        doubted, self._doubted = self._doubted, approach is not None
        return (
            approach if approach and (doubted or approach.distance < queue.check.keep_out) else None
        )


def _predicted_entry(queue: BurnQueue) -> Approach | None:
    """The approach that would break passive safety within two looks, or before the next burn."""
    orbit, covariance, keep_out = queue.orbit(), queue.covariance(), queue.check.keep_out
    along_track_sigma = 1.5 * math.tau * SAFE_ORBITS * math.sqrt(covariance[0, 0])
    if along_track_sigma > 0.5 * np.linalg.norm(orbit.state_rtn()[:3]):
        return None  # navigation has not settled, and the prediction means nothing
    until = min([orbit.t + LOOK_AHEAD_ORBITS * orbit.period] + [b.t for b in queue.pending[:1]])
    approach = coast_approach(orbit, covariance, until, _ALARM_SIGMAS)
    return approach if approach.bound < keep_out and approach.distance < 2 * keep_out else None


def escape_burn(queue: BurnQueue) -> Burn | None:
    """The smallest burn, to fly now, that is safe with room to spare; or else the safest.

    None if the sound thrusters cannot improve on the coast.
    """
    orbit, covariance, check = queue.orbit(), queue.covariance(), queue.check
    directions = [d for d in _DIRECTIONS if np.allclose(check.capability.nearest(d), d, atol=1e-6)]
    size = max(orbit.n * check.keep_out / 4, check.capability.least_burn)
    until = orbit.t + orbit.period  # time enough for the mission to plan again
    best: tuple[float, Burn | None] = (coast_approach(orbit, covariance, until).bound, None)
    for _ in range(9):
        for direction in directions:
            dv_rtn = min(size, check.capability.largest_burn(orbit.period)) * direction
            burn = Burn(orbit.t + check.capability.duration(dv_rtn) / 2, dv_rtn)
            bound = coast_approach(orbit.after(burn), covariance, until).bound
            if bound > best[0] + 0.02 * check.keep_out:
                best = (bound, burn)
        if best[0] >= 1.5 * check.keep_out:
            break
        size *= 2
    return best[1]
