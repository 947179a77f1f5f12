"""`tmodrel reproduce`."""

import json
import time
from pathlib import Path
from typing import Any

import click

from .options import (
    DIFFERS,
    NOT_ALL_OK,
    STOPPED,
    case_options,
    cluster_choice,
    cluster_options,
    json_option,
    prepare_forks,
)


@click.command()
@click.argument("folder", metavar="DIR")
@click.option("--sample", type=int, metavar="N", help="Recompute only this many cases.")
@click.option("--seed", type=int, default=0, show_default=True, help="The seed of the sample.")
@click.option(
    "--record",
    metavar="FILE",
    help="Where the JSON record goes. The default is in DIR/_reproductions/.",
)
@json_option
@case_options
@cluster_options
def reproduce(
    folder: str, sample: int | None, seed: int, record: str | None, as_json: bool, **options: Any
) -> int:
    """Recompute the cases stored in DIR, and compare."""
    from .._runner import run_reproduction
    from .._store import output_path
    from .reproduction_text import reproduction_lines

    stamp = f"{time.strftime('%Y%m%dT%H%M%SZ', time.gmtime())}-{time.time_ns() % 10**9:09}.json"
    path = output_path(record or Path(folder, "_reproductions", stamp))
    prepare_forks(choice := cluster_choice(options))
    found = run_reproduction(folder, choice, options, sample, seed, not options["quiet"])
    click.echo(json.dumps(found) if as_json else "\n".join(reproduction_lines(found)))
    code = NOT_ALL_OK if found["undecided_now"] or not found["compared"] else 0
    code = DIFFERS if found["differing"] or found["problems"] else code
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(found, indent=1) + "\n")
    except OSError as error:
        click.echo(
            f"Cannot write the record {path}: {error.strerror}; choose a place with --record",
            err=True,
        )
        return code or (STOPPED if record else 0)
    click.echo(f"The record is in {path}", err=True)
    return code
