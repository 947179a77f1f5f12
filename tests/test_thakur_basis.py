"""The tables of multizeta values in Thakur's basis."""

import csv
import random
import re

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

import formulas
import thakur_basis
from references import ROOT
from tmodrel_engine import FunctionField, multizeta_series

with (ROOT / "results" / "tables" / "thakur_basis.csv").open() as listing:
    INDEX = {(int(row["q"]), int(row["weight"])): row for row in csv.DictReader(listing)}


def stored(q, weight):
    return pq.read_table(thakur_basis.FOLDER / f"q{q}-weight{weight:02}.parquet")


def run(*arguments):
    return CliRunner().invoke(thakur_basis.main, list(map(str, arguments)))


def test_each_table_has_every_value_and_the_published_dimension():
    assert len(INDEX) == len(list(thakur_basis.FOLDER.iterdir())) == 7 * 12
    for (q, weight), row in INDEX.items():
        table = stored(q, weight)
        assert len(table["value"].unique()) == 2 ** (weight - 1)
        assert len(table["basis"].unique()) == formulas.multizeta_dimension(q, weight)
        assert len(table) == int(row["terms"])


def test_the_command_makes_the_stored_tables_and_the_other_method_agrees(tmp_path):
    done = run("--max-weight", 7, "--out", tmp_path, "--check")
    assert (done.exit_code, done.output.count("agrees")) == (0, 7 * 7)
    for file in tmp_path.iterdir():
        made, key = pq.read_table(file), tuple(map(int, re.findall(r"\d+", file.name)))
        assert made.to_pydict() == stored(*key).to_pydict()
        assert thakur_basis.digest(made) == INDEX[key]["sha256"]


def test_the_check_names_a_wrong_entry(tmp_path):
    rows = stored(3, 4).to_pylist()
    rows[-1]["coefficients"].append(1)
    pq.write_table(pa.Table.from_pylist(rows), tmp_path / "q3-weight04.parquet")
    done = run("-q", 3, "--max-weight", 4, "--out", tmp_path, "--check")
    assert (done.exit_code, f"differs at {rows[-1]['value']}" in done.output) == (1, True)
    assert run("-q", 6, "--out", tmp_path).exit_code == 2


@pytest.mark.parametrize(("q", "weight"), [(2, 12), (3, 12), (4, 12), (5, 11), (7, 12), (9, 12)])
def test_a_sample_agrees_with_the_series(q, weight):
    """Deep values are tiny, so the sample is of depth 2, and most of the digits compared count."""
    field, precision, table = FunctionField(q), 1500, stored(q, weight)
    x = field("theta - theta^q").nums[0]
    heads = range(q + 1, weight)
    for value in (f"zeta({a}, {weight - a})" for a in random.Random(q).sample(heads, 2)):
        difference = series_of(q, value, precision)
        assert difference.degree > -precision // 10
        for term in table.filter(pc.field("value") == value).to_pylist():
            coefficient = field.rational(field.fq.ring(term["coefficients"]).compose(x))
            more = precision + coefficient.degree
            difference = difference - series_of(q, term["basis"], more) * coefficient
        assert (difference.truncation(), difference.precision) == (field.zero, precision)


def series_of(q, value, precision):
    return multizeta_series(q, list(map(int, re.findall(r"\d+", value))), precision)
