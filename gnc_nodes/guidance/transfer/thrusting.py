"""What a burn costs this vehicle, how long it takes, and how it is cut into pulses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.guidance.capability import Capability
from gnc_nodes.guidance.transfer.programme import least_fuel
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.directive import Burn

_MOST_PULSES = 15
_BITS_A_PULSE = 2.0  # a pulse this far above the impulse bit is delivered without rounding
_PLANNING = 5.0  # s
_RESERVE = 0.96  # of the thrust, so that back-to-back burns do not fall behind


@dataclass(frozen=True, slots=True)
class Thrusting:
    """`directions` are those of the thrusters in RTN, or None for a vehicle that turns."""

    capability: Capability
    directions: Array | None
    accelerations: Array  # what a plan may count on along each direction, m/s²
    rest: float = 0.0  # between two openings of a valve, s
    notice: float = 0.0  # that control needs to turn to a burn, s

    @classmethod
    def of(cls, settings: FlightSettings, gain: Array | float = 1.0) -> Thrusting:
        """With each thruster at `gain` of its thrust."""
        capability, thrusters = Capability.of(settings, gain), settings.vehicle.thrusters.array()
        usable, rest = _RESERVE * capability.acceleration, float(thrusters.min_off.max())
        attitude = settings.vehicle.attitude
        if attitude is not None and attitude.turn_to_burn:
            notice = attitude.notice(capability.control_period)
            return cls(capability, None, np.array([usable]), rest, notice)
        directions, group = np.unique(thrusters.direction.round(9), axis=0, return_inverse=True)
        thrust = np.bincount(group.ravel(), thrusters.thrust * gain)
        push = directions * thrust[:, None]
        along = np.maximum(np.c_[push, -push], 0).sum(axis=0)
        weakest = min(along[along > 1e-6 * along.max()], default=1.0)
        return cls(capability, directions, usable * thrust / max(weakest, thrust.max()), rest)

    @property
    def sigma(self) -> float:
        """The worst relative error of one pulse, along any axis."""
        return max(self.capability.magnitude_sigma, self.capability.direction_sigma)

    @property
    def lead(self) -> float:
        """From an estimate to the first burn planned on it: time to plan, and to tell control."""
        period = self.capability.control_period
        return period * max(2, math.ceil((_PLANNING + self.notice) / period))

    def cost(self, burns: Sequence[Burn]) -> float:
        """The Δv that the thrusters pay, m/s."""
        return sum((self._cost(burn.dv_rtn) for burn in burns), 0.0)

    def duration(self, dv_rtn: Array) -> float:
        if self.directions is None:
            return float(np.linalg.norm(dv_rtn) / self.capability.acceleration)
        return self.capability.duration(dv_rtn)

    def most_pulses(self, room: Array | float) -> Array:
        """How many short pulses fit in `room` seconds."""
        return np.asarray(np.clip(np.floor(room / self._spacing(0.0) + 1e-6), 1, _MOST_PULSES))

    def pulses(self, burn: Burn, wanted: float, room: float) -> list[Burn]:
        """`burn` as up to `wanted` pulses within `room` seconds, centred on its time.

        Each pulse errs on its own, so that n of them err √n times less than one.
        """
        bits = np.abs(burn.dv_rtn) / max(_BITS_A_PULSE * self.capability.least_burn, 1e-12)
        if self.directions is None:
            bits[:] = bits.max() / 3  # what falls to a lesser body axis
        whole = self.duration(burn.dv_rtn)
        count = int(min(math.ceil(wanted), bits.max(), float(self.most_pulses(room))))
        while count > 1 and count * self._spacing(whole / count) > room + 1e-6:
            count -= 1
        if count < 2 or count * self.capability.control_period <= whole:
            return [burn]  # a long burn is that many pulses as it is
        # A component too small to share among them all goes in the middle ones.
        shares, order = np.clip(np.floor(bits), 1, count), np.arange(count)[:, None]
        first = (count - shares) // 2
        dv_rtn = burn.dv_rtn / shares * ((order >= first) & (order < first + shares))
        times = burn.t + self._spacing(whole / count) * (order.ravel() - (count - 1) / 2)
        return [Burn(t, dv) for t, dv in zip(times.tolist(), dv_rtn, strict=True)]

    def _spacing(self, on_time: float) -> float:
        period = self.capability.control_period
        return period * math.floor((on_time + self.rest) / period + 1)

    def _cost(self, dv_rtn: Array) -> float:
        if self.directions is None:
            return float(np.linalg.norm(dv_rtn))
        if np.count_nonzero(self.directions) == len(self.directions):
            return float(np.abs(dv_rtn).sum())
        return least_fuel(np.eye(3)[None], dv_rtn, directions=self.directions, miss_price=1e3).fuel
