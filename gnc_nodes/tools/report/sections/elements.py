"""The mean relative elements, as navigation estimated them."""

import numpy as np

from gnc_nodes.tools.record.tables import ROE_COLUMNS
from gnc_nodes.tools.report.page import Section
from gnc_nodes.tools.report.run import ROE_TITLES, Run

ORDER = 40
_SETTLING = 0.02  # of the run: the first estimates would set the scale otherwise


def build(run: Run) -> Section | None:
    if not run.in_orbit:
        return None
    plots = [run.time_plot(title, "m", 3, 270) for title in ROE_TITLES]
    for plot, column in zip(plots, ROE_COLUMNS, strict=True):
        plot.layout["showlegend"] = False
        for name, own in run.estimate.items():
            plot.line(run.time(own["t"]), own[column], name, run.colour(name))
        settled = run.start + _SETTLING * (run.end - run.start)
        values = np.concatenate([own[column][own["t"] >= settled] for own in run.estimate.values()])
        if np.isfinite(values).any():
            low, high = np.nanmin(values), np.nanmax(values)
            margin = 0.1 * (high - low) or 1.0
            plot.layout["yaxis"]["range"] = [low - margin, high + margin]
    return Section("Relative elements", ["Mean elements, as estimated.", *plots])
