"""`tmodrel sweep`."""

from typing import Any

import click

from tmodrel_engine import InputError

from .options import (
    DIFFERS,
    NOT_ALL_OK,
    case_options,
    cluster_choice,
    cluster_options,
    prepare_forks,
)


@click.command()
@click.argument("spec")
@click.option("--out", metavar="DIR", help="The folder of the results.")
@click.option(
    "--dry-run",
    is_flag=True,
    help="Check the specification, count the cases and estimate the time.",
)
@click.option(
    "--retry", is_flag=True, help="Run again the cases whose rows are timeout, memory or crashed."
)
@click.option(
    "--reuse",
    metavar="DIR",
    multiple=True,
    help="Take the decided cases that the sweep in this folder has. May be repeated.",
)
@case_options
@cluster_options
def sweep(
    spec: str, out: str | None, dry_run: bool, retry: bool, reuse: tuple[str, ...], **options: Any
) -> int:
    """Run or resume the sweep that SPEC describes."""
    from .._plan import read_specification
    from .._runner import run_sweep
    from .dry_run_text import dry_run_lines
    from .status_text import status_lines

    choice, specification = cluster_choice(options), read_specification(spec)
    if dry_run:
        prepare_forks()
        for line in dry_run_lines(specification, options):
            click.echo(line)
        if reuse:
            click.echo("This is for all the cases: it does not count what --reuse will save.")
        return 0
    if out is None:
        raise InputError("say where the results go, with --out DIR")
    prepare_forks(choice)
    found = run_sweep(specification, out, choice, options, retry, not options["quiet"], reuse)
    click.echo("\n".join(status_lines(found)))
    return DIFFERS if found.total("audit", "differs") else NOT_ALL_OK if found.not_ok else 0
