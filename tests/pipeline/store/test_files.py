"""Files that hold several parts: what they are to other readers, and how they are mended."""

import io
import json
import random
import shutil

import duckdb
import numpy as np
import pandas as pd
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tmodrel
from commands import drinfeld_pairs, polynomials
from references import DATA
from tmodrel._plan import first_stage, read_specification, scattered_groups
from tmodrel._spaces import Column
from tmodrel._store import (
    PART_ROWS,
    Encoder,
    Folder,
    StoredSweep,
    Writer,
    from_ranges,
    whole_segments,
)
from tmodrel._store.encoding import file_bytes
from tmodrel._store.encoding.joining import joint_footer, row_groups
from tmodrel._store.formats import Files

# Twelve parts each. The digests are those that the release with format 2 gave.
SWEEPS = {
    "all": (
        drinfeld_pairs(2, 1, 8, 9),
        "aa7084e50333fbebcf2e016285570acb210d42939296bbd567d381bce7adb606",
    ),
    "kept": (
        drinfeld_pairs(2, 1, 8, 9, keep="dependent"),
        "cf1b995abcd30a067b61fd1041e128390314b1d11b414126629dfe7581317beb",
    ),
    "where": (
        drinfeld_pairs(2, 1, 9, 9, keep="dependent") | {"where": ["x < y"]},
        "981e55637e2861ed3d4d441382e856f8eaf79f0f4a8db17917b5122e50749262",
    ),
}


@pytest.fixture(scope="module")
def swept(client, tmp_path_factory):
    root = tmp_path_factory.mktemp("files")
    return {name: tmodrel.sweep(spec, root / name, client) for name, (spec, _) in SWEEPS.items()}


@pytest.mark.parametrize("name", SWEEPS)
def test_the_digest_is_that_of_format_2_and_every_reader_sees_the_same_rows(swept, client, name):
    found = swept[name]
    assert found.digest == SWEEPS[name][1]
    assert len(list(found.folder.glob("*.parquet"))) == 4
    columns, pattern = ["case", "rank"], f"{found.folder}/part-*.parquet"
    rows = tmodrel.load(found.folder, columns).to_numpy(int)
    assert len(rows) == found.done - found.dropped
    assert np.all(np.diff(rows[:, 0]) > 0)
    for other in (
        pd.read_parquet(found.folder, columns=columns),
        duckdb.sql(f"SELECT \"case\", rank FROM '{pattern}'").df(),
        polars.scan_parquet(pattern).select(columns).collect().to_pandas(),
    ):
        assert np.array_equal(other.to_numpy(int), rows)
    record = tmodrel.reproduce(found.folder, client, sample=40)
    assert (record["reproduced"], record["compared"]) == (True, 40)


def test_a_pass_counts_the_same_on_a_cluster_and_here(swept, client, monkeypatch):
    sent, submit = [], client.submit
    monkeypatch.setattr(client, "submit", lambda *a, **k: sent.append(k) or submit(*a, **k))
    kept, whole = swept["kept"].folder, swept["all"].folder
    keys = ["degree(x, y)", "degree(g)", "trivial"]
    usual = tmodrel.share(kept, "dependent", keys, client=client)
    assert not sent
    by_value = tmodrel.share(kept, "dependent", ["g", *keys], client=client)
    assert sent
    assert by_value.equals(tmodrel.share(kept, "dependent", ["g", *keys], workers=1))
    assert by_value.groupby(keys)[["yes", "no"]].sum().equals(usual.set_index(keys)[["yes", "no"]])
    finds = tmodrel.load(whole, ["case", "x", "relations"], [("rank", ">", 0)], client=client)
    assert finds.equals(tmodrel.load(kept, ["case", "x", "relations"]))


def test_a_report_neither_visits_dropped_cases_nor_tests_where_again(swept, tmp_path, monkeypatch):
    folder = swept["where"].folder
    monkeypatch.setattr("tmodrel._analysis.counts.tallying._count_job", None)
    monkeypatch.setattr("tmodrel._plan.specification.Selection", None)
    tmodrel.report(folder, tmp_path / "page.html", workers=1)
    assert "1,568,259" in (tmp_path / "page.html").read_text()
    # With x < y among 1,023 polynomials, x = 1 has 1,022 of the 522,753 pairs of each g.
    groups = scattered_groups(StoredSweep(folder).specification, 40_000)
    cases = np.concatenate([group.cases for group in groups])
    x, y = cases // 1023 % 1023, cases % 1023
    assert np.all(x < y)
    assert np.mean(x == 0) == pytest.approx(1022 / 522_753, rel=0.3)


