"""Progress, Ctrl-C, threads, forks and crashes."""

import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import gpubim
from gpubim import _worker

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has neither fork nor these signals")

# Twenty cubes to seven digits would take many minutes.
LONG_SOLVE = """
import gpubim
cubes = [{"shape": "box", "size": [1, 1, 1], "center": [1.1 * i, 0.1 * i, 0.05 * i], "charge": 1} for i in range(20)]
try:
    gpubim.solve({"bodies": cubes}, tol=1e-7, progress=True)
except KeyboardInterrupt:
    print("interrupted, and then", round(gpubim.solve({"bodies": [{"shape": "sphere", "radius": 2, "charge": 2}]}).energy, 6))
"""


def coulomb_ratio(distance):
    return gpubim.pair(separation=distance - 2, charges=(1, 1)).forces[1, 2] * distance**2


def start_long_solve():
    """Returns the program once it has shown some progress."""
    program = subprocess.Popen([sys.executable, "-c", LONG_SOLVE], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    assert program.stderr.read(5) == b"\rauto"
    return program


@posix_only
def test_ctrl_c_stops_a_solve_and_the_next_one_works():
    with start_long_solve() as program:
        program.send_signal(signal.SIGINT)
        output, _ = program.communicate(timeout=60)
    assert output.decode().strip() == "interrupted, and then 1.0"


def test_the_worker_ends_when_python_is_killed():
    with start_long_solve() as program:
        program.kill()
        # The worker shares the program's standard error, which therefore closes only when both have ended.
        program.communicate(timeout=60)
    assert program.returncode != 0


def test_progress_stays_out_of_files_and_pipes(capfd):
    gpubim.pair(kappa=4, psi=45, separation=1e-3)
    assert capfd.readouterr() == ("", "")


def test_calls_share_one_warm_process():
    gpubim.release()
    coulomb_ratio(100)
    first = list(_worker._idle)
    with pytest.raises(gpubim.InputError):
        coulomb_ratio(-1)
    coulomb_ratio(200)
    assert len(first) == 1
    assert _worker._idle == first


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_runtime_is_that_of_the_wheel():
    coulomb_ratio(100)
    with _worker.borrow() as worker:
        mapped = Path(f"/proc/{worker._process.pid}/maps").read_text().splitlines()
    folders = {Path(line.split(maxsplit=5)[5]).parent for line in mapped if line.endswith((".dll", "libcoreclr.so"))}
    assert folders == {_worker.TOOL.parent.resolve()}


def test_threads_get_their_own_answers():
    distances = range(1000, 1040)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(coulomb_ratio, distances)) == pytest.approx([1] * len(distances), rel=1e-6)


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_forked_children_leave_the_process_of_their_parent_alone():
    coulomb_ratio(100)
    distances = range(1000, 1040)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(coulomb_ratio, distances) == pytest.approx([1] * len(distances), rel=1e-6)
    assert coulomb_ratio(1000) == pytest.approx(1, rel=1e-6)


def test_a_crash_is_an_exception_and_the_next_call_works():
    def crash():
        with _worker.borrow() as worker:
            os.kill(worker._process.pid, signal.SIGTERM)
            worker._process.wait()
            worker.ask({"do": "draw"})

    with pytest.raises(gpubim.Error, match="process ended"):
        crash()
    assert coulomb_ratio(1000) == pytest.approx(1, rel=1e-6)
