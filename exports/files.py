"""Storing a set of files so that all of them appear, each whole, or nothing changes."""

import contextlib
import errno
import os
import shutil
import time
from collections.abc import Iterable, Mapping
from pathlib import Path

from exports.errors import ExportError

_STAGING_PREFIX = ".cadmodels-"
_ABANDONED_SECONDS = 60


def store(folder: Path, files: Mapping[str, bytes | Path], remove: Iterable[str] = ()) -> None:
    """Write files into a folder, in their order, and delete the names in `remove`.

    A file is given as its bytes, or as a path to copy. Everything is first written to a staging
    folder, and then renamed into place; if any step fails, the earlier files are put back.
    """
    missing = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    target = folder
    staging: Path | None = None
    changed: list[str] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not mkdtemp: on Windows, files made in its folder stay private to their owner when moved out.
        staging = folder / f"{_STAGING_PREFIX}{os.urandom(6).hex()}"
        staging.mkdir()
        for name, content in files.items():
            target = folder / name
            _write(staging / f"new-{name}", content)
        for name in [*remove, *files]:
            target = folder / name
            if target.is_dir():
                raise IsADirectoryError(errno.EISDIR, "a folder has that name")
            changed.append(name)
            if os.path.lexists(target):
                target.replace(staging / f"old-{name}")
            if name in files:
                (staging / f"new-{name}").replace(target)
    except BaseException as error:
        if staging and not _restore(folder, staging, changed, files):
            raise ExportError(
                f"cannot write {target}, nor put the earlier files back: they are in {staging}"
            ) from error
        for path in missing:
            with contextlib.suppress(OSError):
                path.rmdir()
        if isinstance(error, OSError):
            raise ExportError(
                f"cannot write {target}: {_cause(error)}. Earlier output is unchanged."
            ) from error
        raise
    shutil.rmtree(staging, ignore_errors=True)
    _sweep(folder)


def _write(path: Path, content: bytes | Path) -> None:
    if isinstance(content, Path):
        shutil.copyfile(content, path)
    else:
        path.write_bytes(content)


def _restore(folder: Path, staging: Path, changed: list[str], written: Mapping[str, object]) -> bool:
    """Undo the renames, and remove the staging folder unless an earlier file is stuck in it."""
    whole = True
    for name in reversed(changed):
        try:
            if os.path.lexists(staging / f"old-{name}"):
                (staging / f"old-{name}").replace(folder / name)
            elif name in written and not (staging / f"new-{name}").exists():
                (folder / name).unlink()
        except OSError:
            whole = False
    if whole:
        shutil.rmtree(staging, ignore_errors=True)
    return whole


def _sweep(folder: Path) -> None:
    """Remove what a killed build left, but not the staging folder of one that is running."""
    for path in folder.glob(f"{_STAGING_PREFIX}*"):
        with contextlib.suppress(OSError):
            if time.time() - path.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(path)


def _cause(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EROFS):
        return "it is read-only, or open in another program. Close it, or choose another folder"
    if error.errno in (errno.EEXIST, errno.ENOTDIR):
        return "a file stands where a folder is needed"
    return error.strerror or str(error)
