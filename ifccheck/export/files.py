"""Puts a report on disk, whole or not at all."""

import errno
import os
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from ifccheck.model.errors import InputError

_ELSEWHERE = "choose another folder with --out"


def write_whole(path: Path, data: bytes) -> None:
    """Write `data` to `path`, creating its folder. If anything goes wrong, an earlier file stays as it was.

    Raises InputError, with the remedy, if the place cannot be written to.
    """
    # Not tempfile: its files can be read by their owner alone, and the rename would keep that.
    temporary = path.parent / f".ifccheck-{uuid4().hex[:12]}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, path)
    except OSError as error:
        cause = _cause(error, path, staged=os.path.exists(temporary))
        raise InputError(f"{path}: cannot be written: {cause}.") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _cause(error: OSError, path: Path, staged: bool) -> str:
    """What went wrong, and the remedy. `staged` says that the folder did accept a new file."""
    if in_the_way := next((folder for folder in path.parents if os.path.isfile(folder)), None):
        return f"{in_the_way} is a file, not a folder. Move it, or {_ELSEWHERE}"
    if os.path.isdir(path):
        return f"a folder has that name. Move it, or {_ELSEWHERE}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return f"the disk is full. Free some space, or {_ELSEWHERE}"
    if staged and (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
        return f"it is read-only, or open in a program such as Excel. Close it, or {_ELSEWHERE}"
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return f"the folder is read-only. Allow writing to it, or {_ELSEWHERE}"
    return f"{error.strerror or error}. Check the path, or {_ELSEWHERE}"
