"""The guidance node: one directive, and one beacon, for each estimate that it has time for."""

import math
from dataclasses import replace
from typing import Any

from std_msgs.msg import Bool

from gnc_nodes.fleet.member import make_guide
from gnc_nodes.ros import qos
from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.health import ERROR, OK, Health
from gnc_nodes.ros.nodes.restart import Memory
from gnc_nodes.ros.orders import Orders
from gnc_nodes.ros.port import Input, Inputs, Output, heard
from gnc_nodes.ros.wire.topics import ASSIGNMENT, estimate_frame, signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive, Outcome
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fleet import Assignment, Beacon


class Guidance:
    """The mission starts when the vehicle is first armed, and stands still while it is not."""

    def __init__(self, node: Any, settings: FlightSettings, mode: Mode) -> None:
        name, lockstep, frame = settings.name, mode.lockstep, estimate_frame(settings.world.type)
        self._guide, self._health = make_guide(settings), Health(node)
        self._memory = Memory(node, mode)
        self._last: Directive | None
        self._last, interrupted_by, assignment = self._memory.inherited or (None, None, None)
        if self._last is not None:
            self._guide.resume(self._last)
        self._orders = Orders(node, frame, interrupted_by)
        self._armed: bool | None = True if lockstep else None
        self._stood_still = False
        self._rejoined_at = math.inf if self._memory.restarted else None
        node.create_subscription(Bool, "armed", self._on_armed, qos.LATCHED)

        self._directives = Output(node, Directive, signal_topic(name, Directive), lockstep, frame)
        self._beacons = None
        if len(settings.fleet) > 1 or settings.formation:
            self._beacons = Output(node, Beacon, signal_topic(name, Beacon), lockstep, frame)
            self._beacons(None, self._memory.missed)

        inputs = Inputs(node, lockstep, self._step, self._memory.missed)
        self._estimate = inputs.signal(Estimate, signal_topic(name, Estimate), trigger=True)
        self._actuation = inputs.signal(Actuation, signal_topic(name, Actuation), last_tick=True)
        self._neighbours = inputs.neighbours(settings)
        self._assignment = Input(ASSIGNMENT)
        if settings.formation:
            self._assignment = inputs.signal(Assignment, ASSIGNMENT, last_tick=True)
        self._assignment.value = assignment

    def _on_armed(self, message: Any) -> None:
        self._armed = message.data

    def _step(self) -> None:
        estimate = self._estimate.value
        if self._is_rejoining(estimate.t):
            directive = self._hold_off(estimate.t)
        else:
            directive = self._fly(estimate) if self._armed else self._stand_still(estimate)
        if faults := self._memory.faults(estimate.t):
            directive = replace(directive, faults=directive.faults + faults)
        self._directives(directive)
        if self._beacons:
            self._beacons(self._guide.beacon(), estimate.t)
        interrupted_by, assignment = self._orders.interrupted_by, self._assignment.value
        vital = directive.legs, directive.outcome, interrupted_by, assignment and assignment.t
        self._memory.keep((self._last, interrupted_by, assignment), vital)
        level = ERROR if directive.outcome is Outcome.FAILED else OK
        self._health.report_state(
            directive.state,
            directive.faults,
            level,
            reason=directive.reason,
            legs_begun=len(directive.legs),
        )

    def _is_rejoining(self, t: float) -> bool:
        """Until control has let go of the old plan. One made sooner could repeat a burn of it."""
        if self._rejoined_at is None:
            return False
        self._rejoined_at, actuation = min(self._rejoined_at, t), self._actuation.value
        if actuation and actuation.t > self._rejoined_at and self._armed is not None:
            self._rejoined_at = None
        return self._rejoined_at is not None

    def _hold_off(self, t: float) -> Directive:
        last = self._last or Directive(t, "", "", Outcome.FLYING, ())
        reason = last.reason if last.outcome is Outcome.FAILED else "guidance was restarted"
        return Directive(t, "waiting", reason, last.outcome, last.legs)

    def _fly(self, estimate: Estimate) -> Directive:
        if self._stood_still and self._last is not None:
            self._orders.start_afresh()
        self._stood_still = False
        directive: Directive = self._guide.step(
            estimate,
            self._actuation.value,
            self._orders.take(),
            heard(self._neighbours),
            self._assignment.value,
        )
        self._last = directive
        return directive

    def _stand_still(self, estimate: Estimate) -> Directive:
        self._stood_still = True
        self._guide.idle(estimate)
        if (last := self._last) is None:
            return Directive(estimate.t, "disarmed", "waiting to be armed", Outcome.FLYING, ())
        reason = last.reason if last.outcome is Outcome.FAILED else "the vehicle was disarmed"
        return Directive(estimate.t, "disarmed", reason, last.outcome, last.legs)
