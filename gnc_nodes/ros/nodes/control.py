"""The control node: one command for each estimate, and zeros whenever in doubt."""

import math
import time
from dataclasses import replace
from typing import Any

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.control.factory import make_controller
from gnc_nodes.ros import qos
from gnc_nodes.ros.adapters.rivalry import RIVAL
from gnc_nodes.ros.clocks import PauseWatch, now, wall_timer
from gnc_nodes.ros.commander import Commander
from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.health import ERROR, OK, Health
from gnc_nodes.ros.nodes.restart import Memory
from gnc_nodes.ros.port import Inputs, Output, heard, listen_for
from gnc_nodes.ros.switchboard import Switchboard, describe
from gnc_nodes.ros.wire.topics import body_frame, signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive
from gnc_nodes.signals.estimate import Estimate, Tracking
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.operator import ManualPulse, Switches

_SLOWEST = 5.0  # times the period, that a source with a slow clock may take over one
_PLANNING = 5.0  # s for which guidance may be busy with a plan, or with starting
_INSTANT = 1e-4  # s. Navigation would take an actuation with the same stamp for a repeat
_HANDOVER = 1e-3  # s for which a driver on this computer has the processor after a command
_BARS_FIRING = {"second_commander", "clock_paused"}
_RIVAL_FOR = 1.5  # s. With two periods, longer than a driver refuses for


class Control:
    """All that lockstep needs: there no input can be late."""

    def __init__(self, node: Any, settings: FlightSettings, mode: Mode) -> None:
        name, lockstep = settings.name, mode.lockstep
        self._node, self._t = node, -math.inf
        self._controller, self._health = make_controller(settings), Health(node)
        self._closed = np.zeros(len(settings.vehicle.thrusters.array()))
        self._memory = Memory(node, mode)
        self._last: Actuation | None
        switches, self._last = self._memory.inherited or (Switches(armed=mode.armed), None)
        if self._last is not None:
            self._controller.resume(self._last)

        self._period = settings.vehicle.control_period
        self._quiet_until = math.nan if self._memory.restarted else -math.inf
        self._rivals, self._rival_until = 0, -math.inf
        self._active: dict[str, Fault] = {}

        self._commander = Commander(node, name)
        self._commander.listen_for_rivals()
        self._output = Output(
            node, Actuation, signal_topic(name, Actuation), lockstep, body_frame(name)
        )
        self._output(None, self._memory.missed)
        self._board = Switchboard(node, switches, self._switched, settings.world.type == "table")
        self._pulses: list[ManualPulse] = []
        listen_for(node, ManualPulse, f"/{name}/thrusters/pulse", self._on_pulse, qos.COMMAND)

        inputs = Inputs(node, lockstep, self._step, self._memory.missed)
        self._estimate = inputs.signal(Estimate, signal_topic(name, Estimate), trigger=True)
        self._directive = inputs.signal(Directive, signal_topic(name, Directive))
        self._neighbours = inputs.neighbours(settings)

    def close(self) -> None:
        self._send_zeros()
        self._board.close()
        self._commander.flush()

    def _step(self) -> None:
        self._act(self._estimate.value, self._directive.value, {})

    def _act(self, estimate: Estimate, directive: Directive | None, found: dict[str, str]) -> None:
        """`found` holds the detail of each fault that the caller sees, by kind."""
        t, switches, last = estimate.t, self._board.switches, self._last
        self._t, pulses, self._pulses = t, self._pulses, []
        if self._has_rival(t):
            found["second_commander"] = RIVAL
        if found.keys() & _BARS_FIRING:
            switches = replace(switches, armed=False)
        if math.isnan(self._quiet_until):  # a driver doubts a new commander for so long
            self._quiet_until = t + 1.5 * self._period
        actuation = self._controller.step(
            estimate,
            directive if t > self._quiet_until else None,
            switches,
            heard(self._neighbours),
            pulses,
        )
        self._last = actuation
        if actuation.burn_started != (last.burn_started if last else 0):
            self._remember()  # first, so that a successor cannot fire this burn again
        self._send(t, actuation.on_time)

        self._active = {k: self._active.get(k) or Fault(t, k, why) for k, why in found.items()}
        if faults := (*self._active.values(), *self._memory.faults(t)):
            actuation = replace(actuation, faults=actuation.faults + faults)
        self._remember()
        self._output(actuation)
        self._report(actuation.faults, delta_v=actuation.delta_v, mass=actuation.mass)

    def _send(self, t: float, on_time: Array) -> None:
        self._commander.send(t, on_time)

    def _has_rival(self, t: float) -> bool:
        """Lately, by flight time or by the wall clock: a driver may go by either."""
        if self._rivals != self._commander.rivals_heard:
            self._rivals = self._commander.rivals_heard
            self._rival_until = t + _RIVAL_FOR + 2 * self._period
        return t < self._rival_until or self._commander.rival_within(_RIVAL_FOR)

    def _report(self, faults: tuple[Fault, ...], **values: object) -> None:
        switches = self._board.switches
        self._health.report_state(
            describe(switches), faults, ERROR if switches.stopped else OK, **values
        )

    def _remember(self) -> None:
        switches, last = self._board.switches, self._last
        burns = last and (last.burn_started, last.burn_finished, last.delta_v)
        self._memory.keep((switches, last), vital=(switches, burns))

    def _send_zeros(self) -> None:
        self._commander.send(self._t if self._t > -math.inf else now(self._node), self._closed)

    def _switched(self) -> None:
        self._remember()

    def _on_pulse(self, pulse: ManualPulse) -> None:
        if not self._board.switches.armed:
            self._node.get_logger().warning("ignored a manual pulse: the vehicle is not armed")
        elif self._active.keys() & _BARS_FIRING:
            self._node.get_logger().warning(f"ignored a manual pulse: {', '.join(self._active)}")
        elif 0 <= pulse.thruster < len(self._closed) and 0 < pulse.on_time < math.inf:
            self._pulses.append(pulse)
        else:
            self._node.get_logger().warning(f"ignored {pulse}: no such thruster, or no such time")


