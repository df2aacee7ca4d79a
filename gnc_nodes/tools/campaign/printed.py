"""A campaign's summary as text."""

from collections.abc import Mapping
from typing import Any

from gnc_nodes.tools.campaign.statistics import CONFIDENCE
from gnc_nodes.tools.record.gauge import figure_title
from gnc_nodes.tools.record.printed import number_text
from gnc_nodes.tools.record.tables import printable

CONFIDENCE_TEXT = f"{100 * CONFIDENCE:.0f} % confidence"


def printed_campaign(summary: Mapping[str, Any]) -> str:
    lines = [summary["reason"]]
    for case in summary["cases"]:
        lines.append(
            f"{case['label']}: {case['successes']} of {case['runs']} succeeded, so at least "
            f"{least_percent(case)} % do ({CONFIDENCE_TEXT}); "
            f"{case['runs_with_breaches']} breached safety"
        )
        for key, spread in case["figures"].items():
            shares = (
                f"{name} {number_text(spread[name])}" for name in ("min", "p50", "p95", "max")
            )
            lines.append(f"  {figure_title(key)}: {', '.join(shares)}")
    return "\n".join(map(printable, lines))


def least_percent(case: Mapping[str, Any]) -> float:
    return int(1e4 * case["success_rate_at_least"]) / 100  # rounded down, as it is a bound
