"""What guidance flies in place of its leg when the operator or a fault steps in."""

import math
from dataclasses import replace

import numpy as np

from gnc_nodes.astro.rotations import to_matrix
from gnc_nodes.guidance.leg import Leg, LegContext, Progress, Situation
from gnc_nodes.guidance.legs.gate import GateLeg
from gnc_nodes.guidance.stuck_valve import counter_thrust_rtn
from gnc_nodes.scenario.schema.gate import Gate
from gnc_nodes.signals.directive import Reference, Thrust
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.operator import Goal

_TABLE_TOLERANCE, _ORBIT_TOLERANCE = 0.02, 0.5  # m
_RETREAT_MARGIN = 4.0  # keep-out radii


class Hold:
    """Goes to `goal`. Without one it stops on a table, and coasts in orbit."""

    def __init__(self, estimate: Estimate, state: str, why: str, goal: Goal | None = None) -> None:
        on_table = estimate.orbit is None
        if goal is None and on_table:
            axes = to_matrix(estimate.attitude)
            goal = Goal(estimate.position, math.atan2(axes[1, 0], axes[0, 0]))
        reference = None
        if goal is not None:
            tolerance, rest = _TABLE_TOLERANCE if on_table else _ORBIT_TOLERANCE, np.zeros(3)
            reference = Reference(goal.position, rest, rest, goal.yaw, estimate.t, tolerance)
        self.steers = reference is not None
        self._progress = Progress(state, why, reference=reference)

    def step(self, now: Situation) -> Progress:
        return self._progress


class Abort:
    """Stops on a table. In orbit it goes to a safe ellipse, and fails the mission once there."""

    def __init__(self, context: LegContext, estimate: Estimate, why: str) -> None:
        self.why = why
        self.gate: Gate | None = None
        self._leg: Leg = Hold(estimate, "aborted", why)
        keep_out = context.burns.check.keep_out
        if estimate.orbit is not None and keep_out > 0:
            margin, here = _RETREAT_MARGIN * keep_out, float(estimate.orbit.roe[1])
            along_track = math.copysign(max(abs(here), 3 * (keep_out + margin)), here)
            self.gate = Gate.model_construct(along_track=along_track, margin=margin, hold=0.0)
            self._leg = GateLeg(replace(context, keys=self.gate))

    def step(self, now: Situation) -> Progress:
        progress = self._leg.step(now)
        if isinstance(self._leg, Hold) or progress.arrived or progress.failure:
            return replace(progress, state="aborted", failure=self.why)
        return replace(progress, state="aborting", reason=self.why)


class Grounded:
    """In orbit, with thrusters that cannot fly the mission. It coasts, or fights a stuck valve.

    If that valve closes again, it retreats as in an abort, which takes out the speed gained.
    """

    def __init__(self, context: LegContext, why: str) -> None:
        self._context, self._why = context, why
        self._fought = False
        self._retreat: Abort | None = None
        formation, radius = context.settings.formation, context.settings.vehicle.radius
        self._separation = formation.separation if formation else 4 * radius

    def step(self, now: Situation) -> Progress:
        estimate, check = now.estimate, self._context.burns.check
        progress = Progress("grounded", self._why, failure=self._why)
        if any(fault.kind == "thruster_stuck_open" for fault in estimate.faults):
            if self._retreat:
                self._context.burns.clear()
            self._fought, self._retreat = True, None
            limits = check.capability, check.keep_out, self._separation
            push = counter_thrust_rtn(estimate, now.beacons, *limits)
            return replace(progress, thrust=Thrust(push))
        if self._fought and all(check.capability.axes):
            if self._retreat is None:
                self._retreat = Abort(replace(self._context, start=estimate.t), estimate, self._why)
            return replace(self._retreat.step(now), failure=self._why)
        return progress
