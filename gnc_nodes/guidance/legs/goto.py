"""The `goto` leg: track to a point by a time, and hold it."""

import math

import numpy as np

from gnc_nodes.guidance.leg import LegContext, Progress, Situation
from gnc_nodes.scenario.schema.goto import Goto
from gnc_nodes.signals.directive import Reference

_TABLE_TOLERANCE, _ORBIT_TOLERANCE = 0.02, 0.5  # m to track to, where the leg gives none
_EARLY = 1e-6  # s; stamps are rounded


class GotoLeg:
    """It fails if the estimate's RMS distance from the point in the hold is out of tolerance."""

    def __init__(self, context: LegContext) -> None:
        keys: Goto = context.keys
        in_orbit, rest = context.settings.target is not None, np.zeros(3)
        self._goal = Reference(
            np.array([*keys.position, 0.0][:3] if in_orbit else [*keys.position[:2], 0.0]),
            rest,
            rest,
            keys.yaw,
            context.start + keys.within,
            keys.tolerance or (_ORBIT_TOLERANCE if in_orbit else _TABLE_TOLERANCE),
        )
        self._route = None
        if in_orbit:
            from gnc_nodes.guidance.rtn_route import Route  # a table is spared its solvers' memory

            self._route = Route(context.settings, self._goal, context.start)
        self._tolerance, self._end = keys.tolerance or math.inf, self._goal.arrive_by + keys.hold
        self._squares, self._samples = 0.0, 0
        self._done, self._failure = False, ""

    def step(self, now: Situation) -> Progress:
        estimate, goal = now.estimate, self._goal
        reference = self._route.reference(estimate) if self._route else goal
        if estimate.t < goal.arrive_by - _EARLY:
            return Progress("tracking", "on the way to the goal", reference=reference)
        error = math.dist(estimate.position, goal.position)
        if not self._done:
            self._squares, self._samples = self._squares + error**2, self._samples + 1
            self._done = estimate.t >= self._end - _EARLY
            rms = math.sqrt(self._squares / self._samples)
            if self._done and rms > self._tolerance:
                self._failure = f"held the goal to {rms:.3g} m RMS, not {self._tolerance:.3g} m"
        return Progress(
            "holding",
            "the time of arrival has come",
            arrived=error <= self._tolerance,
            done=self._done,
            failure=self._failure,
            reference=reference,
        )


def build(context: LegContext) -> GotoLeg:
    return GotoLeg(context)
