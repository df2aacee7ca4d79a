"""The planner that docs/python.md works through, in every process that has to find it."""

import csv
import html
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from transfers import request_of, transfer

import gnc_nodes
from gnc_nodes.guidance.transfer.planning import plan_transfer
from gnc_nodes.scenario.schema.transfer import OWN_PLANNERS

MANUAL = (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")
EXAMPLE = re.search(r"```python\n(# spread\.py.*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture(autouse=True)
def nothing_registered(monkeypatch):
    monkeypatch.setattr(OWN_PLANNERS, "_known", {})
    monkeypatch.delenv("GNC_PLUGINS", raising=False)


def short(method):
    keys = transfer(
        [0, -1500, 0, 250, 0, -250], orbits=2, leg={"method": method}, control_period=60
    )
    for sensor in keys["vehicles"]["chaser"]["sensors"]:
        sensor["period"] = 60
    return keys


def gnc(*arguments):
    command = [sys.executable, "-m", "gnc_nodes", *map(str, arguments)]
    subprocess.run(command, check=True, timeout=280)


def test_the_example_flies_alike_from_a_script_in_a_campaign_and_over_dds(tmp_path, monkeypatch):
    exec(EXAMPLE, {})
    scripted = gnc_nodes.run(short("spread"))
    assert scripted.success
    cost = scripted.summary["vehicles"]["chaser"]["delta_v"]

    (plugin := tmp_path / "my spread.py").write_text(EXAMPLE)
    (scenario := tmp_path / "mine.json").write_text(json.dumps(gnc_nodes.load(short("spread"))))
    monkeypatch.setenv("GNC_PLUGINS", str(plugin))
    sweep = "vehicles.*.mission[0].transfer.method=spread,fuel_optimal"
    gnc("campaign", scenario, "--runs", 1, "--jobs", 1, "--sweep", sweep, "--out", tmp_path / "c")
    with (tmp_path / "c/runs.csv").open() as file:
        own, default = (float(row["delta_v"]) for row in csv.DictReader(file))
    assert own == cost > default
    page = html.unescape((tmp_path / "c/report.html").read_text("utf-8"))
    assert f"GNC_PLUGINS='{plugin}' gnc run" in page

    pytest.importorskip("rclpy")
    gnc("run", scenario, "--record", "summary", "--out", tmp_path / "dds")
    assert gnc_nodes.read(tmp_path / "dds").summary["vehicles"]["chaser"]["delta_v"] == cost


@pytest.mark.parametrize(
    ("planner", "complaint"),
    [
        (lambda request: 1 / 0, "raised ZeroDivisionError"),
        (lambda request: None, "raised AttributeError"),
        (lambda request: gnc_nodes.Plan([gnc_nodes.Burn(600, [1, 2])]), "raised ValueError"),
    ],
)
def test_a_mistake_in_a_planner_is_no_plan_rather_than_a_crash(planner, complaint):
    gnc_nodes.register_planner("mine", planner)
    with pytest.raises(gnc_nodes.NoPlanError, match=complaint):
        plan_transfer(request_of(short("mine")))


def test_a_built_in_name_is_refused():
    with pytest.raises(gnc_nodes.InputError, match="built-in"):
        gnc_nodes.register_planner("fuel_optimal", print)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (None, r"own\.py: GNC_PLUGINS names it"),
        ("\nimport numpi\n", r"own\.py:2: ModuleNotFoundError"),
        ("def (", r"own\.py: SyntaxError.*line 1"),
        (EXAMPLE, "did you mean 'spread'"),
    ],
    ids=["absent", "raises", "syntax", "misspelt"],
)
def test_a_mistake_in_a_plugin_file_is_named(text, complaint, tmp_path, monkeypatch):
    if text:
        (tmp_path / "own.py").write_text(text)
    monkeypatch.setenv("GNC_PLUGINS", str(tmp_path / "own.py"))
    with pytest.raises(gnc_nodes.InputError, match=complaint):
        gnc_nodes.load(short("spraed"))
