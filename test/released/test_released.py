"""What each release offered and stored still works. A folder here is written once, never edited."""

import json
import runpy
import shutil
from pathlib import Path

import pytest
from mcap.writer import Writer
from stored import holds

import gnc_nodes
from gnc_nodes.ros.wire.typestore import typestore
from gnc_nodes.scenario.loading import load
from gnc_nodes.tools import cli
from gnc_nodes.tools.campaign.conduct import conduct, make_plan

HERE = Path(__file__).parent


@pytest.fixture(params=sorted(HERE.glob("[0-9]*")), ids=lambda folder: folder.name)
def stored(request):
    return request.param


def test_its_commands_keys_messages_and_names_are_all_still_there(stored):
    lines = (line.split(": ") for line in (stored / "surface.txt").read_text().splitlines())
    promised = {(subject, fact) for subject, facts in lines for fact in facts.split()}
    assert sorted(promised - runpy.run_path(str(HERE / "surface.py"))["surface"]()) == []


def test_its_scenario_and_vehicle_files_mean_what_they_did(stored):
    resolved = json.loads((stored / "campaign/campaign.json").read_text())["scenario"]
    assert holds(gnc_nodes.load(stored / "hop.yaml"), resolved)
    assert holds(gnc_nodes.load(resolved), resolved)


def test_its_campaign_is_reported_on_as_it_was(stored, tmp_path):
    for name in "campaign.json", ".results.jsonl":
        shutil.copy(stored / "campaign" / name, tmp_path)
    assert cli.main(["report", str(tmp_path)]) == 0
    new, old = (
        json.loads((f / "summary.json").read_text()) for f in (tmp_path, stored / "campaign")
    )
    assert holds(new, old)
    assert (tmp_path / "runs.csv").read_text() == (stored / "campaign/runs.csv").read_text()
    assert gnc_nodes.load(next((tmp_path / "replays").iterdir()))


def test_a_key_that_the_schema_gains_does_not_stop_a_campaign_from_going_on(stored, tmp_path):
    old = json.loads((stored / "campaign/campaign.json").read_text())
    plan = make_plan(load(stored / "hop.yaml"), 2, 0, old["sweep"], old["disperse"])
    del old["scenario"]["world"]["obstacles"]
    (tmp_path / "campaign.json").write_text(json.dumps(old | {"release": plan["release"]}))
    shutil.copy(stored / "campaign/.results.jsonl", tmp_path)
    assert conduct(plan, tmp_path)["reason"] == "4 of 4 runs succeeded"


def test_its_bag_replays_and_its_messages_decode(stored, tmp_path):
    """`bag.json` holds a bag's schemas and first messages, the bytes in hexadecimal."""
    with (tmp_path / "run.mcap").open("wb") as file:
        bag = Writer(file)
        bag.start("ros2")
        for topic, held in json.loads((stored / "bag.json").read_text()).items():
            schema = bag.register_schema(held["type"], "ros2msg", held["schema"].encode())
            channel = bag.register_channel(topic, "cdr", schema)
            for stamp, text in map(str.split, held["messages"]):
                bag.add_message(channel, int(stamp), bytes.fromhex(text), int(stamp))
                message = typestore().deserialize_cdr(bytes.fromhex(text), held["type"])
                assert typestore().serialize_cdr(message, held["type"]).hex() == text
        bag.finish()
    assert cli.main(["replay", "--poses", file.name, "--out", str(tmp_path / "replay")]) == 0
    (estimate,) = gnc_nodes.read(tmp_path / "replay").estimate.values()
    assert estimate["yaw"][-1] == pytest.approx(0.1745, abs=0.02)
