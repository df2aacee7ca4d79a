"""The separation guard, which stands between every method and the thrusters.

Vehicles decide at the same moment, on beacons a period old. So a burn near a neighbour is
announced before it is flown, and of two vehicles in conflict one gives way while the other stands
on. Once a conflict has lasted, or a burn that is part of it falls due, both act.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.fleet.avoidance import Avoidance
from gnc_nodes.fleet.passive import passive_conflicts
from gnc_nodes.fleet.schedule import Schedule
from gnc_nodes.fleet.timeline import as_arrays
from gnc_nodes.fleet.traffic import NOTICE_PERIODS, Conflict, Traffic
from gnc_nodes.guidance.burn_queue import BurnQueue
from gnc_nodes.guidance.transfer.programme import Impulses, Limits, SolverError, least_fuel
from gnc_nodes.signals.directive import Burn
from gnc_nodes.signals.fault import Fault

_LOOK_AHEAD = 1 / 8  # orbits
_LONGEST_WAIT = 1 / 32  # orbits between two looks, however much room there is
_SURPRISE = 3.0  # closing speed that no beacon foretold, in separations per radian of orbit
_PATIENCE_PERIODS = 2 * NOTICE_PERIODS
_URGENT_PERIODS = 12 * NOTICE_PERIODS  # nearer than this, an avoiding burn is not announced first
_CAUTION = 0.5
_ROUNDS = 6


def _least_change(
    base: Array, most: Array, bit: float, limits: Limits | None, *_: object
) -> Impulses:
    """The impulses `base` with the least added that meets `limits`, and the cost of the change."""
    if limits is None:
        return Impulses(base, np.zeros(len(base)), np.zeros(0), 0.0, 0.0, 0.0)
    limits = replace(limits, floor=limits.floor - np.einsum("mkj,kj->m", limits.gain, base))
    no_aim = np.zeros((len(base), 0, 3)), np.zeros(0)
    change = least_fuel(*no_aim, most=most, least=bit, limits=limits)
    return replace(change, dv=base + change.dv)


class Guard:
    """`evading` is true until the first burn of a plan that it has changed is flown."""

    def __init__(self, traffic: Traffic, queue: BurnQueue) -> None:
        self.faults: tuple[Fault, ...] = ()
        self._traffic, self._queue = traffic, queue
        self._period = queue.check.capability.control_period
        self._next_look = self._changed = self._retry = -math.inf
        self._conflict_since = math.inf
        self._heard = 0
        self._seen = self._evasion = 0  # ids: of the last burn looked at, and of the last made

    @property
    def evading(self) -> bool:
        return bool(self._queue.pending) and self._queue.pending[0].id == self._evasion

    def step(self, burns: Sequence[Burn]) -> None:
        """Look ahead if it is time to, and mend the queue. `burns` are what is left of it."""
        t, queue, traffic = self._traffic.own.t, self._queue, self._traffic
        last_id = burns[-1].id if burns else self._seen
        if last_id != self._seen:
            self._seen, self._changed, self._retry = last_id, t, t
            burns = self._announced(burns)
        if len(traffic.beacons) != self._heard:
            self._heard, self._changed = len(traffic.beacons), t
        fresh = t - self._changed <= NOTICE_PERIODS * self._period
        if t < self._next_look and not fresh and not queue.due(periods=1):
            return
        timeline = traffic.timeline
        span = max(_LOOK_AHEAD * timeline.period, 2 * _URGENT_PERIODS * self._period / 3)
        outlook = traffic.outlook(burns, span, caution=0.0)
        wait = outlook.room / (_SURPRISE * timeline.n * traffic.separation or 1.0)
        self._next_look = t + min(wait, _LONGEST_WAIT * timeline.period)
        self.faults = self._silences()
        if not outlook.conflicts:
            self._conflict_since = math.inf
            return
        self._conflict_since = min(self._conflict_since, t)
        lasting = t - self._conflict_since >= _PATIENCE_PERIODS * self._period
        at_once = lasting or queue.due(periods=0.5)
        if t >= self._retry and (at_once or any(c.yields for c in outlook.conflicts)):
            self._evade(burns, outlook.conflicts, span, at_once)

    def _announced(self, burns: Sequence[Burn]) -> Sequence[Burn]:
        """New burns, put off until the neighbours have heard of them if any is within reach."""
        traffic, queue = self._traffic, self._queue
        notice = NOTICE_PERIODS * self._period
        if queue.firing or not queue.due(periods=NOTICE_PERIODS - 1) or traffic.separation <= 0:
            return burns
        reach = 4 * notice * float(np.linalg.norm(burns[0].dv_rtn))
        if traffic.outlook((), 2 * notice, caution=0.0).room > reach:
            return burns
        times, dv_rtn = as_arrays(burns)
        self._fly(Schedule(times, traffic.own.t + notice, queue.check.capability).burns(dv_rtn))
        return queue.pending

    def _evade(
        self, burns: Sequence[Burn], conflicts: list[Conflict], span: float, at_once: bool
    ) -> None:
        """Change the burns, or add one, by the least delta-v that clears the next `span`."""
        traffic, queue, t = self._traffic, self._queue, self._traffic.own.t
        if not any(queue.check.capability.axes):
            return
        urgent = min(c.t for c in conflicts) < t + _URGENT_PERIODS * self._period
        soon = at_once or urgent or queue.due(periods=NOTICE_PERIODS)
        earliest = t if soon else t + NOTICE_PERIODS * self._period
        extra = earliest + self._period * (2.0 ** np.arange(7) - 1)
        planned, dv_planned = as_arrays(burns)
        times = np.unique(np.concatenate([planned, extra[extra < t + span]]))
        base = np.zeros((len(times), 3))
        np.add.at(base, times.searchsorted(planned), dv_planned)
        schedule = Schedule(times, earliest, queue.check.capability)
        most = np.maximum(schedule.most(span / 2), np.abs(base).max(axis=1, keepdims=True))
        most, bit = most * schedule.capability.axes, schedule.capability.least_burn

        def check(trial: Sequence[Burn]) -> list[Conflict]:
            return traffic.outlook(trial, span, _CAUTION).conflicts

        def check_target_too(trial: Sequence[Burn]) -> list[Conflict]:
            near = [burn for burn in trial if burn.t < t + span]
            return check(trial) + passive_conflicts(traffic, near, queue.check.keep_out, earliest)

        # A collision foreseen outranks one that needs a failure first.
        for rule in (check_target_too, check) if queue.check.keep_out > 0 else (check,):
            search = Avoidance(traffic.timeline, schedule, rule, 0.01 * traffic.separation, _ROUNDS)
            try:
                mended, left, _ = search.best(partial(_least_change, base, most, bit))
            except SolverError as error:
                self.faults += (Fault(t, "solver_failed", f"avoiding a neighbour: {error}"),)
                return
            if not left:
                break
        self._fly(mended)
        if left:  # it is doing what it can, and another search at once would find no better
            self._retry = t + NOTICE_PERIODS * self._period
        self._evasion = queue.pending[0].id if mended else 0

    def _fly(self, burns: Sequence[Burn]) -> None:
        self._queue.force(burns)
        self._changed = self._traffic.own.t
        self._seen = self._queue.pending[-1].id if burns else self._seen

    def _silences(self) -> tuple[Fault, ...]:
        known = {fault.detail: fault for fault in self.faults}
        silent = [b.name for b in self._traffic.beacons if self._traffic.silent(b)]
        details = [f"{name} is not heard, and is avoided as an obstacle" for name in silent]
        t = self._traffic.own.t
        return tuple(known.get(d) or Fault(t, "neighbour_silent", d) for d in details)
