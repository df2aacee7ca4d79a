"""Guidance's states, and why it entered each."""

from collections import defaultdict

import numpy as np

from gnc_nodes.tools.report.page import Section, Table
from gnc_nodes.tools.report.plot import colour
from gnc_nodes.tools.report.run import Run

ORDER = 50
_MOST_ROWS = 2000


def build(run: Run) -> Section | None:
    states = {n: own["states"] for n, own in run.summary["vehicles"].items() if own.get("states")}
    if not states:
        return None
    spells: dict[str, list[tuple[int, float, float]]] = defaultdict(list)
    for row, changes in enumerate(states.values()):
        ends = [*(change["t"] for change in changes[1:]), run.end]
        for change, end in zip(changes, ends, strict=True):
            spells[change["state"]].append((row, run.time(change["t"]), run.time(end)))

    alone = len(states) == 1  # then each state has a row; otherwise each vehicle has
    labels = list(spells if alone else states)
    plot = run.time_plot("", "", height=130 + min(26 * len(labels), 1400))
    for k, (state, own) in enumerate(spells.items()):
        rows, start, end = np.array(own, dtype=float).T
        bars = {"base": start, "x": end - start, "y": np.full_like(rows, k) if alone else rows}
        marker = {"color": colour(k), "line": {"color": colour(k), "width": 1}}
        plot.add("bar", state, orientation="h", width=0.7, marker=marker, hoverinfo="name", **bars)
    plot.layout |= {"barmode": "overlay", "showlegend": not alone}
    plot.label_rows(labels)

    keys = ("state", "reason", "outcome")
    table = [
        [run.time_cell(c["t"]), name, *map(c.get, keys)] for name in states for c in states[name]
    ]
    table.sort(key=lambda row: row[0])
    more = [f"summary.json has all {len(table)} changes."] if len(table) > _MOST_ROWS else []
    header = [f"time ({run.unit})", "vehicle", *keys]
    return Section("Guidance", [plot, Table(header, table[:_MOST_ROWS]), *more])
