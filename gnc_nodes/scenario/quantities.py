"""Field types for the schema: floats in SI that a scenario may write with a unit.

Another dimension takes one line: `Pressure = Annotated[float, Quantity("Pa")]`.
"""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from gnc_nodes.scenario.errors import shown
from gnc_nodes.scenario.units import to_si


@dataclass(frozen=True)
class Quantity:
    """Marks a float as a number of `unit`. `orbits` need a `period` in the validation context."""

    unit: str

    def _convert(self, value: object, info: core_schema.ValidationInfo) -> float:
        return to_si(value, self.unit, (info.context or {}).get("period"))

    def __get_pydantic_core_schema__(self, source: Any, inner: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self._convert, inner(source))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, inner: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {**inner(schema), "type": ["number", "string"], "x-unit": self.unit}


def _not_a_flag(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"expected a whole number, not {shown(value)}")
    return value


Number = Annotated[float, Quantity("")]
Fraction = Number  # `2 %` is 0.02
Integer = Annotated[int, BeforeValidator(_not_a_flag)]
Index = Annotated[Integer, Field(ge=0)]

Length = Annotated[float, Quantity("m")]
Area = Annotated[float, Quantity("m2")]
Duration = Annotated[float, Quantity("s")]
Frequency = Annotated[float, Quantity("Hz")]
Angle = Annotated[float, Quantity("rad")]
AngularRate = Annotated[float, Quantity("rad/s")]
Speed = Annotated[float, Quantity("m/s")]
Acceleration = Annotated[float, Quantity("m/s2")]
Mass = Annotated[float, Quantity("kg")]
Inertia = Annotated[float, Quantity("kg m2")]
Density = Annotated[float, Quantity("kg/m3")]
Force = Annotated[float, Quantity("N")]
Torque = Annotated[float, Quantity("N m")]
AngularMomentum = Annotated[float, Quantity("N m s")]

# Two components in the table's plane, or three.
Position = Annotated[tuple[Length, ...], Field(min_length=2, max_length=3)]
Direction = Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)]
Roe = tuple[Length, Length, Length, Length, Length, Length]
RtnState = tuple[Length, Length, Length, Speed, Speed, Speed]
