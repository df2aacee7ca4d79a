"""The simulator node: it advances when control has answered the tick."""

import time
from typing import Any

from gnc_nodes.ros import qos
from gnc_nodes.ros.adapters.rivalry import RIVAL
from gnc_nodes.ros.clocks import wall_timer
from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.health import OK, WARN, Health
from gnc_nodes.ros.links import Answer, HardwareLink, Link, LockstepLink
from gnc_nodes.ros.log import Log
from gnc_nodes.ros.overhearing import Overhearing
from gnc_nodes.ros.port import WIRE, quiet_publisher
from gnc_nodes.ros.session import Finished
from gnc_nodes.ros.view import View
from gnc_nodes.ros.wire.fields import type_name
from gnc_nodes.ros.wire.topics import signal_topic, world_frame
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.truth import TrueState
from gnc_nodes.sim.ending import Ending
from gnc_nodes.sim.plant import Plant

# Seconds without an answer. A first run compiles its kernels, so a long wait need not be a fault.
_SLOW, _HUNG = 90.0, 900.0


class Simulator:
    """`speed` is the most simulated seconds to fly in one of wall time."""

    def __init__(
        self, node: Any, scenario: Scenario, plant: Plant, log: Log, mode: Mode, speed: float
    ) -> None:
        fleet = [scenario.flight_settings(name) for name in scenario.vehicles]
        self._plant, self._log, self._session, self._speed = plant, log, mode.session, speed
        self._ending, self._frame = Ending(scenario), world_frame(scenario.world.type)
        self._health, self._view = Health(node), View(node, fleet)
        truth = WIRE.type(type_name(TrueState))
        self._truths = {
            name: quiet_publisher(node, truth, signal_topic(name, TrueState), qos.COMMAND)
            for name in plant.truth()
        }
        self._contested: list[str] = []
        awake = Overhearing(node, scenario.vehicles, log).awake
        self._link: Link
        if mode.lockstep:
            self._link = LockstepLink(node, fleet, self._answered, mode.session)
        else:
            self._link = HardwareLink(node, fleet, self._answered, awake)
        wall_timer(node, 1.0, self._watch)
        self._begin_tick()

    def close(self) -> int:
        return self._log.conclude(self._session.ending or "interrupted")

    def _begin_tick(self) -> None:
        plant = self._plant
        self._tick = t, truth, measurements = plant.t, plant.truth(), plant.sense()
        self._link.send(t, measurements)
        self._sent_at = time.monotonic()
        for name, publisher in self._truths.items():
            if publisher.get_subscription_count():
                publisher.publish(WIRE.message(truth[name], self._frame))

    def _answered(self, answer: Answer) -> None:
        t, truth, measurements = self._tick
        reason = self._ending.reason(t, answer.directives)
        try:
            if not reason:  # first, so that the flight nodes work while we record
                self._plant.advance(answer.applied)
                if (
                    early := self._sent_at + (self._plant.t - t) / self._speed - time.monotonic()
                ) > 0:
                    time.sleep(early)
                self._begin_tick()
        finally:
            self._log.tick(
                t, truth, measurements, answer.estimates, answer.directives, answer.actuations
            )
        self._view.show(answer.estimates, answer.directives)
        if answer.contested != self._contested:
            for name in answer.contested:
                if name not in self._contested:
                    self._log.fault(name, "simulator", "second_commander", RIVAL)
            self._contested = answer.contested
            self._watch()
        if reason:
            self._end(reason)

    def _watch(self) -> None:
        waited = time.monotonic() - self._sent_at
        if waited < _SLOW:
            t, refused = self._tick[0], ", ".join(self._contested)
            faults = [Fault(t, "second_commander", RIVAL)] * bool(refused)
            state = f"refusing to fire {refused}" if refused else "simulating"
            self._health.report_state(state, faults, OK, t=t)
            return
        awaited = ", ".join(self._link.awaited()[:3])
        self._health.report(WARN, f"still waiting for {awaited}", t=self._tick[0])
        if waited > _HUNG:
            self._end(f"nothing came on {awaited} for {_HUNG:.0f} s")

    def _end(self, reason: str) -> None:
        self._session.end(reason)
        raise Finished
