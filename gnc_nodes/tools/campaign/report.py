"""A campaign's results as a page."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gnc_nodes.tools.campaign.flight import METRICS, Result
from gnc_nodes.tools.campaign.printed import CONFIDENCE_TEXT, least_percent
from gnc_nodes.tools.campaign.statistics import PERCENTILES
from gnc_nodes.tools.record.gauge import figure_title
from gnc_nodes.tools.report.page import Page, Section, Table
from gnc_nodes.tools.report.plot import RED, Plot, colour

_MOST_FAILURES, _MOST_SENSITIVITIES = 200, 6

Cases = Sequence[Mapping[str, Any]]
Runs = Sequence[Sequence[Result]]  # by case
Commands = Mapping[tuple[int, int], str]


def campaign_page(
    folder: Path, plan: Mapping[str, Any], summary: Mapping[str, Any], runs: Runs, replay: Commands
) -> Page:
    cases = summary["cases"]
    sections = [
        _success(cases),
        _percentiles(cases, runs),
        _worst(cases, replay),
        _failures(cases, runs, replay),
        _sensitivities(cases, runs),
        _plan(plan, cases),
    ]
    title = f"Campaign {folder.resolve().name}"
    return Page(title, summary["reason"], summary["success"], [s for s in sections if s])


def _success(cases: Cases) -> Section:
    header = ["case", "runs", "succeeded", "rate (%)", f"at least (%), {CONFIDENCE_TEXT}"]
    rows = [
        [
            case["label"],
            case["runs"],
            case["successes"],
            100 * (case["success_rate"] or 0.0),
            least_percent(case),
            case["runs_with_breaches"],
            case["runs_with_faults"],
        ]
        for case in cases
    ]
    parts: list[str | Table] = [Table([*header, "breached safety", "detected a fault"], rows)]
    paired = [
        [case["label"], more["mean"], more["half_width"], more["pairs"]]
        for case in cases
        if (more := case["delta_v_over_first"])
    ]
    if paired:
        parts.append(f"Against {cases[0]['label']}, at the seeds where both succeeded:")
        parts.append(
            Table(["case", "more delta-v (m/s)", f"±, {CONFIDENCE_TEXT}", "pairs"], paired)
        )
    return Section("Success", parts)


def _percentiles(cases: Cases, runs: Runs) -> Section:
    keys = [key for key in METRICS if any(key in case["figures"] for case in cases)]
    rows = [
        [figure_title(key), case["label"], *map(spread.get, [*PERCENTILES, "mean", "runs"])]
        for key in keys
        for case in cases
        if (spread := case["figures"].get(key))
    ]
    note = "Delta-v is the mean over vehicles; other figures are the worst vehicle's."
    table = Table(["figure", "case", *PERCENTILES, "mean", "runs"], rows)
    return Section("Percentiles", [note, table, *(_distribution(key, cases, runs) for key in keys)])


def _distribution(key: str, cases: Cases, runs: Runs) -> Plot:
    values = [
        np.sort([run["figures"][key] for run in own if key in run["figures"]]) for own in runs
    ]
    if len(cases) == 1:
        plot = Plot("", figure_title(key), "runs at or below (%)", 3, 290)
        shares = np.linspace(0, 100, len(values[0]) + 1)
        plot.line(np.r_[values[0][0], values[0]], shares, "", colour(0), shape="hv", width=2)
        margin = 0.03 * (np.ptp(values[0]) or abs(values[0][0]) or 1)
        plot.layout["xaxis"]["range"] = [values[0][0] - margin, values[0][-1] + margin]
        return plot
    plot = Plot("", figure_title(key), "", 2, 110 + 36 * min(len(cases), 40))
    for k, (case, own) in enumerate(zip(cases, values, strict=True)):
        plot.add("box", case["label"], x=own, y0=k, orientation="h", marker={"color": colour(k)})
    plot.label_rows([case["label"] for case in cases])
    plot.layout["showlegend"] = False
    return plot


def _worst(cases: Cases, replay: Commands) -> Section:
    rows = [
        [
            figure_title(key),
            case["label"],
            spread["max" if METRICS[key].worst_is_high else "min"],
            replay.get((k, spread["worst_seed"])),
        ]
        for k, case in enumerate(cases)
        for key, spread in case["figures"].items()
    ]
    return Section("Worst cases", [Table(["figure", "case", "worst", "replay with"], rows)])


def _failures(cases: Cases, runs: Runs, replay: Commands) -> Section | None:
    rows = [
        [case["label"], run["seed"], run["reason"], replay.get((k, run["seed"]))]
        for k, case in enumerate(cases)
        for run in runs[k]
        if not run["success"]
    ]
    more = [f"runs.csv has all {len(rows)}."] if len(rows) > _MOST_FAILURES else []
    table = Table(["case", "seed", "reason", "replay with"], rows[:_MOST_FAILURES])
    return Section("Failures", [table, *more]) if rows else None


def _sensitivities(cases: Cases, runs: Runs) -> Section | None:
    flown = [run for own in runs for run in own if run["figures"]]
    keys = dict.fromkeys(
        k for run in flown for k, v in run["drawn"].items() if isinstance(v, float)
    )

    def points(own: Sequence[Result], key: str) -> Any:
        having = [run for run in own if run["figures"] and isinstance(run["drawn"].get(key), float)]
        return (
            np.array([(r["drawn"][key], r["figures"]["delta_v"]) for r in having]).reshape(-1, 2).T
        )

    def correlation(key: str) -> float:
        x, y = points(flown, key)
        return float(np.corrcoef(x, y)[0, 1]) if np.ptp(x) and np.ptp(y) else 0.0

    plots = []
    for key in sorted(keys, key=lambda key: -abs(correlation(key)))[:_MOST_SENSITIVITIES]:
        plot = Plot(f"r = {correlation(key):.2f}", key, figure_title("delta_v"), 3)
        for k, case in enumerate(cases):
            x, y = points(runs[k], key)
            plot.points(x, y, case["label"] if len(cases) > 1 else "", colour(k), size=5)
        x, y = points([run for run in flown if not run["success"]], key)
        if len(x):
            plot.points(x, y, "failed", RED, symbol="x-thin-open")
        plots.append(plot)
    note = "The dispersed values (SI) that are most correlated with delta-v."
    return Section("Sensitivity", [note, *plots]) if plots else None


def _plan(plan: Mapping[str, Any], cases: Cases) -> Section:
    rows = [["seeds", f"{plan['seed']} to {plan['seed'] + plan['runs'] - 1}"]]
    rows += [[option, text] for option in ("sweep", "disperse") for text in plan[option]]
    if refused := sum(case["draws_refused"] for case in cases):
        rows.append(["drawn again", f"{refused} draws were no valid scenario"])
    return Section("Plan", [Table(["", ""], [*rows, ["release", plan["release"]]])])
