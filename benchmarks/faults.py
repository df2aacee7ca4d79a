"""Seeded runs with one random fault at a random time, or with none, judged from the truth.

python benchmarks/faults.py [--runs 200] [--first 0] [--clean] [--jobs N]

Of every nine runs, four fly `approach`, four `table`, and one `triangle` with its ten craft. A
mission is met if its run's summary says so. One that is not is flown on for a while, so that what
the fault leads to is seen.
"""

import argparse
import itertools
import math
import os
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gnc_nodes.scenario import loading
from gnc_nodes.sim.ending import Ending
from gnc_nodes.tools.in_process import closed_loop
from gnc_nodes.tools.logbook import Logbook


class Setting(NamedTuple):
    span: float  # s in which a fault begins
    size: float  # m, of a bias or an outlier
    aftermath: float  # s flown after a mission that is not met
    thrusters: int


SCENARIOS = {
    "approach": Setting(7e4, 200.0, 18e3, 6),
    "table": Setting(80.0, 0.1, 20.0, 8),
    "triangle": Setting(16e3, 2.0, 2e3, 6),
}
CYCLE = ("approach", "table") * 4 + ("triangle",)
STUCK_AFTERMATH = 600.0  # s; fighting a stuck valve empties any tank not much later
# The keys that make each kind of fault. A key set to None is drawn at random.
KINDS = {
    "dead thruster": {"type": "thruster_dead", "thruster": None},
    "weak thruster": {"type": "thruster_weak", "thruster": None, "factor": None},
    "stuck valve": {"type": "thruster_stuck_open", "thruster": None},
    "missed burns": {"type": "thruster_dead", "duration": None},
    "propellant gone": {"type": "thruster_dead"},
    "pressure falling": {"type": "thruster_weak", "factor": None, "onset": None},
    "silent sensor": {"type": "sensor_silent", "sensor": None, "duration": None},
    "frozen sensor": {"type": "sensor_frozen", "sensor": None, "duration": None},
    "NaN": {"type": "sensor_nan", "sensor": None, "duration": None},
    "outliers": {"type": "sensor_outliers", "sensor": None, "duration": None, "size": None},
    "bias": {"type": "sensor_bias", "sensor": None, "duration": None, "size": None},
    "wrong stamps": {"type": "sensor_stamp", "sensor": None, "duration": None, "offset": None},
}


class Run(NamedTuple):
    seed: int
    scenario: str
    kind: str
    fault: dict
    met: bool
    reason: str
    reported: list[str]
    breaches: dict[str, float]  # m by which each limit was broken

    def __str__(self) -> str:
        keys = (
            f"{k} {v:.5g}" if isinstance(v, float) else f"{k} {v}" for k, v in self.fault.items()
        )
        return f"seed {self.seed}, {self.scenario}, {self.kind}" + "".join(f", {k}" for k in keys)


def random_fault(name: str, keys: dict, rng: np.random.Generator) -> tuple[str, dict]:
    setting, kind = SCENARIOS[name], str(rng.choice(list(KINDS)))
    vehicle = str(rng.choice(list(keys["vehicles"])))
    drawn = {
        "thruster": int(rng.integers(setting.thrusters)),
        "sensor": int(rng.integers(len(keys["vehicles"][vehicle]["sensors"]))),
        "factor": rng.uniform(0.35, 0.65),
        "onset": setting.span / 10,
        "duration": rng.uniform(0.01, 0.1) * setting.span,
        "size": setting.size,
        "offset": float(rng.choice([3600, -1e9])),
    }
    fault = {key: drawn[key] if value is None else value for key, value in KINDS[kind].items()}
    return kind, {"at": rng.uniform(0, setting.span), "vehicle": vehicle} | fault


def gaps(scenario, truth: dict) -> dict[str, float]:
    """Metres to spare from everything that must not be touched."""
    places = {name: state.state[:3].tolist() for name, state in truth.items()}
    if scenario.formation:
        pairs = itertools.combinations((places[name] for name in scenario.vehicles), 2)
        return {
            "separation": min(itertools.starmap(math.dist, pairs)) - scenario.formation.separation
        }
    (name, vehicle), world = next(iter(scenario.vehicles.items())), scenario.world
    if scenario.target:
        return {"keep-out": math.dist(places[name], places["target"]) - scenario.target.keep_out}
    x, y, _ = places[name]
    edge = min(
        x - world.bounds.x[0], world.bounds.x[1] - x, y - world.bounds.y[0], world.bounds.y[1] - y
    )
    obstacle = min(math.dist((x, y), o.position) - o.radius for o in world.obstacles)
    return {"edge": edge - vehicle.radius, "obstacle": obstacle - vehicle.radius}


def run(seed: int, clean: bool) -> Run:
    name = CYCLE[seed % len(CYCLE)]
    keys = loading.load(name).resolved()
    kind, fault = (
        ("no fault", {}) if clean else random_fault(name, keys, np.random.default_rng(seed))
    )
    scenario = loading.from_mapping(keys | {"faults": [fault] if fault else []})
    aftermath = min(SCENARIOS[name].aftermath, STUCK_AFTERMATH if "stuck" in kind else math.inf)
    ending, until, summary, least = Ending(scenario), math.inf, None, {}
    with tempfile.TemporaryDirectory() as folder:
        log = Logbook(scenario, seed, Path(folder), "summary", False)
        for period in closed_loop(scenario, seed):
            t, truth, _, _, directives, _ = period
            for what, gap in gaps(scenario, truth).items():
                least[what] = min(gap, least.get(what, gap))
            if summary is None:
                log.tick(*period)
                if reason := ending.reason(t, directives):
                    summary = log.close(reason)
                    until = t + aftermath * (not summary["success"])
            if t >= until:
                break
    reported = sorted({fault["kind"] for fault in summary["faults"]})
    breaches = {what: round(-gap, 3) for what, gap in least.items() if gap < 0}
    return Run(seed, name, kind, fault, summary["success"], summary["reason"], reported, breaches)


def tally(runs: list[Run], heading: str, group: Callable[[Run], str]) -> None:
    print(f"\n| {heading} | Runs | Met | Reported a fault | Breached |\n|---|---|---|---|---|")
    counts: dict[str, Counter] = {}
    for each in runs:
        counts.setdefault(group(each), Counter()).update(
            runs=1, met=+each.met, reported=+bool(each.reported), breached=+bool(each.breaches)
        )
    for name, count in [*sorted(counts.items()), ("all", sum(counts.values(), Counter()))]:
        print("|", name, *(f"| {count[k]}" for k in ("runs", "met", "reported", "breached")), "|")


def listing(heading: str, lines: Iterable[str]) -> None:
    print(f"\n{heading}:", *(list(lines) or ["none"]), sep="\n  ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--clean", action="store_true", help="no faults: count false alarms")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args, runs = parser.parse_args(), []
    seeds = range(args.first, args.first + args.runs)
    with ProcessPoolExecutor(args.jobs) as pool:
        for each in pool.map(partial(run, clean=args.clean), seeds):
            runs.append(each)
            print(f"{each}:", "met" if each.met else "not met", *each.reported, flush=True)
    tally(runs, "Scenario", lambda each: each.scenario)
    if args.clean:
        listing("False alarms", (f"{r}: {', '.join(r.reported)}" for r in runs if r.reported))
    else:
        tally(runs, "Fault", lambda each: each.kind)
    listing("Missions not met", (f"{r}: {r.reason}" for r in runs if not r.met))
    listing("Breaches, in metres", (f"{r}: {r.breaches}" for r in runs if r.breaches))


if __name__ == "__main__":
    main()
