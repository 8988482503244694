"""Tables, which give the forces between two bodies without a solve."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._records import Array, Record
from ._request import FilePath
from ._results import ErrorEstimate
from ._worker import Reply, borrow

# The layout of an interaction, as in gpubim.h.
_FORCE = slice(0, 3)
_TORQUE = slice(3, 6)
_SECOND_TORQUE = slice(6, 9)
_ENERGY = 9
_PHI = [[10, 11], [11, 12]]
_GAP = 13
_INTERACTION_LENGTH = 14

# Poses go to the worker in batches of this many, which bounds its memory and lets Ctrl-C in.
_BATCH = 1 << 15


@dataclass(frozen=True, eq=False)
class Interactions:
    """What a table gives for an array of poses, in units where 4πε₀ = 1. Where bodies overlap, all but gap is NaN."""

    force: Array
    """On the second body; the first feels the opposite."""
    torque: Array
    """On the first body, about its centre."""
    second_torque: Array
    energy: Array
    potential_matrix: Array
    gap: Array
    """The least distance between the surfaces; negative where they overlap."""

    @property
    def overlap(self) -> NDArray[np.bool_]:
        """Where the bodies touch or overlap."""
        return self.gap <= 0


class Table(Record):
    """The interaction of a spheroid with a sphere or another spheroid, at any size, pose and charges.

    Make one with Table.load or gpubim.tabulate. Threads may share it, and it can be pickled.
    """

    __slots__ = ("_path", "_text")
    _headline = ("kappa", "gamma", "second_kappa", "converged", "error_estimate")

    kappa: float
    """The first body's aspect ratio."""
    gamma: float
    """The second body's radius or semi-axis, over the first body's semi-axis a."""
    second_kappa: float
    converged: bool
    tolerance: float
    error_estimate: ErrorEstimate

    def __init__(self, fields: Mapping[str, Any], text: bytes, path: FilePath) -> None:
        super().__init__(fields)
        self._text = text
        self._path = str(Path(path).resolve())

    @classmethod
    def load(cls, path: FilePath) -> "Table":
        """Reads a file that tabulate wrote."""
        reply = read_table(path)
        reply.issue_warnings()
        return cls(reply.result, bytes(reply.body), path)

    def evaluate(
        self,
        offset: ArrayLike,
        *,
        axis: ArrayLike = (0, 0, 1),
        second_axis: ArrayLike = (0, 0, 1),
        charges: ArrayLike = (1, 1),
        a: ArrayLike = 1,
    ) -> Interactions:
        """Evaluates whole arrays of poses on all cores. The arguments broadcast against each other, as in NumPy.

        Args:
            offset: The centre of the second body minus that of the first, with shape (..., 3).
            axis: The symmetry axis of the first body, of any length, with shape (..., 3).
            second_axis: That of the second body. The axis of a sphere is ignored.
            charges: Those of the first and the second body, with shape (..., 2).
            a: The semi-axis of the first body, with shape (...). That of the second is gamma times a.
        """
        poses = _side_by_side(
            _vectors("offset", offset, 3),
            _vectors("axis", axis, 3),
            _vectors("second_axis", second_axis, 3),
            _vectors("charges", charges, 2),
            np.asarray(a, dtype=np.float64)[..., np.newaxis],
        )
        found = self._evaluate_rows(poses.reshape(-1, poses.shape[-1])).reshape(*poses.shape[:-1], _INTERACTION_LENGTH)
        return Interactions(
            force=found[..., _FORCE],
            torque=found[..., _TORQUE],
            second_torque=found[..., _SECOND_TORQUE],
            energy=found[..., _ENERGY],
            potential_matrix=found[..., _PHI],
            gap=found[..., _GAP],
        )

    def __fspath__(self) -> str:
        """The file that it came from, so that pair and solve take it as their table."""
        return self._path

    def _evaluate_rows(self, poses: Array) -> Array:
        found = np.empty((len(poses), _INTERACTION_LENGTH))
        with borrow() as worker:
            if self._text not in worker.tables:
                worker.ask({"do": "keep table"}, self._text)
                worker.tables[self._text] = len(worker.tables)
            for first in range(0, len(poses), _BATCH):
                batch = slice(first, first + _BATCH)
                reply = worker.ask({"do": "evaluate", "table": worker.tables[self._text], "first": first}, poses[batch].tobytes())
                found[batch] = np.frombuffer(reply.body).reshape(-1, _INTERACTION_LENGTH)
        return found


def read_table(path: FilePath) -> Reply:
    """Has a worker check a table's file, and return its description and its text."""
    with borrow() as worker:
        return worker.ask({"do": "read table", "path": os.fspath(path), "folder": str(Path.cwd())})


def _vectors(name: str, value: ArrayLike, length: int) -> Array:
    array = np.asarray(value, dtype=np.float64)
    if array.shape[-1:] != (length,):
        raise InputError(f"{name} has the shape {array.shape}; give an array whose last axis has the length {length}.")
    return array


def _side_by_side(*arrays: Array) -> Array:
    """Joins arrays along their last axis, after broadcasting the others."""
    try:
        shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    except ValueError:
        counts = ", ".join(str(array.shape[:-1]) for array in arrays)
        raise InputError(f"the arguments hold {counts} poses; give shapes that broadcast against each other.") from None
    return np.concatenate([np.broadcast_to(array, (*shape, array.shape[-1])) for array in arrays], axis=-1)
