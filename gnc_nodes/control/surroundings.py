"""What a vehicle on a table must not touch: obstacles, edges and other vehicles."""

import math
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.control.field import Approach, Wall
from gnc_nodes.control.paths import shortest_way
from gnc_nodes.scenario.schema.table import FlightTable
from gnc_nodes.signals.fleet import Beacon

_OUTWARDS = (-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)
_BEACON_LIFE = 2.0  # s for which a silent vehicle is taken to coast on
# Shares of the clearance to try, each with how much shorter a way must be to be worth the squeeze.
_SQUEEZES = ((1.0, 1.0), (0.5, 1.3), (0.2, 2.0))
_LEAST_GAP = 0.2  # share of the clearance inside which repulsion pushes back
_KEEP_RIGHT = 0.4  # share of the clearance


class Surroundings:
    """All is grown by the vehicle's own radius, so that the vehicle is a point, x + iy."""

    def __init__(self, world: FlightTable, radius: float, clearance: float) -> None:
        self._radius, self._clearance = radius, clearance
        discs = [(*obstacle.position, obstacle.radius + radius) for obstacle in world.obstacles]
        self._obstacles = np.array(discs, dtype=float).reshape(-1, 3)
        self._box = np.array([-math.inf, -math.inf, math.inf, math.inf])
        if bounds := world.bounds:
            self._box = np.ravel([bounds.x, bounds.y], "F") + radius * np.array([1, 1, -1, -1])
        self._vehicles: list[tuple[float, ...]] = []  # x, y, radius, vx, vy

    def hear(self, t: float, beacons: Sequence[Beacon]) -> None:
        rows = self._vehicles = []
        for beacon in beacons:
            age = max(t - beacon.t, 0.0)
            x, y, _ = (beacon.position + beacon.velocity * min(age, _BEACON_LIFE)).tolist()
            vx, vy, _ = (beacon.velocity * (age < _BEACON_LIFE)).tolist()
            if math.isfinite(x + y):
                rows.append((x, y, beacon.radius + self._radius, vx, vy))

    def way(self, position: complex, goal: complex) -> tuple[complex, float]:
        """The unit direction in which to set off for `goal`, and the length of the way."""
        straight = abs(goal - position)
        if straight == 0:
            return 0j, 0.0
        length = math.inf
        if self._vehicles:
            # They are planned round as if they were a little to the left, so that two which
            # meet head-on both keep right.
            shift = _KEEP_RIGHT * self._clearance * 1j * (goal - position) / straight
            discs = [(x + shift.real, y + shift.imag, r) for x, y, r, _, _ in self._vehicles]
            aim, length = self._shortest(position, goal, np.concatenate([self._obstacles, discs]))
        if math.isinf(length):  # vehicles move, so wait behind them
            aim, length = self._shortest(position, goal, self._obstacles)
        return _bearing(position, aim)[0], straight if math.isinf(length) else length

    def walls(self, position: complex, goal: complex, approach: Approach) -> list[Wall]:
        """The limits on speed towards everything. A goal close to a fixed thing is let be."""
        least, walls = _LEAST_GAP * self._clearance, []

        def add(towards: tuple[float, float], gap: float, goal_gap: float) -> None:
            keep = min(least, goal_gap / 2) if goal_gap > 0 else least
            walls.append(Wall(towards, approach.speed(gap - keep)))

        for x, y, radius, vx, vy in self._vehicles:
            towards, distance = _bearing(position, complex(x, y))
            gap, receding = distance - radius - 2 * least, towards.real * vx + towards.imag * vy
            # Each takes half of the gap, and all of it if the other does not give way.
            limit = min(approach.speed(gap / 2), approach.speed(gap) + receding)
            walls.append(Wall(parts(towards), limit))
        for x, y, radius in self._obstacles.tolist():
            towards, distance = _bearing(position, centre := complex(x, y))
            add(parts(towards), distance - radius, abs(goal - centre) - radius)
        here, there = parts(position), parts(goal)
        for k, edge in enumerate(self._box.tolist()):
            if math.isfinite(edge):
                sign = 1 if k > 1 else -1
                add(_OUTWARDS[k], sign * (edge - here[k % 2]), sign * (edge - there[k % 2]))
        return walls

    def _shortest(self, position: complex, goal: complex, discs: Array) -> tuple[complex, float]:
        aim, length, score = goal, math.inf, math.inf
        ends = np.array(parts(position)), np.array(parts(goal))
        for share, penalty in _SQUEEZES:
            if score <= penalty * abs(goal - position):
                break
            x, y, found = shortest_way(*ends, discs, self._box, share * self._clearance)
            if penalty * found < score:
                aim, length, score = complex(x, y), found, penalty * found
        return aim, length


def parts(vector: complex) -> tuple[float, float]:
    return vector.real, vector.imag


def _bearing(position: complex, point: complex) -> tuple[complex, float]:
    distance = max(abs(point - position), 1e-12)
    return (point - position) / distance, distance
