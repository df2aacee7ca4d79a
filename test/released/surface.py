"""Prints what users rely on, as lines of `subject: fact fact ...`. Stored at each release."""

import argparse
import dataclasses
import inspect
import re
from collections import defaultdict
from pathlib import Path

import gnc_nodes
from gnc_nodes.ros.wire import topics
from gnc_nodes.scenario.shipped import shipped
from gnc_nodes.tools import cli
from gnc_nodes.tools.formats.json_schema import json_schema

PACKAGE = Path(gnc_nodes.__file__).parent


def commands():
    for path in (PACKAGE / "tools/commands").glob("[a-z]*.py"):
        actions = cli._parser(path.stem)._actions
        chooser = next(a for a in actions if isinstance(a, argparse._SubParsersAction))
        own = chooser.choices[path.stem]._actions
        subject = f"gnc {path.stem}"
        yield subject, "needs=" + ",".join(action.dest for action in own if action.required)
        for action in own:
            for flag in action.option_strings or [action.dest.upper()]:
                yield subject, flag
                yield from ((subject, f"{flag}={choice}") for choice in action.choices or ())


def launch_arguments():
    source = (PACKAGE / "tools/launching.py").read_text("utf-8")  # it imports only beside ROS
    for name in re.findall(r'DeclareLaunchArgument\(\s*"(\w+)"', source):
        yield "launch arguments", name


def messages():
    """Each definition is one fact, since any change to it changes its type's hash."""
    folder = next(f for f in (PACKAGE / "msg", PACKAGE.parent / "msg") if f.is_dir())
    for path in folder.glob("*.msg"):
        lines = (line.partition("#")[0].split() for line in path.read_text("utf-8").splitlines())
        yield f"message {path.stem}", ",".join(":".join(words) for words in lines if words)
    for name in *topics._NAMES.values(), topics.command_topic("NAME"), topics.ASSIGNMENT:
        yield "topics", name


def scenario_keys(node, path, sections):
    node = sections[node["$ref"].rpartition("/")[2]] if "$ref" in node else node
    section, _, key = path.rpartition(".")
    subject = f"keys {section or '.'}"
    for word in node.get("enum", [node["const"]] if "const" in node else []):
        yield subject, f"{key}={word}"
    if "x-unit" in node:
        yield subject, f"{key}({node['x-unit'].replace(' ', '*')})"
    for choice in *node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("prefixItems", ()):
        yield from scenario_keys(choice, path, sections)
    for inner, step in ("items", ""), ("additionalProperties", ".NAME"):
        if isinstance(node.get(inner), dict):
            yield from scenario_keys(node[inner], path + step, sections)
    for name, inner in node.get("properties", {}).items():
        yield f"keys {path or '.'}", name
        yield from scenario_keys(inner, f"{path}.{name}".lstrip("."), sections)


def python_names():
    for name in gnc_nodes.__all__:
        thing, subject = getattr(gnc_nodes, name), f"python {name}"
        yield "python", name
        if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
            parameters = inspect.signature(thing).parameters.values()
            yield subject, "needs=" + ",".join(p.name for p in parameters if p.default is p.empty)
            for place, parameter in enumerate(parameters):
                default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
                yield subject, f"{place}:{parameter.name}{default}".replace(" ", "")
        if inspect.isclass(thing):
            yield from ((subject, f".{member}") for member in vars(thing) if member[0] != "_")


def surface():
    """Pairs of subject and fact."""
    schema = json_schema()
    names = ((f"shipped {k}s", name) for k in ("scenario", "vehicle") for name in shipped(k))
    keys = scenario_keys(schema, "", schema["$defs"])
    return {*commands(), *launch_arguments(), *messages(), *keys, *names, *python_names()}


if __name__ == "__main__":
    by_subject = defaultdict(list)
    for subject, fact in sorted(surface()):
        by_subject[subject].append(fact)
    for subject, facts in by_subject.items():
        print(f"{subject}:", *facts)
