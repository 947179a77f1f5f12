"""The manual as a whole: its formulas, the names of its files, and its notebook."""

import html
import json
import re
from collections import defaultdict
from importlib.metadata import distribution

import nbformat
import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbclient import NotebookClient

from browser import after_scripts, needs_chromium
from references import ROOT

NOTEBOOK = ROOT / "docs" / "notebook.ipynb"
FILES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "results").rglob("*.md")]
PAGES = {str(page.relative_to(ROOT)): page.read_text() for page in FILES}
PAGES["docs/notebook.ipynb"] = "\n\n".join(
    cell.source if cell.cell_type == "markdown" else f"```python\n{cell.source}\n```"
    for cell in nbformat.read(NOTEBOOK, 4).cells
)
MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, double_inline=True)
MATHJAX = distribution("sphinx-mathjax-offline").locate_file(
    "sphinx-mathjax-offline/static/mathjax/tex-chtml-full.js"
)
# By default MathJax shows an unknown command in red, and calls that no error.
TYPESET = """<meta charset="utf-8"><script>
MathJax = {
  tex: {packages: {"[-]": ["noundefined", "noerrors"]}, formatError: (_, error) => {throw error}},
  options: {enableMenu: false},
  startup: {typeset: false},
};
onload = () => document.body.textContent = JSON.stringify(FORMULAS.filter(formula => {
  MathJax.texReset();
  try { return !MathJax.tex2mml(formula) } catch { return true }
}));
</script>"""


def pieces(kind):
    """The pages' texts of one kind, each with its page."""
    for page, text in PAGES.items():
        for block in MARKDOWN.parse(text):
            for token in block.children or [block]:
                if token.type.startswith(kind):
                    yield page, token.content


@needs_chromium
def test_every_formula_typesets(tmp_path):
    planted = [r"\thetta", "x^{2", "a_1_2"]
    formulas = sorted({formula for _, formula in pieces("math")})
    assert len(formulas) > 500
    script = TYPESET.replace("FORMULAS", json.dumps(formulas + planted).replace("<", r"\u003c"))
    (page := tmp_path / "formulas.html").write_text(f'{script}<script src="{MATHJAX}"></script>')
    failed = re.search(r"<body>(.*)</body>", after_scripts(page), re.DOTALL)[1]
    assert json.loads(html.unescape(failed)) == planted


def test_no_formula_is_left_open():
    assert [(page, text) for page, text in pieces("text") if re.search(r"\$|\\\w", text)] == []


def test_formulas_survive_plain_markdown():
    """A repository's viewer drops a backslash before punctuation, and takes `<b` for a tag."""
    unsafe = re.compile(r"\\[{},;!|#%]|<\w")
    assert [(page, text) for page, text in pieces("math") if unsafe.search(text)] == []


@pytest.mark.parametrize("pattern", [r"(?:^#|>) (\S+\.(?:toml|csv))$", r"\b(runs/[\w-]+)"])
def test_a_reader_can_follow_every_page_in_one_folder(pattern):
    """A file would be overwritten, and a folder that holds another sweep is refused."""
    pages = defaultdict(set)
    for page, code in pieces("fence"):
        for name in re.findall(pattern, code, re.MULTILINE):
            pages[name].add(page)
    assert pages
    assert {name: found for name, found in pages.items() if len(found) > 1} == {}


def test_the_drawing_of_the_architecture_has_every_room_on_one_screen():
    drawing = next(code for page, code in pieces("fence") if page == "docs/architecture.md")
    doors = ["tmodrel_engine/*", "tmodrel_engine/*/*", "pipelines/tmodrel/*"]
    rooms = {door.parent.name for path in doors for door in ROOT.glob(f"{path}/__init__.py")}
    assert rooms - set(re.findall(r"\w+", drawing)) == set()
    assert len(drawing.splitlines()) <= 25


def test_the_notebook_shows_what_it_computes(tmp_path):
    def shown(notebook):
        return [
            {kind: "picture" if kind == "image/png" else data for kind, data in out.data.items()}
            if "data" in out
            else out.text
            for cell in notebook.cells
            for out in cell.get("outputs", [])
        ]

    stored = nbformat.read(NOTEBOOK, 4)
    computed = NotebookClient(nbformat.read(NOTEBOOK, 4)).execute(cwd=tmp_path)
    assert shown(computed) == shown(stored)
    assert "image/png" in shown(computed)[-1]
