"""Figures for plotly.js, as plain data: Plotly's own classes take seconds to check a report's."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np

from gnc_nodes.arrays import Array

# Okabe and Ito's colours, which most colour-blind readers can tell apart, and then three more.
_COLOURS = (
    "0072b2",
    "e69f00",
    "009e73",
    "cc79a7",
    "56b4e9",
    "d55e00",
    "7b5ea7",
    "8c6d31",
    "222222",
    "9aa800",
)
RED, GREY = "#c62828", "#7a8694"
_MOST_IN_LEGEND = 12

Values = Array | Sequence[float | str | None]


def colour(index: int) -> str:
    return "#" + _COLOURS[index % len(_COLOURS)]


def literal(text: str) -> str:
    """Plotly reads tags in its labels; this keeps a name as text."""
    return html.escape(text, quote=False)


class Plot:
    """Up to `per_row` plots share a row. `equal` gives both axes one scale.

    Titles and names are text. Keyword arguments go to Plotly as they are.
    """

    def __init__(
        self, title: str, x: str, y: str, per_row: int = 1, height: int = 320, equal: bool = False
    ) -> None:
        self.per_row, self.height = per_row, height
        self.traces: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "title": {"text": literal(title), "x": 0, "xref": "paper", "font": {"size": 15}},
            "xaxis": axis(x),
            "yaxis": axis(y) | ({"scaleanchor": "x"} if equal else {}),
            "margin": {"l": 64, "r": 16, "t": 36 if title else 22, "b": 44},
            "font": {"family": "system-ui, sans-serif", "color": "#1d2733"},
            "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"},
            "hovermode": "closest",
            "shapes": [],
        }

    def add(self, kind: str, name: str, **keys: Any) -> None:
        """A trace of Plotly's type `kind`. Traces of one name share an entry in the legend."""
        name = literal(name)
        first = bool(name) and all(trace["name"] != name for trace in self.traces)
        trace = {"type": kind, "name": name, "legendgroup": name, "showlegend": first}
        self.traces.append(trace | keys)

    def line(self, x: Values, y: Values, name: str, color: str, **style: Any) -> None:
        line = {"color": color, "width": 1.4} | style
        self.add("scatter", name, x=x, y=y, mode="lines", line=line)

    def points(self, x: Values, y: Values, name: str, color: str, **style: Any) -> None:
        marker = {"color": color, "size": 8} | style
        self.add("scatter", name, x=x, y=y, mode="markers", marker=marker)

    def band(self, x: Array, half_width: Array, name: str) -> None:
        """Shade from minus to plus `half_width`."""
        for sign in (1, -1):
            keys = {"fill": "tozeroy", "fillcolor": "rgba(122,134,148,0.22)", "line": {"width": 0}}
            self.add("scatter", name, x=x, y=sign * half_width, mode="lines", **keys)

    def disc(self, x: float, y: float, radius: float, name: str, color: str) -> None:
        box = {"x0": x - radius, "x1": x + radius, "y0": y - radius, "y1": y + radius}
        self._shape("circle", name, fillcolor=color, opacity=0.4, line={"color": color}, **box)

    def box(self, x: Sequence[float], y: Sequence[float], name: str) -> None:
        self._shape("rect", name, x0=x[0], x1=x[1], y0=y[0], y1=y[1], line={"color": GREY})

    def rule(self, along: str, at: float, name: str, color: str = RED) -> None:
        """A dashed line across the plot, where the axis `along` ("x" or "y") has the value `at`."""
        other = "y" if along == "x" else "x"
        ends = {f"{along}0": at, f"{along}1": at, f"{other}0": 0, f"{other}1": 1}
        line = {"color": color, "width": 1.2, "dash": "dash"}
        self._shape("line", name, line=line, **{f"{other}ref": "paper"}, **ends)

    def logarithmic(self) -> None:
        """Call it after the traces are in: a narrow range needs ticks between the decades."""
        y = np.concatenate([[], *(trace["y"] for trace in self.traces)])
        y = y[y > 0]
        ticks = "D2" if len(y) and y.max() < 100 * y.min() else 1
        self.layout["yaxis"] |= {"type": "log", "dtick": ticks, "tickformat": "~g"}

    def label_rows(self, labels: Sequence[str]) -> None:
        """Name y = 0, 1, 2... from the top down."""
        ticks = {"tickvals": list(range(len(labels))), "ticktext": list(map(literal, labels))}
        self.layout["yaxis"] |= ticks | {"autorange": "reversed", "zeroline": False}

    def figure(self) -> dict[str, Any]:
        entries = sum(part["showlegend"] for part in self.traces + self.layout["shapes"])
        legend = {"showlegend": 1 < entries <= _MOST_IN_LEGEND + 4}
        return {"data": self.traces, "layout": legend | self.layout}

    def _shape(self, kind: str, name: str, **keys: Any) -> None:
        name = literal(name)
        first = bool(name) and all(shape["name"] != name for shape in self.layout["shapes"])
        self.layout["shapes"].append({"type": kind, "name": name, "showlegend": first} | keys)


def axis(title: str) -> dict[str, Any]:
    return {
        "title": {"text": literal(title), "standoff": 6},
        "gridcolor": "#e8ecf1",
        "zerolinecolor": "#c5cdd6",
        "exponentformat": "power",
        "minexponent": 6,
        "automargin": True,
        "ticksuffix": " ",
    }
