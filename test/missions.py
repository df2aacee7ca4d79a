"""Variations of the shipped `approach` for tests that fly."""

import numpy as np
import yaml

from gnc_nodes.control.factory import make_controller
from gnc_nodes.guidance.mission import Mission
from gnc_nodes.navigation.factory import make_navigator
from gnc_nodes.scenario import loading
from gnc_nodes.scenario.shipped import find
from gnc_nodes.sim.factory import make_plant

LOW_AIR = {"density": 1.35e-12, "altitude": "450 km", "scale_height": "60.8 km"}


def approach(orbit=(), start=None, gates=None, air=None, thrusters=(), **vehicle):
    """Scenario keys. `gates` are (along-track, margin, orbits to hold)."""
    keys = yaml.safe_load(find("scenario", "approach").read_text(encoding="utf-8"))
    chaser = keys["vehicles"]["chaser"]
    keys["target"]["orbit"].update(orbit)
    chaser["thrusters"].update(thrusters)
    if air:
        keys["world"]["atmosphere"] = air
    if start:
        chaser["start"] = {"roe": start}
    if gates is not None:
        chaser["mission"] = [
            {"gate": {"along_track": at, "margin": margin, "hold": f"{hold} orbits"}}
            for at, margin, hold in gates
        ]
    chaser.update(vehicle)
    return keys


def ticking(keys, period):
    """`keys`, with the chaser's control and sensors all at this period."""
    chaser = keys["vehicles"]["chaser"]
    chaser["control_period"] = period
    for sensor in chaser["sensors"]:
        sensor["period"] = period
    return keys


def column(folder, file, name):
    return np.genfromtxt(folder / file, delimiter=",", names=True, usecols=("t", name))[name]


class Loop:
    """One vehicle's closed loop, open to interference between ticks."""

    def __init__(self, keys, seed=0):
        scenario = loading.from_mapping(keys)
        settings = scenario.flight_settings("chaser")
        self.period, self.plant = scenario.period, make_plant(scenario, seed)
        self.navigator, self.mission = make_navigator(settings), Mission(settings)
        self.controller, self.actuation = make_controller(settings), None

    def tick(self, orders=(), tamper=lambda measurements: measurements):
        self.truth, measurements = self.plant.truth(), tamper(self.plant.sense()["chaser"])
        self.estimate = self.navigator.step(self.plant.t, measurements, self.actuation)
        self.directive = self.mission.step(self.estimate, self.actuation, orders)
        self.actuation = self.controller.step(self.estimate, self.directive)
        self.plant.advance({"chaser": self.actuation})
        return self

    def run(self, orbits, **interference):
        """Ticks for so many orbits, yielding itself after each."""
        end = self.plant.t + orbits * self.period
        while self.plant.t < end:
            yield self.tick(**interference)

    def skip(self, orbits, **interference):
        return list(self.run(orbits, **interference))[-1]
