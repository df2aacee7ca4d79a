"""What a report shows, how large it gets, and what it makes of a damaged folder."""

import base64
import json
import re

import numpy as np
import pytest
from staged_runs import orbit, record, signals, table

from gnc_nodes.signals.directive import LegTimes
from gnc_nodes.signals.fault import Fault
from gnc_nodes.tools import cli
from gnc_nodes.tools.record.folder import write_summary
from gnc_nodes.tools.record.tables import EstimateTable
from gnc_nodes.tools.report.reading import summed_pulses, thinned
from gnc_nodes.tools.report.run_report import write_report


def plots(folder):
    """The traces of each plot, by title."""
    page = (folder / "report.html").read_text()

    def data(name, **keys):
        return json.loads(re.search(f'id="{name}">(.*?)</script>', page)[1], **keys)

    arrays = [np.frombuffer(base64.b64decode(text), "<f4") for text in data("arrays")]
    figures = data("figures", object_hook=lambda d: arrays[d["$array"]] if "$array" in d else d)
    return {figure["layout"]["title"]["text"]: figure["data"] for figure in figures}


@pytest.fixture
def run(tmp_path):
    scenario = orbit(2)
    steps = (
        signals(scenario, 10.0 * k, [(20, 30 + k, 40), (20, 90, 40)], (0.5,)) for k in range(3)
    )
    record(scenario, tmp_path, steps)
    return tmp_path


def test_the_plots_show_the_run_in_rtn(run):
    shown = plots(run)
    side, end_on = shown["In the orbit's plane"][0], shown["Looking along the track"][0]
    assert (side["x"].tolist(), side["y"][0], end_on["x"][0]) == ([30, 31, 32], 20, 40)
    assert shown["Closest pair"][0]["y"].tolist() == [60, 59, 58]
    assert shown["Δv spent"][0]["y"][-1] == pytest.approx(1.5 * 20 / 400)
    band, _, error = shown["craft0: radial error"]
    assert (band["y"][0], error["y"][0]) == pytest.approx((0.03, 0.01))


@pytest.mark.parametrize(("far", "shown"), [(9000, [50, 40]), (90, None)])
def test_a_last_leg_that_is_lost_in_the_scale_gets_its_own_view(tmp_path, far, shown):
    scenario, legs = orbit(), (LegTimes(0.0, 10.0, 20.0),)
    path = enumerate([far, 50, 40])
    record(
        scenario, tmp_path, [signals(scenario, 10.0 * k, [(20, y, 0)], legs=legs) for k, y in path]
    )
    view = plots(tmp_path).get("In the orbit's plane, on the last leg")
    assert (view and view[0]["x"].tolist()) == shown


def test_names_stay_text_and_nothing_is_fetched(tmp_path):
    name = "</script><img src=x onerror=alert(1)>"
    fault = Fault(0.0, name, name)
    record(table(), tmp_path, [signals(table(), 0.0, [(1, 1)], faults=(fault,))])
    pages = [(tmp_path / "report.html").read_text()]
    (replay := tmp_path / "<img src=x>").mkdir()
    with EstimateTable(replay, in_orbit=True) as estimates:
        estimates.write(0.0, name, signals(orbit(), 0.0, [(1, 1, 1)])[3]["craft0"])
    write_summary(replay, True, name, vehicles={name: {"legs": []}})
    pages.append(write_report(replay).read_text())
    for page in pages:
        assert "<img src=x" not in page
        assert "&lt;img src=x" in page
        assert "default-src 'none'" in page
    assert plots(replay)["a δa"][0]["name"].startswith("&lt;/script&gt;")


def test_a_run_that_replaced_a_campaign_is_reported_as_a_run(run):
    (run / "campaign.json").write_text("{}")
    assert cli.main(["report", str(run)]) == 0
    assert "Closest pair" in plots(run)


def test_thinning_keeps_the_ends_and_every_pulse(tmp_path):
    path = tmp_path / "pulses.csv"
    rows = "".join(f"{t},{name},2,0.5\n" for t in range(25) for name in "ab")
    path.write_text(f"t,vehicle,thruster,on_time\n{rows}25,a,2,0.")
    assert thinned(path, 0, 10)["b"]["t"].tolist() == [0, 10, 20, 24]
    assert summed_pulses(path, 0, 10)["a"]["on_time"].tolist() == [5, 5, 2.5]


def test_the_report_of_fourteen_days_is_under_15_mb(tmp_path):
    scenario = orbit()
    record(scenario, tmp_path, [signals(scenario, 0.0, [(20, 30, 40)], (0.5,))])
    noise = np.random.default_rng(0)
    for name in ("truth.csv", "estimate.csv", "pulses.csv"):
        header, *first = (tmp_path / name).read_text().splitlines()
        width, lines = header.count(",") - 1, [header]
        for t in range(0, 14 * 86400, 60):
            for row in first:
                values = noise.integers(1, 6 if name == "pulses.csv" else 10**6, width).tolist()
                lines.append(",".join(map(str, [t, row.split(",")[1], *values])))
        (tmp_path / name).write_text("\n".join(lines) + "\n")
    assert write_report(tmp_path).stat().st_size < 15e6
    assert len(plots(tmp_path)["a δa"][0]["x"]) <= 8002


@pytest.mark.parametrize("name", ["truth.csv", "estimate.csv", "pulses.csv", "scenario.json"])
def test_a_file_that_is_cut_short_or_missing_is_done_without(run, name):
    whole = (run / name).read_bytes()
    for size in (len(whole) - 5, 70, 10, 0) if name.endswith("csv") else ():
        (run / name).write_bytes(whole[:size])
        assert cli.main(["report", str(run)]) == 0
    (run / name).unlink()
    assert cli.main(["report", str(run)]) == 0


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("summary.json", '{"version": 2}', "summary.json: has format 2"),
        ("summary.json", '{\n"version"', "summary.json:2: is not valid JSON"),
        ("summary.json", '{"version": 1}', "summary.json: is not the summary of a run"),
        (
            "pulses.csv",
            "t,vehicle,thruster,on_time\n0,a,1,x\n",
            "pulses.csv:2: 'x' is not a number",
        ),
    ],
)
def test_a_damaged_file_is_named(run, capsys, name, text, complaint):
    (run / name).write_text(text)
    assert cli.main(["report", str(run)]) == 2
    assert complaint in capsys.readouterr().err
