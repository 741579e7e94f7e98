"""The `bedset` command. Commands import what they need when they run, so that help is quick."""

import gc
import io
import os
import sys
import warnings
from typing import Annotated

import typer

from bedset import __version__
from bedset.core.errors import BedsetError
from bedset_services.cli import browsing, files, osdu, serving, studies, viewing

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for group in (studies, viewing, files, browsing, serving):
    app.add_typer(group.app)
app.add_typer(osdu.app)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"bedset {__version__}")
        raise typer.Exit


@app.callback()
def _bedset(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Facies, petrophysics, correlation, maps and seismic porosity from a field's wells.

    Start with `bedset demo`, or with `bedset init FOLDER` on your own files.
    """


def _print_warning(message: Warning | str, *place: object, **more: object) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def main() -> None:
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    # For the BLAS that scipy loads in the middle of an operation, past the reach of core.blas.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and figures make many objects that live on, and looking through them is wasted.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.showwarning = _print_warning
    try:
        app(prog_name="bedset")
    except BedsetError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error.filename or 'A file'}: {error.strerror or error}.")
    finally:
        # Python would otherwise spend most of a second looking through everything as it ends.
        gc.freeze()
