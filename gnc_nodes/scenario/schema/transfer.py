"""The `transfer` leg."""

from typing import Any

from pydantic import Field, field_validator, model_validator

from gnc_nodes.scenario.errors import BadKeyError
from gnc_nodes.scenario.plugins import Registry
from gnc_nodes.scenario.quantities import Duration, Integer, Length, Number, Roe
from gnc_nodes.scenario.section import Section

METHODS = ("fuel_optimal", "least_squares", "two_impulse", "glideslope", "roe_glideslope")
OWN_PLANNERS = Registry[Any]("planner", "spacecraft_gnc.transfer_planners", METHODS)


class Transfer(Section):
    """Reach a relative orbit at a set time."""

    roe: Roe = Field(description="The mean relative elements to reach.")
    within: Duration = Field(gt=0, description="When to reach them, from the leg's start.")
    tolerance: Length = Field(default=10.0, gt=0, description="The error allowed in each element.")
    no_burn: tuple[tuple[Duration, Duration], ...] = Field(
        default=(), description="Windows `[from, to]` without burns, from the leg's start."
    )
    method: str = Field(
        default="fuel_optimal",
        description=f"The planner: {', '.join(f'`{name}`' for name in METHODS)}, or your own.",
    )
    nodes: tuple[Duration, ...] = Field(
        default=(),
        max_length=100,
        description="`least_squares`: when its reconfigurations end, from the leg's start. "
        "By default, wherever a no-burn window opens, and at most 6 orbits apart.",
    )
    ei_weight: Number = Field(
        default=0.0, ge=0, description="`least_squares`: the weight k of the E/I penalty."
    )
    firings: Integer = Field(
        default=5, ge=2, le=100, description="The glideslopes: how many burns, the last included."
    )
    slowdown: Number = Field(
        default=10.0, ge=1, description="`glideslope`: its first closing speed over its last."
    )

    @field_validator("method")
    @classmethod
    def _is_installed(cls, method: str) -> str:
        if method not in METHODS:
            OWN_PLANNERS.get(method)
        return method

    @model_validator(mode="after")
    def _times_ascend(self) -> "Transfer":
        for index, (opens, closes) in enumerate(self.no_burn):
            if opens >= closes:
                raise BadKeyError("a window must end after it starts", "no_burn", index)
        for index, (before, node) in enumerate(zip((0.0, *self.nodes), self.nodes, strict=False)):
            if node < 0 or node > self.within or (index and node <= before):
                raise BadKeyError("nodes must ascend, from 0 to `within`", "nodes", index)
        return self
