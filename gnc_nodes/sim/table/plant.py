"""Vehicles on a table, with their valves and sensors."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from scipy.constants import g as STANDARD_GRAVITY

from gnc_nodes.arrays import Array
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.schema.sensors import ImuSensor, PoseSensor
from gnc_nodes.scenario.schema.table import TableWorld
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.measurements import Measurement
from gnc_nodes.signals.truth import TrueState
from gnc_nodes.sim.custom_sensor import CustomInstrument
from gnc_nodes.sim.sampling import Sampler, nanoseconds
from gnc_nodes.sim.seeding import stream
from gnc_nodes.sim.sensor_faults import SensorFaults
from gnc_nodes.sim.table.motion import BuiltinMotion, Floater, Motion
from gnc_nodes.sim.table.sensors import Imu, Mocap
from gnc_nodes.sim.valves import Valves

MotionFactory = Callable[[Floater, Array], Motion]


class _Vehicle:
    def __init__(self, scenario: Scenario, name: str, seed: int, motion: MotionFactory) -> None:
        world, keys = scenario.world, scenario.vehicles[name]
        start, inertia = keys.start, keys.truth.inertia or keys.inertia
        assert isinstance(world, TableWorld)
        assert start.position is not None
        assert inertia is not None
        gravity_xy = (STANDARD_GRAVITY * world.tilt[0], STANDARD_GRAVITY * world.tilt[1])
        self._body = Floater(keys.true_mass, inertia, gravity_xy, world.friction)
        state = np.array([*start.position, start.yaw, *start.velocity, start.yaw_rate])
        self._motion = motion(self._body, state)
        self._valves = Valves.of(scenario, name, seed)
        self._floating = True
        self._sensors: list[tuple[Mocap | Imu | CustomInstrument, Sampler]] = []
        for index, sensor in enumerate(keys.sensors):
            rng = stream(seed, name, f"sensor {index}")
            sampler = Sampler(sensor, rng, SensorFaults.of(scenario, name, index))
            if isinstance(sensor, PoseSensor):
                self._sensors.append((Mocap(sensor, index, rng), sampler))
            elif isinstance(sensor, ImuSensor):
                self._sensors.append((Imu(sensor, index, rng, gravity_xy), sampler))
            elif sensor.type == "custom":
                self._sensors.append((CustomInstrument(sensor, index, rng), sampler))
        self._sample(0)

    def true_state(self, t: float) -> TrueState:
        x, y, yaw, vx, vy, rate = self._motion.state.tolist()
        half = math.remainder(yaw, math.tau) / 2
        attitude = np.array((0.0, 0.0, math.sin(half), math.cos(half)))
        state, omega_body = np.array((x, y, 0.0, vx, vy, 0.0)), np.array((0.0, 0.0, rate))
        return TrueState(t, state, attitude, omega_body, self._body.mass)

    def arrived(self, now_ns: int) -> list[Measurement]:
        return [sample for _, sampler in self._sensors for sample in sampler.arrived(now_ns)]

    def command(self, t: float, actuation: Actuation) -> None:
        self._valves.command(t, actuation.on_time)
        self._floating = actuation.flotation
        if not self._floating:  # it sits down on its pads, which stop it at once
            self._motion.state = np.concatenate([self._motion.state[:3], np.zeros(3)])

    def fly(self, now_ns: int, end_ns: int) -> None:
        while now_ns < end_ns:
            start = now_ns / 1e9
            now_ns = min(end_ns, *(sampler.next_ns for _, sampler in self._sensors))
            for push in self._valves.pushes(start, now_ns / 1e9):
                if self._floating:
                    torque_z = push.torque_body.item(2)
                    self._motion.advance(push.end - push.start, push.force_body, torque_z)
            self._sample(now_ns)

    def _sample(self, now_ns: int) -> None:
        for sensor, sampler in self._sensors:
            if sampler.next_ns == now_ns:
                sampler.send(sensor.measure(now_ns / 1e9, self._motion.state))


class TablePlant:
    """`motion` integrates each rigid body, so that another physics engine can stand in."""

    def __init__(
        self, scenario: Scenario, seed: int, motion: MotionFactory = BuiltinMotion
    ) -> None:
        self._vehicles = {n: _Vehicle(scenario, n, seed, motion) for n in scenario.vehicles}
        self._ns, self._period_ns = 0, nanoseconds(scenario.control_period)

    @property
    def t(self) -> float:
        return self._ns / 1e9

    def truth(self) -> dict[str, TrueState]:
        return {name: vehicle.true_state(self.t) for name, vehicle in self._vehicles.items()}

    def sense(self) -> dict[str, list[Measurement]]:
        return {name: vehicle.arrived(self._ns) for name, vehicle in self._vehicles.items()}

    def advance(self, actuations: Mapping[str, Actuation]) -> None:
        for name, vehicle in self._vehicles.items():
            if name in actuations:
                vehicle.command(self.t, actuations[name])
            vehicle.fly(self._ns, self._ns + self._period_ns)
        self._ns += self._period_ns
