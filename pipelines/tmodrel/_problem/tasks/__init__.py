"""The tasks. To add one, write its module here and list it below."""

from . import multizeta, polylog, relations, torsion

TASKS = {task.name: task for task in (relations.TASK, polylog.TASK, multizeta.TASK, torsion.TASK)}
