"""The task `torsion`."""

from collections.abc import Iterator

from ..task import Answer, Claim, Kind, Objects, Task, module_text, twin_values, twins


def _answer(objects: Objects, method: str) -> Answer:
    assert objects.module is not None
    found = objects.module.torsion(method)
    return {
        "torsion_dimension": sum(f.degree for f in found.invariants),
        **twin_values("invariants", found.invariants),
        "generators": [[str(x) for x in point] for point in found.generators],
    }


def _describe(answer: Answer) -> Iterator[str]:
    yield f"The torsion submodule is {module_text(answer['invariants'])}."
    for f, point in zip(answer["invariants"], answer["generators"], strict=True):
        yield f"  [{', '.join(point)}] generates the part killed by {f}"


def _claims(objects: Objects, answer: Answer) -> Iterator[Claim]:
    module = objects.module
    assert module is not None
    for codes, point in zip(answer["invariants_coeffs"], answer["generators"], strict=True):
        yield Claim(module, [objects.field.polynomial(codes)], [module.point(point)])


TASK = Task(
    name="torsion",
    question="What is the torsion submodule E(L)_tors?",
    required=("phi",),
    optional=("extension", "modulus"),
    columns={"torsion_dimension": Kind(int), **twins("invariants", 1), "generators": Kind(str, 2)},
    counted=("torsion_dimension",),
    shown=("torsion_dimension", "invariants"),
    properties=("torsion",),
    largest=("The largest torsion submodules", "torsion_dimension", "invariants", "generators"),
    answer=_answer,
    describe=_describe,
    claims=_claims,
)
