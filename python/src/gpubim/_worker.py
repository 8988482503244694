"""The processes that do the work, and the pipes to them.

A worker is the tool, started once and kept warm. src/GpuBim.Cli/Fronts/Channel.cs describes the messages.
"""

import atexit
import json
import logging
import os
import struct
import subprocess
import sys
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from io import FileIO
from pathlib import Path
from typing import Any, TextIO, cast

from ._errors import DeviceError, Error, GpuBimWarning, InputError, ToleranceWarning, warn

TOOL = Path(__file__).with_name("_tool") / ("gpubim.exe" if sys.platform == "win32" else "gpubim")

_LENGTHS = struct.Struct("<ii")
_TOLERANCE_NOT_MET = 3
_ERRORS = {2: InputError, 4: DeviceError}

# A worker ends itself two seconds after its pipe closes, so it is killed only if it hangs.
_SECONDS_TO_STOP = 3

_log = logging.getLogger("gpubim")


@dataclass(frozen=True)
class Reply:
    """How a request ended, if it gave a result."""

    code: int
    result: dict[str, Any]
    body: bytearray
    warnings: list[str]

    def issue_warnings(self) -> None:
        if self.code == _TOLERANCE_NOT_MET:
            warn(ToleranceWarning(" ".join(self.warnings) or "the tolerance was not met; see error_estimate."))
        else:
            for message in self.warnings:
                warn(GpuBimWarning(message))


class Worker:
    """One process, which answers one request at a time."""

    def __init__(self) -> None:
        # It is kept from the terminal's Ctrl-C, which Python may be handling for another reason.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW
        try:
            self._process = subprocess.Popen(
                [TOOL, "--python-worker"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=TOOL.parent,
                start_new_session=True,
                creationflags=flags,
            )
        except OSError as error:
            raise Error(f"{TOOL} does not start ({error.strerror}); install gpubim again with pip, on this system.") from error

        self._requests = cast(FileIO, self._process.stdin)
        self._replies = cast(FileIO, self._process.stdout)
        self.tables: dict[bytes, int] = {}
        """The number under which it keeps each table, by the table's text."""
        self.solved: object = None
        """The request whose solution it holds for drawing."""
        _all.add(self)

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def ask(self, head: Mapping[str, Any], body: bytes = b"", screen: TextIO | None = None) -> Reply:
        """Sends a request and waits for its reply, while any progress is drawn on the screen."""
        self._send(json.dumps(head).encode(), body)
        warnings = []
        while True:
            message, data = self._receive()
            if message["kind"] == "reply":
                break
            if message["kind"] == "warning":
                warnings.append(message["text"])
            elif message["kind"] == "note":
                _log.info("%s", message["text"])
            elif screen is not None:
                print(message["text"], end="", file=screen, flush=True)

        reply = Reply(message["code"], message["result"], data, warnings)
        if reply.code not in (0, _TOLERANCE_NOT_MET):
            reply.issue_warnings()
            raise _ERRORS.get(reply.code, Error)(reply.result["error"])
        return reply

    def stop(self) -> None:
        """Cancels any request, and waits for the process to end."""
        self._close_pipes()
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_STOP)
        finally:
            self._process.kill()
            self._process.wait()

    def disown(self) -> None:
        """Lets go of the process after a fork, since it is the parent's."""
        self._close_pipes()
        self._process.returncode = 0

    def _close_pipes(self) -> None:
        self._requests.close()
        self._replies.close()

    def _send(self, head: bytes, body: bytes) -> None:
        rest = memoryview(_LENGTHS.pack(len(head), len(body)) + head + body)
        try:
            while rest:
                rest = rest[self._requests.write(rest) :]
        except OSError:
            raise self._crash() from None

    def _receive(self) -> tuple[dict[str, Any], bytearray]:
        head_length, body_length = _LENGTHS.unpack(self._read(_LENGTHS.size))
        return json.loads(self._read(head_length)), self._read(body_length)

    def _read(self, length: int) -> bytearray:
        data = bytearray(length)
        rest = memoryview(data)
        while rest:
            count = self._replies.readinto(rest)
            if not count:
                raise self._crash()
            rest = rest[count:]
        return data

    def _crash(self) -> Error:
        self.stop()
        return Error(
            f"the solver's process ended with code {self._process.returncode}; "
            "if the system ran out of memory, loosen tol or set memory. The next call starts a new process."
        )


# Lists append and pop atomically, so threads need no lock, which a fork could leave held.
_idle: list[Worker] = []
_all: weakref.WeakSet[Worker] = weakref.WeakSet()


@contextmanager
def borrow() -> Iterator[Worker]:
    """Lends the worker that was used last, or a new one if all are busy."""
    worker = _take()
    try:
        yield worker
    except InputError:
        _idle.append(worker)
        raise
    except BaseException:
        # After Ctrl-C it is in the middle of a request, and after a failure its device may be broken.
        worker.stop()
        raise
    _idle.append(worker)


def release() -> None:
    """Ends the idle processes of the solver, which frees their memory and their GPUs. The next call starts a new one."""
    while (worker := _pop_idle()) is not None:
        worker.stop()


def _pop_idle() -> Worker | None:
    try:
        return _idle.pop()
    except IndexError:
        return None


def _take() -> Worker:
    while (worker := _pop_idle()) is not None:
        if worker.is_running:
            return worker
        worker.stop()
    return Worker()


def _disown_all() -> None:
    for worker in _all:
        worker.disown()
    _idle.clear()


atexit.register(release)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
