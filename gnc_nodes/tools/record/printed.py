"""A summary as text."""

from collections.abc import Mapping
from typing import Any

from gnc_nodes.tools.record.gauge import figure_labels
from gnc_nodes.tools.record.tables import printable

_MOST_LINES = 12


def printed(summary: Mapping[str, Any]) -> str:
    """For a terminal: the verdict, the figures and the faults."""
    verdict = "Success" if summary["success"] else "Failure"
    span = f" after {duration_text(summary['duration'])}" if summary.get("duration") else ""
    lines = [f"{verdict}{span}: {summary['reason']}"]
    figures = {name: _figures(own) for name, own in summary["vehicles"].items()}
    lines += _at_most([f"  {name}: {text}" for name, text in figures.items() if text])
    if summary.get("fleet"):
        lines.append(f"  fleet: {_figures(summary['fleet'])}")
    lines += _at_most([_fault(fault) for fault in summary["faults"]])
    return "\n".join(map(printable, lines))


def duration_text(seconds: float) -> str:
    unit, size = time_unit(seconds)
    return f"{seconds / size:.4g} {unit}"


def time_unit(seconds: float) -> tuple[str, float]:
    """The name and length of the unit that suits a span."""
    units = (("d", 86400.0), ("h", 3600.0), ("min", 60.0))
    return next((unit for unit in units if seconds >= 4 * unit[1]), ("s", 1.0))


def number_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e10 else f"{value:.4g}"
    return "" if value is None else str(value)


def _figures(figures: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{label} {number_text(figures[key])} {unit}".rstrip()
        for key, (label, unit) in figure_labels().items()
        if figures.get(key) is not None
    )


def _fault(fault: Mapping[str, Any]) -> str:
    where = " ".join(filter(None, (fault.get("vehicle"), fault.get("source"))))
    return f"  fault at {number_text(fault['t'])} s, {where}: {fault['kind']}: {fault['detail']}"


def _at_most(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[: _MOST_LINES - 1], f"  and {len(lines) - _MOST_LINES + 1} more in summary.json"]
