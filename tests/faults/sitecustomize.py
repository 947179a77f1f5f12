"""With this folder on PYTHONPATH, chosen cases misbehave in the process that runs them.

FAULTS is a JSON object from the text of a case's first point to what happens; "*" is any case.
Under "batch" are the seconds that each case of a fast path is made to take.
"""

import json
import os

from tmodrel._guard import CaseLimits


def plant():
    import ctypes
    import time

    from tmodrel._child.batches import Batcher
    from tmodrel_engine.modules.relations.solver import Solver

    faults, relations = json.loads(os.environ["FAULTS"]), Solver.relations

    def misbehaving(solver, points, method):
        fault = faults.get(str(points[0][0]), faults.get("*"))
        if fault == "hang" or (fault == "paper hangs" and method == "paper"):
            # PyDLL keeps the GIL, as FLINT does.
            ctypes.PyDLL(None).pause()
        elif fault == "abort":
            print("noise on standard output", flush=True)
            os.abort()
        elif fault == "exhaust":
            solver.action.field.fq.one.left_shift(10**10)
        elif fault == "raise":
            raise ZeroDivisionError("planted")
        elif fault == "paper lies" and method == "paper":
            points = [points[0]] * len(points)
        elif fault == "escape misses" and method == "escape":
            points = [[points[0][0] ** 4], *points[1:]]
        elif isinstance(fault, float):
            time.sleep(fault)
        return relations(solver, points, method)

    def slowly(batcher, group, left, usual=Batcher.answers):
        time.sleep(len(group) * faults.get("batch", 0))
        return usual(batcher, group, left)

    Solver.relations, Batcher.answers = misbehaving, slowly


def set_up(*arguments, usual=CaseLimits.__init__):
    if "FAULTS" in os.environ:
        plant()
    usual(*arguments)


# Only the process that runs cases makes one of these.
CaseLimits.__init__ = set_up
