"""A vehicle's thrusters as control sees them: their effect, their valves and the fuel used."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.control.allocation import Allocator
from gnc_nodes.control.modulator import Modulator
from gnc_nodes.control.valve import Valve
from gnc_nodes.scenario.thrusters import ThrusterArray
from gnc_nodes.signals.actuation import Actuation

# Which rows of [force, torque] the allocation has to meet.
FORCE, PLANAR, FORCE_AND_TORQUE = (0, 1, 2), (0, 1, 5), (0, 1, 2, 3, 4, 5)
_STANDARD_GRAVITY = 9.80665  # m/s²; importing it from SciPy would cost a node megabytes
_TINY = 1e-12
_JITTER = 0.05  # s by which a command to a testbed may come early or late


class Authority(NamedTuple):
    """What can be kept up along the weakest direction that can be pushed at all."""

    force: float
    torque: float
    whole: bool  # whether every direction can


class Propulsion:
    """`mass` (kg) and `delta_v` (m/s) are counted from the commands, at nominal thrust."""

    def __init__(
        self,
        thrusters: ThrusterArray,
        mass: float,
        period: float,
        rows: Sequence[int],
        jitter: float = 0.0,
    ) -> None:
        self.mass, self.delta_v, self.period = mass, 0.0, period
        self.steers = True  # whether the sound thrusters still push every way
        self._thrust = thrusters.thrust
        self._flow = thrusters.thrust / (thrusters.isp * _STANDARD_GRAVITY)
        limits = zip(thrusters.min_on, thrusters.max_on, thrusters.min_off, strict=True)
        valves = [Valve(float(a), float(b), float(c), period, jitter) for a, b, c in limits]
        self.cost = self._flow if self._flow.any() else self._thrust
        self.effect = thrusters.wrench()[list(rows)]
        self.modulator = Modulator(Allocator(self.effect, self.cost), valves, period)
        self._planar, self._gain = tuple(rows) == PLANAR, b""
        self._authority: Authority | None = None
        self.closed = np.zeros(len(valves))
        self.closed.flags.writeable = False
        self._sent_at, self._sent = 0.0, self.closed

    @classmethod
    def on_table(cls, thrusters: ThrusterArray, mass: float, period: float) -> "Propulsion":
        return cls(thrusters, mass, period, PLANAR, min(period / 2, _JITTER))

    @property
    def idle(self) -> bool:
        """Whether the last command was all zeros."""
        return self._sent is self.closed

    @property
    def authority(self) -> Authority:
        if self._authority is None:
            self._authority = self._measure()
        return self._authority

    def derate(self, gain: Array) -> None:
        """Allocate from now on as if each thruster gave `gain` of its thrust."""
        if gain.tobytes() == self._gain:
            return
        self._gain = gain.tobytes()
        gain = gain if len(gain) == len(self.cost) else np.ones(len(self.cost))
        self._use(self.effect * gain)
        self.steers = bool(gain.all()) or self.authority.whole
        if self._planar and not self.steers:
            # A vehicle that is only held fast looks the same, and loses nothing by trying them all.
            self._use(self.effect)

    def resume(self, last: Actuation) -> None:
        self.mass, self.delta_v = last.mass, last.delta_v
        self._sent_at, self._sent = last.t, last.on_time
        for valve, on_time in zip(self.modulator.valves, last.on_time.tolist(), strict=True):
            valve.pulse(last.t, on_time)

    def begin(self, t: float) -> None:
        """Start the period at `t`: take off the propellant that the last command used."""
        if not self.idle:
            flown = np.minimum(self._sent, max(t - self._sent_at, 0.0))
            self.mass -= float(self._flow @ flown)

    def mean_mass(self, impulse: float) -> float:
        """The mass half-way through an impulse of this size (N s)."""
        return self.mass - impulse * float(self._flow.sum() / self._thrust.sum()) / 2

    def commands(self, t: float) -> Array:
        """End the period: the on-times to send."""
        on_times = [valve.command(t) for valve in self.modulator.valves]
        self._sent_at, self._sent = t, np.array(on_times) if any(on_times) else self.closed
        if not self.idle:
            impulse = float(self._thrust @ np.minimum(self._sent, self.period))
            self.delta_v += impulse / self.mean_mass(impulse)
        return self._sent

    def _use(self, effect: Array) -> None:
        self.modulator.use(Allocator(effect, self.cost))
        self._authority = None

    def _measure(self) -> Authority:
        def most(direction: Array) -> float:
            return self.modulator.greatest(direction) / self.period

        axes = np.kron(np.eye(len(self.effect)), [[1], [-1]])
        pushes, turns = axes[:6], axes[6:]
        if self._planar:
            angles = np.linspace(0, math.tau, 24, endpoint=False)
            pushes, turns = np.c_[np.cos(angles), np.sin(angles), 0 * angles], axes[4:]
        forces, torques = [most(axis) for axis in pushes], [most(axis) for axis in turns]
        force, torque = (
            min(filter(None, all_ways), default=_TINY) for all_ways in (forces, torques)
        )
        return Authority(force, torque, all(forces) and (all(torques) or not self._planar))
