"""The reference cases."""

import json
from pathlib import Path

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
CASES = DATA / "cases"


def reference(name):
    return [json.loads(line) for line in (CASES / f"{name}.jsonl").read_text().splitlines()]


def without_expected(case):
    return {key: value for key, value in case.items() if key != "expected"}
