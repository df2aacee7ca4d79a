"""gnc check, list, new and schema."""

import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from gnc_nodes.scenario.document import read_document
from gnc_nodes.scenario.loading import load
from gnc_nodes.scenario.shipped import config_folder, shipped
from gnc_nodes.tools.cli import main
from gnc_nodes.tools.formats.json_schema import json_schema

REFERENCE = Path(__file__).resolve().parents[3] / "docs" / "scenario-keys.md"


def test_check_names_file_line_and_key_and_exits_2(tmp_path, capsys):
    path = tmp_path / "s.yaml"
    path.write_text("world: {type: table}\nvehicle: {}\n")
    assert main(["check", str(path)]) == 2
    assert capsys.readouterr() == (
        "",
        f"{path}:2: vehicle: unknown key; did you mean 'vehicles'?\n",
    )


def test_the_referee_reads_a_resolved_scenario_as_it_does_the_original(shared, tmp_path, capsys):
    original = tmp_path / "s.yaml"
    text = shipped("scenario")["triangle"].read_text("utf-8")
    two_craft = text[: text.index("  a2:")].replace("within: 5 h", "within: 1 orbit")
    original.write_text(two_craft, "utf-8")
    assert main(["check", str(original), "--json"]) == 0
    (tmp_path / "s.json").write_text(capsys.readouterr().out)
    least = [
        subprocess.check_output([sys.executable, shared / "referee.py", path], timeout=100)
        for path in (original, tmp_path / "s.json")
    ]
    assert float(least[1].split()[-1]) == pytest.approx(float(least[0].split()[-1]))


@pytest.mark.parametrize("world", ["orbit", "table"])
def test_new_writes_a_valid_scenario_and_never_overwrites(world, tmp_path, capsys):
    path = tmp_path / "mine.yaml"
    assert main(["new", str(path), "--world", world]) == 0
    assert load(path).world.type == world
    assert main(["check", str(path)]) == 0
    assert "is valid" in capsys.readouterr().out
    path.write_text("edited")
    assert main(["new", str(path)]) == 2
    assert path.read_text() == "edited"


def test_list_describes_everything_shipped(capsys):
    assert main(["list"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines() if line.startswith(" ")]
    assert [row[0] for row in rows if row[1:]] == [*shipped("scenario"), *shipped("vehicle")]


def test_an_ascii_terminal_or_a_closed_pipe_gives_no_traceback():
    gnc, plain = [sys.executable, "-m", "gnc_nodes"], os.environ | {"PYTHONIOENCODING": "ascii"}
    assert b"burns" in subprocess.check_output([*gnc, "--help"], env=plain, timeout=100)
    reader, writer = os.pipe()
    os.close(reader)
    ended = subprocess.run([*gnc, "list"], stdout=writer, stderr=subprocess.PIPE, timeout=100)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (141, b"")


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(json.dumps(json_schema()))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_json_schema_accepts_shipped_files_as_written_and_resolved(validator):
    for path in [*shipped("scenario").values(), *config_folder().glob("templates/*")]:
        validator.validate(read_document(path))
        validator.validate(load(path).resolved())


@pytest.mark.parametrize("keys", [{"mas": 1}, {"mass": -1}, {"sensors": [{"type": "gps"}]}])
def test_the_json_schema_finds_mistakes(validator, keys):
    scenario = load("approach").resolved()
    scenario["vehicles"]["chaser"] |= keys
    assert not validator.is_valid(scenario)


def test_every_key_has_a_description():
    for name, section in json_schema()["$defs"].items():
        keys = section.get("properties", {})
        assert [key for key in keys if not keys[key].get("description")] == [], name


def test_the_key_reference_is_current(capsysbinary):
    assert main(["schema", "--markdown"]) == 0
    current = capsysbinary.readouterr().out == REFERENCE.read_bytes()
    assert current, "run: gnc schema --markdown > docs/scenario-keys.md"
