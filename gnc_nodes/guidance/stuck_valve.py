"""The thrust with which a vehicle in orbit fights a valve that is stuck open.

The opposite thruster can at best match it, so the vehicle may slide on along that line. The others
keep the line clear of the target and of every neighbour.
"""

import math
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.rotations import perpendiculars
from gnc_nodes.guidance.capability import Capability
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fleet import Beacon

_TARGET_BERTH, _NEIGHBOUR_BERTH = 4.0, 2.0  # keep-out radii; separations
_DAMPING_PERIODS, _DODGING_PERIODS, _AHEAD_PERIODS = 10.0, 1.5, 30.0
_ANGLES = np.linspace(0, math.tau, 12, endpoint=False)
# Sideways velocities to try, in berths for the time looked ahead. The first is none.
_DODGES = np.vstack(
    [np.zeros(2), *(2.0**k * np.c_[np.cos(_ANGLES), np.sin(_ANGLES)] for k in range(-2, 5))]
)
_RELUCTANCE = 1e-3


def counter_thrust_rtn(
    estimate: Estimate,
    beacons: Sequence[Beacon],
    capability: Capability,
    keep_out: float,
    separation: float,
) -> Array:
    push, velocity = estimate.disturbance[:3], estimate.velocity
    line = push / max(float(np.linalg.norm(push)), 1e-12)
    lag = _DAMPING_PERIODS * capability.control_period
    aside = estimate.position - (estimate.position @ line) * line
    gap = max(float(np.linalg.norm(aside)), 1e-9)
    away = aside / gap * max(_TARGET_BERTH * keep_out - gap, 0.0) / (2 * lag)
    brake = (away - velocity) / lag
    if beacons and separation > 0:
        slide = (velocity @ line) * line
        berth = _NEIGHBOUR_BERTH * separation
        wanted = _clearest(estimate, beacons, capability, line, slide + away, berth, keep_out)
        quickly = _DODGING_PERIODS * capability.control_period
        brake = (wanted - velocity) / quickly - slide / lag
    return np.asarray(brake - min(float(brake @ line), 0.0) * line - push)


def _clearest(
    estimate: Estimate,
    beacons: Sequence[Beacon],
    capability: Capability,
    line: Array,
    preferred: Array,
    berth: float,
    keep_out: float,
) -> Array:
    """The velocity, of those that differ from `preferred` only across `line`, with most room.

    So short a way ahead, everything is taken to move straight on.
    """
    ahead = _AHEAD_PERIODS * capability.control_period
    times = ahead * np.linspace(0, 1, 100) ** 2
    trials = preferred + _DODGES @ np.array(perpendiculars(line)) * berth / ahead
    change = trials - estimate.velocity
    ramp = np.linalg.norm(change, axis=1)[:, None] / max(capability.acceleration, 1e-12) + 1e-9
    gained = np.where(times < ramp, times**2 / (2 * ramp), times - ramp / 2)
    paths = estimate.position + np.outer(times, estimate.velocity)
    paths = paths + gained[:, :, None] * change[:, None, :]
    others = [
        (b.position + np.outer(times + estimate.t - b.t, b.velocity), berth)
        for b in beacons
        if np.isfinite(b.position).all()
    ]
    if keep_out > 0:
        others.append((np.zeros(3), _TARGET_BERTH * keep_out))
    cost = _RELUCTANCE * np.linalg.norm(_DODGES, axis=1)
    for places, room in others:
        intrusion = np.maximum(1 - np.linalg.norm(paths - places, axis=2) / room, 0.0) ** 2
        cost += intrusion.max(axis=1) + intrusion.mean(axis=1)  # the mean tells it to leave
    return np.asarray(trials[cost.argmin()])