class WatchedControl(Control):
    """Control in real time. It flies on the last directive, and every input has a deadline."""

    def __init__(self, node: Any, settings: FlightSettings, mode: Mode) -> None:
        super().__init__(node, settings, mode)
        period = self._period
        self._estimate_deadline = 3 * period + 0.1
        plans = settings.target or any(leg.kind != "goto" for leg in settings.vehicle.mission)
        self._directive_deadline = max(3 * period, _PLANNING if plans else 1.0)
        self._heard_at = self._stepped_at = math.nan  # by `now`
        self._excused_until = -math.inf
        self._slowness = 1.0  # seconds by `now` to one of flight time
        self._started_by = math.nan  # flight time by which guidance should have been heard
        self._zeros_at, look = -math.inf, min(period / 2, 0.5)
        self._pause = None if mode.simulated else PauseWatch(look)
        wall_timer(node, look, self._watch)
        self._remember()
        self._watch()

    def _step(self) -> None:
        estimate, waited = self._estimate.value, self._since(self._heard_at)
        self._heard_at = now(self._node)
        if waited < _SLOWEST * self._period:
            self._slowness = max(0.7 * self._slowness + 0.3 * waited / self._period, 1.0)
        if math.isnan(self._started_by):
            self._started_by = estimate.t + _PLANNING
        self._fly(estimate if estimate.t >= self._t else replace(estimate, t=self._t))

    def _fly(self, estimate: Estimate) -> None:
        t, directive = estimate.t, self._directive.value
        found, self._stepped_at = {}, now(self._node)
        if self._navigation_silent():
            found["navigation_silent"] = f"no estimate for {self._estimate_deadline:g} s"
            self._excused_until = t + self._directive_deadline  # guidance has had nothing to answer
        elif t - (directive.t if directive else self._started_by) > self._directive_deadline:
            directive = None
            if t > self._excused_until:
                found["guidance_silent"] = f"no directive for {self._directive_deadline:g} s"
        if self._pause and self._pause.holds(self._stepped_at):
            found["clock_paused"] = "/clock stands still"
        self._act(estimate, directive, found)

    def _send(self, t: float, on_time: Array) -> None:
        super()._send(t, on_time)
        if not self._node.get_clock().ros_time_is_active:
            time.sleep(_HANDOVER)

    def _switched(self) -> None:
        """Valves close now, not at the next period."""
        self._remember()
        if self._board.switches.armed:
            return
        if self._estimate.value is None:
            self._send_zeros()
        else:
            self._fly_blind()

    def _watch(self) -> None:
        if self._estimate.value is None:
            self._pulses.clear()
            if self._zeros_due():
                self._send_zeros()
                self._report((), waiting_for="a first estimate")
            return
        due = self._since(self._stepped_at) >= 0.75 * self._period
        paused = self._pause and self._pause.look(now(self._node))
        if (due and self._navigation_silent()) or (paused and self._zeros_due()):
            self._fly_blind()

    def _zeros_due(self) -> bool:
        """By the wall clock, for when flight time gives no beat."""
        if due := time.monotonic() >= self._zeros_at:
            self._zeros_at = time.monotonic() + 0.75 * min(self._period, 1.0)
        return due

    def _fly_blind(self) -> None:
        # Bounded, so that a leap of /clock cannot carry our time far past navigation's.
        elapsed = self._since(self._stepped_at) / self._slowness
        elapsed = min(elapsed, self._estimate_deadline + self._period)
        t = self._t + max(elapsed, _INSTANT)
        self._fly(replace(self._estimate.value, t=t, status=Tracking.LOST))

    def _navigation_silent(self) -> bool:
        return self._since(self._heard_at) > self._estimate_deadline * self._slowness

    def _since(self, then: float) -> float:
        return abs(now(self._node) - then)  # a /clock that starts again makes every input stale
