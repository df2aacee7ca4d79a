"""Scheme choice: the closed forms that reach an aim, cheapest first."""

import contextlib
import math
from collections.abc import Iterator, Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.relative_orbit import RelativeOrbit
from gnc_nodes.astro.transition import tan_axes_rtn
from gnc_nodes.guidance import schemes
from gnc_nodes.guidance.capability import DEAREST, Capability
from gnc_nodes.guidance.schemes import DA, DE, DL, TANGENTIAL
from gnc_nodes.guidance.transfer.gains import burn_gains, sample_times
from gnc_nodes.signals.directive import Burn

_PATIENCE = 0.02  # a plan must save this share of its fuel to be worth an orbit more


def cost(burns: Sequence[Burn]) -> float:
    """Δv as thrusters fixed along RTN pay it."""
    return float(sum(np.abs(burn.dv_rtn).sum() for burn in burns))


def reconfigure(
    orbit: RelativeOrbit,
    aim: Array,
    tolerance: Array,
    capability: Capability,
    orbits: float = 2.6,
) -> list[list[Burn]]:
    """Plans that end within `tolerance` of `aim` (`roe`, m; NaN is free) in `orbits`.

    An empty plan is among them if the orbit is there already. None is checked for safety.
    """
    largest = capability.largest_burn(orbit.period)
    rough = np.nansum(np.abs(aim - orbit.roe)[[0, 2, 3, 4, 5]]) * orbit.n
    after = orbit.t + 2 * capability.control_period
    after += min(rough, largest) / capability.acceleration / 2

    tilts: list[list[Burn]] = [[burn] for burn in schemes.normal_burns(orbit, aim, after)]
    if not (np.abs(aim - orbit.roe) > tolerance)[4:].any():
        tilts = [[]]
    options = [(tilt, way) for tilt in tilts for way in _in_plane(orbit, aim, after, tilt, orbits)]
    if capability.pushes is not None:
        options += [([], way) for way in _one_sided(orbit, aim, after, capability, orbits)]
    scored = []
    for tilt, way in options:
        burns = sorted(tilt + way, key=lambda burn: burn.t)
        burns = [Burn(burn.t, capability.nearest(burn.dv_rtn)) for burn in burns]
        burns = [b for b in burns if np.abs(b.dv_rtn).max() > capability.least_burn / 2]
        end = orbit.after(*burns)
        reached = end.at(way[-1].t).roe if way else end.roe
        fits = all(np.abs(burn.dv_rtn).max() <= largest for burn in burns)
        if fits and not (np.abs(aim - reached) > tolerance).any():
            wait = (end.t - orbit.t) / orbit.period
            scored.append((cost(burns) * (1 + _PATIENCE * wait), burns))
    return [burns for _, burns in sorted(scored, key=lambda pair: pair[0])]


def _in_plane(
    orbit: RelativeOrbit, aim: Array, after: float, tilt: list[Burn], orbits: float
) -> Iterator[list[Burn]]:
    yield []
    yield schemes.tangential_burn(orbit, aim, after, tilt)
    yield schemes.radial_burn(orbit, aim, after, tilt)
    if math.isnan(aim[1]):
        yield from schemes.aligned_burns(orbit, aim, after, TANGENTIAL, (DA, DE), tilt, 1.6)
        return
    yield from schemes.aligned_burns(orbit, aim, after, TANGENTIAL, (DA, DL, DE), tilt, orbits)
    yield schemes.two_radial(orbit, aim, after, tilt)
    for eighth in range(8):
        yield schemes.non_drifting(orbit, aim, after + eighth * orbit.period / 8, tilt)


def _one_sided(
    orbit: RelativeOrbit, aim: Array, after: float, capability: Capability, orbits: float
) -> Iterator[list[Burn]]:
    """Least-fuel plans of several lengths, since the closed forms may need a thruster that died."""
    from gnc_nodes.guidance.transfer.programme import SolverError, least_fuel  # slow to load

    rows = np.isfinite(aim)
    for share in (0.4, 0.7, 1.0):
        end = after + share * orbits * orbit.period
        times = sample_times(orbit, after, end, per_orbit=32)
        gain, need = burn_gains(orbit, times, end)[:, rows], (aim - orbit.at(end).roe)[rows]
        most = capability.largest_burn(orbit.period) / 2
        with contextlib.suppress(SolverError):
            found = least_fuel(gain, need, directions=capability.pushes, most=most)
            if found.fuel < DEAREST * least_fuel(gain, need).fuel:
                pairs = zip(times.tolist(), found.dv, strict=True)
                yield [Burn(t, dv_rtn) for t, dv_rtn in pairs if dv_rtn.any()]


def trimmed(orbit: RelativeOrbit, burns: Sequence[Burn], aim: Array) -> list[Burn]:
    """`burns`, adjusted along the velocity to take out the δa and δλ errors of those flown."""
    end = burns[-1].t
    axes = [tan_axes_rtn(orbit.target_at(burn.t))[TANGENTIAL] for burn in burns]
    gain = np.array([orbit.effect(b.t, end)[:2] @ x for b, x in zip(burns, axes, strict=True)]).T
    miss = (aim - orbit.after(*burns).roe)[:2]
    # A metre of δa is worth an orbit's drift. The last rows keep near-simultaneous burns from
    # buying δλ with large opposed trims.
    weights = np.where(np.isnan(miss), 0.0, [3 * math.pi, 1.0])
    rows = np.vstack([weights[:, None] * gain, np.diag(gain[0])])
    wanted = np.concatenate([weights * np.nan_to_num(miss), np.zeros(len(burns))])
    sizes = np.linalg.lstsq(rows, wanted, rcond=None)[0]
    return [Burn(b.t, b.dv_rtn + s * x) for b, s, x in zip(burns, sizes, axes, strict=True)]
