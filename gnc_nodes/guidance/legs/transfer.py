"""The `transfer` leg: plan, fly one manoeuvre, let navigation measure it, and look again."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gnc_nodes.guidance.capability import Capability
from gnc_nodes.guidance.leg import Leg, LegContext, Progress, Situation
from gnc_nodes.guidance.transfer import accuracy, verdict
from gnc_nodes.guidance.transfer.manoeuvre import as_pulses, next_manoeuvre, opening
from gnc_nodes.guidance.transfer.planning import opening_request, plan_transfer
from gnc_nodes.guidance.transfer.request import NoPlanError, Request
from gnc_nodes.guidance.transfer.thrusting import Thrusting
from gnc_nodes.scenario.schema.transfer import Transfer
from gnc_nodes.signals.directive import Burn
from gnc_nodes.signals.estimate import OrbitEstimate
from gnc_nodes.signals.fault import Fault

_REVIEW = 1 / 4  # orbits between two looks at the plan, at most
_FINAL_REVIEWS = 8  # and no more than this part of the time that is left to burn
_WATCH = 1.03  # keep-out radii; under what plans keep, so that noise alone replans nothing
_HOLD_ORBITS = 3.0


class TransferLeg:
    """`burns` is what is left of the plan. Only the manoeuvre that is due goes to the queue."""

    def __init__(self, context: LegContext) -> None:
        self._context, self._queue = context, context.burns
        self._period = context.settings.vehicle.control_period
        self._begin(context.keys)
        self._lead = self._opening.thrusting.lead
        self._progress = Progress("planning", "the leg begins")
        self._over = False

    def _begin(self, keys: Transfer) -> None:
        self._opening = opening_request(self._context.settings, keys, self._queue.orbit())
        self.burns: Sequence[Burn] = ()
        self._next_review, self._due = self._opening.start, math.inf
        self._planned = self._opening.start  # when there last was a plan
        self._stale = self._flying = False
        self._capability: Capability | None = None  # the queue's, as last taken into account

    def step(self, now: Situation) -> Progress:
        t, estimate = now.estimate.t, now.estimate.orbit
        assert estimate is not None
        if t > self._opening.end - self._period / 2:
            self._finish(estimate)
        if self._capability is not self._queue.check.capability:
            self._capability, gain = self._queue.check.capability, now.estimate.thruster_gain
            thrusting = Thrusting.of(self._context.settings, gain if len(gain) else 1.0)
            self._opening = replace(self._opening, thrusting=thrusting)
        if self._flying and not self._queue.pending:
            self._flying = False
            self._next_review = t + self._review_interval(t) / 2
            self._report("coasting", "the manoeuvre is flown")
        if self._queue.dropped:
            self._stale, self._next_review = True, t
        if not self._flying and t >= min(self._next_review, self._due):
            self._review(self._request(estimate))
        return self._progress

    def _request(self, estimate: OrbitEstimate) -> Request:
        orbit = self._queue.orbit()
        request = replace(
            self._opening,
            orbit=replace(orbit, drag=accuracy.believed_drag(estimate, orbit.period)),
            covariance=self._queue.covariance(),
            slots=self._opening.slots.after(orbit.t + self._lead),
            previous=[burn for burn in self.burns if burn.t > orbit.t],
        )
        return replace(request, noise=accuracy.noise_share(request))

    def _review(self, request: Request) -> None:
        t = request.orbit.t
        self._next_review = t + self._review_interval(t)
        if request.noise:
            self._next_review = min(self._next_review, t + (t - request.start) / 3 + self._lead)
        self.burns = request.previous
        believed = accuracy.believed(request)
        if why := self._why_replan(believed, request):
            self._replan(believed, why)
        self._schedule(request)
        if t >= self._due:
            self._release(request)
            self._schedule(request)

    def _why_replan(self, believed: Request, request: Request) -> str:
        if not request.slots or self._progress.failure:
            return ""
        if self._stale:
            return self._queue.dropped or "the last plan could not be flown"
        if request.orbit.t >= self._due:
            return "a manoeuvre is due"
        if accuracy.off_course(request):
            return "the coast would miss the aim"
        if not request.noise and verdict.unsafe(believed, self.burns, _WATCH):
            return "the plan is no longer passively safe"
        return ""

    def _replan(self, request: Request, why: str) -> None:
        t, self._stale = request.orbit.t, False
        # Before the first burn, or once a direction is lost, a leg that cannot be met is refused
        # rather than paid for.
        crippled = request.thrusting.capability.pushes is not None
        refusable = (request.origin is None or crippled) and not request.noise
        try:
            checked = plan_transfer(request)
        except NoPlanError as error:
            checks = verdict.misplaced, verdict.unsafe
            if request.noise or any(check(request, self.burns) for check in checks):
                self.burns = ()
            hopeless = refusable and t - self._planned > request.orbit.period and not self.burns
            self._report("planning", str(error), hopeless)
            return
        allowance = request.keys.tolerance + 3 * accuracy.arrival_sigma(request).max()
        if refusable and verdict.missed(request, checked.plan.burns, allowance):
            self.burns = ()
            self._report("planning", checked.shortcoming, failed=True)
            return
        self.burns, self._planned = checked.plan.burns, t
        cost = request.thrusting.cost(self.burns)
        figures = f"{len(self.burns)} burns, {cost:.4f} m/s"
        if math.isfinite(checked.plan.bound):
            figures += f", lower bound {checked.plan.bound:.4f} m/s"
        self._report("coasting", f"{why}; planned {figures}")
        fault = Fault(t, "planner_fallback", checked.solver_fault)
        self._progress = replace(self._progress, faults=(fault,) if fault.detail else ())

    def _schedule(self, request: Request) -> None:
        self._due = math.inf
        if self.burns:
            self._due = opening(request, self.burns[0]) - self._lead - 1.5 * self._period

    def _release(self, request: Request) -> None:
        whole = next_manoeuvre(request, self.burns, self._lead + 2 * self._period)
        # Its later burns were planned on the navigation expected by then, so may have to wait.
        for count in sorted({len(whole), (len(whole) + 1) // 2, 1}, reverse=True):
            burns = whole[:count]
            pulses = as_pulses(request, burns)
            # A train of pulses can be cut short where a single one cannot, so it may be less safe.
            if (len(pulses) > count and self._queue.offer(pulses)) or self._queue.offer(burns):
                self.burns, self._flying = self.burns[count:], True
                if self._opening.origin is None:
                    self._opening = replace(self._opening, origin=request.orbit.at(burns[0].t))
                self._report("burning", self._progress.reason)
                return
        self.burns, self._stale = self.burns[1:], True
        self._next_review = request.orbit.t + request.slots.widths[:1].sum()
        self._report("planning", "the safety check refused the manoeuvre")

    def _review_interval(self, t: float) -> float:
        period, slots = self._opening.orbit.period, self._opening.slots
        left = slots.closes[-1] - t if slots else 0.0
        if left <= 0:
            return math.inf
        interval = np.clip(left / _FINAL_REVIEWS, period / 48, _REVIEW * period)
        return float(max(min(interval, left / 2), self._lead))

    def _finish(self, estimate: OrbitEstimate) -> None:
        """Judge the arrival, once. A mission's last leg goes on: it holds an aim that stands."""
        keys = self._opening.keys
        self._queue.clear()
        if not self._over:
            why = verdict.missed(self._request(estimate), ())
            reason = self._progress.failure or (why and f"the transfer ended where {why}")
            self._progress = Progress("holding", "the aim is reached", not reason, True, reason)
            self._over, self._next_review, self._due = True, math.inf, math.inf
        elif abs(keys.roe[0]) <= keys.tolerance and not self._progress.failure:
            within = _HOLD_ORBITS * self._opening.orbit.period
            self._begin(
                Transfer.model_construct(roe=keys.roe, within=within, tolerance=keys.tolerance)
            )

    def _report(self, state: str, reason: str, failed: bool = False) -> None:
        failure = f"the transfer is impossible: {reason}" if failed and not self._over else ""
        state = "holding" if self._over else state
        failure = self._progress.failure or failure
        self._progress = replace(self._progress, state=state, reason=reason, failure=failure)


def build(context: LegContext) -> Leg:
    return TransferLeg(context)
