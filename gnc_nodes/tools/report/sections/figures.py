"""The summary's figures and legs."""

from collections.abc import Mapping
from typing import Any

from gnc_nodes.tools.record.gauge import figure_title
from gnc_nodes.tools.record.printed import duration_text, number_text
from gnc_nodes.tools.record.tables import ROE_COLUMNS
from gnc_nodes.tools.report.page import Section, Table
from gnc_nodes.tools.report.run import ROE_TITLES, Run

ORDER = 0


def build(run: Run) -> Section:
    vehicles = run.summary["vehicles"]
    parts: list[str | Table] = [_about(run)]
    tables = _figures("vehicle", vehicles), _figures("", {"fleet": run.summary.get("fleet", {})})
    parts += [table for table in tables if len(table.header) > 1]
    legs = [
        [name, k, leg.get("kind")]
        + [run.time_cell(leg.get(key)) for key in ("start", "arrived", "end")]
        + [leg.get("error")]
        for name, own in vehicles.items()
        for k, leg in enumerate(own.get("legs", []))
    ]
    if legs:
        times = [f"{key} ({run.unit})" for key in ("start", "arrived", "end")]
        parts.append(Table(["vehicle", "leg", "kind", *times, "error (m)"], legs))
    if replay := run.summary.get("replay"):
        parts += _replayed(run, replay)
    return Section("Figures", parts)


def _replayed(run: Run, replay: Mapping[str, Any]) -> list[str | Table]:
    noise = [number_text(replay[f"{key}_sigma"]) for key in ("position", "velocity", "relative")]
    about = (
        f"t = 0 is {replay['epoch']}. The files' noise (1σ) was taken as {noise[0]} m and "
        f"{noise[1]} m/s, and {noise[2]} m between the craft."
    )
    header, rows = [f"time ({run.unit})", *(f"{name} (m)" for name in ROE_TITLES)], []
    for own in run.estimate.values():
        for t in run.summary.get("prediction_start") or run.end, run.end:
            row = max(int(own["t"].searchsorted(t, "right")) - 1, 0)
            rows.append([run.time_cell(own["t"][row]), *(own[c][row] for c in ROE_COLUMNS)])
    return [about, Table(header, rows if run.summary.get("prediction_start") else rows[:1])]


def _about(run: Run) -> str:
    seed = run.summary.get("seed")
    text = f"{duration_text(run.end - run.start)}{'' if seed is None else f', seed {seed}'}."
    if run.start:
        text += f" Times count from t = {run.start!r} s in the files."
    if not run.estimate:
        text += " No tables were recorded, so there are no plots of the motion."
    elif not run.truth:
        text += " There is no truth: positions are navigation's estimates."
    if not run.summary.get("finished", True):
        text += f" The figures cover the first {duration_text(run.summary.get('duration', 0))}."
    if any(len(own["t"]) * run.step >= run.end - run.start > 0 for own in run.estimate.values()):
        text += f" Plots show a sample every {duration_text(run.step)}; figures use them all."
    return text


def _figures(first: str, figures: Mapping[str, Mapping[str, Any]]) -> Table:
    keys = dict.fromkeys(
        key
        for own in figures.values()
        for key, value in own.items()
        if isinstance(value, int | float | str)
    )
    rows = [[name, *map(own.get, keys)] for name, own in figures.items()]
    return Table([first, *map(figure_title, keys)], rows)
