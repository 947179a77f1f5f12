"""Answers that a fast path holds as columns are stored as those that it does not."""

import json

import pyarrow as pa

import tmodrel
from tmodrel._store.rows import json_texts


def test_rows_as_json():
    texts = pa.large_string()
    table = pa.table(
        {
            "plain": pa.array(["a + b", None, ""], texts),
            "odd": pa.array(['"', "θ\\", "a\n"], texts),
            "ended": pa.array(["a", "b\n", "\x7f"], texts),
            "lists": pa.array(
                [[[1, None], []], None, [None]], pa.large_list(pa.large_list(pa.int64()))
            ),
            "flag": [True, None, False],
            "size": [0.1, None, 1e300],
            "nothing": pa.nulls(3, pa.large_list(texts)),
        }
    )
    for some in (table, table[1:], table[:0]):
        assert json_texts(some).to_pylist() == [
            json.dumps(row, sort_keys=True) for row in some.to_pylist()
        ]


def test_the_digest_is_that_of_the_plain_path(client, tmp_path):
    spec = {
        "task": "reduction",
        "phi": "theta + (1/theta)*tau + tau^2",
        "points": [1],
        "grid": {"q": [2, 47], "prime": {"kind": "primes", "max_degree": {2: 5, 47: 2}}},
    }
    fast, plain = (tmodrel.sweep(spec, tmp_path / m, client, method=m) for m in ("escape", "paper"))
    assert fast.digest == plain.digest and fast.not_ok == 2
    # Reused answers come one by one, as those of the plain path do.
    spec["run"] = {"keep": "not_cyclic"}
    fast = tmodrel.sweep(spec, tmp_path / "kept", client)
    plain = tmodrel.sweep(spec, tmp_path / "reused", client, method="paper", reuse=plain.folder)
    assert fast.digest == plain.digest and fast.not_ok == 2
