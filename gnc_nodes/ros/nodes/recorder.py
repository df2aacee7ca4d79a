"""The node that records a real flight, and draws it. Nothing waits for it."""

import functools
import time
from collections.abc import Sequence
from typing import Any

from gnc_nodes.ros import qos
from gnc_nodes.ros.clocks import wall_timer
from gnc_nodes.ros.health import OK, Health
from gnc_nodes.ros.log import Log
from gnc_nodes.ros.overhearing import Overhearing
from gnc_nodes.ros.port import listen_for
from gnc_nodes.ros.sensors import subscribe_sensors
from gnc_nodes.ros.session import Session
from gnc_nodes.ros.view import View
from gnc_nodes.ros.wire.topics import signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.measurements import Measurement

CHECKPOINT = "checkpoint"  # the slate that holds the log, for a successor
_MOST_SPENT_ON_CHECKPOINTS = 0.05
_MOST_HELD = 10_000  # samples kept while control is silent


class Recording:
    """Writes a row for each actuation, with whatever has come since the one before."""

    def __init__(
        self, node: Any, fleet: Sequence[FlightSettings], log: Log, session: Session
    ) -> None:
        self._log, self._session, self._t = log, session, 0.0
        self._health, self._view = Health(node), View(node, fleet)
        self._samples: dict[str, list[Measurement]] = {settings.name: [] for settings in fleet}
        self._estimates: dict[str, Estimate] = {}
        self._directives: dict[str, Directive] = {}
        self._checkpoint, self._checkpoint_at = session.slate(CHECKPOINT), 0.0
        self._keep()
        wall_timer(node, 1.0, self._keep)
        Overhearing(node, self._samples, log)
        for settings in fleet:
            name = settings.name
            subscribe_sensors(node, settings, functools.partial(self._measured, name))
            for kind, keep in (
                (Estimate, self._estimates.__setitem__),
                (Directive, self._directives.__setitem__),
                (Actuation, self._record),
            ):
                listen_for(
                    node, kind, signal_topic(name, kind), functools.partial(keep, name), qos.EVERY
                )

    def close(self) -> int:
        if self._directives and self._t:  # the last may have come after its period's actuation
            self._log.tick(self._t, {}, {}, {}, self._directives, {})
        return self._log.conclude(self._session.ending)

    def _keep(self) -> None:
        if (began := time.monotonic()) >= self._checkpoint_at:
            self._checkpoint.write(self._log)
            self._checkpoint_at = began + (time.monotonic() - began) / _MOST_SPENT_ON_CHECKPOINTS

    def _measured(self, name: str, sample: Measurement) -> None:
        if len(self._samples[name]) < _MOST_HELD:
            self._samples[name].append(sample)

    def _record(self, name: str, actuation: Actuation) -> None:
        samples, self._samples[name], self._t = self._samples[name], [], actuation.t
        estimates = {name: self._estimates.pop(name)} if name in self._estimates else {}
        directives = {name: self._directives[name]} if name in self._directives else {}
        self._log.tick(actuation.t, {}, {name: samples}, estimates, directives, {name: actuation})
        self._view.show(estimates, directives)
        self._health.report(OK, "recording", t=actuation.t)
