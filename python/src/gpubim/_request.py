"""A command of the tool with its arguments, as it goes to a worker."""

import json
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from ._errors import InputError
from ._worker import Reply, Worker, borrow

FilePath = str | os.PathLike[str]
Document = Mapping[str, Any] | FilePath


@dataclass(frozen=True)
class Request:
    """All that is needed to run a command, now or again. It does not change with the dict or the current folder."""

    command: str
    path: str | None
    text: bytes
    options: str
    folder: str
    progress: bool | None

    @classmethod
    def of(cls, command: str, document: Document | None, progress: bool | None, **options: object) -> "Request":
        path, text = None, b""
        if isinstance(document, Mapping):
            text = _to_json(document).encode()
        elif isinstance(document, str | os.PathLike):
            path = os.fspath(document)
        elif document is not None:
            raise InputError(f"{command} was given a {type(document).__name__}; give a dict in the file's format, or a path.")
        return cls(command, path, text, _to_json(options), str(Path.cwd()), progress)

    def without_files(self) -> "Request":
        """The same solve, without writing again the files that it wrote."""
        options = {key: value for key, value in json.loads(self.options).items() if key not in ("plot", "vtk", "csv")}
        return replace(self, options=json.dumps(options))

    def run(self) -> Reply:
        """Runs the command, and issues its warnings."""
        with borrow() as worker:
            reply = self.send(worker)
        reply.issue_warnings()
        return reply

    def send(self, worker: Worker) -> Reply:
        head = {"do": "run", "command": self.command, "path": self.path, "options": self.options, "folder": self.folder}
        worker.solved = None
        try:
            reply = worker.ask(head, self.text, _screen(self.progress))
        except InputError as error:
            # A dict has no lines.
            raise InputError(re.sub("^line 1[,:] ", "", str(error))) from None
        worker.solved = self
        return reply


def _to_json(value: object) -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{error}; give only finite numbers, texts, lists, arrays and dicts.") from None


def _plain(value: object) -> object:
    """Turns what JSON does not know into what it does."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, np.floating):
        return float(value)
    if isinstance(value, range | np.generic) or hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    raise TypeError(f"a {type(value).__name__} cannot be passed to the solver")


def _screen(progress: bool | None) -> TextIO | None:
    """Where progress is drawn. By default that is only where somebody watches, in a notebook or on a terminal."""
    if progress is False:
        return None
    if _is_in_notebook():
        return sys.stdout
    return sys.stderr if progress or (sys.stderr is not None and sys.stderr.isatty()) else None


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
