import errno
import os
from pathlib import Path
from unittest.mock import Mock

import pytest

from ifccheck.export.files import write_whole
from ifccheck.model.errors import InputError


def test_the_folder_is_made_and_an_earlier_file_replaced(tmp_path):
    path = tmp_path / "нова тека" / "out" / "hall.json"
    write_whole(path, b"first and longer")
    write_whole(path, b"second")
    assert path.read_bytes() == b"second"
    assert list(path.parent.iterdir()) == [path]


def test_the_file_has_ordinary_permissions(tmp_path):
    (tmp_path / "plain").write_bytes(b"")
    write_whole(tmp_path / "report", b"")
    assert (tmp_path / "report").stat().st_mode == (tmp_path / "plain").stat().st_mode


@pytest.mark.parametrize("rest", ["hall.json", "deeper/hall.json"])
def test_a_file_in_place_of_the_folder_is_named(tmp_path, rest):
    (tmp_path / "out").write_bytes(b"")
    with pytest.raises(InputError, match=r"hall\.json: .*out is a file, not a folder.*--out"):
        write_whole(tmp_path / "out" / rest, b"")


def test_a_folder_in_place_of_the_file_is_named(tmp_path):
    (tmp_path / "hall.json").mkdir()
    with pytest.raises(InputError, match="a folder has that name"):
        write_whole(tmp_path / "hall.json", b"")
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    ("owner", "step", "error", "raised", "message"),
    [
        (Path, "open", OSError(errno.EACCES, "denied"), InputError, "folder is read-only"),
        (Path, "open", OSError(errno.EROFS, "read-only"), InputError, "folder is read-only"),
        (os, "fsync", OSError(errno.ENOSPC, "no space"), InputError, "disk is full"),
        (os, "fsync", OSError(errno.EIO, "Input/output error"), InputError, "Input/output error"),
        (os, "replace", OSError(errno.EACCES, "denied"), InputError, "such as Excel. Close it"),
        (os, "fsync", KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failure_leaves_the_earlier_file_alone(tmp_path, monkeypatch, owner, step, error, raised, message):
    path = tmp_path / "hall.xlsx"
    path.write_bytes(b"earlier")
    with monkeypatch.context() as patch:
        patch.setattr(owner, step, Mock(side_effect=error))
        with pytest.raises(raised, match=message):
            write_whole(path, b"new")
    assert path.read_bytes() == b"earlier"
    assert list(tmp_path.iterdir()) == [path]
