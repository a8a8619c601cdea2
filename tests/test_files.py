import os
import stat

import pytest

from drivesel.core.files import write_whole
from drivesel.errors import StorageError

pytestmark = pytest.mark.skipif(os.name == "nt", reason="modes, links and pipes are POSIX")


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_file_keeps_its_mode_and_a_link_stays_a_link(tmp_path, mode):
    file = tmp_path / "prices.csv"
    link = tmp_path / "current.csv"
    file.write_bytes(b"old")
    file.chmod(mode)
    link.symlink_to(file.name)
    write_whole(link, b"new")
    assert (link.is_symlink(), file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (True, b"new", mode)
    assert sorted(tmp_path.iterdir()) == [link, file]


def test_a_new_file_has_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    write_whole(tmp_path / "new", b"")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, b"through")
        assert (reader.read(), pipe.is_fifo()) == (b"through", True)


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(StorageError, match="cannot be written"):
        write_whole(tmp_path, b"")
