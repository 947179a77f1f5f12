"""How the driver shares out the work."""

import pandas as pd
import pytest
from distributed import Client, LocalCluster

import tmodrel
from commands import drinfeld_pairs, faults, wait_for
from processes import preload
from tmodrel._store import Encoder, Writer


def test_an_adaptive_cluster_grows_from_nothing_and_its_new_workers_get_work(tmp_path, monkeypatch):
    preload()
    monkeypatch.setenv("FAULTS", faults({"*": 0.02})["FAULTS"])
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    local |= {"processes": False, "protocol": "tcp", "worker_dashboard_address": "127.0.0.1:0"}
    # These workers are in this process, and their children must not serve a later test.
    monkeypatch.setattr("tmodrel._runner.chunk._idle", {})
    with (
        LocalCluster(n_workers=0, **local) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        cluster.adapt(minimum=0, maximum=3)
        add = Writer.add

        def stop_once_three_are_at_work(writer, pieces):
            if sum(bool(tasks) for tasks in client.processing().values()) == 3:
                raise KeyboardInterrupt
            return add(writer, pieces)

        monkeypatch.setattr(Writer, "add", stop_once_three_are_at_work)
        with pytest.raises(KeyboardInterrupt):
            tmodrel.sweep(drinfeld_pairs(2, 2, 4, 4), tmp_path, client)
        # Nothing is left that would keep it large.
        wait_for(lambda: not cluster.scheduler.tasks)


def test_a_busy_driver_leaves_the_merging_and_hashing_of_parts_to_workers(
    client, tmp_path, monkeypatch
):
    merged = []
    monkeypatch.setattr(Encoder, "merged", lambda _, segments: merged.append(segments))
    monkeypatch.setattr(Writer, "_merged_here", lambda *_: False)
    # Unfinished parts are stored by the clock, which is left out of this.
    monkeypatch.setattr(Writer, "flush_if_due", lambda _: None)
    found = tmodrel.sweep(drinfeld_pairs(2, 3, 7, 6, keep="dependent"), tmp_path, client)
    assert merged == []
    assert found.done == 15 * 255 * 127 == found.dropped + len(pd.read_parquet(tmp_path))


def test_a_merge_that_never_comes_back_is_done_by_the_driver(client, tmp_path, monkeypatch):
    spec = drinfeld_pairs(2, 2, 5, 5)
    digest = tmodrel.sweep(spec, tmp_path / "clean", client).digest
    monkeypatch.setattr(Writer, "_merged_here", lambda *_: False)
    monkeypatch.setattr("tmodrel._runner.dispatch.Dispatcher.merge", lambda *_: None)
    assert tmodrel.sweep(spec, tmp_path / "out", client).digest == digest
