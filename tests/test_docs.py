"""Run the examples of the manual, each page in a folder of its own.

A `toml` or `csv` block that starts with a file's name is saved under it. In a `console` block each
command must succeed and print the lines below it. A `pycon` block is a doctest.
"""

import doctest
import pkgutil
import re
import shlex
import shutil
from importlib import import_module

import pytest

import tmodrel
import tmodrel_engine
from commands import command
from references import ROOT
from tmodrel_engine.algebra import Limit

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "results" / "README.md"]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def examples(page):
    return [
        block
        for block in BLOCK.findall(page.read_text())
        if block[0] in ("toml", "csv", "console", "pycon")
    ]


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.stem)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "experiments", tmp_path / "experiments")
    shutil.copytree(ROOT / "results" / "thakur_basis", tmp_path / "results" / "thakur_basis")
    names = {}
    for language, text in examples(page):
        if language == "toml":
            (tmp_path / re.match(r"# (\S+\.toml)\n", text)[1]).write_text(text)
        elif language == "csv":
            name, _, rows = text.removeprefix("# ").partition("\n")
            (tmp_path / name).write_text(rows)
        elif language == "console":
            for exchange in text.split("$ tmodrel ")[1:]:
                line, *shown = exchange.splitlines()
                line, _, file = line.partition(" > ") if line.endswith(".toml") else (line, "", "")
                done = command(*shlex.split(line))
                if file:
                    (tmp_path / file).write_text(done.stdout)
                assert done.returncode == 0, done.stderr
                assert [row for row in shown if row != "..." and row not in done.stdout] == []
        else:
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            runner = doctest.DocTestRunner(
                optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
            )
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_api_page_names_all_that_is_public():
    text = (ROOT / "docs" / "api.md").read_text()
    public = {*tmodrel.__all__, *tmodrel_engine.__all__} - {"__version__"}
    assert [name for name in public if not re.search(rf"`{name}\b", text)] == []
    assert all(getattr(tmodrel, name) for name in tmodrel.__all__)


def test_the_limits_page_has_the_limits_in_force():
    text = (ROOT / "docs" / "limits.md").read_text()
    modules = [
        import_module(found.name)
        for package in (tmodrel, tmodrel_engine)
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    limits = {v for module in modules for v in vars(module).values() if isinstance(v, Limit)}
    assert [limit for limit in limits if f"| {limit.most:,} |" not in text] == []


@pytest.mark.parametrize("package", [tmodrel, tmodrel_engine], ids=lambda p: p.__name__)
def test_every_public_name_shows_an_example(package):
    names = set(package.__all__) - {"__version__"}
    assert [name for name in names if ">>>" not in (getattr(package, name).__doc__ or "")] == []
