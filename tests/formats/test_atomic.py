import os
import resource
import signal
import stat

import pytest

from dlpsolve import InputError
from dlpsolve.formats.atomic import atomic_text, check_writable


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old").write_text("old")
    return tmp_path / "old"


def put(path, text):
    check_writable(path)
    with atomic_text(path) as file:
        file.write(text)


def test_mode_and_link_are_kept(old, tmp_path):
    old.chmod(0o640)
    (tmp_path / "link").symlink_to(old)
    put(tmp_path / "link", "néw")
    assert (tmp_path / "link").is_symlink() and old.read_bytes() == "néw".encode()
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert sorted(os.listdir(tmp_path)) == ["link", "old"]


def test_interrupted_writing_leaves_the_old_file(old, tmp_path):
    with pytest.raises(KeyboardInterrupt), atomic_text(old) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert (old.read_text(), os.listdir(tmp_path)) == ("old", ["old"])


@pytest.mark.parametrize("size", [2_000, 2_000_000])
def test_lack_of_room_leaves_the_old_file(size, old, tmp_path):
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(InputError, match="cannot write the file: File too large"):
            put(old, "x" * size)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert (old.read_text(), os.listdir(tmp_path)) == ("old", ["old"])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent/new", "No such file"), ("", "Is a directory"), ("old/new", "Not a directory"), ("n" * 300, "too long")],
)
def test_unwritable_path_is_known_beforehand(name, cause, old, tmp_path):
    with pytest.raises(InputError, match=cause):
        check_writable(tmp_path / name)


def test_named_pipe_is_written_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        put(tmp_path / "pipe", "through")
        assert reader.read() == b"through"


def test_open_descriptor_is_appended_to(old):
    with open(old, "a") as log:
        put(f"/dev/fd/{log.fileno()}", " and new")
    assert old.read_text() == "old and new"


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output(name, capfd):
    put(name, "shown")
    assert capfd.readouterr().out == "shown"
