"""What the nodes that record a run ask of the run folder's writer."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.measurements import Measurement
from gnc_nodes.signals.truth import TrueState


class Log(Protocol):
    def tick(
        self,
        t: float,
        truth: Mapping[str, TrueState],
        measurements: Mapping[str, Sequence[Measurement]],
        estimates: Mapping[str, Estimate],
        directives: Mapping[str, Directive],
        actuations: Mapping[str, Actuation],
    ) -> None:
        """One control period, by vehicle."""

    def fault(self, vehicle: str | None, source: str, kind: str, detail: str) -> None:
        """Note a fault that no signal carries."""

    def conclude(self, reason: str | None) -> int:
        """Finish, and return the exit status. `reason` is why the run was cut short, if it was."""
