"""What a flight node keeps for its successor, should it be killed."""

import math
import time
from typing import Any

from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.session import LAST_TICK
from gnc_nodes.signals.fault import Fault

_REFRESH = 1.0  # s
# Steps and seconds both, since a fast /clock may take the steps before the recorder has found us.
_REPORTED_STEPS, _REPORTED_FOR = 20, 5.0


class Memory:
    """`inherited` is what the last process of this node kept, or None.

    `missed` is the last tick that a simulation in lockstep flew before this process joined it.
    """

    def __init__(self, node: Any, mode: Mode) -> None:
        name, session = node.get_fully_qualified_name(), mode.session
        self._slate = session.slate(f"memory{name}")
        self.inherited: Any = self._slate.read()
        self.restarted = bool(death := session.death_of(name))
        last_tick = session.slate(LAST_TICK).read() if death else None
        self.missed: float = -math.inf if last_tick is None else last_tick
        self._detail, self._to_report = f"{name}: {death}", _REPORTED_STEPS
        self._report_for, self._report_until = 0.0 if mode.lockstep else _REPORTED_FOR, 0.0
        self._fault: Fault | None = None
        self._vital: object = None
        self._refresh_at = 0.0

    def keep(self, value: object, vital: object = None) -> None:
        """Keep `value`: at once if `vital` has changed, and otherwise now and then."""
        if vital != self._vital or time.monotonic() >= self._refresh_at:
            self._slate.write(value)
            self._vital, self._refresh_at = vital, time.monotonic() + _REFRESH

    def faults(self, t: float) -> tuple[Fault, ...]:
        """For the first steps after a restart, the fault that tells of it."""
        if not self.restarted or (self._to_report <= 0 and time.monotonic() > self._report_until):
            return ()
        self._to_report -= 1
        if self._fault is None:
            self._fault = Fault(t, "node_restarted", self._detail)
            self._report_until = time.monotonic() + self._report_for
        return (self._fault,)
