"""The manual's links, and the files and libraries that it names."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"]\((?!http)([\w./-]*)#?([\w-]*)\)", text):
            path = (page.parent / file).resolve() if file else page
            if not path.exists() or (anchor and anchor not in anchors(path.read_text("utf-8"))):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[ROOT / "README.md"]
    assert [p.name for p in ROOT.glob("docs/*.md") if f"(docs/{p.name})" not in readme] == []


def test_a_colcon_user_gets_every_library_from_rosdep_or_the_pip_line():
    listed = re.search(
        r"^dependencies = \[(.*?)^]", (ROOT / "pyproject.toml").read_text(), re.M | re.S
    )
    needed = {n.removeprefix("ros-") for n in re.findall(r'"([\w-]+)', listed[1])}
    keys = re.findall(r"<(?:exec_)?depend>(?:python3-)?(\w+)", (ROOT / "package.xml").read_text())
    from_rosdep = {prefix + key.replace("_", "-") for key in keys for prefix in ("", "py")}
    pip_line = re.search(r"pip install --user(.*?)\ncolcon", PAGES[ROOT / "docs/install.md"], re.S)
    assert needed - from_rosdep - set(re.findall(r"\w+", pip_line[1])) == set()


def test_every_source_file_that_is_named_exists():
    named = {n for text in PAGES.values() for n in re.findall(r"[a-z_]+/[a-z_/]+\.py\b", text)}
    folders = ("gnc_nodes", "test", "benchmarks", "launch")
    files = [path.as_posix() for folder in folders for path in (ROOT / folder).rglob("*.py")]
    assert sorted(n for n in named if not any(file.endswith(f"/{n}") for file in files)) == []
