"""`tmodrel solve`."""

import json
from typing import Any

import click

from .options import NOT_ALL_OK, case_options, json_option, prepare_forks


@click.command()
@click.argument("file")
@json_option
@click.option("--latex", is_flag=True, help="Print each answer as equations for a paper.")
@click.option(
    "--steps", is_flag=True, help="Show the intermediate objects of the paper's algorithms."
)
@click.option("--task", metavar="NAME", help="The task of the problems that name none.")
@click.option("--sheet", metavar="NAME", help="The sheet to read, if a workbook has several.")
@click.option(
    "--out",
    metavar="FILE",
    help="Write the table back with the answers added: .csv, .tsv, .xlsx, .parquet or .jsonl.",
)
@click.option(
    "--certificate",
    metavar="FILE",
    help="Write a certificate of the relations, for `tmodrel checker`; a folder if many.",
)
@case_options
def solve(
    file: str,
    as_json: bool,
    latex: bool,
    steps: bool,
    out: str | None,
    certificate: str | None,
    **options: Any,
) -> int:
    """Answer each problem of FILE: TOML, JSON, JSON Lines, or a table with one problem a row.

    A table may be CSV, .xlsx, .ods or Parquet. The FILE - is standard input.
    """
    from .._certificates import CertificateFiles
    from .._input import read_options
    from .._solving import AnswerTable, read_problems, solve_documents
    from .answer_text import answer_lines, latex_lines, printable

    if latex and (as_json or steps):
        raise click.UsageError("--latex goes with neither --json nor --steps")
    prepare_forks()
    lines = latex_lines if latex else answer_lines
    problems = read_problems(file, options["task"], options["sheet"])
    alone = len(problems.documents) == 1 and problems.table is None
    table = None if out is None else AnswerTable(problems, file, out)
    files = [file] if out is None else [file, out]
    proofs = (
        None if certificate is None else CertificateFiles(problems.documents, certificate, files)
    )
    for remark in problems.remarks:
        click.echo(remark, err=True)
    answers, failed, uncertified = [], 0, 0
    try:
        chosen = read_options(options)
        solving = solve_documents(problems.documents, chosen, True, steps)
        for number, solved in enumerate(solving, 1):
            if as_json:
                click.echo(json.dumps(solved.answer))
            if solved.refusal and alone:
                raise solved.refusal
            failed += (is_bad := solved.answer["status"] != "ok")
            if not as_json and (is_bad or latex or not table):
                click.echo("\n".join(lines(solved, None if alone else number)))
            answers += [solved.answer] if table else []
            if proofs and (reason := proofs.write(number, solved.answer, chosen)):
                click.echo(f"No certificate for problem {number}: {printable(reason)}", err=True)
                uncertified += 1
    finally:
        if proofs:
            proofs.close()
        # What was answered before an interruption is kept.
        if table and answers:
            table.write(answers)
            click.echo(f"Wrote {out}: {len(answers):,} answers, {failed:,} not ok", err=True)
    return NOT_ALL_OK if failed or uncertified else 0
