"""A mission that ends in formations, with the separation guard under all of its legs."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from gnc_nodes.arrays import Array
from gnc_nodes.fleet.formation_leg import FormationLeg, Seat
from gnc_nodes.fleet.guard import Guard
from gnc_nodes.fleet.traffic import Traffic
from gnc_nodes.guidance.leg import LegEntry
from gnc_nodes.guidance.mission import Mission
from gnc_nodes.scenario.schema.formation import Formation
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.directive import Burn, Directive, Outcome
from gnc_nodes.signals.fleet import Beacon


class FormationFlight:
    def __init__(self, settings: FlightSettings, formation: Formation) -> None:
        self.traffic, self._seat = Traffic(settings, formation.separation), Seat()
        leg = partial(FormationLeg, seat=self._seat, traffic=self.traffic)
        legs = [LegEntry(shape, partial(leg, phase=k)) for k, shape in enumerate(formation.stages)]
        self.mission = Mission(settings, legs)
        self._guard = Guard(self.traffic, self.mission.burns)

    def guarded(self, directive: Directive, unflown: Sequence[Burn]) -> Directive:
        """`directive` with the guard's changes. Control drops a tracked goal for an evasion."""
        guard, queue = self._guard, self.mission.burns
        if directive.state == "grounded" and directive.thrust:
            return directive  # it fights a stuck valve, which a burn would leave unopposed
        guard.step(unflown)
        if guard.faults or queue.pending is not directive.burns:
            faults = directive.faults + guard.faults
            directive = replace(directive, burns=queue.pending, faults=faults)
        if not guard.evading or not queue.due(periods=3):
            return directive
        failed = directive.outcome is Outcome.FAILED
        reason = directive.reason if failed else "a neighbour would come too near"
        return replace(directive, state="evading", reason=reason, reference=None, thrust=None)

    def place(self) -> tuple[int, int, Array]:
        return self._seat.phase, self._seat.slot, self._seat.slot_roe

    def seated(self, beacon: Beacon) -> Beacon:
        """`beacon`, brought up to date if this period has changed the vehicle's place."""
        phase, slot, slot_roe = self.place()
        if (phase, slot) == (beacon.phase, beacon.slot):
            return beacon
        return replace(beacon, phase=phase, slot=slot, slot_roe=slot_roe)
