"""Guidance, navigation and control for rendezvous and formation flying.

Only the names in this module's `__all__` are public. Every subpackage is private, and may
change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gnc_nodes.astro.viewpoint import Viewpoint
    from gnc_nodes.guidance.transfer.registry import register_planner
    from gnc_nodes.guidance.transfer.request import NoPlanError, Plan, Request
    from gnc_nodes.scenario.sensor_models import register_sensor
    from gnc_nodes.signals.directive import Burn
    from gnc_nodes.tools.api import InputError, Run, load, read, run

__all__ = [
    "Burn",
    "InputError",
    "NoPlanError",
    "Plan",
    "Request",
    "Run",
    "Viewpoint",
    "load",
    "read",
    "register_planner",
    "register_sensor",
    "run",
]

# Each is imported on demand, so that a flight node does not load the simulator with a plug-in.
_HOMES = {
    "astro.viewpoint": ("Viewpoint",),
    "guidance.transfer.registry": ("register_planner",),
    "guidance.transfer.request": ("NoPlanError", "Plan", "Request"),
    "scenario.sensor_models": ("register_sensor",),
    "signals.directive": ("Burn",),
    "tools.api": ("InputError", "Run", "load", "read", "run"),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
