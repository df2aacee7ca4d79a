"""Checks of a scenario on a table."""

import math
from collections.abc import Sequence

from gnc_nodes.scenario.checks.steering import PLANAR, check_steering
from gnc_nodes.scenario.errors import BadKeyError, KeyPath
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.schema.table import TableWorld
from gnc_nodes.scenario.schema.vehicle import Vehicle

_ONLY_IN_ORBIT = "works only in orbit"


def check_table(scenario: Scenario, world: TableWorld) -> None:
    for key in ("target", "formation"):
        if getattr(scenario, key):
            raise BadKeyError(_ONLY_IN_ORBIT, key)
    placed: dict[str, tuple[Sequence[float], float]] = {}
    for name, vehicle in scenario.vehicles.items():
        path = ("vehicles", name)
        _check_vehicle(vehicle, path)
        if not (start := vehicle.start.position):
            raise BadKeyError("is required on a table", *path, "start", "position")
        _check_clear(start, vehicle.radius, world, (*path, "start", "position"))
        for other, (position, radius) in placed.items():
            if math.dist(start, position) < vehicle.radius + radius:
                raise BadKeyError(f"overlaps {other}", *path, "start", "position")
        placed[name] = start, vehicle.radius
        _check_mission(vehicle, world, path)


def _check_vehicle(vehicle: Vehicle, path: KeyPath) -> None:
    if vehicle.inertia is None:
        raise BadKeyError("is required on a table", *path, "inertia")
    for index, sensor in enumerate(vehicle.sensors):
        if sensor.type not in ("pose", "imu", "custom"):
            raise BadKeyError(f"{sensor.type} {_ONLY_IN_ORBIT}", *path, "sensors", index, "type")
        if sensor.sees_target:
            raise BadKeyError(_ONLY_IN_ORBIT, *path, "sensors", index, "locates")
    if all(sensor.type != "pose" for sensor in vehicle.sensors):
        raise BadKeyError("a table needs a pose sensor", *path, "sensors")
    check_steering(vehicle.thrusters, PLANAR, path)


def _check_mission(vehicle: Vehicle, world: TableWorld, path: KeyPath) -> None:
    for index, leg in enumerate(vehicle.mission):
        where = (*path, "mission", index, leg.kind)
        if leg.orbit:
            continue
        if not leg.goto:
            raise BadKeyError(f"{_ONLY_IN_ORBIT}; on a table use goto", *where)
        if len(leg.goto.position) != 2:
            raise BadKeyError("needs two entries on a table: [x, y]", *where, "position")
        _check_clear(leg.goto.position, vehicle.radius, world, (*where, "position"))


def _check_clear(point: Sequence[float], radius: float, world: TableWorld, path: KeyPath) -> None:
    vehicle = f"puts the vehicle, of radius {radius:g} m,"
    edges = (world.bounds.x, world.bounds.y) if world.bounds else ()
    for (low, high), coordinate in zip(edges, point, strict=False):
        if not low + radius <= coordinate <= high - radius:
            raise BadKeyError(f"{vehicle} over the table's edge", *path)
    for index, obstacle in enumerate(world.obstacles):
        if math.dist(point, obstacle.position) < radius + obstacle.radius:
            raise BadKeyError(f"{vehicle} inside obstacle {index}", *path)
