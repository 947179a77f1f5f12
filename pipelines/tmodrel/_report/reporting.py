"""One self-contained HTML page about some sweeps."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2

from .._analysis import Folders, Runs, passes_for, toml_text
from .._input import PathName
from .._store import Status, open_output, output_path
from .cards import cards, tabulated_card
from .find_tables import find_lists
from .findings import apart, concentrations, sentence
from .font import font_address
from .markup import cases, expression, number, prose, text
from .study import Study
from .tables import Table

# In characters: a longer specification is folded away, and one beyond the second is left out.
_LONGEST_UNFOLDED, _LONGEST_SPECIFICATION = 2000, 500_000
_FONT = "FONT-ADDRESS"


def report(
    folder: Folders,
    out: PathName,
    *,
    client: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> None:
    """Write the page for a sweep, finished or not, or for a list of them.

    It opens with the question, the finding and the finds. A case that several sweeps share
    counts once. The last four arguments are those of `share`.

    >>> report("runs/small", "small.html")
    >>> from pathlib import Path
    >>> "The longest relations" in Path("small.html").read_text()
    True
    """
    with passes_for(client, workers, scheduler, progress):
        _write(folder, out)


def _write(folder: Folders, out: PathName) -> None:
    target, runs = output_path(out), Runs(folder)
    by_task: dict[str, list[str]] = {}
    for name, sweep in zip(runs.names, runs.sweeps, strict=True):
        by_task.setdefault(sweep.manifest["specification"]["task"], []).append(name)
    with warnings.catch_warnings():
        # The page says it.
        warnings.filterwarnings("ignore", "the runs disagree")
        studies = [_contents(Study(Runs(names))) for names in by_task.values()]
    page = _template().render(studies=studies, font=_FONT)
    with open_output(target) as file:
        file.write(page.replace(_FONT, font_address(page), 1))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    return environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8"))


def _contents(study: Study) -> dict[str, Any]:
    """All that the page shows of the runs of one task."""
    runs = study.runs
    names = dict.fromkeys(given["name"] for given in study.specifications if given.get("name"))
    contents = {
        "title": "; ".join(names) or f"Sweep of the {study.task.name} task",
        "question": prose(study.summary.question),
        "settings": [(list(run.fixed()), list(run.ranges())) for run in study.descriptions],
        "warnings": list(_warnings(runs, study.statuses)),
        "remarks": list(_remarks(study)),
        "done": study.done,
        "methods": study.summary.methods,
        "runs": [
            {
                "name": name,
                "status": found,
                "manifest": sweep.manifest,
                **_specification(sweep.manifest["specification"]),
            }
            for name, found, sweep in zip(runs.names, study.statuses, runs.sweeps, strict=True)
        ],
    }
    if not study.done:
        return contents
    return contents | {
        "finding": sentence(study),
        "concentrations": list(concentrations(study)),
        "apart": apart(study),
        "tabulated": study.tabulation and tabulated_card(study, study.tabulation),
        "finds": list(find_lists(study)),
        "cards": [] if study.tabulation else list(cards(study)),
        "failures": _failures(study),
        "cost": _cost(study),
    }


def _specification(given: Mapping[str, Any]) -> dict[str, Any]:
    """Whole or not at all, so that what is shown can be saved and swept."""
    shown = toml_text(_without_blanks(given))
    return {
        "specification": shown if len(shown) <= _LONGEST_SPECIFICATION else None,
        "is_folded": len(shown) > _LONGEST_UNFOLDED,
        "has_table": any(isinstance(x, dict) and "table" in x for x in given["grid"].values()),
    }


def _without_blanks(table: Mapping[str, Any]) -> dict[str, Any]:
    """TOML has no null, which means the same as a missing key."""
    return {
        key: _without_blanks(value) if isinstance(value, dict) else value
        for key, value in table.items()
        if value is not None
    }


def _warnings(runs: Runs, statuses: Sequence[Status]) -> Iterator[str]:
    """What a reader must know before the finding."""
    if disagreement := runs.disagreement():
        yield disagreement[0].upper() + disagreement[1:] + "."
    for name, found in zip(runs.names, statuses, strict=True):
        subject = name if len(statuses) > 1 else "This sweep"
        if not found.complete:
            yield (
                f"{subject} is not finished: {found.done:,} of {cases(found.cases)} are done. "
                "Cases run in order, so those are no fair sample."
            )
        yield from (f"{subject}: {warning}." for warning in found.warnings)


def _remarks(study: Study) -> Iterator[str]:
    runs = study.runs
    if any(sweep.manifest["sampled"] for sweep in runs.sweeps):
        yield "The cases are a seeded sample of the grid."
    for keep in sorted(study.kept_in_part):
        phrase = study.ranges.phrase(keep)
        yield f"Every case is counted, but a case can be listed only if it {phrase}."
    if runs.overlap.count:
        yield f"The runs share {cases(runs.overlap.count)}, each counted once."


def _failures(study: Study) -> Table:
    rows = [
        [
            row["case"],
            row["q"],
            *(expression(row[name], study.names) for name in study.axes),
            row["status"],
            text(row["message"]),
        ]
        for row in study.failures
    ]
    headings = ["case", *map(study.tables.heading, ["q", *study.axes]), "status", ""]
    return Table(headings, rows, sum(found.not_ok for found in study.statuses))


def _cost(study: Study) -> Table:
    rows = [list(map(number, row)) for row in study.cost.itertuples(index=False)]
    return Table([name.replace("_", " ") for name in study.cost.columns], rows)
