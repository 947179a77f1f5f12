"""The commands. Each imports what it needs, so that `solve` never loads Dask or pandas."""

import gc
import os
import signal
import sys
import traceback
import warnings

import click

from tmodrel_engine import InputError, __version__

from .._guard import RunError
from .check import check
from .checker import checker
from .example import example
from .looking import report, status
from .options import BAD_INPUT, INTERNAL_ERROR, OWN_PROCESS, STOPPED
from .reproduce import reproduce
from .solve import solve
from .sweep import sweep


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="tmodrel")
def commands() -> None:
    """Exact linear relations on t-modules, one problem at a time or in sweeps.

    \b
    To start:
      tmodrel example                             # list the examples
      tmodrel example relations > problem.toml
      tmodrel solve problem.toml --latex          # one problem, as equations
      tmodrel check -q 2,3 "zeta(1)^q = zeta(q)"  # one identity
      tmodrel example sweep > pairs.toml
      tmodrel sweep pairs.toml --out runs/pairs   # many cases
      tmodrel report runs/pairs --out pairs.html

    Exit status: 0 done; 1 a reproduction or an audit differs, or a checked identity is false;
    2 bad input; 3 done, but some cases are not ok; 4 stopped by the machine or the cluster, and
    can be resumed; 5 an internal error.
    """


for _command in (example, solve, check, sweep, status, report, reproduce, checker):
    commands.add_command(_command)


_INTERRUPTED = {
    "sweep": "Interrupted. The sweep goes on from here with the same command.",
    "reproduce": "Interrupted the reproduction. The stored results are unchanged.",
    "report": "Interrupted the report. The stored results are unchanged.",
}


class _Interrupted(KeyboardInterrupt):
    pass


def _interrupt(number: int, _: object) -> None:
    raise _Interrupted(number)


def _warning_text(message: Warning | str, *_: object, **__: object) -> str:
    """Python would add a line of tmodrel's source."""
    return f"warning: {message}\n"


def _fill_closed_streams() -> None:
    """Otherwise the next file to be opened takes the number of one, and what is printed to it."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode, errors="replace"))


def run_command() -> None:
    _fill_closed_streams()
    warnings.formatwarning = _warning_text
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # nohup ignores SIGHUP on purpose.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    try:
        code = commands(standalone_mode=False, obj=OWN_PROCESS)
    except click.ClickException as error:
        error.show()
        code = BAD_INPUT
    except InputError as error:
        click.echo(f"error: {error}", err=True)
        code = BAD_INPUT
    except (RunError, OSError, MemoryError) as error:
        click.echo(
            f"stopped: {str(error) or 'out of memory'}\n"
            "What was stored is safe, and the same command goes on from it.",
            err=True,
        )
        code = STOPPED
    except click.Abort as abort:
        click.echo(_INTERRUPTED.get("".join(sys.argv[1:2]), "Interrupted."), err=True)
        code = 128 + (
            abort.__cause__.args[0] if isinstance(abort.__cause__, _Interrupted) else signal.SIGINT
        )
    except Exception:
        traceback.print_exc()
        click.echo("internal error, please report it. What was stored is safe.", err=True)
        code = INTERNAL_ERROR
    # Python would spend up to half a second on collecting the libraries' garbage as it exits.
    gc.freeze()
    sys.exit(code)
