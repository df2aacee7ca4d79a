"""Poses, an optional IMU and the commands sent, into a planar estimate."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gnc_nodes.navigation.table import kalman
from gnc_nodes.navigation.table.belief import Belief, Command, Fix
from gnc_nodes.navigation.table.custom import Aid, CustomSource
from gnc_nodes.navigation.table.model import model_of
from gnc_nodes.navigation.table.readout import readout
from gnc_nodes.navigation.table.screen import LOST_AFTER, UNMOVED
from gnc_nodes.navigation.table.sources import InertialSource, PoseSource
from gnc_nodes.navigation.table.thruster_health import Reassessment, ThrusterHealth
from gnc_nodes.navigation.table.timeline import MEMORY, Timeline
from gnc_nodes.scenario.schema.sensors import ImuSensor, PoseSensor
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.estimate import Estimate, Tracking
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.measurements import ImuSample, Measurement, Pose, Reading

_LONGEST_DELAY = 0.3  # s
_DUTY_MEMORY = 3.0  # s
_LOGGED = PoseSensor.model_construct(type="pose", period=0.4, position_sigma=3e-4, angle_sigma=1e-3)


class TableNavigator:
    """With `settings` None it follows a log of poses, as sensor 0, from an unknown vehicle."""

    def __init__(self, settings: FlightSettings | None) -> None:
        self._sensors = settings.vehicle.sensors if settings else (_LOGGED,)
        self._period = settings.vehicle.control_period if settings else 1.0
        self._model = model_of(settings.vehicle if settings else None)
        self._t = math.inf
        self._timeline: Timeline
        self._commanded: float
        self._floating: bool
        self._reset(0.0)

    def step(
        self, t: float, measurements: Sequence[Measurement], actuation: Actuation | None
    ) -> Estimate:
        """The estimate at `t`, or at the latest time so far if `t` has stepped back a little."""
        if t < self._t - MEMORY:  # the first step, or a clock that was set back
            self._reset(t)
            self._t = t
        t = self._t = max(t, self._t)
        if actuation is not None and self._commanded < actuation.t <= t + MEMORY:
            self._command(actuation)
        fixes: dict[int, list[Fix]] = {}
        for sample in measurements:
            if isinstance(sample, Pose) and (fix := self._fix(t, sample)):
                fixes.setdefault(sample.sensor, []).append(fix)
            elif isinstance(sample, ImuSample) and abs(sample.t - t) < MEMORY:
                self._timeline.add(self._imus[sample.sensor].event(sample))
            elif isinstance(sample, Reading) and abs(sample.t - t) < MEMORY:
                self._timeline.add(Aid(min(sample.t, t), sample.values, self._aids[sample.sensor]))
        belief = self._belief = self._timeline.at(t)
        stepped = [self._poses[k].health.review(t, own, self._floating) for k, own in fixes.items()]
        if any(stepped) or any(not fix.jumped for own in fixes.values() for fix in own):
            self._heard_at, self._objection = t, ""
        elif fixes:
            self._objection = "the pose has jumped"
        return self._estimate(belief)

    def _reset(self, t: float) -> None:
        numbered = list(enumerate(self._sensors))
        self._poses = {k: PoseSource(s) for k, s in numbered if isinstance(s, PoseSensor)}
        self._imus = {k: InertialSource(s) for k, s in numbered if isinstance(s, ImuSensor)}
        self._aids = {k: CustomSource(s) for k, s in numbered if s.type == "custom"}
        self._interval = min(self._sensors[k].period for k in self._poses)
        self._patience = max(LOST_AFTER, 1.5 * self._interval)
        self._belief = Belief(self._model, t - MEMORY)
        self._timeline = Timeline(self._belief)
        self._commanded = self._acts_at = self._heard_at = -math.inf
        self._duty = np.zeros(self._model.effect.shape[1])
        self._health = ThrusterHealth(self._model, self._period)
        self._floating = False
        self._objection = ""
        self._loss: Fault | None = None

    def _command(self, actuation: Actuation) -> None:
        self._commanded, health = actuation.t, self._health
        duty = np.minimum(actuation.on_time / self._period + health.stuck, 1.0)
        if not actuation.flotation:  # whoever disarms the vehicle may also mend it
            if self._floating:
                health.clear()
                self._timeline.add(Reassessment(self._t, health.gain, np.zeros(3)))
        elif self._loss is None and (event := health.step(self._belief, duty)):
            self._timeline.add(event)
        self._floating = actuation.flotation
        self._duty += (duty - self._duty) * min(self._period / _DUTY_MEMORY, 0.5)

        delay = min(max(self._belief.x.item(kalman.DELAY), 0.0), _LONGEST_DELAY)
        self._acts_at = max(actuation.t + delay, self._acts_at)
        on_time = np.maximum(actuation.on_time, health.stuck * 2 * self._period)
        self._timeline.add(Command(self._acts_at, self._acts_at - actuation.t, on_time))
        if actuation.on_time.any():
            for source in self._poses.values():
                source.screen.pushed(actuation.t)

    def _fix(self, t: float, sample: Pose) -> Fix | None:
        source = self._poses[sample.sensor]
        if (stamp := source.health.stamp(t, sample.t)) is None:
            self._objection = f"the pose's stamp is {sample.t - t:+.1f} s from the clock"
            return None
        planar = source.read(sample if stamp == sample.t else replace(sample, t=stamp))
        if isinstance(planar, str):
            self._objection = planar
            if planar == UNMOVED:  # the wait for it to move has used up the time allowed
                self._heard_at = min(self._heard_at, t - 2 * self._patience)
            return None
        fix = source.event(min(stamp, t), planar)
        return fix if self._timeline.add(fix) else None

    def _estimate(self, belief: Belief) -> Estimate:
        t, quiet = belief.t, belief.t - self._heard_at
        if quiet <= self._patience:
            self._loss = None
        elif self._objection or math.isfinite(quiet):
            why = self._objection or "no pose arrives: the source is silent or the body is missing"
            if self._loss is None or self._loss.detail != why:
                self._loss = Fault(self._loss.t if self._loss else t, "tracking_lost", why)
        if math.isinf(belief.fixed_at):
            unknown = [np.full(shape, math.nan) for shape in (3, 3, (6, 6), 4, 3, 6)]
            position, velocity, covariance, attitude, omega, disturbance = unknown
            return Estimate(
                t, Tracking.STARTING, position, velocity, covariance, attitude, omega, disturbance
            )
        status = Tracking.COASTING if quiet > 2 * self._interval + 0.05 else Tracking.TRACKING
        health, effect = self._health, self._model.effect
        state = readout(belief.x, belief.p, effect, self._duty, health.stuck, health.gain)
        faults = self._health.faults + tuple(a.fault for a in self._aids.values() if a.fault)
        for source in self._poses.values():
            faults += source.health.faults(t)
        return Estimate(
            t,
            Tracking.LOST if self._loss else status,
            *state,
            faults=(self._loss, *faults) if self._loss else faults,
            thruster_gain=self._health.usable_gain,
        )
