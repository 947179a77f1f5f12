"""Answer problems one after another, without Dask."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from typing import Any, NamedTuple

from tmodrel_engine import InputError
from tmodrel_engine.algebra import ErrorPrefix
from tmodrel_engine.modules import METHODS

from .._guard import CaseLimits, DeathError, Guard
from .._input import Document, Objects, Options, PathName, name_of, read_one, read_options
from .._tasks import OUTCOME, TASKS, Answer, attempt, outcome, paper_steps, read_problem, task_of
from .sources import read_problems
from .typeset_answer import TypesetAnswer


class SolvedProblem(NamedTuple):
    """`refusal` is the error that made the answer `invalid`, if the fault was the input's.

    `problem` is the problem as JSON can hold it, if it has an answer.
    """

    answer: Answer
    refusal: InputError | None
    problem: Mapping[str, Any] | None = None


def solve(
    problem: Mapping[str, Any] | PathName,
    *,
    method: str = "escape",
    case_seconds: float | None = None,
    case_memory: int | str | None = None,
) -> TypesetAnswer:
    """Answer one problem, given as a mapping or a file. Bad input raises `InputError`.

    The answer is a dict, whose `latex()` gives it as equations.
    With either limit it runs in a process of its own, and `status` says if the limit was hit.

    >>> solve({"task": "polylog", "q": 3, "s": ["q - 1"], "u": [1]})["ratio"]
    '2/(theta^3 + 2*theta)'
    """
    named = isinstance(problem, str | PathLike)
    document = Document(str(problem), read_one(problem)) if named else Document("", problem)  # type: ignore[arg-type]
    (solved,) = _solve_with([document], method, case_seconds, case_memory)
    if solved.refusal:
        raise solved.refusal
    return TypesetAnswer(solved.answer, solved.problem)


def solve_all(
    problems: Iterable[Mapping[str, Any]] | PathName,
    *,
    task: str | None = None,
    sheet: str | None = None,
    method: str = "escape",
    case_seconds: float | None = None,
    case_memory: int | str | None = None,
) -> list[TypesetAnswer]:
    """Answer many problems in order: those of a list, of a file, or of a DataFrame's rows.

    A bad one gets the status `invalid`. `task` stands in where a problem names none, and `sheet`
    chooses among the sheets of a workbook. What a table holds beside its problems is named in
    a warning.

    >>> answers = solve_all({"task": "multizeta", "q": q, "s": [2]} for q in (3, 6))
    >>> [answer["status"] for answer in answers]
    ['ok', 'invalid']
    """
    found = read_problems(problems, task, sheet)
    for remark in found.remarks:
        warnings.warn(remark, stacklevel=2)
    answered = _solve_with(found.documents, method, case_seconds, case_memory)
    return [TypesetAnswer(solved.answer, solved.problem) for solved in answered]


def objects(problem: Mapping[str, Any]) -> Objects:
    """The field, module, points, s and u of a problem, as the engine's objects.

    >>> found = objects({"task": "relations", "q": 3, "phi": "theta + tau", "points": ["theta"]})
    >>> found.module.phi("t", found.points[0])
    [theta^3 + theta^2]
    """
    return read_problem(problem).objects({})


def _solve_with(
    documents: list[Document], method: str, seconds: float | None, memory: int | str | None
) -> list[SolvedProblem]:
    options = read_options({"method": method, "case_seconds": seconds, "case_memory": memory})
    return list(
        solve_documents(documents, options, guarded=seconds is not None or memory is not None)
    )


def solve_documents(
    documents: Sequence[Document], options: Options, guarded: bool, steps: bool = False
) -> Iterator[SolvedProblem]:
    for document in documents if options.method not in METHODS else ():
        _check_method(document, options.method)
    with Guard() as guard:
        for document in documents:
            arguments = document, options, steps
            solved = _guarded(guard, *arguments) if guarded else _solve(*arguments)
            name = name_of(document.content)
            yield (
                solved if name is None else solved._replace(answer={"name": name, **solved.answer})
            )


def _check_method(document: Document, method: str) -> None:
    """A problem that names no task is refused in its turn."""
    try:
        task = task_of(document.content)
    except InputError:
        return
    with ErrorPrefix(document.place):
        task.check_method(method)


def _guarded(guard: Guard, document: Document, options: Options, steps: bool) -> SolvedProblem:
    try:
        (solved,) = guard.run(_job, document, options, steps)
    except DeathError as death:
        return SolvedProblem(_completed(document, outcome(*death.verdict(options))), None)
    assert isinstance(solved, SolvedProblem)
    return solved


def _job(
    limiter: CaseLimits, document: Document, options: Options, steps: bool
) -> Iterator[SolvedProblem]:
    limiter.limit(options.case_seconds, options.case_memory)
    limiter.begin(0)
    yield _solve(document, options, steps)


def _solve(document: Document, options: Options, steps: bool) -> SolvedProblem:
    refusal = data = None

    def compute() -> Answer:
        nonlocal refusal, data
        try:
            with ErrorPrefix(document.place):
                if isinstance(document.content, InputError):
                    raise document.content
                problem = read_problem(document.content)
                found, data = problem.objects({}), problem.data
                task = TASKS[data["task"]]
                shown: Answer = {"steps": paper_steps(task, found)} if steps else {}
                if found.module and problem.names_its_module:
                    shown["phi_t"] = found.module.action.texts()
                return task.answer(found, options.method) | shown
        except InputError as error:
            refusal = error
            raise

    answer = _completed(document, attempt(compute))
    return SolvedProblem(answer, refusal, data if answer["status"] == "ok" else None)


def _completed(document: Document, answer: Answer) -> Answer:
    """Give the answer every key of its task, if the problem got as far as naming one."""
    try:
        return dict.fromkeys([*OUTCOME, *task_of(document.content).columns]) | answer
    except InputError:
        return answer
