"""Flies parts of a mission in simulation, to compile its kernels before the real one."""

import contextlib
import itertools
import sys
from collections.abc import Iterator
from typing import Any

from gnc_nodes.fleet.member import make_guide
from gnc_nodes.ros.session import Finished, Session
from gnc_nodes.ros.warming import compiled_kernels, imported_modules
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.loading import from_mapping, load
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.signals.operator import Order
from gnc_nodes.sim.ending import Ending
from gnc_nodes.tools.in_process import closed_loop

_VEHICLE_TICKS = 1000
_PERIODS_AN_ORBIT = 100


def rehearse(scenario: Scenario) -> None:
    """The start of the mission, the start of each other kind of leg, and an abort."""
    _fly(scenario)
    for keys in _variations(scenario):
        with contextlib.suppress(InputError):  # a leg may make no sense out of its place
            _fly(from_mapping(keys))


def _fly(scenario: Scenario) -> None:
    ending, ticks = Ending(scenario), max(_VEHICLE_TICKS // len(scenario.vehicles), 20)
    for period in itertools.islice(closed_loop(scenario, seed=0), ticks):
        t, _, _, estimates, directives, _ = period
        if ending.reason(t, directives):
            break
    name, estimate = next(iter(estimates.items()))
    make_guide(scenario.flight_settings(name)).step(estimate, None, [Order.ABORT])


def _variations(scenario: Scenario) -> Iterator[dict[str, Any]]:
    """In orbit they have long periods, so as to come to their burns within the ticks."""
    starts: dict[object, int] = {}
    for vehicle in scenario.vehicles.values():
        for index, leg in enumerate(vehicle.mission):
            starts.setdefault(leg.kind, index)
    if scenario.formation:
        starts["formation"] = max(len(vehicle.mission) for vehicle in scenario.vehicles.values())
    stretch = scenario.period and not any(v.attitude for v in scenario.vehicles.values())
    period = round((scenario.period or 0.0) / _PERIODS_AN_ORBIT) if stretch else 0.0
    for start in sorted(set(starts.values()) - (set() if stretch else {0})):
        keys = scenario.resolved() | {"faults": []}
        for own in keys["vehicles"].values():
            own["mission"] = own["mission"][start:]
            own["control_period"] = max(own["control_period"], period)
            for sensor in own["sensors"]:
                sensor["period"] = max(sensor["period"], period)
        yield keys


def rehearsal(node: Any, scenario: Scenario, session: Session) -> None:
    """As a node of the graph. The flight nodes get from it the names of code, and no data."""
    try:
        rehearse(scenario)
    finally:
        session.save("rehearsed", (compiled_kernels(), imported_modules()))
    raise Finished


if __name__ == "__main__":
    rehearse(load(sys.argv[1]))
