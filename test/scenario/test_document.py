import json

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from gnc_nodes.scenario.document import MOST_BYTES, read_document
from gnc_nodes.scenario.errors import InputError


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("yaml") / "file.yaml"

    def read(text):
        path.write_text(text, "utf-8")
        return read_document(path)

    return read


def test_plain_scalars_follow_yaml_1_2(read):
    keys = read("no: [2e1, 010, no, 1:30, '7', TRUE, ~, 2024-02-18]\n1: x")
    assert keys == {"no": [20.0, 10, "no", "1:30", "7", True, None, "2024-02-18"], "1": "x"}


def test_own_keys_override_a_merge_and_each_remembers_its_line(read):
    keys = read("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\n")["c"]
    assert keys == {"x": 3, "y": 1, "z": 2}
    assert [keys.places[key].line for key in "xyz"] == [4, 1, 2]


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{k + 1}: &a{k + 1} [*a{k}, *a{k}]\n" for k in range(25))
TOWER = "a0: &a0 [x]\n" + "".join(f"a{k + 1}: &a{k + 1} [*a{k}]\n" for k in range(99))
REFUSALS = {
    "repeated key; it is already on line 2": ("a:\n  b: 1\n  b: 2\n", 3),
    "limit of 32 levels": ("a: " + "[" * 100 + "]" * 100, 1),
    "nest": ("a: " + "[" * 100_000, 1),
    "nested beyond": (TOWER, 32),
    "limit of 500000 values": (LAUGHS, 17),
    "limit of 10000 aliases": ("a: &a 1\nb: [" + "*a," * 10_001 + "]", 2),
    "limit of 8 MiB": ("#" * (MOST_BYTES + 1), None),
    "no anchor": ("a: &a [*a]", 1),
    "not allowed": ("a: !!python/object/apply:os.getcwd []", 1),
    "not tabs": ("a:\n\tb: 1\n", 2),
    "second YAML document": ("a: 1\n---\na: 2\n", 3),
    "not valid YAML": ("a: 1\nb: {c: 1\n", 2),
    "control character": ("a: 1\nb: \x07\n", 2),
    "not a text file": ("a: 1\nb: \0\n", 2),
    "key: value": ("- 1\n", 1),
    "is empty": ("# nothing\n", 1),
}


@pytest.mark.parametrize("reason", REFUSALS)
def test_refusals(read, reason):
    text, line = REFUSALS[reason]
    with pytest.raises(InputError, match=reason) as caught:
        read(text)
    assert caught.value.line == line


def test_json_may_escape_any_character(read):
    data = {"name": "dish \U0001f4e1 é", "path": "C:\\ud83d\\udce1"}
    assert read(json.dumps(data)) == data


WORDS = st.text("abcxyz_", min_size=1, max_size=5)
DATA = st.recursive(
    st.none() | st.booleans() | st.integers(-999, 999) | st.floats(-1e20, 1e20) | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=10,
)


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(st.dictionaries(WORDS, DATA, max_size=3))
def test_reads_what_yaml_and_json_libraries_write(read, data):
    assert read(yaml.safe_dump(data)) == read(json.dumps(data, indent="\t")) == data
