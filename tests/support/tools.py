"""Programs outside Python, and the package in a process of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from cadmodels.output.build import render
from cadmodels.output.options import ExportOptions

ROOT = Path(__file__).parents[2]
CADMODELS = [sys.executable, "-m", "cadmodels"]


def program(*names):
    """The path of a program. Without it the test is skipped, except in CI, where it must run."""
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("CADMODELS_REQUIRE_TOOLS"):
        pytest.fail(f"{names[0]} is not installed")
    pytest.skip(f"{names[0]} is not installed; .ci/run installs it")


def run(command, status=0, env=None, **options):
    done = subprocess.run(
        list(map(str, command)),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=300,
        env=os.environ | (env or {}),
        **options,
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def files_of(design, formats="dxf", **options):
    """The bytes of each file that a build writes."""
    return render(design, ExportOptions.of(formats, **options))


def contents(folder):
    """Every file under a folder, by its relative path."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }


def statuses(design, status):
    """The names of a design's checks that have this status."""
    return [check.name for check in design.checks if check.status == status]


def check(design, name):
    return next(check for check in design.checks if check.name == name)
