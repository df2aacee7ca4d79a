"""The default method: least-fuel plans that steer round the neighbours' plans.

One programme serves both the move and the keeping, by asking for the station at one time or at
several. A plan stands until it would miss by more than navigation can explain, or meet a neighbour.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.fleet.avoidance import Avoidance
from gnc_nodes.fleet.method import Method, Task
from gnc_nodes.fleet.passive import passive_conflicts
from gnc_nodes.fleet.schedule import Schedule
from gnc_nodes.fleet.traffic import NOTICE_PERIODS, Conflict
from gnc_nodes.guidance.capability import Capability
from gnc_nodes.guidance.leg import Progress, Situation
from gnc_nodes.guidance.transfer.programme import Impulses, Limits, SolverError, Tier, least_fuel
from gnc_nodes.signals.directive import Burn
from gnc_nodes.signals.fault import Fault

_FORMING = Progress("forming", "the slot is assigned")
_KEEPING = Progress("keeping", "the formation is due")

# Shares of the tolerance.
_FREE = 0.45  # a plan may miss by this much for nothing
_CHEAP = 0.6  # by this much to save a burn
_REPLAN = 0.7  # and is replaced once it would miss by this much

# Orbits.
_REVIEW = 1 / 32
_AVOID = 1.0  # how far ahead the neighbours' plans are worth believing
_RESERVE = 1 / 5  # before the arrival, for measuring and trimming the errors of the last burns
_KEEP_CHECKS = np.array([0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0])
_WATCHED = 0.5  # a station is put right once it would be lost this soon

_PER_ORBIT, _MOST_TIMES = 32, 400
_ROUNDS = 10


class Optimal:
    def __init__(self, task: Task) -> None:
        self._task, self._queue, self._traffic = task, task.burns, task.traffic
        self._notice = NOTICE_PERIODS * self._capability.control_period
        self._next_review = self._planned = -math.inf
        self._flown, self._last_id, self._previewed = task.burns.flown, 0, 0
        self._faults: tuple[Fault, ...] = ()

    @property
    def _capability(self) -> Capability:
        return self._queue.check.capability

    def step(self, now: Situation) -> Progress:
        t, queue = now.estimate.t, self._queue
        pending = queue.pending
        if queue.flown != self._flown:  # look again once navigation has seen the burn's error
            self._flown, self._next_review = queue.flown, t + 2 * self._notice
        elif pending and pending[-1].id != self._last_id:  # the guard has changed the plan
            self._next_review = t
        elif pending and pending[0].id != self._previewed and queue.due(2 * NOTICE_PERIODS):
            self._previewed, self._next_review = pending[0].id, t
        # Neighbours check a new plan against last period's, so it may clash with one as new.
        if t >= self._next_review or t - self._planned < self._notice:
            self._review(t)
        self._last_id = queue.pending[-1].id if queue.pending else 0
        progress = _FORMING if t < self._task.arrival else _KEEPING
        if self._faults:
            return Progress(progress.state, progress.reason, faults=self._faults)
        return progress

    def error(self, now: Situation) -> float:
        return float(np.abs(self._traffic.own.roe - self._task.station.at(now.estimate.t)).max())

    def _review(self, t: float) -> None:
        task, period = self._task, self._traffic.timeline.period
        if self._queue.due(periods=1):
            return
        just_planned = t < self._next_review
        if not just_planned:
            ending = 0 < task.arrival - t < _RESERVE * period
            self._next_review = t + _REVIEW * period / (3 if ending else 1)
        conflicts = self._traffic.outlook(self._queue.pending, self._ahead(t), 0.4).conflicts
        amiss = not just_planned and (self._would_miss(t) or self._would_enter(t))
        if amiss or any(conflict.yields for conflict in conflicts):
            try:
                self._plan(t)
                self._faults = ()
            except SolverError as error:
                self._faults = (Fault(t, "solver_failed", f"planning the formation: {error}"),)

    def _ahead(self, t: float) -> float:
        """Up to the arrival, beyond which a move says nothing of where it will be."""
        period = self._traffic.timeline.period
        left = self._task.arrival - t
        return min(_AVOID * period, max(left, period / 8) if left > 0 else period / 2)

    def _checkpoints(self, t: float) -> Array:
        """The times at which to be on station."""
        task, period = self._task, self._traffic.timeline.period
        if t + self._capability.control_period > task.arrival:
            return np.asarray(t + 2 * self._notice + period * _KEEP_CHECKS)
        after = period * _KEEP_CHECKS[[1, 4]] if task.end > task.arrival else np.zeros(0)
        return np.asarray(task.arrival + np.r_[0.0, after])

    def _would_miss(self, t: float) -> bool:
        task, timeline = self._task, self._traffic.timeline
        times = self._checkpoints(t)
        times = times[times < max(t, task.arrival) + _WATCHED * timeline.period + 3 * self._notice]
        path, to_roe = self._traffic.path(), timeline.to_roe(times)
        miss = timeline.after(path.states[0], self._queue.pending, times) - task.station.path(times)
        sigma = np.sqrt(np.abs((to_roe @ path.covariances[0]) * to_roe).sum(axis=2))
        # With time in hand, wait until a miss is certain; without, act on the best guess.
        sigmas = np.clip(6 * (times - t) / timeline.period, 1.0, 3.0)[:, None]
        return bool((np.abs(miss) > np.maximum(_REPLAN * task.tolerance, sigmas * sigma)).any())

    def _would_enter(self, t: float) -> bool:
        """Whether passive safety is wearing away, before it comes to an escape burn."""
        keep_out = self._queue.check.keep_out
        conflicts = passive_conflicts(self._traffic, self._queue.pending, keep_out, t)
        return any(conflict.shortfall > 0.03 * keep_out for conflict in conflicts)

    def _schedule(self, t: float, last: float) -> Schedule | None:
        timeline, period = self._traffic.timeline, self._capability.control_period
        first = t + self._notice
        last -= 2.5 * period  # so that the last burn is flown, and seen, before it is judged
        if last - period <= first:
            return None
        per_orbit = min(_PER_ORBIT, _MOST_TIMES * timeline.period / (last - first))
        grid = timeline.grid(first + period / 2, last, per_orbit)
        # The standing plan's times are offered again, so that a new plan can be much the same.
        kept = np.array([burn.t for burn in self._queue.pending if first < burn.t <= last])
        apart = np.abs(grid[:, None] - kept).min(axis=1, initial=math.inf)
        times = np.sort(np.r_[kept, grid[apart > np.gradient(grid) / 2]])
        return Schedule(times, first, self._capability)

    def _plan(self, t: float) -> None:
        task, traffic, timeline = self._task, self._traffic, self._traffic.timeline
        checks = self._checkpoints(t)
        if (schedule := self._schedule(t, checks[-1])) is None:
            return
        times, to_roe = schedule.times, timeline.to_roe(checks)
        need = task.station.path(checks) - to_roe @ traffic.path().states[0]
        gain = np.einsum("cri,kij->kcrj", to_roe, timeline.kicks(times))
        gain *= (times[:, None] < checks)[:, :, None, None]
        tiers = [
            Tier(_FREE * task.tolerance),
            Tier((_CHEAP - _FREE) * task.tolerance, 3 * timeline.n),
        ]
        weight, most = self._weights(t, times), schedule.most(timeline.period / 16)
        left = np.where(times < task.arrival, task.arrival - times, math.inf)[:, None]
        most = np.minimum(most, self._capability.acceleration * left) * self._capability.axes

        def solve(most: Array, limits: Limits | None, hint: Array | None, bit: float) -> Impulses:
            return least_fuel(
                gain.reshape(len(times), -1, 3),
                need.ravel(),
                most=most,
                least=bit,
                weight=weight,
                tiers=tiers,
                miss_price=20 * timeline.n,
                limits=limits,
                hint=hint,
            )

        def check(burns: Sequence[Burn]) -> list[Conflict]:
            keep_out = self._queue.check.keep_out
            conflicts = traffic.outlook(burns, self._ahead(t), caution=1.0).conflicts
            return conflicts + passive_conflicts(traffic, burns, keep_out, schedule.earliest)

        extra = 0.02 * max(traffic.separation, self._queue.check.keep_out)
        solves = [partial(solve, most)]
        if pending := [burn.t for burn in self._queue.pending]:
            # Burning at about the same times keeps to the sides on which the standing plan passes.
            near = np.abs(times[:, None] - [t, *pending]).min(axis=1) < timeline.period / 16
            solves.append(partial(solve, most * near[:, None]))
        burns, conflicts, _ = Avoidance(timeline, schedule, check, extra, _ROUNDS).best(*solves)
        while not self._queue.offer(burns):  # fly as much of it as is passively safe
            burns = burns[:-1]
        self._planned = -math.inf if conflicts else t
        if self._queue.due(2 * NOTICE_PERIODS):
            self._previewed = self._queue.pending[0].id

    def _weights(self, t: float, times: Array) -> Array:
        """Sooner is a little cheaper. A burn whose error comes too late to trim is dearer."""
        period, left = self._traffic.timeline.period, self._task.arrival - times
        lateness = np.clip(1 - left / (_RESERVE * period), 0.0, 1.0) * (left > 0)
        risk = 20 * self._traffic.own.burn_sigma * lateness
        return np.asarray(1 + 0.004 * np.minimum((times - t) / period, 5.0) + risk)


def build(task: Task) -> Method:
    return Optimal(task)
