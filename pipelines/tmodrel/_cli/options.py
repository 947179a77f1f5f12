"""The options and exit statuses that the commands share."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from tmodrel_engine.values import VALUE_METHODS

from .._guard import fork_from_here

if TYPE_CHECKING:
    from .._runner import ClusterChoice

# The object of click's context, where the command has its process to itself.
OWN_PROCESS = "own process"
DIFFERS, BAD_INPUT, NOT_ALL_OK, STOPPED, INTERNAL_ERROR = 1, 2, 3, 4, 5

Command = Callable[..., int]


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, and nothing else.")
case_options = _together(
    click.option(
        "--method",
        type=click.Choice(VALUE_METHODS),
        help="The default is escape. The last two serve only special values.",
    ),
    click.option("--case-seconds", type=float, metavar="SECONDS", help="The time limit of a case."),
    click.option("--case-memory", metavar="SIZE", help="The memory limit of a case, such as 2GB."),
)
cluster_options = _together(
    click.option(
        "--workers", type=int, metavar="N", help="The number of local processes, or of SLURM jobs."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Join a running Dask scheduler."),
    click.option("--tls-ca-file", metavar="FILE", help="For a tls:// scheduler: the authority."),
    click.option("--tls-cert", metavar="FILE", help="The client's certificate."),
    click.option("--tls-key", metavar="FILE", help="The client's key."),
    click.option("--slurm", metavar="FILE", help="Start SLURM jobs with these settings."),
    click.option(
        "--patience",
        type=float,
        metavar="SECONDS",
        help="The silence after which a worker or the scheduler is in doubt. The default is 15.",
    ),
    click.option("--quiet", is_flag=True, help="Show no progress."),
)


def cluster_choice(options: dict[str, Any]) -> "ClusterChoice":
    from .._runner import ClusterChoice

    tls = options["tls_ca_file"], options["tls_cert"], options["tls_key"]
    return ClusterChoice(
        None, options["workers"], options["scheduler"], options["slurm"], tls, options["patience"]
    )


def prepare_forks(choice: "ClusterChoice | None" = None) -> None:
    """Have children, and the workers of this choice, start with what the command has imported."""
    if click.get_current_context().obj != OWN_PROCESS:
        return
    if choice:
        from .._runner import load_for_workers

        if choice.scheduler is not None or choice.slurm is not None:
            return
        load_for_workers()
    fork_from_here()
