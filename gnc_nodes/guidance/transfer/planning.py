"""From a leg's keys to a checked plan: the same before flight as in it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from gnc_nodes.astro.relative_orbit import RelativeOrbit
from gnc_nodes.guidance.transfer import accuracy, verdict
from gnc_nodes.guidance.transfer.closed_forms import fallback
from gnc_nodes.guidance.transfer.fuel_optimal import corrections, fuel_optimal
from gnc_nodes.guidance.transfer.programme import SolverError
from gnc_nodes.guidance.transfer.registry import planner
from gnc_nodes.guidance.transfer.request import NoPlanError, Plan, Request
from gnc_nodes.guidance.transfer.slots import Slots
from gnc_nodes.guidance.transfer.thrusting import Thrusting
from gnc_nodes.scenario.schema.transfer import Transfer
from gnc_nodes.scenario.settings import FlightSettings

_TRIM_ORBITS = 2.0


@dataclass(frozen=True, slots=True)
class Checked:
    """A plan that is safe to fly."""

    plan: Plan
    shortcoming: str = ""  # why it will not arrive
    solver_fault: str = ""  # why it is the fallback's


def opening_request(settings: FlightSettings, keys: Transfer, orbit: RelativeOrbit) -> Request:
    """For a leg that starts at `orbit`, known exactly. It ends on the last tick of `within`."""
    period, thrusting = settings.vehicle.control_period, Thrusting.of(settings)
    end = orbit.t + period * math.floor(keys.within / period + 1e-6)
    slots = Slots.between(orbit, end, keys.no_burn, period).after(orbit.t + thrusting.lead)
    keep_out = settings.target.keep_out if settings.target else 0.0
    return Request(keys, orbit.t, end, orbit, np.zeros((9, 9)), slots, thrusting, keep_out)


def plan_transfer(request: Request) -> Checked:
    """Raises NoPlanError if there is no plan that may be flown."""
    capability = request.thrusting.capability
    if capability.acceleration <= 0:
        raise NoPlanError("the thrusters give no thrust")
    if why := verdict.unsafe_aim(request):
        raise NoPlanError(why)
    # Only the default planner can do without a direction.
    method = planner(request.keys.method) if capability.pushes is None else fuel_optimal
    solver_fault = ""
    try:
        plan = method(request)
        if method is not fuel_optimal:
            plan = _trimmed(request, plan)
    except SolverError as error:
        plan, solver_fault = fallback(request), str(error)
    if why := verdict.misplaced(request, plan.burns) or verdict.unsafe(request, plan.burns):
        raise NoPlanError(": ".join(filter(None, (plan.obstacle, why))))
    why = verdict.missed(request, plan.burns)
    return Checked(plan, why and ": ".join(filter(None, (plan.obstacle, why))), solver_fault)


def _trimmed(request: Request, plan: Plan) -> Plan:
    """A method that has run out of burns to adjust gets least-fuel corrections of its errors."""
    late = request.slots.widths.sum() < _TRIM_ORBITS * request.orbit.period
    if request.origin is None or not (late or len(plan.burns) < 2):
        return plan
    if verdict.misplaced(request, plan.burns):
        return plan
    if not accuracy.off_course(replace(request, previous=plan.burns)):
        return plan
    return replace(plan, burns=corrections(request, plan.burns))
