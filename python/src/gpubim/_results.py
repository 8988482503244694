"""The results of the commands. The annotations name the main fields; a result has every field of the tool's JSON."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._records import Array, Record, Records
from ._request import FilePath, Request
from ._worker import borrow

# A notebook draws a result unasked only if that takes no solve longer than this, or of more bodies than these.
_MAX_SECONDS_TO_REPEAT = 10
_MAX_BODIES_TO_SOLVE = 2


class ErrorEstimate(Record):
    """Relative errors: that of Φ over its largest entry, and that of the forces over force_scale."""

    potential_matrix: float | None
    forces: float | None


class Solution(Record):
    """What pair and solve return. Row i of each array is body i, counted from 0. It draws itself in a notebook."""

    __slots__ = ("_request",)
    _headline = ("method", "device", "converged", "error_estimate", "charges", "potentials", "forces", "torques", "energy")

    method: str
    device: str | None
    converged: bool
    tolerance: float | None
    error_estimate: ErrorEstimate | None
    names: list[str | None]
    potential_matrix: Array | None
    """Φ, with V = ΦQ; None if the matrices were not computed."""
    capacitance_matrix: Array | None
    """Maxwell's matrix C, the inverse of Φ."""
    charges: Array
    part_charges: list[Array | None]
    potentials: Array
    energy: float
    forces: Array
    torques: Array
    """About each body's centre."""
    force_scale: float
    torque_scale: float
    dipoles: Array
    polarizability: Array | None
    probes: Records
    """The position, potential and field at each probe."""
    units: Record
    unknowns: int
    iterations: int
    seconds: float
    warnings: list[str]

    def __init__(self, fields: Mapping[str, Any], request: Request) -> None:
        # With a list of methods, this is the solution by the first, and all of them are its results.
        methods = fields.get("results", [])
        super().__init__({**methods[0], **fields} if methods else fields)
        self._request = request

    def png(self) -> bytes:
        """Draws the bodies with their surface charge and forces. Unless this is the latest solution, it is solved again."""
        with borrow() as worker:
            if worker.solved is not self._request:
                again = self._request.without_files().send(worker)
                if not self._is_like(again.result):
                    raise InputError("a file of this scene has changed since it was solved; solve it again, and draw that.")
                worker.solved = self._request
            return bytes(worker.ask({"do": "draw"}).body)

    def plot(self, path: FilePath) -> None:
        """Writes that picture to a PNG file."""
        Path(path).write_bytes(self.png())

    def _is_like(self, fields: Mapping[str, Any]) -> bool:
        other = Solution(fields, self._request)
        ours, theirs = (np.concatenate([each.charges, each.potentials]) for each in (self, other))
        return ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=1e-6, atol=1e-6 * np.abs(ours).max())

    def _repr_png_(self) -> bytes | None:
        with borrow() as worker:
            is_held = worker.solved is self._request
        has_surface_charge = self.unknowns > 0
        is_quick = is_held or self.seconds < _MAX_SECONDS_TO_REPEAT
        return self.png() if is_quick and (has_surface_charge or len(self.charges) <= _MAX_BODIES_TO_SOLVE) else None


class ContactConstants(Record):
    """What delta returns. At a narrow gap ℓ the capacitance between the bodies is A (ln(log_length/ℓ) + δ)."""

    _headline = ("converged", "delta", "delta_uncertainty", "k1", "k2", "log_coefficient", "log_length")

    converged: bool
    delta: float
    delta_uncertainty: float
    k1: float | None
    """The sum of the first row of C at contact; None above a ground plane."""
    k2: float | None
    log_coefficient: float
    """A."""
    log_length: float
    contact_charge_ratio: float | None
    contact_distance: float
    samples: Records
    units: Record
    seconds: float
    warnings: list[str]


class SweepResults(Record):
    """What sweep and collect return. results["fx2"] is that column of results.csv, with one entry for each point."""

    __slots__ = ("_pictures",)
    _headline = ("points", "resumed", "failed", "missing", "results", "shard", "array_job", "collect_job")

    points: int
    resumed: int
    failed: int
    columns: dict[str, NDArray[Any]]
    """Every column, as pandas.DataFrame takes them. There are none after one shard, or a submission to Slurm."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        super().__init__(fields)
        self.columns = _read_columns(fields["results"]) if "results" in fields else {}
        self.plots: list[str] = fields.get("plots", [])
        self._pictures = [Path(plot).resolve() for plot in self.plots if plot.endswith(".png")]

    def __getitem__(self, column: str) -> NDArray[Any]:
        if column not in self.columns:
            raise KeyError(f"there is no column {column!r}; use one of {', '.join(self.columns) or 'those of collect'}.")
        return self.columns[column]

    def _repr_png_(self) -> bytes | None:
        return self._pictures[0].read_bytes() if self._pictures and self._pictures[0].exists() else None


def _read_columns(path: str) -> dict[str, NDArray[Any]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return {name: _column(cells) for name, *cells in zip(*csv.reader(file), strict=True)}


def _column(cells: list[str]) -> NDArray[Any]:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        return np.array(cells)
