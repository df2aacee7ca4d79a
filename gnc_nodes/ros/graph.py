"""Which nodes a run has, and in which processes. `gnc run` and the launch files both start this."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from gnc_nodes.ros.adapters.catalog import adapter_nodes
from gnc_nodes.ros.session import Session
from gnc_nodes.scenario.settings import FlightSettings

_NODES = "gnc_nodes.ros.nodes"
_UNHURRIED = "guidance", "coordinator"


class OnExit(Enum):
    END_RUN = auto()
    RESTART = auto()
    RESTART_IF_KILLED = auto()  # an error ends the run: in a simulation it would only come again
    CARRY_ON = auto()


@dataclass(frozen=True)
class NodeSpec:
    """`factory` is "module:name". It is called with an rclpy node and `arguments`.

    What it returns is kept until the process ends. Its `close()` is then called, and may return
    the exit status.
    """

    namespace: str
    name: str
    factory: str
    arguments: tuple[object, ...]

    @property
    def path(self) -> str:
        return f"/{self.namespace}/{self.name}".replace("//", "/")


@dataclass(frozen=True)
class Process:
    """`warm` names the packages whose kernels are loaded before any node starts."""

    name: str
    nodes: tuple[NodeSpec, ...]
    on_exit: OnExit = OnExit.END_RUN
    warm: tuple[str, ...] = ()
    records: bool = False  # whether it writes the run folder
    yields: bool = False  # the processor, to those on the way from a sample to a command


@dataclass(frozen=True)
class Mode:
    """How the flight nodes are run."""

    session: Session
    lockstep: bool
    armed: bool
    simulated: bool = False  # by a plant of ours, which holds its clock until it is answered


def simulated_flight(fleet: Sequence[FlightSettings], mode: Mode) -> list[Process]:
    """One process for each role, however large the fleet: loopback discovery reaches only 32."""
    by_role = zip(*(_flight_nodes(settings, mode) for settings in fleet), strict=True)
    groups = [*by_role, (_coordinator(fleet, mode),)] if fleet[0].formation else by_role
    return [Process(nodes[0].name, nodes, OnExit.RESTART_IF_KILLED) for nodes in groups]


def real_flight(fleet: Sequence[FlightSettings], flown: Sequence[str], mode: Mode) -> list[Process]:
    """A process for each node of the `flown` vehicles. The fleet's first has the coordinator."""
    processes = []
    for settings in fleet:
        if settings.name in flown:
            for node in _flight_nodes(settings, mode):
                in_formation = node.name == "guidance" and settings.formation is not None
                processes.append(_alone(node, node.name, "astro", *["fleet"] * in_formation))
            processes += adapters(settings)
    if fleet[0].formation and fleet[0].name in flown:
        processes.append(_alone(_coordinator(fleet, mode), "fleet"))
    return processes


def adapters(settings: FlightSettings) -> list[Process]:
    nodes = adapter_nodes(settings).items()
    return [_alone(NodeSpec(settings.name, name, factory, (settings,))) for name, factory in nodes]


def _alone(node: NodeSpec, *warm: str) -> Process:
    name = f"{node.namespace}/{node.name}"
    return Process(name, (node,), OnExit.RESTART, warm, yields=node.name in _UNHURRIED)


def _flight_nodes(settings: FlightSettings, mode: Mode) -> list[NodeSpec]:
    classes = {
        "navigation": "LockstepNavigation" if mode.lockstep else "Navigation",
        "guidance": "Guidance",
        "control": "Control" if mode.lockstep else "WatchedControl",
    }
    return [
        NodeSpec(settings.name, role, f"{_NODES}.{role}:{name}", (settings, mode))
        for role, name in classes.items()
    ]


def _coordinator(fleet: Sequence[FlightSettings], mode: Mode) -> NodeSpec:
    return NodeSpec("fleet", "coordinator", f"{_NODES}.coordinator:Coordination", (fleet, mode))
