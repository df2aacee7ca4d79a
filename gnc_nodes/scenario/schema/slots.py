"""An entry of `formation.slots`: one place, or a pattern that stands for several."""

import math

import numpy as np
from pydantic import Field

from gnc_nodes.arrays import Array
from gnc_nodes.astro import patterns
from gnc_nodes.scenario.quantities import Angle, Integer, Length, Roe
from gnc_nodes.scenario.schema.bruno import BestShape
from gnc_nodes.scenario.schema.renevey import Helix
from gnc_nodes.scenario.section import Choice, Section


class Pattern(Section):
    phase: Angle = Field(default=0.0, description="Turns the pattern: the phase of δe grows by it.")
    along_track: Length = Field(default=0.0, description="Its centre, ahead of the target.")

    def roe(self) -> Array:
        placed = patterns.turned(self._shape(), self.phase)
        placed[:, 1] += self.along_track
        return placed

    def _shape(self) -> Array:
        raise NotImplementedError


class Ring(Pattern):
    """Slots evenly spaced in phase on one drift-free ellipse."""

    count: Integer = Field(ge=1, le=1000, description="The number of slots.")
    radial: Length = Field(ge=0, description="Radial amplitude; along-track is twice as much.")
    cross_track: Length = Field(default=0.0, ge=0, description="Cross-track amplitude.")
    lead: Angle = Field(
        default=math.pi / 2,
        description="From δe to δi. At 0 the ring is open seen along the track, and at 90 deg "
        "seen from above.",
    )

    def _shape(self) -> Array:
        return patterns.ring(self.count, self.radial, self.cross_track, self.lead)


class Lattice(Pattern):
    spacing: Length = Field(gt=0, description="The distance between neighbours.")
    mirrored: bool = Field(default=False, description="Lie in the plane z = -√3·x, not z = √3·x.")


class TriangularLattice(Lattice):
    """A filled triangle of circular relative orbits, which turns rigidly once an orbit."""

    rows: Integer = Field(ge=1, le=40, description="Slots along a side; 4 gives 10 in all.")

    def _shape(self) -> Array:
        points = patterns.triangular_lattice(self.rows)
        return patterns.on_circles(self.spacing * points, self.mirrored)


class HexagonalLattice(Lattice):
    """A filled hexagon of circular relative orbits, which turns rigidly once an orbit."""

    rings: Integer = Field(ge=1, le=17, description="Hexagons about the centre; 2 gives 19 slots.")
    centre: bool = Field(default=True, description="Whether the centre is a slot.")

    def _shape(self) -> Array:
        points = patterns.hexagonal_lattice(self.rings)[0 if self.centre else 1 :]
        return patterns.on_circles(self.spacing * points, self.mirrored)


class Tetrahedron(Section):
    """A regular tetrahedron: three slots on a circular relative orbit, and then one that hovers."""

    edge: Length = Field(gt=0, description="The distance between any two.")

    def slots(self) -> list["Slot"]:
        """Renevey (2020), eq. 3.35-3.39."""
        base = self.edge / math.sqrt(3) * np.exp(-1j * math.tau * np.arange(3) / 3)
        apex = Slot(hover=(self.edge / math.sqrt(2), 0.0, -self.edge / math.sqrt(6)))
        return [*_coasting(patterns.on_circles(base)), apex]


def _coasting(roe: Array) -> list["Slot"]:
    return [Slot(roe=tuple(row)) for row in (roe.round(9) + 0.0).tolist()]


class Slot(Choice):
    """One vehicle's place, or a pattern of places. Patterns are expanded as the file is read."""

    roe: Roe | None = Field(default=None, description="Mean relative elements.")
    ring: Ring | None = Field(default=None, description="Slots on one ellipse.")
    triangular_lattice: TriangularLattice | None = Field(default=None, description="A triangle.")
    hexagonal_lattice: HexagonalLattice | None = Field(default=None, description="A hexagon.")
    best_shape: BestShape | None = Field(default=None, description="Nearest to a rigid figure.")
    tetrahedron: Tetrahedron | None = Field(default=None, description="For `renevey` alone.")
    helix: Helix | None = Field(default=None, description="For `renevey` alone.")
    hover: tuple[Length, Length, Length] | None = Field(
        default=None, description="A fixed RTN position, for `renevey` alone."
    )

    @property
    def forced(self) -> bool:
        """Whether it takes thrust to stay on it."""
        return self.hover is not None or self.helix is not None

    def elements(self) -> tuple[float, ...]:
        """`roe`; for a forced slot that of a point near it, by which slots can be shared out."""
        if self.helix is not None:
            return 0.0, self.helix.along_track[0], 0.0, 0.0, 0.0, 0.0
        if self.hover is not None:
            return self.hover[0], self.hover[1], 0.0, 0.0, 0.0, 0.0
        assert self.roe is not None
        return self.roe

    def expanded(self) -> list["Slot"]:
        if self.roe is not None or self.forced:
            return [self]
        if self.tetrahedron is not None:
            return self.tetrahedron.slots()
        pattern: Pattern | BestShape = self.settings
        return _coasting(pattern.roe())
