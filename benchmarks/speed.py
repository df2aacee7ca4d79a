"""A simulated day against Basilisk and heyoka, in one run: python benchmarks/speed.py

It needs the `basilisk` extra and `pip install heyoka`. Each figure is the best of ten, with
start-up and compiling left out. The craft are those of `approach`, at a 10 s step.
"""

import itertools
import tempfile
import time
from pathlib import Path

import heyoka
import numpy as np
from Basilisk.utilities import SimulationBaseClass

from gnc_nodes.scenario.loading import load
from gnc_nodes.sim.craft import Craft, exponential_air
from gnc_nodes.sim.external.basilisk_craft import BasiliskCraft
from gnc_nodes.sim.factory import make_plant
from gnc_nodes.tools.in_process import closed_loop
from gnc_nodes.tools.logbook import Logbook

DAY, STEP = 86400.0, 10.0
SCENARIO = load("approach")


class ScheduledCraft(BasiliskCraft):
    def _start(self):
        """Basilisk's scheduler starts the modules."""


def pair(kind=Craft):
    keys, start = (SCENARIO.target, SCENARIO.vehicles["chaser"]), make_plant(SCENARIO, 0).truth()
    air = exponential_air(SCENARIO.world)
    return [
        kind(true.state, k.mass, k.drag_area * k.drag_coefficient, SCENARIO.body, air)
        for k, true in zip(keys, start.values(), strict=True)
    ]


def basilisk_day():
    """Basilisk's own scheduler steps the modules, so no Python is in its loop."""
    simulation, crafts = SimulationBaseClass.SimBaseClass(), pair(ScheduledCraft)
    task = simulation.CreateNewTask("dynamics", round(STEP * 1e9))
    simulation.CreateNewProcess("world").addTask(task)
    for craft in crafts:
        for module in craft.modules:
            simulation.AddModelToTask("dynamics", module)
    simulation.InitializeSimulation()
    simulation.ConfigureStopTime(round(DAY * 1e9))
    began = time.perf_counter()
    simulation.ExecuteSimulation()
    seconds = time.perf_counter() - began
    return seconds, [np.array(c.modules[0].scStateOutMsg.read().r_BN_N) for c in crafts]


def heyoka_day():
    body, air = SCENARIO.body, exponential_air(SCENARIO.world)
    x, y, z, vx, vy, vz = heyoka.make_vars("x", "y", "z", "vx", "vy", "vz")
    r2 = x**2 + y**2 + z**2
    r, oblate = heyoka.sqrt(r2), 1.5 * body.j2 * body.radius**2 / r2
    wind = (vx + body.spin * y, vy - body.spin * x, vz)
    density = air.density * heyoka.exp((body.radius + air.altitude - r) / air.scale_height)
    brake = 0.5 * heyoka.par[0] * density * heyoka.sqrt(sum(w**2 for w in wind))
    pulls = [
        -body.mu * q / (r2 * r) * (1 + oblate * (k - 5 * z**2 / r2)) - brake * w
        for q, k, w in zip((x, y, z), (1, 1, 3), wind, strict=True)
    ]
    system = list(zip((x, y, z, vx, vy, vz), (vx, vy, vz, *pulls), strict=True))
    keys, seconds, ends = (SCENARIO.target, SCENARIO.vehicles["chaser"]), 0.0, []
    for k, craft in zip(keys, pair(), strict=True):
        ballistic = [k.drag_area * k.drag_coefficient / k.mass]
        integrator = heyoka.taylor_adaptive(system, craft.x[:6], pars=ballistic)
        began = time.perf_counter()
        integrator.propagate_until(DAY)
        seconds += time.perf_counter() - began
        ends.append(integrator.state[:3].copy())
    return seconds, ends


def truth_day():
    crafts, began = pair(), time.perf_counter()
    for craft in crafts:
        craft.fly(DAY)
    return time.perf_counter() - began, [craft.x[:3] for craft in crafts]


def closed_loop_day():
    with tempfile.TemporaryDirectory() as folder:
        loop, log = closed_loop(SCENARIO, 0), Logbook(SCENARIO, 0, Path(folder), "summary", False)
        log.tick(*next(loop))
        began = time.perf_counter()
        for period in itertools.islice(loop, round(DAY / STEP)):
            log.tick(*period)
        log.close(None)
        return time.perf_counter() - began, None


def main():
    days = basilisk_day, heyoka_day, truth_day, closed_loop_day
    rounds = [{day: day() for day in days} for _ in range(10)]  # in turn, so all share any load
    best = {day: min((runs[day] for runs in rounds), key=lambda run: run[0]) for day in days}
    exact = np.subtract(*best[heyoka_day][1])
    print("| A day of two craft | Seconds | Times Basilisk | Relative position, from heyoka's |")
    print("|---|---|---|---|")
    for day, (seconds, ends) in best.items():
        apart = f"{np.linalg.norm(np.subtract(*ends) - exact):.2g} m" if ends else ""
        name = day.__name__.removesuffix("_day").replace("_", " ")
        print(f"| {name} | {seconds:.3g} | {seconds / best[basilisk_day][0]:.2g} | {apart} |")


if __name__ == "__main__":
    main()
