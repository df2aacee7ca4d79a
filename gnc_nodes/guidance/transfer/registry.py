"""Planners by the name that a scenario's `method` gives."""

import functools
from dataclasses import replace

import numpy as np

from gnc_nodes.guidance.transfer.closed_forms import least_squares
from gnc_nodes.guidance.transfer.fuel_optimal import fuel_optimal
from gnc_nodes.guidance.transfer.programme import SolverError
from gnc_nodes.guidance.transfer.request import NoPlanError, Plan, Planner, Request
from gnc_nodes.guidance.transfer.waypoint_planners import glideslope, roe_glideslope, two_impulse
from gnc_nodes.scenario.schema.transfer import OWN_PLANNERS
from gnc_nodes.signals.directive import Burn

BUILT_IN: dict[str, Planner] = {
    "fuel_optimal": fuel_optimal,
    "least_squares": least_squares,
    "two_impulse": two_impulse,
    "glideslope": glideslope,
    "roe_glideslope": roe_glideslope,
}


def register_planner(name: str, planner: Planner) -> None:
    """Make `planner` the `method` of that name in a `transfer` leg."""
    OWN_PLANNERS.add(name, planner)


def planner(method: str) -> Planner:
    return BUILT_IN.get(method) or functools.partial(_contained, method)


def _contained(method: str, request: Request) -> Plan:
    """A mistake in a user's planner leaves the leg without a plan, and guidance running."""
    try:
        plan: Plan = OWN_PLANNERS.get(method)(request)
        burns = [Burn(float(b.t), np.array(b.dv_rtn, dtype=float).reshape(3)) for b in plan.burns]
        return replace(plan, burns=burns)
    except (NoPlanError, SolverError):
        raise
    except Exception as error:
        raise NoPlanError(f"the planner {method} raised {type(error).__name__}: {error}") from error
