"""Turns the faults that navigation and control report into guidance's actions."""

import math
from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from gnc_nodes.guidance.fault_table import FAULTS, Action
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fault import Fault

_ADRIFT_SPEED, _ADRIFT_FOR = 0.01, 2.0  # m/s and s


class Answer(Enum):
    GO_ON = auto()
    REPLAN = auto()
    GROUND = auto()


class FaultWatch:
    def __init__(self) -> None:
        self._answered: tuple[Fault, ...] = ()
        self._adrift_since = math.inf

    def step(
        self, estimate: Estimate, actuation: Actuation | None, can_go_on: Callable[[], bool]
    ) -> tuple[Answer, str]:
        """What to do now, and why. `can_go_on` is asked when a direction is lost in orbit."""
        faults = estimate.faults + actuation.faults if actuation else estimate.faults
        answered, self._answered = self._answered, faults
        if not faults:
            self._adrift_since = math.inf
            return Answer.GO_ON, ""
        actions = {FAULTS[fault.kind].action for fault in faults if fault.kind in FAULTS}
        crippled = Action.GROUND_IF_NEEDED in actions
        if estimate.orbit is not None:
            grounded = Action.GROUND_IN_ORBIT in actions or (crippled and not can_go_on())
        else:
            # A vehicle that is not yet floating cannot steer either, but it is in no danger.
            adrift = crippled and np.linalg.norm(estimate.velocity) > _ADRIFT_SPEED
            self._adrift_since = min(self._adrift_since, estimate.t) if adrift else math.inf
            grounded = estimate.t > self._adrift_since + _ADRIFT_FOR
        if grounded:
            causes = (f for f in faults if f.kind.startswith(("thruster", "cannot")))
            return Answer.GROUND, "; ".join(f"{f.kind}: {f.detail}" for f in causes)
        for fault in faults:
            row = FAULTS.get(fault.kind)
            if row and row.action is Action.REPLAN and fault not in answered:
                return Answer.REPLAN, fault.detail
        return Answer.GO_ON, ""
