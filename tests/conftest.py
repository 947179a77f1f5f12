import gc

import pytest

import tmodrel
from processes import preload
from references import CASES
from tmodrel._runner.cluster import Cluster, ClusterChoice


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What is imported and collected lasts to the end, so searching it for garbage is wasted."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The runner's tests mostly wait. One process starts on them, while the others compute."""
    items.sort(key=lambda item: not item.nodeid.startswith("tests/pipeline/runner/"))


@pytest.fixture(scope="session")
def client():
    """A cluster on loopback, which stands for a user's own."""
    preload()
    with Cluster(ClusterChoice(workers=2)) as cluster:
        yield cluster.client


@pytest.fixture
def run(client, tmp_path):
    """Run a sweep into a new folder, and return its rows."""

    def run(spec, **options):
        folder = tmp_path / f"sweep{len(list(tmp_path.iterdir()))}"
        tmodrel.sweep(spec, folder, client, **options)
        run.folder = folder
        return tmodrel.load(folder)

    return run


@pytest.fixture(scope="session")
def pairs(client, tmp_path_factory):
    """The finished sweep of Drinfeld pairs. Tests that change it take a copy."""
    return tmodrel.sweep(
        CASES / "drinfeld_pairs.toml", tmp_path_factory.mktemp("pairs"), client
    ).folder


@pytest.fixture(scope="session")
def polylogs(client, tmp_path_factory):
    return tmodrel.sweep(
        CASES / "double_polylogs.toml", tmp_path_factory.mktemp("polylogs"), client
    ).folder
