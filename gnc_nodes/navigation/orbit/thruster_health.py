"""Names a thruster that is dead, weak or stuck open, from its measured effect in orbit."""

import math

import numpy as np

from gnc_nodes.navigation.orbit.cartesian import PUSH, CartesianFilter
from gnc_nodes.navigation.orbit.probes import Finding
from gnc_nodes.navigation.orbit.thrust_log import ThrustLog
from gnc_nodes.signals.fault import Fault

_STRONG = 40.0  # χ²: noise alone reaches it less than once in a million looks
_SAMPLES = 4  # before any verdict, so that one outlier is not enough
_SHORT, _DEAD = 0.25, 0.25  # the share missing that counts; the share left that is none
_CLEARED = 0.04  # the sigma of a share at which a thruster has shown that it works
_MISFIT = 0.35  # of a stuck thruster's push
_JUMP = [("jump", k) for k in range(6)]
_JUMP_SAMPLES = 40


class ThrusterHealth:
    """One short burn is a missed burn. Only a second in a row condemns the thruster."""

    def __init__(self, thrust: ThrustLog) -> None:
        self._thrust = thrust
        self._suspects: dict[int, Fault] = {}  # a missed burn stands until the thruster works
        self._faults: dict[int, Fault] = {}
        self._left: dict[int, float] = {}  # the share of its thrust in each one's last short burn
        self._opened = math.inf
        self._next_look = self._close_after = _SAMPLES

    def faults(self) -> tuple[Fault, ...]:
        if not self._suspects:
            return tuple(self._faults.values())
        verdicts = self._faults
        missed = (f for k, f in self._suspects.items() if f.t >= verdicts.get(k, f).t)
        return (*verdicts.values(), *missed)

    def review(self, kalman: CartesianFilter, accepted: bool) -> bool:
        """After each measurement. True if a cause was found, and the filter corrected for it."""
        probes = kalman.probes
        pushed = PUSH[0] in probes.labels
        if not accepted and not pushed and self._thrust.pushes is not None:
            for k, label in enumerate(_JUMP):
                probes.signature(label)[6 + k] = 1.0
            for label in PUSH:
                probes.signature(label)
            self._close_after = probes.samples + _JUMP_SAMPLES
        if not probes.labels:
            self._opened, self._next_look = math.inf, _SAMPLES
            return False
        self._opened = min(self._opened, kalman.t)
        if probes.samples < (self._next_look if accepted else _SAMPLES):
            return False
        self._next_look = math.ceil(1.2 * probes.samples)  # evidence grows ever more slowly

        fired = [label for label in probes.labels if isinstance(label, int)]
        burn = probes.fit(fired, np.full(len(fired), 0.7)) if fired else None
        if burn and burn.strength > _STRONG and burn.complete:
            self._judge(kalman.t, fired, burn)
            kalman.correct(burn)
            return True
        if pushed and self._stuck(kalman):
            return True
        cleared = burn is None or burn.covariance.diagonal().max() < _CLEARED**2
        old = kalman.t - self._opened > kalman.period or (
            pushed and probes.samples > self._close_after
        )
        if old or (cleared and accepted and not pushed):
            if burn and cleared and burn.strength < _STRONG:
                self._suspects = {k: f for k, f in self._suspects.items() if k not in fired}
            probes.clear()
        return False

    def _judge(self, t: float, fired: list[int], burn: Finding) -> None:
        sigmas = np.sqrt(burn.covariance.diagonal())
        for k, missing, sigma in zip(fired, burn.sizes, sigmas, strict=True):
            if missing < max(_SHORT, 4 * sigma):
                continue
            left = float(self._thrust.gain[k] * (1 - missing))
            before, self._left[k] = self._left.get(k, 1.0), left
            if k not in self._suspects:
                detail = f"thruster {k} gave {max(1 - missing, 0):.0%} of a burn"
                self._suspects[k] = Fault(t, "thruster_missed_burn", detail)
            elif left < _DEAD and (before < _DEAD or left + 3 * sigma < _DEAD):
                self._thrust.derate(k, 0.0)
                self._faults[k] = Fault(t, "thruster_dead", f"thruster {k} has no effect")
            else:
                left = max(left, _DEAD)  # the next burn is then long enough to tell
                self._thrust.derate(k, left)
                detail = f"thruster {k} gives {left:.0%} of its thrust"
                self._faults[k] = Fault(t, "thruster_weak", detail)

    def _stuck(self, kalman: CartesianFilter) -> bool:
        pushes = self._thrust.pushes
        assert pushes is not None
        sizes = np.linalg.norm(pushes, axis=1)
        priors = np.repeat([1e3, 30.0, sizes.max()], 3)
        finding = kalman.probes.fit(_JUMP + PUSH, priors)
        misfit = np.linalg.norm(pushes - finding.sizes[6:], axis=1) / sizes
        k, stuck = int(misfit.argmin()), self._thrust.stuck
        # That a stuck valve has closed is likelier than that its opposite has stuck as well.
        if closed := [
            j for j in stuck if math.dist(-pushes[j], finding.sizes[6:]) < _MISFIT * sizes[j]
        ]:
            k = closed[0]
        sure = math.sqrt(finding.covariance.diagonal()[6:].max()) < _MISFIT / 4 * sizes[k]
        if not (sure and finding.complete and (closed or misfit[k] < _MISFIT)):
            return False
        kalman.correct(finding)
        if closed:
            self._thrust.release(k)
            del self._faults[k]
            return True
        self._thrust.stick(k, kalman.t)
        detail = f"thruster {k} pushes without a command"
        self._faults[k] = Fault(kalman.t, "thruster_stuck_open", detail)
        return True
