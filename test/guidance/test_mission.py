"""The real mission, gate machine and controller, under any sequence of orders and mishaps."""

import functools
import math
from dataclasses import replace

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule
from missions import Loop, approach

from gnc_nodes.astro.relative_orbit import RelativeOrbit
from gnc_nodes.control.factory import make_controller
from gnc_nodes.guidance.mission import Mission
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.signals.directive import Burn, Outcome
from gnc_nodes.signals.estimate import Tracking
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.operator import Goal, Order

PERIOD, PUSH = 10.0, np.kron(np.eye(3), [[0.05], [-0.05]])  # s, and m/s² of each thruster
KEYS = approach(start=[0, -600, 0, 100, 0, -100], gates=[(-600, 70, 0), (-300, 40, 0)], air="none")
ORDERS = st.sampled_from([*Order, Order.RESUME, Goal(np.array([0.0, -500, 0]), 0.0)])


@functools.cache
def settled():
    """The flight settings, and an estimate of navigation's after two orbits."""
    idle = KEYS | {"vehicles": {"chaser": KEYS["vehicles"]["chaser"] | {"mission": []}}}
    return from_mapping(KEYS).flight_settings("chaser"), Loop(idle).skip(2).estimate


class Flight(RuleBasedStateMachine):
    """The plant is the planners' own model, and navigation is exact: only the logic is on trial."""

    def __init__(self):
        super().__init__()
        flight, self.template = settled()
        self.mission, self.controller = Mission(flight), make_controller(flight)
        self.orbit = RelativeOrbit.of(self.template, flight.body)
        self.gain, self.faults, self.status = np.ones(6), (), Tracking.TRACKING
        self.directive = self.actuation = None
        self.released, self.aborted, self.orders = {}, False, []

    @initialize(spells=st.integers(0, 3))
    def begin(self, spells):
        self.tick()
        for _ in range(spells):
            self.fly(12)

    @rule(ticks=st.integers(1, 25))
    def fly(self, ticks):
        """Skipping the periods in which nothing is due."""
        for _ in range(ticks):
            t, directive = self.orbit.t, self.directive
            until = min([t + self.orbit.period / 8] + [b.t - 3 * PERIOD for b in directive.burns])
            if until > t and not (directive.reference or directive.thrust):
                self.orbit = self.orbit.at(until)
            self.tick()

    @rule(orders=st.lists(ORDERS, min_size=1, max_size=3))
    def order(self, orders):
        self.tick(orders)

    @rule(ticks=st.integers(1, 3), orders=st.lists(ORDERS, max_size=1))
    def lose_navigation(self, ticks, orders):
        self.status = Tracking.LOST
        self.tick(orders)
        self.fly(ticks)
        self.status = Tracking.TRACKING

    @rule(drift=st.integers(-20, 20), shrink=st.sampled_from([0.0, 0.5, 1.0]))
    def be_knocked(self, drift, shrink):
        roe = self.orbit.roe * [1, 1, shrink, shrink, shrink, shrink] + [drift, 0, 0, 0, 0, 0]
        self.orbit = self.orbit.with_roe(roe)
        self.faults += (Fault(self.orbit.t, "filter_diverged", "knocked"),)
        self.tick()

    @rule(thruster=st.integers(0, 5), gain=st.sampled_from([0.0, 0.5]))
    def lose_thrust(self, thruster, gain):
        self.gain = np.where(np.arange(6) == thruster, np.minimum(gain, self.gain), self.gain)
        kind = "thruster_weak" if gain else "thruster_dead"
        self.faults += (Fault(self.orbit.t, kind, f"thruster {thruster}"),)
        self.tick()

    def tick(self, orders=()):
        orbit, state, before = self.orbit, self.orbit.state_rtn(), self.directive
        estimate = replace(
            self.template,
            t=orbit.t,
            status=self.status,
            position=state[:3],
            velocity=state[3:],
            orbit=replace(self.template.orbit, target_mean=orbit.target, roe=orbit.roe),
            faults=self.faults,
            thruster_gain=self.gain,
        )
        self.directive = self.mission.step(estimate, self.actuation, orders)
        self.actuation = self.controller.step(estimate, self.directive)
        self.orders += orders
        self.check_outcome(before or self.directive, self.directive)
        if estimate.usable:
            self.aborted |= any(order is Order.ABORT for order in self.orders)
            self.orders = []
            self.check_burns(self.directive)
        fired = self.actuation.on_time
        assert not fired[self.gain == 0].any()
        assert estimate.usable or not fired.any()
        dv_rtn = np.minimum(fired, PERIOD) * self.gain @ PUSH
        self.orbit = orbit.after(Burn(orbit.t, dv_rtn)).at(orbit.t + PERIOD)

    def check_outcome(self, before, now):
        assert now.reason
        assert now.outcome >= before.outcome  # flying, met, failed: there is no way back
        times = [t for leg in now.legs for t in (leg.start, leg.arrived, leg.end)]
        known = [t for t in times if not math.isnan(t)]
        assert times[: len(known)] == sorted(known) and len(now.legs) >= len(before.legs)
        if now.outcome is Outcome.MET:
            assert len(known) == 6
        if self.aborted:
            assert now.legs == before.legs
            assert now.state in ("aborting", "escaping", "waiting") or now.outcome is Outcome.FAILED

    def check_burns(self, now):
        assert not (now.burns and now.state in ("paused", "grounded"))
        assert [b.t for b in now.burns] == sorted(b.t for b in now.burns)
        new = [burn for burn in now.burns if self.released.get(burn.id) is not burn]
        if new:
            assert new[0].id > max(self.released, default=0)
            assert np.isfinite([burn.dv_rtn for burn in new]).all()
            queue = self.mission.burns
            safe = queue.check.passes(self.orbit, queue.covariance(), new)
            assert safe or now.state == "escaping"
            self.released |= {burn.id: burn for burn in new}


TestFlight = Flight.TestCase
TestFlight.settings = settings(
    max_examples=30, stateful_step_count=12, derandomize=True, deadline=None
)
