"""The link to an interpreter, with a Python program in Octave's place, so that it runs anywhere."""

import struct
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from sthts.interpreter.engines import Engine
from sthts.interpreter.process import Interpreter
from tests.support import gone, until

pytestmark = pytest.mark.slow

# Like Octave, it looks at each pipe before it opens it, and it has a process of its own.
STAND_IN = """
import os, struct, subprocess, sys, time

def opened(variable, mode):
    os.path.exists(os.environ[variable])
    return open(os.environ[variable], mode)

inward, outward = opened("STHTS_TO_INTERPRETER", "rb"), opened("STHTS_FROM_INTERPRETER", "wb")
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])

def send(rows, count, data):
    outward.write(struct.pack("dd", rows, count) + data)
    outward.flush()

pids = f"{os.getpid()},{child.pid}".encode()
send(-1, len(pids), pids)
open("ready", "w").close()
(size,) = struct.unpack("d", inward.read(8))
if inward.read(int(size)) == b"exit":
    sys.exit("Last words.")
rows, columns = struct.unpack("dd", inward.read(16))
send(rows, rows * columns, inward.read(8 * int(rows * columns)))
time.sleep(300)
"""


@pytest.fixture
def interpreter():
    Path("stand_in.py").write_text(STAND_IN)
    options = (str(Path("stand_in.py").resolve()),)
    with closing(Interpreter(Engine("It", (sys.executable,), (), options, ""))) as running:
        yield running


def test_a_matrix_larger_than_a_pipe_comes_back_whole(interpreter):
    line_ends = struct.unpack("d", b"\r\n\x1a\n\r\r\n\x1a")  # what a text file would change
    matrix = [[row, *line_ends] for row in range(20_000)]
    interpreter.begin("echo")
    interpreter.answer(matrix)
    assert interpreter.receive().tolist() == matrix


def test_killing_it_ends_what_it_started_and_removes_its_folder(interpreter):
    processes = [psutil.Process(int(pid)) for pid in interpreter.version.split(",")]
    interpreter.kill()
    until(lambda: all(map(gone, processes)), 20)
    assert not interpreter.folder.exists()
    with pytest.raises(EOFError):
        interpreter.receive()


def test_its_end_is_noticed(interpreter):
    interpreter.begin("exit")
    with pytest.raises(EOFError):
        interpreter.receive()
    interpreter.kill()
    assert interpreter.last_words() == "Last words."
