"""YAML as plain data that remembers where each key was written.

Plain scalars follow YAML 1.2, so `2e1` is a number, `010` is ten, and `no` and `1:30` are text.
PyYAML only parses: no tag constructs anything.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from gnc_nodes.scenario.errors import InputError, KeyPath, dotted, shown
from gnc_nodes.scenario.text import read_text

MOST_BYTES = 8 << 20
MOST_DEPTH = 32
MOST_ALIASES = 10_000
MOST_VALUES = 500_000  # with every alias expanded

_Parser = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[+-]?[0-9]{1,30}")
_REAL = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
# JSON writes a character beyond 16 bits as two escapes, which YAML refuses.
_ESCAPE = re.compile(r"(\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2})|\\.", re.ASCII)
_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq")}


class Place(NamedTuple):
    file: Path | None
    line: int | None


NOWHERE = Place(None, None)


class Keys(dict[str, Any]):
    """A mapping, with the place of each key."""

    def __init__(self) -> None:
        super().__init__()
        self.places: dict[str, Place] = {}

    def put(self, key: str, value: Any, place: Place) -> None:
        self[key], self.places[key] = value, place


class Items(list[Any]):
    """A list, with the place of each item."""

    def __init__(self) -> None:
        super().__init__()
        self.places: dict[int, Place] = {}


def place_of(container: object, key: str | int, otherwise: Place = NOWHERE) -> Place:
    places: dict[str | int, Place] = getattr(container, "places", {})
    return places.get(key, otherwise)


def read_document(path: Path) -> Keys:
    """The mapping in a YAML or JSON file."""
    text = read_text(path, MOST_BYTES).replace("\xa0", " ")  # as pasted from a web page
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON may be indented with tabs
        text = _ESCAPE.sub(lambda pair: json.loads(f'"{pair[1]}"') if pair[1] else pair[0], text)
    try:
        return _Builder(yaml.parse(text, _Parser), path).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, path) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, max(text.find(chr(error.character)), 0)) + 1
        raise InputError("holds a control character", path, line) from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, path: Path) -> InputError:
    lines = text.rstrip("\n").split("\n")
    line = min(error.problem_mark.line + 1 if error.problem_mark else 1, len(lines))
    reason = f"not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        reason += f", {error.context} from line {error.context_mark.line + 1}"
    if "\t" in lines[line - 1].removesuffix(lines[line - 1].lstrip()):
        reason = "not valid YAML: indent with spaces, not tabs"
    return InputError(reason, path, line)


def _scalar(event: yaml.ScalarEvent) -> object:
    text = event.value
    if event.style or (event.tag or "").endswith(":str"):
        return text
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _REAL.fullmatch(text) else text


class _Builder:
    """Turns parser events into data, and stops as soon as a limit is passed."""

    def __init__(self, events: Iterator[Any], file: Path) -> None:
        self._events, self._file = events, file
        self._anchors: dict[str, tuple[Any, int, int]] = {}  # the value, its size and its height
        self._values = self._aliases = self._deepest = 0

    def document(self) -> Keys:
        found = None
        for event in self._events:
            if not isinstance(event, yaml.NodeEvent) or (value := self._value(event, ())) is None:
                continue
            if found is not None:
                raise self._error("holds a second YAML document", event, ())
            if not isinstance(value, Keys):
                raise self._error(f"expected lines of 'key: value', not {shown(value)}", event, ())
            found = value
        if found is None:
            raise InputError("is empty", self._file, 1)
        return found

    def _place(self, event: Any) -> Place:
        return Place(self._file, event.start_mark.line + 1)

    def _error(self, reason: str, event: Any, path: KeyPath) -> InputError:
        return InputError(reason, *self._place(event), dotted(path))

    def _count(self, size: int, depth: int, event: Any, path: KeyPath) -> None:
        self._values += size
        self._deepest = max(self._deepest, depth)
        if depth > MOST_DEPTH:
            raise self._error(f"is nested beyond the limit of {MOST_DEPTH} levels", event, path)
        if self._values > MOST_VALUES:
            reason = f"passes the limit of {MOST_VALUES} values, with aliases expanded"
            raise self._error(reason, event, path)

    def _value(self, event: Any, path: KeyPath) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, path)
        if event.tag and event.tag not in _TAGS:
            raise self._error(f"the tag {shown(event.tag)} is not allowed", event, path)
        before, deepest, self._deepest = self._values, self._deepest, 0
        self._count(1, len(path), event, path)
        if isinstance(event, yaml.ScalarEvent):
            value = _scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._items(path)
        else:
            value = self._keys(path)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before, self._deepest - len(path)
        self._deepest = max(self._deepest, deepest)
        return value

    def _alias(self, event: Any, path: KeyPath) -> Any:
        self._aliases += 1
        if self._aliases > MOST_ALIASES:
            raise self._error(f"passes the limit of {MOST_ALIASES} aliases", event, path)
        if event.anchor not in self._anchors:
            raise self._error(f"no anchor &{event.anchor} ends before this alias", event, path)
        value, size, height = self._anchors[event.anchor]
        self._count(size, len(path) + height, event, path)
        return value

    def _items(self, path: KeyPath) -> Items:
        items = Items()
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.places[len(items)] = self._place(event)
            items.append(self._value(event, (*path, len(items))))
        return items

    def _keys(self, path: KeyPath) -> Keys:
        keys, inherited = Keys(), []
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error("a key must be plain text", event, path)
            key = event.value
            if key in keys:
                reason = f"repeated key; it is already on line {keys.places[key].line}"
                raise self._error(reason, event, (*path, key))
            value = self._value(next(self._events), (*path, key))
            if key != "<<":
                keys.put(key, value, self._place(event))
                continue
            bases = value if isinstance(value, list) else [value]
            if not all(isinstance(base, Keys) for base in bases):
                raise self._error("only mappings can be merged", event, (*path, key))
            inherited += bases
        for base in inherited:
            for key in base:
                if key not in keys:
                    keys.put(key, base[key], base.places[key])
        return keys
