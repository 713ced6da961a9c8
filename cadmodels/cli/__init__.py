"""The command line. Exit status: 0 done, 1 a design is refused, 2 input or output is at fault."""

import gc
import io
import os
import sys


def main() -> None:
    """The `cadmodels` command."""
    # Nothing here is large enough for threaded linear algebra, and starting its threads takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace"
            )
    # Imports make hundreds of thousands of objects that live to the end: collecting them is wasted work.
    gc.set_threshold(100_000)
    from cadmodels.cli.commands import app

    try:
        app(prog_name="cadmodels")
    finally:
        gc.freeze()
