"""From what the user asked for to the processes that fly it: shared by `gnc run` and launch."""

import contextlib
import itertools
import math
import os
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gnc_nodes.ros import graph
from gnc_nodes.ros.adapters.catalog import needs_sim_time
from gnc_nodes.ros.graph import Mode, NodeSpec, OnExit, Process
from gnc_nodes.ros.isolation import isolated
from gnc_nodes.ros.session import Session
from gnc_nodes.ros.supervisor import new_session
from gnc_nodes.scenario.errors import InputError, shown
from gnc_nodes.scenario.loading import load
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.sim.external.factory import check_external_plant
from gnc_nodes.tools.preflight import refuse_impossible
from gnc_nodes.tools.record.folder import make_room, writing_to

_OBSERVERS = "gnc_nodes.tools.observers"


@dataclass(frozen=True)
class RunPlan:
    scenario: Scenario
    out: Path
    seed: int = 0
    record: str = "full"
    plant: str = "builtin"
    speed: float = math.inf
    armed: bool = False
    vehicles: tuple[str, ...] = ()  # those flown from this computer; empty for all
    use_sim_time: bool = False

    @property
    def fleet(self) -> list[FlightSettings]:
        return [self.scenario.flight_settings(name) for name in self.scenario.vehicles]

    @property
    def flown(self) -> list[FlightSettings]:
        return [self.scenario.flight_settings(name) for name in self.vehicles] or self.fleet


@dataclass(frozen=True)
class Deployment:
    session: Session
    processes: list[Process]
    environment: dict[str, str]
    use_sim_time: bool


def make_plan(source: str | Path, out: Path | None, overwrite: bool, **options: Any) -> RunPlan:
    """Check everything that can be checked, and only then make room for the run folder."""
    plan = RunPlan(load(source), Path(), **options)
    refuse_impossible(plan.scenario, source)
    if plan.plant == "external":
        for settings in plan.flown:
            graph.adapters(settings)
    elif plan.plant != "builtin":
        check_external_plant(plan.plant, plan.scenario)
    out = out or new_folder(source)
    make_room(out, overwrite)
    return replace(plan, out=out)


def parse_seed(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 40):
        raise InputError(f"the seed must be a whole number, 0 or more, not {shown(text)}")
    return int(text)


@contextlib.contextmanager
def deployed(plan: RunPlan) -> Iterator[Deployment]:
    """What to start. Its session, and a simulation's ROS domain, last as long as the context."""
    with new_session() as session:
        if plan.plant == "external":
            yield _real(plan, session)
            return
        with isolated(os.environ) as environment:
            print(
                f"Simulating on loopback, with ROS_DOMAIN_ID={environment['ROS_DOMAIN_ID']}",
                file=sys.stderr,
            )
            yield _simulated(plan, session, environment)


def _simulated(plan: RunPlan, session: Session, environment: dict[str, str]) -> Deployment:
    mode = Mode(session, lockstep=plan.plant == "builtin", armed=True, simulated=True)
    node = NodeSpec("", "simulator", f"{_OBSERVERS}:simulator", (plan, mode))
    processes = [
        Process("simulator", (node,), records=True),
        *graph.simulated_flight(plan.fleet, mode),
    ]
    return Deployment(session, processes, environment, use_sim_time=not mode.lockstep)


def _real(plan: RunPlan, session: Session) -> Deployment:
    scenario, mode = plan.scenario, Mode(session, lockstep=False, armed=plan.armed)
    flown = plan.flown
    home = flown[0].name  # so that each computer's recorder has a name of its own
    rehearsal = NodeSpec(
        home, "rehearsal", "gnc_nodes.tools.rehearsal:rehearsal", (scenario, session)
    )
    recorder = NodeSpec(home, "recorder", f"{_OBSERVERS}:recorder", (plan, mode))
    processes = [
        Process("rehearsal", (rehearsal,), OnExit.CARRY_ON),
        *graph.real_flight(plan.fleet, [settings.name for settings in flown], mode),
        Process("recorder", (recorder,), OnExit.RESTART, records=True, yields=True),
    ]
    use_sim_time = plan.use_sim_time or any(map(needs_sim_time, flown))
    return Deployment(session, processes, dict(os.environ), use_sim_time)


def new_folder(scenario: str | Path) -> Path:
    """A folder under runs/ that no other run has, named for the scenario and the time."""
    stem = f"{Path(scenario).stem}-{time.strftime('%Y%m%d-%H%M%S')}"
    for count in itertools.count(1):
        folder = Path("runs", stem if count == 1 else f"{stem}-{count}")
        with writing_to(folder), contextlib.suppress(FileExistsError):
            folder.mkdir(parents=True)
            break
    return folder
