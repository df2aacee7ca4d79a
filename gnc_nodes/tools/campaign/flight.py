"""One run of a campaign, wherever it is flown."""

import importlib.metadata
import statistics
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.tools.campaign.plan import Case
from gnc_nodes.tools.preflight import refuse_impossible

Result = dict[str, Any]


class Metric(NamedTuple):
    over_vehicles: Callable[[Sequence[float]], float]
    worst_is_high: bool


METRICS = {
    "delta_v": Metric(statistics.fmean, True),
    "error": Metric(max, True),
    "slot_error": Metric(max, True),
    "closest_approach": Metric(min, False),
    "closest_pair": Metric(min, False),
    "obstacle_gap": Metric(min, False),
    "edge_gap": Metric(min, False),
    "navigation_error": Metric(max, True),
    "pointing_error": Metric(max, True),
    "points_seen": Metric(min, False),
    "duration": Metric(max, True),
}


class Task(NamedTuple):
    case_number: int
    case: Case
    seed: int

    def failed(self, reason: str) -> Result:
        """The result of a run that gave no summary."""
        ids = {"case": self.case_number, "seed": self.seed, "success": False, "reason": reason}
        return ids | {"breaches": 0, "faults": 0, "figures": {}, "drawn": {}, "refused": 0}

    def lost(self) -> Result:
        return self.failed("every worker that took this run died") | {"lost": True}


def release() -> str:
    """Results of different releases are not to be mixed."""
    try:
        return importlib.metadata.version("spacecraft_gnc")
    except importlib.metadata.PackageNotFoundError:
        return "not installed"


def fly_task(task: Task) -> Result:
    from gnc_nodes.tools.in_process import fly

    result = task.failed("")
    try:
        draw = task.case.draw(task.seed)
        result |= {"drawn": draw.values, "refused": draw.refused}
        scenario = from_mapping(draw.keys)
        refuse_impossible(scenario)  # as the command that replays it does
        with tempfile.TemporaryDirectory() as folder:
            summary = fly(scenario, task.seed, Path(folder), record="summary")
    except InputError as error:
        return result | {"reason": f"refused: {error}"}
    except Exception as error:  # a run that crashes is a finding, and the others go on
        return result | {"reason": f"{type(error).__name__}: {error}"}
    holders = [summary, summary["fleet"], *summary["vehicles"].values()]
    for key, metric in METRICS.items():
        if values := [holder[key] for holder in holders if holder.get(key) is not None]:
            result["figures"][key] = metric.over_vehicles(values)
    counts = {key: len(summary[key]) for key in ("breaches", "faults")}
    return result | {"success": summary["success"], "reason": summary["reason"]} | counts
