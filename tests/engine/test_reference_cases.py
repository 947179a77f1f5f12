import pytest

import tmodrel
from references import reference, without_expected

CASES = [case for name in ("relations", "polylog", "multizeta") for case in reference(name)]


@pytest.mark.parametrize("method", ["escape", "paper"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_case(case, method):
    answer = tmodrel.solve(without_expected(case), method=method)
    assert answer["status"] == "ok"
    assert {key: answer[key] for key in case["expected"]} == case["expected"]
