"""Checks that hold in any world."""

import math
from collections.abc import Iterable

from gnc_nodes.scenario.checks.crowding import crowding
from gnc_nodes.scenario.errors import BadKeyError, KeyPath, shown, suggestion
from gnc_nodes.scenario.schema.faults import SensorFault
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.schema.vehicle import Vehicle


def check_fleet(scenario: Scenario) -> None:
    first = next(iter(scenario.vehicles))
    for name, vehicle in scenario.vehicles.items():
        if vehicle.control_period != scenario.control_period:
            reason = (
                f"is {vehicle.control_period:g} s, but {first}'s is {scenario.control_period:g} s; "
                "all vehicles step together, so they need the same period"
            )
            raise BadKeyError(reason, "vehicles", name, "control_period")
        _check_truth(vehicle, ("vehicles", name, "truth"))
    _check_slots(scenario)
    _check_faults(scenario)


def _check_truth(vehicle: Vehicle, path: KeyPath) -> None:
    count, scale = len(vehicle.thrusters.entries()), vehicle.truth.thrust_scale
    if scale is not None and len(scale) != count:
        raise BadKeyError(f"has {len(scale)} entries for {count} thrusters", *path, "thrust_scale")
    if (tank := vehicle.truth.propellant) is not None:
        if tank >= vehicle.true_mass:
            raise BadKeyError("must be less than the vehicle's mass", *path, "propellant")
        if all(map(math.isinf, vehicle.thrusters.array().isp)):
            raise BadKeyError("is never used, since no thruster has an `isp`", *path, "propellant")
    for index, pair in enumerate(vehicle.truth.swapped_valves):
        _check_thrusters(pair, vehicle, (*path, "swapped_valves", index))


def _check_thrusters(indices: Iterable[int], vehicle: Vehicle, path: KeyPath) -> None:
    count = len(vehicle.thrusters.entries())
    for index in indices:
        if index >= count:
            raise BadKeyError(f"there is no thruster {index}; they are 0 to {count - 1}", *path)


def _check_slots(scenario: Scenario) -> None:
    for index, stage in enumerate(scenario.formation.stages if scenario.formation else ()):
        path = "formation", *(("then", index - 1) if index else ()), "slots"
        if len(stage.slots) < len(scenario.vehicles):
            reason = f"has {len(stage.slots)} slots for {len(scenario.vehicles)} vehicles"
            raise BadKeyError(reason, *path)
        if reason := crowding(scenario, stage):
            raise BadKeyError(reason, *path)


def _check_faults(scenario: Scenario) -> None:
    for index, fault in enumerate(scenario.faults):
        if fault.vehicle not in scenario.vehicles:
            hint = suggestion(fault.vehicle, scenario.vehicles)
            reason = f"no vehicle is named {shown(fault.vehicle)}; {hint}"
            raise BadKeyError(reason, "faults", index, "vehicle")
        vehicle = scenario.vehicles[fault.vehicle]
        if isinstance(fault, SensorFault):
            if fault.sensor != "all" and fault.sensor >= (count := len(vehicle.sensors)):
                reason = f"there is no sensor {fault.sensor}; they are 0 to {count - 1}"
                raise BadKeyError(reason, "faults", index, "sensor")
        elif fault.thruster != "all":
            _check_thrusters([fault.thruster], vehicle, ("faults", index, "thruster"))
