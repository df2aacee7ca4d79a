"""Passive safety: wherever thrust is lost, the vehicle stays out of the keep-out zone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.relative_orbit import RelativeOrbit
from gnc_nodes.astro.transition import input_rtn
from gnc_nodes.guidance.capability import Capability
from gnc_nodes.guidance.closest_approach import closest_approach
from gnc_nodes.signals.directive import Burn
from gnc_nodes.signals.estimate import OrbitEstimate

SAFE_ORBITS = 3.0  # how long a vehicle without thrust must stay clear
SIGMAS = 3.0


@dataclass(frozen=True, slots=True)
class Approach:
    """The closest point of a coast: its nominal `distance` at `t`, and what is certain of it."""

    distance: float
    t: float
    bound: float


def uncertainty(estimate: OrbitEstimate, period: float) -> Array:
    """The 9 x 9 covariance of `roe` and the drag rates."""
    covariance = np.zeros((9, 9))
    covariance[:6, :6] = estimate.roe_covariance
    # Before a whole orbit is fitted the rates' sigma is only their prior, which forbids anything.
    # It then comes in over two orbits, as it shrinks.
    share = min((estimate.drag_span / period - 1) / 2, 1.0)
    if share > 0:
        ignored = estimate.drag_fit - estimate.drag_rates
        covariance[6:, 6:] = np.diag((share * estimate.drag_sigma) ** 2 + (ignored / SIGMAS) ** 2)
    return covariance


def coast_approach(
    orbit: RelativeOrbit, covariance: Array, until: float, sigmas: float = SIGMAS
) -> Approach:
    """For thrust lost at any time from `orbit.t` to `until`."""
    span = max(until - orbit.t, 0.0) + SAFE_ORBITS * orbit.period
    state = np.concatenate([orbit.roe, orbit.drag])
    distance, after, bound = closest_approach(
        orbit.target, state, covariance, span, orbit.body, sigmas
    )
    return Approach(distance, orbit.t + after, bound)


@dataclass(slots=True)
class SafetyCheck:
    """`capability` is replaced in flight, when a thruster fails."""

    keep_out: float
    capability: Capability

    def arcs(
        self,
        orbit: RelativeOrbit,
        covariance: Array,
        burns: Sequence[Burn],
        sigmas: float = SIGMAS,
    ) -> Iterator[Approach]:
        """The coast after each burn if the next never comes, and after a long burn cut short.

        Each carries navigation's uncertainty and its own burn's. Earlier burns' errors are left
        out: they are measured, and the check repeated, before the next is flown.
        """
        for k, planned in enumerate(burns):
            burn = Burn(planned.t, self.capability.nearest(planned.dv_rtn))
            before = orbit.at(burn.t)
            gain = input_rtn(before.target, orbit.body.mu)
            spread = covariance.copy()
            spread[:6, :6] += gain @ self.capability.covariance(burn.dv_rtn) @ gain.T
            periods = self.capability.duration(burn.dv_rtn) / self.capability.control_period
            parts = min(math.ceil(periods), 6)
            for part in range(1, parts):
                cut = before.after(Burn(burn.t, burn.dv_rtn * part / parts))
                yield coast_approach(cut, spread, burn.t, sigmas)
            orbit = before.after(burn)
            yield coast_approach(orbit, spread, burns[min(k + 1, len(burns) - 1)].t, sigmas)

    def passes(
        self,
        orbit: RelativeOrbit,
        covariance: Array,
        burns: Sequence[Burn],
        sigmas: float = SIGMAS,
    ) -> bool:
        """Whether every arc that `burns` make is safe. The coast to the first is not theirs."""
        if self.keep_out <= 0:
            return True
        arcs = self.arcs(orbit, covariance, burns, sigmas)
        return all(arc.bound >= self.keep_out for arc in arcs)
