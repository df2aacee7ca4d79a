"""Guidance's top level: legs one after another, the operator's orders, and the escape."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from gnc_nodes.guidance.burn_queue import BurnQueue
from gnc_nodes.guidance.capability import Capability
from gnc_nodes.guidance.escape import EntryWatch, escape_burn
from gnc_nodes.guidance.fault_watch import Answer, FaultWatch
from gnc_nodes.guidance.interruptions import Abort, Grounded, Hold
from gnc_nodes.guidance.leg import Leg, LegContext, LegEntry, Progress, Situation
from gnc_nodes.guidance.needs import worth_trying
from gnc_nodes.guidance.safety import SAFE_ORBITS, SafetyCheck
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive, LegTimes, Outcome
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.fleet import Assignment, Beacon
from gnc_nodes.signals.operator import Goal, Order

_WAITING = Progress("waiting", "navigation has no usable estimate")
_ESCAPING = Progress("escaping", "the coast would enter the keep-out zone")


class Mission:
    """Starts at its first usable estimate. `extra_legs` follow the vehicle's own.

    `builders` makes, by kind, the legs that need more than guidance may import.
    """

    def __init__(
        self,
        settings: FlightSettings,
        extra_legs: Sequence[LegEntry] = (),
        builders: Mapping[str, Callable[[LegContext], Leg]] | None = None,
    ) -> None:
        self._settings = settings
        own = [
            LegEntry(leg.settings, builders[leg.kind])
            if builders and leg.kind in builders
            else LegEntry.of_kind(leg.kind, leg.settings)
            for leg in settings.vehicle.mission
        ]
        self._entries = own + list(extra_legs)
        keep_out = settings.target.keep_out if settings.target else 0.0
        self.burns = BurnQueue(SafetyCheck(keep_out, Capability.of(settings)), settings.body)
        self._times: tuple[LegTimes, ...] = ()
        self._leg: Leg | None = None
        self._interruption: Leg | None = None
        self._interrupted = False
        self._orders: list[Order | Goal] = []
        self._outcome = Outcome.FLYING
        self._failure = ""
        self._escape: Fault | None = None
        self._entry_watch, self._fault_watch = EntryWatch(self.burns), FaultWatch()
        self._grounded, self._gain = False, b""
        self._usable_at = math.nan
        # On a table, someone is there to bring tracking back.
        orbit = settings.body.period(settings.target.orbit.a) if settings.target else math.inf
        self._patience = SAFE_ORBITS * orbit

    def resume(self, last: Directive) -> None:
        """Take over from a guidance process that died, at the leg that it was flying."""
        self._times, self._outcome = last.legs[: len(self._entries)], last.outcome
        if last.outcome is Outcome.FAILED:
            self._failure = last.reason
        if last.outcome is Outcome.FAILED or last.state == "aborting":
            self._orders.append(Order.ABORT)
        elif last.state in ("paused", "steered"):
            self._orders.append(Order.PAUSE)

    def step(
        self,
        estimate: Estimate,
        actuation: Actuation | None,
        orders: Sequence[Order | Goal] = (),
        beacons: Sequence[Beacon] = (),
        assignment: Assignment | None = None,
    ) -> Directive:
        self._orders += orders  # they keep until there is a state to act on
        if not estimate.usable:
            if estimate.t - self._usable_at > self._patience and self._outcome is Outcome.FLYING:
                self._outcome, self._failure = Outcome.FAILED, "navigation has been lost for good"
            return self._directive(estimate.t, _WAITING)
        self._usable_at = estimate.t
        self.burns.update(estimate, actuation)
        self._answer_faults(estimate, actuation)
        while self._orders:
            self._obey(self._orders.pop(0), estimate)
        if self._escape and self.burns.pending:
            return self._directive(estimate.t, _ESCAPING)
        if self._escape:
            self._escape, self.burns.dropped = None, "an escape burn replaced the plan"

        now = Situation(estimate, actuation, beacons, assignment)
        progress = self._interruption.step(now) if self._interruption else self._fly(now)
        steered = progress.reference or (self._grounded and progress.thrust)
        if not steered and self._must_escape(estimate):
            progress = _ESCAPING
        if progress.failure and self._outcome is not Outcome.FAILED:
            self._outcome, self._failure = Outcome.FAILED, progress.failure
        return self._directive(estimate.t, progress)

    def _fly(self, now: Situation) -> Progress:
        t = now.estimate.t
        if not self._entries:
            self._outcome = Outcome.MET
            self._interruption = Hold(now.estimate, "holding", "the mission has no legs")
            return self._interruption.step(now)
        if not self._times:
            self._times = (LegTimes(t, math.nan, math.nan),)
        if self._leg is None:
            entry = self._entries[len(self._times) - 1]
            start = t if self._interrupted else self._times[-1].start
            self._leg = entry.build(LegContext(self._settings, entry.keys, start, self.burns))
        progress = self._leg.step(now)

        times = self._times[-1]
        if (progress.arrived or progress.done) and math.isnan(times.arrived):
            times = replace(times, arrived=t)
            self._times = (*self._times[:-1], times)
        if progress.done and not progress.failure and self._outcome is Outcome.FLYING:
            self._times = (*self._times[:-1], replace(times, end=t))
            if len(self._times) == len(self._entries):
                self._outcome = Outcome.MET
            else:
                self._times += (LegTimes(t, math.nan, math.nan),)
                self._leg = None
                self.burns.clear()
                return self._fly(now)
        return progress

    def _answer_faults(self, estimate: Estimate, actuation: Actuation | None) -> None:
        gain = estimate.thruster_gain
        changed = (estimate.faults or self._gain) and gain.tobytes() != self._gain
        if changed and estimate.orbit and len(gain):
            self._gain = gain.tobytes()
            self.burns.check.capability = Capability.of(self._settings, gain)
        answer, why = self._fault_watch.step(estimate, actuation, self._can_go_on)
        if answer is Answer.GO_ON or (answer is Answer.GROUND and self._grounded):
            return
        self.burns.drop(why)
        self._entry_watch.look_now()
        if answer is Answer.GROUND:
            self._grounded, context = True, LegContext(self._settings, None, estimate.t, self.burns)
            self._interruption = (
                Grounded(context, why) if estimate.orbit else Abort(context, estimate, why)
            )

    def _can_go_on(self) -> bool:
        """Whether all that is left to fly may do without the directions that are lost."""
        capability, leg = self.burns.check.capability, self._interruption
        if self._outcome is Outcome.FAILED or (isinstance(leg, Hold) and leg.steers):
            return False
        left = [entry.keys for entry in self._entries[max(len(self._times) - 1, 0) :]]
        if isinstance(leg, Abort):
            left = [leg.gate]
        return all(worth_trying(keys, self._settings, capability) for keys in left)

    def _obey(self, order: Order | Goal, estimate: Estimate) -> None:
        if isinstance(self._interruption, Abort | Grounded) and not isinstance(order, Goal):
            return  # an abort is final, but the operator may still move the vehicle
        if order is Order.RESUME and self._interruption is None:
            return
        if isinstance(self._interruption, Abort) and self._outcome is not Outcome.FAILED:
            self._outcome, self._failure = Outcome.FAILED, self._interruption.why
        if self._escape:
            self._entry_watch.look_now()  # so that the escape is planned again at once
        self.burns.clear()
        # On resuming, the leg and its clock begin again from where the vehicle then is.
        self._leg, self._interrupted = None, True
        if isinstance(order, Goal):
            self._interruption = Hold(estimate, "steered", "the operator sent a goal", order)
        elif order is Order.PAUSE:
            self._interruption = Hold(estimate, "paused", "the operator paused the mission")
        elif order is Order.ABORT:
            context = LegContext(self._settings, None, estimate.t, self.burns)
            self._interruption = Abort(context, estimate, "the operator aborted the mission")
        elif self._outcome is not Outcome.FAILED:
            self._interruption = None

    def _must_escape(self, estimate: Estimate) -> bool:
        t = estimate.t
        if (approach := self._entry_watch.alarm(t)) is None:
            return False
        detail = f"{approach.distance:.1f} m from the target in {approach.t - t:.0f} s"
        self._escape = Fault(t, "predicted_keep_out_entry", detail)
        if burn := escape_burn(self.burns):
            self.burns.force([burn])
        return burn is not None

    def _directive(self, t: float, progress: Progress) -> Directive:
        return Directive(
            t,
            progress.state,
            self._failure or progress.reason,
            self._outcome,
            self._times,
            self.burns.pending,
            progress.reference,
            progress.thrust,
            progress.pointing,
            (*progress.faults, self._escape) if self._escape else progress.faults,
        )
