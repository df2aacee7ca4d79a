"""Checks of a scenario in orbit."""

import math

import numpy as np

from gnc_nodes.astro.bodies import EARTH, Body
from gnc_nodes.astro.roe import position_map
from gnc_nodes.scenario.checks.steering import TRANSLATION, check_steering
from gnc_nodes.scenario.errors import BadKeyError, KeyPath
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.schema.target import Orbit, Target
from gnc_nodes.scenario.schema.vehicle import Start, Vehicle

FARTHEST = 0.2  # of the semi-major axis: far beyond where relative models mean anything


def check_orbit(scenario: Scenario) -> None:
    if scenario.target is None:
        raise BadKeyError("is required in orbit", "target")
    _check_perigee(scenario.target.orbit, scenario.body)
    for name, vehicle in scenario.vehicles.items():
        path = ("vehicles", name)
        _check_sensors(vehicle, scenario.body, path)
        check_steering(vehicle.thrusters, TRANSLATION, path)
        _check_start(vehicle.start, scenario.target, scenario.body, (*path, "start"))
        _check_mission(vehicle, scenario.target, path)


def _check_perigee(orbit: Orbit, body: Body) -> None:
    if (perigee := orbit.a * (1 - orbit.e)) > body.radius:
        return
    reason = (
        f"the orbit dips inside the central body: its perigee is {perigee / 1e3:.6g} km from the "
        f"centre, and the surface {body.radius / 1e3:.6g} km"
    )
    if orbit.a > body.radius:
        raise BadKeyError(reason, "target", "orbit", "e")
    hint = "was 'km' left off?" if orbit.a < 0.02 * body.radius else "a is not an altitude"
    raise BadKeyError(f"{reason}; {hint}", "target", "orbit", "a")


def _check_sensors(vehicle: Vehicle, body: Body, path: KeyPath) -> None:
    for index, sensor in enumerate(vehicle.sensors):
        if sensor.type == "gnss" and sensor.message == "nav_sat_fix" and body.mu != EARTH.mu:
            raise BadKeyError("gives positions on the Earth", *path, "sensors", index, "message")
    types = [sensor.type for sensor in vehicle.sensors]
    if "pose" in types:
        reason = "a pose sensor works only on a table"
        raise BadKeyError(reason, *path, "sensors", types.index("pose"), "type")
    if not any(sensor.sees_target for sensor in vehicle.sensors):
        reason = "none of these sees the target: add a relative_position or range_bearing sensor"
        raise BadKeyError(reason, *path, "sensors")


def _check_start(start: Start, target: Target, body: Body, path: KeyPath) -> None:
    for key in ("position", "velocity", "yaw", "yaw_rate"):
        if start.position or np.any(getattr(start, key)):
            raise BadKeyError("is for a table; in orbit give roe or rtn", *path, key)
    orbit = target.orbit
    if start.roe:
        key, size = "roe", max(map(abs, start.roe))
        eccentricity_vector = orbit.elements()[2:4] + np.array(start.roe[2:4]) / orbit.a
        if (orbit.a + start.roe[0]) * (1 - math.hypot(*eccentricity_vector)) <= body.radius:
            raise BadKeyError("this orbit dips inside the central body", *path, key)
    else:
        assert start.rtn
        key, n = "rtn", body.mean_motion(orbit.a)
        size = max(math.hypot(*start.rtn[:3]), math.hypot(*start.rtn[3:]) / n)
    if size > FARTHEST * orbit.a:
        reason = "is not near the target: the relative orbit is over a fifth of the semi-major axis"
        raise BadKeyError(reason, *path, key)
    if target.keep_out:
        given = np.array(start.rtn or start.roe)
        position = given[:3] if start.rtn else position_map(orbit.elements()) @ given
        _check_outside(math.hypot(*position), target, (*path, key))


def _check_mission(vehicle: Vehicle, target: Target, path: KeyPath) -> None:
    for index, leg in enumerate(vehicle.mission):
        if leg.orbit:
            raise BadKeyError("works only on a table", *path, "mission", index, "orbit")
        if leg.goto:
            where = (*path, "mission", index, "goto", "position")
            if len(leg.goto.position) != 3:
                raise BadKeyError("needs three entries in orbit: [R, T, N]", *where)
            _check_outside(math.hypot(*leg.goto.position), target, where)


def _check_outside(distance: float, target: Target, path: KeyPath) -> None:
    if distance < target.keep_out:
        reason = (
            f"is inside the keep-out zone: {distance:.4g} m from the target, "
            f"and keep_out is {target.keep_out:g} m"
        )
        raise BadKeyError(reason, *path)
