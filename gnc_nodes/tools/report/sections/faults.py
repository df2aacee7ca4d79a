"""Breaches of safety, and the faults that were detected or injected."""

from typing import Any

from gnc_nodes.tools.record.printed import duration_text
from gnc_nodes.tools.report.page import Section, Table
from gnc_nodes.tools.report.run import Run

ORDER = 10


def build(run: Run) -> Section:
    parts: list[str | Table] = []
    if breaches := run.summary.get("breaches"):
        parts.append(Table(["breach of safety"], [[breach] for breach in breaches]))
    keys = ("vehicle", "source", "kind", "detail")
    detected = [
        [run.time_cell(fault["t"]), run.time_cell(fault.get("until")), *map(fault.get, keys)]
        for fault in run.summary["faults"]
    ]
    header = [f"detected ({run.unit})", f"cleared ({run.unit})", *keys]
    parts.append(Table(header, detected) if detected else "No fault was detected.")
    injected = [
        [run.time_cell(fault["at"]), fault.get("vehicle"), fault["type"], _struck(fault)]
        for fault in run.scenario.get("faults", [])
    ]
    if injected and run.summary.get("truth"):
        parts.append(Table([f"injected ({run.unit})", "vehicle", "type", "strikes"], injected))
    return Section("Faults", parts)


def _struck(fault: dict[str, Any]) -> str:
    part = "sensor" if "sensor" in fault else "thruster"
    which = f"every {part}" if fault.get(part) == "all" else f"{part} {fault.get(part)}"
    return which + (f", for {duration_text(fault['duration'])}" if fault.get("duration") else "")
