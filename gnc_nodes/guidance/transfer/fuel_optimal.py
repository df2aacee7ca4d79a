"""The default planner: the least fuel that is passively safe and that can be flown accurately.

The fuel programme has many equal optima, so small weights choose among them: early rather than
late, not before navigation has settled, and where the last plan burnt. Passive safety and the
model's nonlinearity are met by solving again, about the last answer.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.guidance.capability import DEAREST
from gnc_nodes.guidance.transfer import accuracy
from gnc_nodes.guidance.transfer.cuts import NEAREST, Cut, cuts_for, detours
from gnc_nodes.guidance.transfer.gains import burn_gains
from gnc_nodes.guidance.transfer.missed_burns import Coast, MissedBurns, Pass
from gnc_nodes.guidance.transfer.programme import Impulses, Limits, Tier, least_fuel
from gnc_nodes.guidance.transfer.request import NoPlanError, Plan, Request
from gnc_nodes.signals.directive import Burn

_MARGIN = 1.25  # keep-out radii that a plan aims for, so that noise does not unsettle it
_ROUNDS, _POLISHES = 14, 4
_CUTS_A_ROUND = 12
_GOOD_ENOUGH = 1.02  # of the fuel with no keep-out zone: no other detour is worth trying
_TOO_NOISY = 0.05
_BREACH_PRICE, _LATE_PRICE = 200.0, 20.0  # n m/s for a metre
_EARLY, _SPARE_ORBIT, _STICKY = 0.004, 0.01, 0.002  # weights that break ties
_SEEN = 0.2  # orbits in which navigation measures most of a burn's error


@dataclass(frozen=True, slots=True)
class _Trial:
    impulses: Impulses
    burns: list[Burn]
    defect: Array  # the nonlinear miss less the linear one
    passes: list[Pass]
    breach: float  # m
    score: float  # m/s, with the prices of missing and of breaches


def fuel_optimal(request: Request) -> Plan:
    if not request.slots:
        return Plan([], obstacle="no time is left outside the no-burn windows")
    search = _Search(request)
    if request.thrusting.capability.pushes is not None and not search.within_reach():
        return Plan(
            [], obstacle="the sound thrusters cannot do it, or only for several times the fuel"
        )
    best = search.pruned(search.best())
    floor = search.floor(best)
    obstacle = ""
    if np.abs(floor.miss).max() > request.keys.tolerance + 1e-3:
        obstacle = "the thrusters are too weak for the time that they may burn"
    elif request.keep_out > 0 and best.passes:
        obstacle = "no path that arrives was found to be passively safe"
    elif request.thrusting.capability.least_burn > 0:
        obstacle = "the minimum impulse bit is too coarse for the tolerance"
    return Plan(best.burns, floor.bound, obstacle)


def corrections(request: Request, burns: Sequence[Burn]) -> list[Burn]:
    """`burns`, and the cheapest further ones that take out their miss, in the slots left free."""
    slots, thrusting = request.slots, request.thrusting
    free = np.ones(len(slots), dtype=bool)
    for burn in burns:
        half = thrusting.duration(burn.dv_rtn) / 2
        free &= (slots.closes < burn.t - half) | (slots.opens > burn.t + half)
    if not free.any():
        return list(burns)
    found = least_fuel(
        burn_gains(request.orbit, slots.middles, request.end),
        request.miss(burns),
        directions=thrusting.directions,
        most=np.outer(slots.widths * free, thrusting.accelerations),
        least=thrusting.capability.least_burn,
        tiers=accuracy.miss_tiers(request),
        miss_price=accuracy.MISS_PRICE * request.orbit.n,
    )
    return sorted([*burns, *_burns(slots.middles, found.dv)], key=lambda burn: burn.t)


class _Search:
    def __init__(self, request: Request) -> None:
        self._request, slots = request, request.slots
        self._gains = burn_gains(request.orbit, slots.middles, request.end)
        self._need = request.miss(())
        self._most = np.outer(slots.widths, request.thrusting.accelerations)
        self._tiers = accuracy.miss_tiers(request)
        self._weight, self._late = _weights(request), _late_errors(request, self._gains)
        self._scan = MissedBurns(request) if request.keep_out > 0 else None
        self._radius = self._accepted = _MARGIN * request.keep_out
        if self._scan:  # an aim that is only just safe leaves less to spare
            held = Coast(request.end, request.end, self._need, Burn(request.end, np.zeros(3)))
            room = min([np.linalg.norm(near.position) for near in self._scan.along(held, math.inf)])
            self._radius = float(
                np.clip((room + request.keep_out) / 2, 1.02 * request.keep_out, self._radius)
            )
            self._accepted = (self._radius + request.keep_out) / 2

    def best(self) -> _Trial:
        previous = self._previous()
        direct = self._refine(previous, [], None)
        if not direct.breach:
            return direct
        if self._request.noise > _TOO_NOISY:
            raise NoPlanError("navigation has not settled enough to pass the keep-out zone")
        found = [direct]
        if previous.burns:  # the way round that is already being flown
            found.append(self._polish(previous))
        enough = _GOOD_ENOUGH * max(direct.impulses.objective, previous.impulses.fuel)
        # Most detours are soon seen to be dear. Only if all are, follow them to the end.
        for ceiling in (2 * direct.impulses.objective, math.inf):
            for detour in detours(self._request):
                score = min(trial.score for trial in found)
                if score > enough:
                    found.append(self._refine(direct, [], detour, min(ceiling, 1.1 * score)))
            if any(not trial.breach for trial in found):
                break
        best = sorted(found, key=_score)[:2]
        return best[0] if best[0].score <= enough else min(map(self._polish, best), key=_score)

    def pruned(self, trial: _Trial) -> _Trial:
        """Without the small burns that only move the arrival about inside the deadband."""
        dv, sizes = trial.impulses.dv.copy(), trial.impulses.sizes.copy()
        miss, band = self._request.miss(trial.burns), 0.9 * accuracy.deadband(self._request)
        for k in sorted(np.flatnonzero(sizes), key=lambda k: sizes[k]):
            without = miss + self._gains[k] @ dv[k]
            if (np.abs(without) <= np.maximum(band, np.abs(miss))).all():
                miss, dv[k], sizes[k] = without, 0.0, 0.0
        if np.array_equal(sizes, trial.impulses.sizes):
            return trial
        lean = self._judged(replace(trial.impulses, dv=dv, sizes=sizes))
        return lean if lean.breach <= trial.breach else trial

    def floor(self, trial: _Trial) -> Impulses:
        """With the whole tolerance, and no keep-out zone, impulse bit or tie to break."""
        request = self._request
        return least_fuel(
            self._gains,
            self._need + trial.defect,
            directions=request.thrusting.directions,
            most=self._most,
            tiers=[Tier(request.keys.tolerance)],
            miss_price=accuracy.MISS_PRICE * request.orbit.n,
            hint=trial.impulses.dv,
        )

    def within_reach(self) -> bool:
        """Whether thrusters that have lost a direction can still arrive, for tolerable fuel."""
        request, n = self._request, self._request.orbit.n
        tolerance = request.keys.tolerance
        slack = np.maximum(tolerance, accuracy.arrival_sigma(request))
        solve = partial(least_fuel, self._gains, self._need, miss_price=accuracy.MISS_PRICE * n)
        left = solve(directions=request.thrusting.directions, most=self._most, tiers=[Tier(slack)])
        return left.objective < DEAREST * (solve().fuel + n * tolerance)

    def _refine(
        self, trial: _Trial, cuts: list[Cut], detour: Array | None, ceiling: float = math.inf
    ) -> _Trial:
        """Solve again until the nonlinear miss is known and, given a `detour`, all is safe."""
        for turn in range(_ROUNDS):
            if detour is not None:
                worst = sorted(trial.passes, key=lambda near: near.clearance)[:_CUTS_A_ROUND]
                cuts += self._cuts(
                    trial, [p for p in worst if p.clearance < self._accepted], detour
                )
            before, trial = trial, self._solve(trial, cuts, sticky=_STICKY * 1.5**turn)
            settled = np.abs(trial.defect - before.defect).max() < self._request.keys.tolerance / 20
            hopeless = trial.impulses.objective > ceiling
            if hopeless or (settled and (detour is None or not trial.breach)):
                break
        return trial

    def _polish(self, trial: _Trial) -> _Trial:
        """Turn the half-spaces to face the passes, for as long as that saves fuel."""
        for _ in range(_POLISHES):
            nearest = sorted(trial.passes, key=lambda near: near.clearance)[: 3 * _CUTS_A_ROUND]
            better = self._refine(
                trial, self._cuts(trial, nearest, NEAREST), NEAREST, 1.1 * trial.score
            )
            if better.score > 0.995 * trial.score:
                return min(better, trial, key=_score)
            trial = better
        return trial

    def _cuts(self, trial: _Trial, passes: Sequence[Pass], detour: Array) -> list[Cut]:
        if self._scan is None:
            return []
        about = self._request, self._gains, trial.impulses.dv, self._scan.horizon
        return [cut for near in passes for cut in cuts_for(near, detour, self._radius, *about)]

    def _solve(self, last: _Trial, cuts: Sequence[Cut], sticky: float) -> _Trial:
        request, n, rows = self._request, self._request.orbit.n, [*self._late, *cuts]
        limits = Limits(
            np.array([row.gain for row in rows]),
            np.array([row.floor for row in rows]),
            np.array([row.exposure for row in rows]),
            n * np.repeat([_LATE_PRICE, _BREACH_PRICE], [len(self._late), len(cuts)]),
        )
        impulses = least_fuel(
            self._gains,
            self._need + last.defect,
            directions=request.thrusting.directions,
            most=self._most,
            least=request.thrusting.capability.least_burn,
            weight=self._weight + sticky * (last.impulses.sizes == 0),
            tiers=self._tiers,
            miss_price=accuracy.MISS_PRICE * n,
            limits=limits,
            hint=last.impulses.dv,
        )
        return self._judged(impulses)

    def _previous(self) -> _Trial:
        request, dv = self._request, np.zeros((len(self._gains), 3))
        for burn in request.previous:
            dv[max(request.slots.index(burn.t), 0)] += burn.dv_rtn
        sizes = np.linalg.norm(dv, ord=2 if request.thrusting.directions is None else 1, axis=1)
        sizes = np.minimum(sizes, self._most.sum(axis=1))
        trial = self._judged(Impulses(dv, sizes, np.zeros(6), 0.0, math.inf, 0.0))
        return replace(trial, score=math.inf)

    def _judged(self, impulses: Impulses) -> _Trial:
        request, n = self._request, self._request.orbit.n
        burns = _burns(request.slots.middles, impulses.dv)
        miss = request.miss(burns)
        defect = miss - self._need + np.einsum("krj,kj->r", self._gains, impulses.dv)
        passes = self._scan.passes(burns, 2 * self._radius) if self._scan else []
        breach = max([self._accepted - near.clearance for near in passes] + [0.0])
        score, left = impulses.fuel, np.abs(miss)
        for width, price in (*self._tiers, Tier(math.inf, accuracy.MISS_PRICE * n)):
            score += price * np.minimum(left, width).sum()
            left = np.maximum(left - width, 0)
        for row in self._late:
            score += _LATE_PRICE * n * max(row.floor + float(row.exposure @ impulses.sizes), 0.0)
        unsafe = breach > self._accepted - request.keep_out
        score += _BREACH_PRICE * n * breach + 1e6 * unsafe
        return _Trial(impulses, burns, defect, passes, breach, score)


def _score(trial: _Trial) -> float:
    return trial.score


def _burns(times: Array, dv: Array) -> list[Burn]:
    return [Burn(float(times[k]), dv[k]) for k in np.flatnonzero(np.abs(dv).max(axis=1) > 1e-9)]


def _weights(request: Request) -> Array:
    times, period = request.slots.middles, request.orbit.period
    weight = 1 + _EARLY * (times - request.start) / (request.end - request.start)
    weight += _SPARE_ORBIT * np.exp((times - times[-1]) / period)
    settling = min(period, request.end - request.start) / 4
    return np.asarray(weight + 0.5 * request.noise * np.exp((times[0] - times) / settling))


def _late_errors(request: Request, gains: Array) -> list[Cut]:
    """For each element, a limit on the error of burns that come too late to be corrected."""
    slots, thrusting, orbit = request.slots, request.thrusting, request.orbit
    seen = min(_SEEN * orbit.period, (request.end - request.start) / 10)
    unseen = np.exp((slots.middles - slots.middles[-1]) / seen)
    periods = np.maximum(thrusting.most_pulses(slots.widths), 1)
    sigma = thrusting.sigma * unseen / np.sqrt(periods)
    exposure = 3 * sigma[:, None] * np.linalg.norm(gains, axis=2)
    none = np.zeros((len(slots), 3))
    return [Cut(none, row, -0.5 * request.keys.tolerance) for row in exposure.T]
