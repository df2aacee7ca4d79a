"""The built-in world in orbit: a target, and vehicles with valves and sensors."""

from collections.abc import Callable, Mapping

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.frames import from_rtn
from gnc_nodes.astro.mean import to_osculating
from gnc_nodes.astro.roe import from_roe
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.schema.target import Target
from gnc_nodes.scenario.schema.vehicle import Start, Vehicle
from gnc_nodes.scenario.schema.world import OrbitWorld
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.measurements import Measurement
from gnc_nodes.signals.truth import TrueState
from gnc_nodes.sim.attitude_sensors import Gyro, PoseEstimator, StarTracker
from gnc_nodes.sim.craft import Craft, PerturbedCraft, exponential_air
from gnc_nodes.sim.custom_sensor import CustomInstrument
from gnc_nodes.sim.orbit_attitude import TrueBody, target_body, vehicle_body
from gnc_nodes.sim.orbit_sensors import DifferentialReceiver, Rangefinder, Receiver
from gnc_nodes.sim.sampling import Sampler, nanoseconds
from gnc_nodes.sim.seeding import stream
from gnc_nodes.sim.sensor_faults import SensorFaults
from gnc_nodes.sim.valves import Valves

Instrument = Callable[[float, TrueBody, TrueBody], Measurement | None]  # of t, vehicle and target


def start_state(start: Start, target_mean: Array, body: Body) -> Array:
    if start.roe is not None:
        return to_osculating(from_roe(target_mean, np.array(start.roe)), body)
    return from_rtn(to_osculating(target_mean, body), np.array(start.rtn))


class OrbitPlant:
    """`craft` moves each centre of mass, unless the world is `perturbed`."""

    def __init__(self, scenario: Scenario, seed: int, craft: type[Craft] = Craft) -> None:
        world, target = scenario.world, scenario.target
        assert isinstance(world, OrbitWorld)
        assert target is not None
        body, mean = world.body, target.orbit.elements()

        def placed(keys: Target | Vehicle, state: Array, mass: float) -> Craft:
            drag = keys.drag_area * keys.drag_coefficient
            if not world.perturbed:
                return craft(state, mass, drag, body, exponential_air(world))
            area = keys.drag_area if keys.solar_area is None else keys.solar_area
            return PerturbedCraft(state, mass, drag, area * keys.reflectivity, world)

        centre = placed(target, to_osculating(mean, body), target.mass)
        self._target = target_body(target, centre, body.mu, stream(seed, "target", "attitude"))
        self._bodies, self._valves, self._sensors = {}, {}, []
        for name, vehicle in scenario.vehicles.items():
            state, mass = start_state(vehicle.start, mean, body), vehicle.true_mass
            self._bodies[name] = vehicle_body(
                vehicle, placed(vehicle, state, mass), centre, body.mu
            )
            self._valves[name] = Valves.of(scenario, name, seed)
            for index, sensor in enumerate(vehicle.sensors):
                rng = stream(seed, name, f"sensor {index}")
                instrument = _instrument(vehicle, index, rng, world)
                sampler = Sampler(sensor, rng, SensorFaults.of(scenario, name, index))
                self._sensors.append((name, instrument, sampler))
        self._ns, self._period_ns = 0, nanoseconds(scenario.control_period)
        self._sample()

    @property
    def t(self) -> float:
        return self._ns / 1e9

    def truth(self) -> dict[str, TrueState]:
        t, states = self.t, {}
        for name, body in ("target", self._target), *self._bodies.items():
            x = body.craft.x
            states[name] = TrueState(t, x[:6].copy(), *body.motion(), x.item(6))
        return states

    def sense(self) -> dict[str, list[Measurement]]:
        arrived: dict[str, list[Measurement]] = {name: [] for name in self._bodies}
        for name, _, sampler in self._sensors:
            arrived[name] += sampler.arrived(self._ns)
        return arrived

    def advance(self, actuations: Mapping[str, Actuation]) -> None:
        t, end_ns = self.t, self._ns + self._period_ns
        for name, actuation in actuations.items():
            self._valves[name].command(t, actuation.on_time)
            self._bodies[name].command(actuation.wheel_torque_body)
        while self._ns < end_ns:
            self._ns = min(end_ns, *[sampler.next_ns for _, _, sampler in self._sensors])
            start, t = t, self.t
            self._target.coast(t - start)
            for name, body in self._bodies.items():
                for push in self._valves[name].pushes(start, t):
                    body.push(push)
            self._sample()

    def _sample(self) -> None:
        for name, instrument, sampler in self._sensors:
            if sampler.next_ns == self._ns:
                sampler.send(instrument(self.t, self._bodies[name], self._target))


def _instrument(
    vehicle: Vehicle, index: int, rng: np.random.Generator, world: OrbitWorld
) -> Instrument:
    sensor = vehicle.sensors[index]
    if sensor.type == "gnss":
        return Receiver(sensor, index, rng, world.epoch)
    if sensor.type == "relative_position":
        return DifferentialReceiver(sensor, index, rng)
    if sensor.type == "range_bearing":
        return Rangefinder(sensor, index, rng)
    if sensor.type == "custom":
        return CustomInstrument(sensor, index, rng)
    if sensor.type == "star_tracker":
        return StarTracker(sensor, index, rng)
    if sensor.type == "gyro":
        return Gyro(sensor, index, rng)
    if sensor.type == "target_attitude":
        return PoseEstimator(sensor, index, rng, vehicle.camera, world)
    return lambda t, own, target: None  # an `imu`, which orbit navigation does not use
