"""Paths into a scenario, such as `vehicles.*.start.roe[1]`."""

import functools
import operator
import re
import typing
from typing import Any

from pydantic import BaseModel

from gnc_nodes.scenario.errors import InputError, KeyPath, dotted, shown, suggestion
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.scenario.quantities import Quantity
from gnc_nodes.scenario.schema.scaled_orbit import ScaledOrbit


def matches(pattern: str, keys: dict[str, Any]) -> list[KeyPath]:
    """The paths in a resolved scenario that `pattern` names. `*` is every vehicle or item."""
    paths: list[KeyPath] = [()]
    for step in re.sub(r"\[([^]]*)]", r".\1", pattern).split("."):
        children = [(path, _children(value_at(keys, path))) for path in paths]
        paths = [
            (*path, child)
            for path, own in children
            for child in own
            if step.strip() in ("*", str(child))
        ]
        if not paths:
            choices = suggestion(step, [str(child) for _, own in children for child in own])
            where = dotted(children[0][0]) or "the scenario"
            raise InputError(f"{where} has no {shown(step)}; {choices}", key=shown(pattern, ""))
    return paths


def leaves(keys: dict[str, Any], path: KeyPath) -> list[KeyPath]:
    """`path`, or each of its items where it holds a list."""
    value = value_at(keys, path)
    if not isinstance(value, list):
        return [path]
    return [leaf for k in range(len(value)) for leaf in leaves(keys, (*path, k))]


def value_at(keys: Any, path: KeyPath) -> Any:
    return functools.reduce(operator.getitem, path, keys)


def put(keys: dict[str, Any], path: KeyPath, value: Any) -> None:
    value_at(keys, path[:-1])[path[-1]] = value


def unit_at(scenario: BaseModel, path: KeyPath) -> str | None:
    """The SI unit that the schema gives the value at `path`; None if it is no real number."""
    node: Any = scenario
    hints: list[Any] = []
    indices: list[int] = []
    for step in path:
        if isinstance(node, ScaledOrbit) and step == "scenario":
            node = from_mapping(node.scenario)
        elif isinstance(node, BaseModel):
            fields = type(node).model_fields
            name = next(name for name, field in fields.items() if (field.alias or name) == step)
            hints, indices = [*fields[name].metadata, fields[name].annotation], []
            node = getattr(node, name)
        else:
            node = node[step]
            indices += [step] if isinstance(step, int) else []
    return _unit(hints, indices)


def _unit(hints: typing.Sequence[Any], indices: list[int]) -> str | None:
    for hint in hints:
        if isinstance(hint, Quantity):
            return hint.unit
        inner, left = typing.get_args(hint), indices
        if typing.get_origin(hint) is tuple:
            if not indices or (... not in inner and indices[0] >= len(inner)):
                continue
            inner, left = (inner[0 if ... in inner else indices[0]],), indices[1:]
        if (unit := _unit(inner, left)) is not None:
            return unit
    return None


def _children(node: Any) -> list[str | int]:
    if isinstance(node, list):
        return list(range(len(node)))
    return list(node) if isinstance(node, dict) else []
