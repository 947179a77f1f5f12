"""No state of the kernels' cache stops a process, or changes what a kernel computes."""

import os
import resource
import subprocess
import sys

import pytest

KERNELS = """
from helper import shifted
from tmodrel_engine.compilation import compiled

@compiled
def first(n):
    return shifted(n) * 3

@compiled
def second(n):
    return shifted(n) * 5

@compiled
def third(n):
    return shifted(n) * 7

@compiled
def fourth(n):
    return shifted(n) * 11

@compiled
def fifth(n):
    return shifted(n) * 13

for kernel in (first, second, third, fourth, fifth):
    print(kernel(1), len(kernel.stats.cache_hits))
"""
HELPER = """
from tmodrel_engine.compilation import subroutine

@subroutine
def shifted(n):
    return n + {}
"""
FACTORS = (3, 5, 7, 11, 13)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)
    (tmp_path / "helper.py").write_text(HELPER.format(1))
    return tmp_path


def run(folder, cache="cache", **options):
    """Each kernel's result, and whether it came from the cache."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / cache), "HOME": str(folder / cache)}
    environment.pop("XDG_CACHE_HOME", None)
    command = [sys.executable, "-B", folder / "kernels.py"]
    printed = subprocess.check_output(command, env=environment, text=True, timeout=300, **options)
    return [tuple(map(int, line.split())) for line in printed.splitlines()]


def test_a_damaged_cache_is_rebuilt(folder):
    assert run(folder) == [(2 * n, 0) for n in FACTORS]

    def damage(pattern, change):
        (path,) = folder.rglob(pattern)
        path.write_bytes(change(path.read_bytes()))

    def overwrite_machine_code(data):
        start = data.index(b"ELF") + 20
        return data[:start] + b"\xff" * 200 + data[start + 200 :]

    damage("*first*.nbi", lambda data: data[: len(data) // 2])
    damage("*second*.nbi", lambda _: b"")
    damage("*third*.nbc", lambda data: data[: len(data) // 2])
    damage("*fourth*.nbc", overwrite_machine_code)
    damage("*fifth*.nbc", lambda _: next(folder.rglob("*first*.nbc")).read_bytes())
    assert run(folder) == [(2 * n, 0) for n in FACTORS]
    assert run(folder) == [(2 * n, 1) for n in FACTORS]

    (folder / "helper.py").write_text(HELPER.format(2))
    assert run(folder) == [(3 * n, 0) for n in FACTORS]


def test_a_full_disk(folder):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    assert run(folder, preexec_fn=little_room) == [(2 * n, 0) for n in FACTORS]
    assert not list(folder.rglob("*.nb*"))


def test_no_folder_to_write_to(folder):
    (folder / "__pycache__").touch()
    assert run(folder, cache="__pycache__/below") == [(2 * n, 0) for n in FACTORS]
    assert not list(folder.rglob("*.nb*"))