def test_long_work_shows_progress_and_an_interrupt_says_what_it_was(swept, monkeypatch, capsys):
    monkeypatch.setattr("tmodrel._analysis.reading.passes._QUIET_SECONDS", 0)
    folder = swept["kept"].folder
    tmodrel.share(folder, "dependent", "g", workers=1, progress=False)
    assert not capsys.readouterr().err
    tmodrel.share(folder, "dependent", "g", workers=1)
    assert "Counting cases.\n12 of 12 parts" in capsys.readouterr().err

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("tmodrel._analysis.counts.tallying.tally", interrupt)
    with pytest.raises(KeyboardInterrupt, match="Interrupted while counting cases, 0% done"):
        tmodrel.share(folder, "dependent", "g")


def test_damage_costs_only_its_segment(swept, client, tmp_path):
    folder = shutil.copytree(swept["all"].folder, tmp_path / "copy")
    file = sorted(folder.glob("*.parquet"))[1]
    before, data = pd.read_parquet(file, columns=["seconds"]), bytearray(file.read_bytes())
    data[len(data) // 2] ^= 1
    file.write_bytes(data)
    assert tmodrel.status(folder).damaged == [file.name]
    with pytest.raises(tmodrel.InputError, match="damaged"):
        tmodrel.share(folder, "dependent")
    assert not tmodrel.reproduce(folder, client, sample=5)["reproduced"]
    assert tmodrel.sweep(SWEEPS["all"][0], folder, client).digest == SWEEPS["all"][1]
    same = (pd.read_parquet(file, columns=["seconds"]) == before).to_numpy().reshape(3, -1)
    assert same.all(axis=1).tolist() == [True, False, True]


@pytest.mark.parametrize("stop", range(3))
def test_reused_cases_are_counted_once_wherever_a_run_stops(tmp_path, monkeypatch, stop):
    """It stops before a file is written, or just after. Every case is reused, so no worker runs."""
    old = DATA / "format_3" / "pairs_kept"
    spec = json.loads((old / "_manifest.json").read_text())["specification"]
    write, written = Folder.write, []

    def write_and_stop(folder, key, data, contents):
        if contents.rows and stop != 1:
            written.append(write(folder, key, data, contents))
        if contents.rows and (stop < 2 or len(written) == 2):
            raise KeyboardInterrupt
        return write(folder, key, data, contents)

    with monkeypatch.context() as patch:
        patch.setattr(Folder, "write", write_and_stop)
        with pytest.raises(KeyboardInterrupt):
            tmodrel.sweep(spec, tmp_path, reuse=old)
    found = tmodrel.sweep(spec, tmp_path, reuse=old)
    runs = json.loads((tmp_path / "_manifest.json").read_text())["runs"]
    assert sum(old["cases"] for run in runs for old in run["reused"]) == found.cases == 511 * 1023


def made_up(stage, layout, positions):
    """One case in a thousand is a find."""
    answers = [{"status": "ok", "seconds": 0.0, "rank": rank} for rank in (0, 1)]
    ranks = Column(answers, (positions % 1000 == 0).astype(int))
    return layout.rows([group.block(ranks, group.axes) for group in stage.groups(positions)])


@pytest.fixture(scope="module")
def digests():
    """Those of the made-up parts, each in one piece."""
    stage = first_stage(read_specification(SWEEPS["kept"][0]))
    encoder = Encoder(stage)
    spans = np.split(np.arange(stage.size), range(PART_ROWS, stage.size, PART_ROWS))
    return [encoder.digest(made_up(stage, encoder.layout, span)) for span in spans]


@pytest.mark.parametrize("seed", range(3))
def test_two_writers_that_stop_at_random_store_each_case_once(tmp_path, digests, seed):
    stage = first_stage(read_specification(SWEEPS["kept"][0]))
    encoder, rng = Encoder(stage), random.Random(seed)

    def pieces(writer):
        for ranges in writer.wanted():
            positions = from_ranges(ranges)
            cuts = {*np.flatnonzero(np.diff(positions // PART_ROWS)) + 1}
            cuts |= {rng.randrange(len(positions)) for _ in range(rng.choice([0, 0, 2]))}
            stretches = np.split(positions, sorted(cuts - {0}))
            results = [made_up(stage, encoder.layout, x) for x in stretches if rng.random() < 0.9]
            yield from encoder.pieces(results)

    folder, done = Folder(tmp_path), 0
    while done < stage.size:
        writers = [Writer(Folder(tmp_path), stage, 3, retry=False) for _ in range(2)]
        arrivals = [(writer, piece) for writer in writers for piece in pieces(writer)]
        rng.shuffle(arrivals)
        for writer, piece in arrivals:
            writer.add([piece])
            if rng.random() < 0.5:
                writer.flush()
        cases = pd.read_parquet(tmp_path, columns=["case"])["case"]
        assert cases.is_unique
        assert cases.is_monotonic_increasing
        before, done = done, sum(folder.contents(key).rows for key in folder.file_keys())
        assert done >= before
    assert cases.tolist() == list(range(0, stage.size, 1000))
    assert "".join(x.contents.digest for x in whole_segments(folder, stage, 3)) == "".join(digests)


def test_a_writer_finishes_a_part_that_another_has_stored_with_its_neighbour(tmp_path):
    stage = first_stage(read_specification(SWEEPS["kept"][0]))
    slow, quick = (Writer(Folder(tmp_path), stage, 3, retry=False) for _ in range(2))
    for writer in slow, quick:
        list(writer.wanted())

    def store(writer, *spans):
        results = [made_up(stage, writer.encoder.layout, np.arange(*span)) for span in spans]
        writer.add(writer.encoder.pieces(results))
        writer.flush()

    store(quick, (0, PART_ROWS), (PART_ROWS, 2 * PART_ROWS))
    store(slow, (0, 5000))
    store(slow, (5000, PART_ROWS))
    store(slow, (2 * PART_ROWS, 3 * PART_ROWS))
    assert pd.read_parquet(tmp_path)["case"].tolist() == list(range(0, 3 * PART_ROWS, 1000))


def test_texts_that_are_written_as_dictionaries_read_as_the_declared_texts(tmp_path):
    grid = {"s": [[1], [1, 2]], "u": polynomials(4)}
    stage = first_stage(read_specification({"task": "polylog", "q": 2, "name": "n", "grid": grid}))
    encoder, rng = Encoder(stage), random.Random(4)
    answers = [
        {"status": "ok", "seconds": 0.0, "message": text, "ratio": text}
        for text in ("θ", None, "", "θ")
    ]
    blocks = [
        group.block(Column(answers, np.array(rng.choices(range(4), k=len(group)))), group.axes)
        for start in (1, 0)
        for group in stage.groups(np.arange(start, stage.size, 2))
    ]
    rows = encoder.layout.rows(blocks)
    assert all("dictionary" in str(rows.coded[name].type) for name in ("name", "u", "ratio"))
    coded, plain = (encoder.piece(x).segment for x in (rows, rows._replace(coded=None)))
    assert coded.table().equals(plain.table())
    path = tmp_path / "file.parquet"
    path.write_bytes(file_bytes((0, 0), [coded], encoder.layout.declared)[0])
    wanted = rows.table.to_pylist()
    assert [row["u"] for row in wanted[31:33]] == [["1", "1"], ["theta", "1"]]
    assert pq.read_table(path).to_pylist() == polars.read_parquet(path).to_dicts() == wanted
    assert duckdb.sql(f"FROM '{path}'").fetchall() == [tuple(row.values()) for row in wanted]


def test_joined_files_read_as_their_tables_laid_end_to_end():
    rng = random.Random(2)
    schema = pa.schema({"n": pa.int64(), "texts": pa.list_(pa.string()), "flag": pa.bool_()})

    def written(table):
        sink = io.BytesIO()
        pq.write_table(table, sink, row_group_size=rng.choice([3, 1000]))
        return sink.getvalue()

    for count in (1, 2, 20):
        tables = []
        for size in rng.choices([0, 1, 10, 200], k=count):
            numbers = [rng.randrange(2**40) for _ in range(size)]
            texts = [[str(n)] * (n % 3) for n in numbers]
            tables.append(pa.table([numbers, texts, [n % 2 == 0 for n in numbers]], schema=schema))
        files = list(map(written, tables))
        footer = joint_footer(
            written(schema.empty_table()), [(len(x), row_groups(x)) for x in files]
        )
        found = pq.read_table(io.BytesIO(b"".join(files) + footer))
        assert found.to_pylist() == pa.concat_tables(tables).to_pylist()


def test_a_trillion_cases_make_a_few_thousand_files():
    assert [Files.of(10**n, 3, keeps=True).number for n in (5, 8, 10, 12)] == [1, 29, 277, 2763]
    assert Files.of(10**8, 2, keeps=True).number == 763
